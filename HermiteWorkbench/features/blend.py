"""Tangent Blend and Curvature Blend: one B-spline between two edges or vertices."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..arguments import CONTINUITIES
from ..document.anchors import Anchor, nearest_positions
from ..document.references import Reference, element_of, linked, reference
from ..document.selection import Pick
from ..kernel.blend import METHODS, TENSION_RANGE, blend, check_tension, choose_method
from ..kernel.end import End
from ..kernel.errors import HermiteError
from ..kernel.plane import plane_containing
from ..occ.edges import spread_points, trim_edge
from . import vertex_edges
from .base import Result, create
from .blend_methods import (
    ACCELERATION_RANGE,
    METHOD_NAMES,
    SCHEME_NAMES,
    SOLUTION_RANGE,
    accelerated_sides,
    check_acceleration,
    highest_order,
    inner_continuity,
    method_notes,
    method_options,
    method_values,
    order_at,
)
from .edge_pair import OUTPUT, OUTPUTS, SIDES, EdgePair, end_properties, rounding_notes
from .properties import CURVE_OUTPUTS, RESULT, WIRE, Property, curve_outputs, options

# What is left of a source is dropped if its parameter range is shorter than this.
SHORTEST_RANGE = 1e-9


def _end_properties(side: str) -> tuple[Property, ...]:
    return end_properties(
        side,
        "The edge or vertex at this end",
        "Source",
        Property(
            f"{side}Edge",
            "Integer",
            side,
            "The number of the edge that gives the vertex its tangent; "
            "0 takes the one that best points at the other end",
        ),
        options(
            f"{side}Continuity",
            side,
            "G0 is free, G1 tangent, G2 keeps the curvature and G3 its rate",
            CONTINUITIES,
        ),
        Property(
            f"{side}Tension",
            "Float",
            side,
            "How long the blend follows this end's tangent; 1 is the method's own choice",
            default=1.0,
            span=(*TENSION_RANGE, 0.1),
        ),
        Property(
            f"{side}Acceleration",
            "Float",
            side,
            "How fast the curve gathers speed along this end's tangent; 0 is a steady speed",
            span=(*ACCELERATION_RANGE, 0.25),
        ),
        picks=("Edge", "Vertex"),
    )


class Blend(EdgePair):
    """One curve between two edges or vertices, by any of the kernel's `METHODS`."""

    NAME = "Blend"
    PROPERTIES = (
        *_end_properties("Start"),
        *_end_properties("End"),
        options("Method", "Blend", "Auto is OGH up to G1 and Fair above it", METHOD_NAMES),
        options(
            "Scheme",
            "Blend",
            "The pieces of a PH blend. Between two cubics, four cubics or plain two quintics the "
            "curvature jumps",
            SCHEME_NAMES,
        ),
        Property(
            "Solution",
            "Integer",
            "Blend",
            "Steps through the curves that meet the ends; the first is the plainest",
            default=1,
            span=(*SOLUTION_RANGE, 1),
        ),
        OUTPUT,
        WIRE,
        Property("MethodUsed", "String", RESULT, "The method that made the curve"),
        Property(
            "InnerContinuity",
            "String",
            RESULT,
            "What the scheme promises where its pieces meet",
            label="Between its pieces",
        ),
        *CURVE_OUTPUTS,
    )
    HIDDEN = vertex_edges.PROPERTIES

    def build(self, obj: App.DocumentObject) -> Result:
        """Blends the two ends by the chosen method."""
        held = self.anchors(obj)
        start, end = self.ends(obj, held)
        method = choose_method(obj.Method, highest_order(obj))
        curve = blend(start, end, method, **method_options(obj, method))
        edge = self.to_edge(obj, curve)
        wire = join_sources(edge, *held) if obj.Output == "Joined" else None
        points = curve.poles if wire is None else spread_points(wire.Edges)
        plane = plane_containing(points, start.normal if start.normal is not None else end.normal)
        outputs = {"MethodUsed": method, "InnerContinuity": inner_continuity(obj)}
        outputs |= curve_outputs(curve) | vertex_edges.outputs(obj, held)
        notes = rounding_notes(curve) + method_notes(obj, curve)
        return self.result(obj, edge, wire, outputs, plane, notes)

    def edge_number(self, obj: App.DocumentObject, side: str) -> int:
        """Gives the present number of the edge chosen at a side's vertex."""
        return vertex_edges.present_number(obj, side)

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        """Links the edge whose number the user has just entered."""
        super().onChanged(obj, name)
        is_edit = name in ("StartEdge", "EndEdge") and not obj.Document.Transacting
        if is_edit and self._is_complete(obj):
            vertex_edges.link_edge(obj, name.removesuffix("Edge"))

    def upgrade(self, obj: App.DocumentObject, version: int) -> None:
        """Links the edges that format 1 knew only by number."""
        for side in SIDES:
            vertex_edges.link_edge(obj, side)

    def ends(self, obj: App.DocumentObject, held: Sequence[Anchor]) -> tuple[End, End]:
        """Reads what the kernel has to meet at both anchors, in the blend's direction of travel."""
        start, end = (
            replace(anchor.outward(order_at(obj, side)), tension=getattr(obj, f"{side}Tension"))
            for side, anchor in zip(SIDES, held, strict=True)
        )
        return start, end.reversed()

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        taken = METHODS[obj.Method].options if obj.Method in METHODS else ()
        hidden = {name for name in ("Scheme", "Solution") if name.lower() not in taken}
        hidden |= {f"{side}Acceleration" for side in SIDES if side not in accelerated_sides(obj)}
        if obj.Method != "PH":
            hidden.add("InnerContinuity")
        for side in SIDES:
            at_vertex = any(source.kind == "Vertex" for source in linked(obj, side))
            hidden.add(f"{side}Position" if at_vertex else f"{side}Edge")
            if order_at(obj, side) == 0:
                hidden |= {f"{side}Tension", f"{side}Flip", f"{side}Edge"}
        return hidden

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        """Stores the new pick, and forgets the edge chosen at the old vertex."""
        super().repick(obj, link, picks)
        setattr(obj, f"{link.name}Edge", 0)


def join_sources(edge: Part.Edge, start: Anchor, end: Anchor) -> Part.Wire:
    """Joins the blend to what leads up to it of each source."""
    kept = [_kept_range(anchor) for anchor in (start, end)]
    if (
        start.approach
        and end.approach
        and start.label == end.label
        and start.approach.forward != end.approach.forward
    ):
        # Both hold one edge. If they lead away from a stretch between them, the wire closes.
        shared = max(low for low, _ in kept), min(high for _, high in kept)
        if shared[0] < shared[1]:
            kept = [shared, (0.0, 0.0)]
    before, after = (
        [trim_edge(anchor.approach.edge, low, high)]
        if anchor.approach and high - low > SHORTEST_RANGE
        else []
        for anchor, (low, high) in zip((start, end), kept, strict=True)
    )
    if start.approach and not start.approach.forward:
        before = [piece.reversed() for piece in before]
    return Part.Wire([*before, edge, *after])


# The name in version 0.1.
joined = join_sources


def _kept_range(anchor: Anchor) -> tuple[float, float]:
    if anchor.approach is None:
        return 0.0, 0.0
    low, high = sorted((anchor.approach.parameters[0], anchor.parameter))
    return low, high


def make_blend(
    start: Any,
    end: Any,
    *,
    continuity: str | tuple[str, str] = "G2",
    method: str = "Auto",
    start_at: float | None = None,
    end_at: float | None = None,
    tension: float | tuple[float, float] = 1.0,
    flip: bool | tuple[bool, bool] = False,
    start_edge: str | None = None,
    end_edge: str | None = None,
    output: str = "Blend",
    scheme: str = "Auto",
    solution: int = 1,
    acceleration: float | tuple[float, float] = 0.0,
    wire: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a blend from `start` to `end`, each an edge or a vertex.

    `continuity`, `tension` and `flip` take one value or a pair. `start_at` and `end_at` are
    fractions of an edge's length; None takes the nearest ends. `start_edge` and `end_edge`
    name the edge that gives a vertex its tangent, such as "Edge3". `scheme` and `acceleration`
    are for the method "PH", and `solution` for "PH" and "Juhasz". `wire` makes the shape a wire,
    which a Pipe needs for its path.
    """
    sources = reference(start, "start"), reference(end, "end")
    grades = arguments.both(arguments.grade, continuity, "continuity")
    tensions = arguments.both(arguments.number, tension, "tension")
    flips = arguments.both(arguments.flag, flip, "flip")
    accelerations = arguments.both(check_acceleration, acceleration, "acceleration")
    values = method_values(method, CONTINUITIES.index(max(grades)), scheme, solution, accelerations)
    for each in tensions:
        check_tension(each)
    places = [
        _place(sources[0], start_at, start_edge, "start"),
        _place(sources[1], end_at, end_edge, "end"),
    ]
    positions = nearest_positions(sources, [position for position, _ in places])

    values |= {
        "Output": arguments.choice(output, "output", OUTPUTS),
        WIRE.name: arguments.flag(wire, "wire"),
    }
    for index, side in enumerate(SIDES):
        values |= {
            side: sources[index],
            f"{side}Position": positions[index],
            f"{side}Edge": places[index][1],
            f"{side}Continuity": grades[index],
            f"{side}Tension": tensions[index],
            f"{side}Flip": flips[index],
            f"{side}Acceleration": accelerations[index],
        }
    obj = create(Blend, values, container)
    for side in SIDES:
        vertex_edges.link_edge(obj, side)
    return obj


def _place(source: Reference, at: Any, edge: Any, side: str) -> tuple[float | None, int]:
    """The checked position and edge number of one end."""
    is_vertex = element_of(source, ("Edge", "Vertex")).ShapeType == "Vertex"
    if is_vertex and at is not None:
        raise HermiteError(f"{side}_at is for an edge, but {source.label} is a vertex.")
    if edge is None:
        return None if at is None else arguments.fraction(at, f"{side}_at"), 0
    if not is_vertex:
        raise HermiteError(f"{side}_edge is for a vertex, but {source.label} is an edge.")
    if not isinstance(edge, str) or not re.fullmatch(r"Edge[1-9]\d{0,8}", edge):
        raise arguments.refusal(f"{side}_edge", 'the name of an edge, such as "Edge3"', edge)
    return None, int(edge.removeprefix("Edge"))
