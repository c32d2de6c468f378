"""What the blends share: two edges, each held at a picked end."""

import math
from collections.abc import Sequence
from typing import Any

import FreeCAD as App

from .. import arguments
from ..document.anchors import Anchor, Hold, anchors, clicked_position, nearest_positions
from ..document.references import Reference, element_of, linked, reference, required
from ..document.selection import Pick
from ..kernel.curve import Curve
from .base import Feature
from .properties import Property, link, options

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
    def anchors(self, obj: App.DocumentObject) -> list[Anchor]:
        holds = [
            Hold(
                required(obj, side)[0],
                arguments.fraction(getattr(obj, f"{side}Position"), f"{side}Position"),
                getattr(obj, f"{side}Edge", 0),
                getattr(obj, f"{side}Flip"),
            )
            for side in SIDES
        ]
        return anchors(holds, obj)

    @staticmethod
    def positions(sources: Sequence[Reference], given: Sequence[float | None]) -> list[float]:
        """The positions with each None replaced by the end that suits best."""
        return nearest_positions(sources, given)

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        position = clicked_position(*picks[0])
        super().repick(obj, link, picks)
        if all(linked(obj, side) for side in SIDES):
            given = [position if s == link.name else getattr(obj, f"{s}Position") for s in SIDES]
            obj.StartPosition, obj.EndPosition = self.positions(self.sources(obj), given)

    @classmethod
    def end_values(
        cls, edges: dict[str, Any], places: dict[str, Any], flip: Any, output: Any
    ) -> dict[str, Any]:
        """The properties of both ends from a macro's arguments, which are given by name."""
        sources = [reference(value, name) for name, value in edges.items()]
        for source in sources:
            element_of(source, ("Edge",))
        given = [None if at is None else arguments.fraction(at, n) for n, at in places.items()]
        flips = arguments.both(arguments.flag, flip, "flip")
        values: dict[str, Any] = {"Output": arguments.choice(output, "output", OUTPUTS)}
        for side, *end in zip(SIDES, sources, cls.positions(sources, given), flips, strict=True):
            values |= zip((side, f"{side}Position", f"{side}Flip"), end, strict=True)
        return values
