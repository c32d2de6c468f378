"""What the blends share: two edges, each held at a picked end."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..document.anchors import Anchor, EndSettings, anchors, clicked_position, nearest_positions
from ..document.element_names import derive_name, name_elements, nearest_edges, source_names
from ..document.references import Reference, element_of, linked, reference, required
from ..document.selection import Pick
from ..kernel.curve import Curve
from ..kernel.plane import Plane
from ..kernel.tolerances import GAP
from ..occ.shapes import to_edge, to_path_edge
from .base import Feature, Result
from .properties import WIRE, Property, link, options

SIDES = ("Start", "End")
OUTPUTS = ("Blend", "Joined")
# Radians. A handle of 1 µm reaches this 1 km from the origin.
ROUNDING_TURN = 1e-7
OUTPUT = options(
    "Output", "Blend", "The blend alone, or one wire with both edges made to meet it", OUTPUTS
)


def end_properties(
    side: str, tip: str, label: str, *more: Property, picks: tuple[str, ...] = ("Edge",)
) -> tuple[Property, ...]:
    """The source, position and flip of one end, with `more` between the last two."""
    return (
        link(side, side, tip, picks, label=label),
        Property(
            f"{side}Position",
            "Float",
            side,
            "The fraction of the edge's length at which this end lies",
            span=(0, 1, 0.05),
        ),
        *more,
        Property(f"{side}Flip", "Bool", side, "Set out from this end in the opposite direction"),
    )


def rounding_notes(curve: Curve) -> list[str]:
    """A warning if the poles' last digit is enough to turn an end's tangent."""
    first, second, third, last = curve.poles[[0, 1, -2, -1]].tolist()
    leg = min(math.dist(first, second), math.dist(third, last))
    if math.ulp(max(map(abs, first + last))) <= ROUNDING_TURN * leg:
        return []
    return [
        f"A handle of {leg:.2g} mm is too short to be exact this far from the origin, so the "
        "ends are only roughly smooth. Make the blend larger, or move it nearer to the origin."
    ]


class EdgePair(Feature):
    """A feature that makes one curve between two sources, alone or joined to them."""

    def anchors(self, obj: App.DocumentObject) -> list[Anchor]:
        """Finds where the curve meets its two sources, and which way it leaves them."""
        ends = [
            EndSettings(
                required(obj, side)[0],
                arguments.fraction(getattr(obj, f"{side}Position"), f"{side}Position"),
                self.edge_number(obj, side),
                getattr(obj, f"{side}Flip"),
            )
            for side in SIDES
        ]
        return anchors(ends, obj)

    def edge_number(self, obj: App.DocumentObject, side: str) -> int:
        """The edge that gives a vertex its tangent; 0 leaves the choice open."""
        return 0

    def to_edge(self, obj: App.DocumentObject, curve: Curve) -> Part.Edge:
        """Builds the curve's edge; with `Wire` it is made fit for a Pipe."""
        return (to_path_edge if obj.Wire else to_edge)(curve)

    def result(
        self,
        obj: App.DocumentObject,
        edge: Part.Edge,
        joined: Part.Wire | None,
        outputs: Mapping[str, Any],
        plane: Plane | None,
        notes: Sequence[str],
    ) -> Result:
        """The named shape: the `joined` wire if there is one, else the curve's `edge` alone.

        The edges before and after the curve in that wire are named after their sources.
        """
        own = derive_name("blend")
        if joined is None:
            shape, names = Part.Wire([edge]) if obj.Wire else edge, [own]
        else:
            shape, names = joined, _name_joined(obj, joined, edge, own)
        return Result(shape, outputs, plane, notes, name_elements(shape, edges=names))

    @staticmethod
    def positions(sources: Sequence[Reference], given: Sequence[float | None]) -> list[float]:
        """The positions with each None replaced by the end that suits best."""
        return nearest_positions(sources, given)

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        """Stores the new pick, and takes the place on its edge from the click."""
        position = clicked_position(*picks[0])
        super().repick(obj, link, picks)
        if all(linked(obj, side) for side in SIDES):
            given = [position if s == link.name else getattr(obj, f"{s}Position") for s in SIDES]
            obj.StartPosition, obj.EndPosition = self.positions(self.sources(obj), given)

    @classmethod
    def end_values(
        cls, edges: dict[str, Any], places: dict[str, Any], flip: Any, output: Any, wire: Any
    ) -> dict[str, Any]:
        """The properties of both ends from a macro's arguments, which are given by name."""
        sources = [reference(value, name) for name, value in edges.items()]
        for source in sources:
            element_of(source, ("Edge",))
        given = [None if at is None else arguments.fraction(at, n) for n, at in places.items()]
        flips = arguments.both(arguments.flag, flip, "flip")
        values: dict[str, Any] = {"Output": arguments.choice(output, "output", OUTPUTS)}
        values[WIRE.name] = arguments.flag(wire, "wire")
        for side, *end in zip(SIDES, sources, cls.positions(sources, given), flips, strict=True):
            values |= zip((side, f"{side}Position", f"{side}Flip"), end, strict=True)
        return values


def _name_joined(obj: App.DocumentObject, wire: Part.Wire, edge: Part.Edge, own: str) -> list[str]:
    """`own` for the curve's `edge`, and for each other edge the name of the source at that end."""
    edges, ends = wire.Edges, [edge.valueAt(u) for u in edge.ParameterRange]
    (curve_index,) = nearest_edges([edge], edges)
    names = []
    for index, each in enumerate(edges):
        gaps = [min((vertex.Point - end).Length for vertex in each.Vertexes) for end in ends]
        # The one edge of a closed wire meets both ends, and counts as the start's.
        source = required(obj, SIDES[gaps[1] < gaps[0] - GAP])[0]
        names.append(own if index == curve_index else _source_name(source))
    return names


def _source_name(source: Reference) -> str:
    return source_names(source, "Vertex" if source.kind == "Vertex" else "Edge")[0]
