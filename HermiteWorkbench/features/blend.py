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
from ..occ.edges import spread_points, trimmed
from ..occ.shapes import to_edge
from .base import Result, create
from .edge_pair import OUTPUT, OUTPUTS, SIDES, EdgePair, end_properties, rounding_notes
from .properties import CURVE_OUTPUTS, RESULT, Property, curve_outputs, options

METHOD_NAMES = ("Auto", *METHODS)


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
        picks=("Edge", "Vertex"),
    )


class Blend(EdgePair):
    NAME = "Blend"
    PROPERTIES = (
        *_end_properties("Start"),
        *_end_properties("End"),
        options("Method", "Blend", "Auto is OGH up to G1 and Fair above it", METHOD_NAMES),
        OUTPUT,
        Property("MethodUsed", "String", RESULT, "The method that made the curve"),
        *CURVE_OUTPUTS,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        held = self.anchors(obj)
        start, end = self.ends(obj, held)
        method = choose_method(obj.Method, max(_order(obj, side) for side in SIDES))
        curve = blend(start, end, method)
        shape = to_edge(curve)
        points = curve.poles
        if obj.Output == "Joined":
            shape = joined(shape, *held)
            points = spread_points(shape.Edges)
        plane = plane_containing(points, start.normal if start.normal is not None else end.normal)
        outputs = {"MethodUsed": method, **curve_outputs(curve)}
        return Result(shape, outputs, plane, rounding_notes(curve))

    def ends(self, obj: App.DocumentObject, held: Sequence[Anchor]) -> tuple[End, End]:
        start, end = (
            replace(anchor.outward(_order(obj, side)), tension=getattr(obj, f"{side}Tension"))
            for side, anchor in zip(SIDES, held, strict=True)
        )
        return start, end.reversed()

    def unused(self, obj: App.DocumentObject) -> set[str]:
        hidden = set()
        for side in SIDES:
            at_vertex = any(source.kind == "Vertex" for source in linked(obj, side))
            hidden.add(f"{side}Position" if at_vertex else f"{side}Edge")
            if _order(obj, side) == 0:
                hidden |= {f"{side}Tension", f"{side}Flip", f"{side}Edge"}
        return hidden

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        super().repick(obj, link, picks)
        setattr(obj, f"{link.name}Edge", 0)


def _order(obj: App.DocumentObject, side: str) -> int:
    return CONTINUITIES.index(getattr(obj, f"{side}Continuity"))


def joined(edge: Part.Edge, start: Anchor, end: Anchor) -> Part.Wire:
    """The blend with what leads up to it of each source."""
    kept = [_kept_range(anchor) for anchor in (start, end)]
    if start.run and end.run and start.label == end.label and start.run.forward != end.run.forward:
        # Both hold one edge. If they lead away from a stretch between them, the wire closes.
        shared = max(low for low, _ in kept), min(high for _, high in kept)
        if shared[0] < shared[1]:
            kept = [shared, (0.0, 0.0)]
    before, after = (
        [trimmed(anchor.run.edge, low, high)] if anchor.run and high - low > 1e-9 else []
        for anchor, (low, high) in zip((start, end), kept, strict=True)
    )
    if start.run and not start.run.forward:
        before = [piece.reversed() for piece in before]
    return Part.Wire([*before, edge, *after])


def _kept_range(anchor: Anchor) -> tuple[float, float]:
    if anchor.run is None:
        return 0.0, 0.0
    low, high = sorted((anchor.run.parameters[0], anchor.parameter))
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
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a blend from `start` to `end`, each an edge or a vertex.

    `continuity`, `tension` and `flip` take one value or a pair. `start_at` and `end_at` are
    fractions of an edge's length; None takes the nearest ends. `start_edge` and `end_edge`
    name the edge that gives a vertex its tangent, such as "Edge3".
    """
    sources = reference(start, "start"), reference(end, "end")
    grades = arguments.both(arguments.grade, continuity, "continuity")
    tensions = arguments.both(arguments.number, tension, "tension")
    flips = arguments.both(arguments.flag, flip, "flip")
    choose_method(arguments.choice(method, "method", METHOD_NAMES), CONTINUITIES.index(max(grades)))
    for each in tensions:
        check_tension(each)
    places = [
        _place(sources[0], start_at, start_edge, "start"),
        _place(sources[1], end_at, end_edge, "end"),
    ]
    positions = nearest_positions(sources, [position for position, _ in places])

    values: dict[str, Any] = {
        "Method": method,
        "Output": arguments.choice(output, "output", OUTPUTS),
    }
    for index, side in enumerate(SIDES):
        values |= {
            side: sources[index],
            f"{side}Position": positions[index],
            f"{side}Edge": places[index][1],
            f"{side}Continuity": grades[index],
            f"{side}Tension": tensions[index],
            f"{side}Flip": flips[index],
        }
    return create(Blend, values, container)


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
