"""Tangent Blend and Curvature Blend."""

from collections.abc import Sequence
from typing import Any

from ...features.blend import Blend
from ...features.edge_pair import SIDES
from ...sketcher.elements import WHOLE, Drawing
from ...sketcher.grips import Grip, grips_on, nearest
from ...text import tr
from ..base import Call, expect
from .base import SketchPick, Tool, declared

_OF_AN_END = "Position", "Continuity", "Tension", "Flip"


class BlendTool(Tool):
    PROPERTIES = declared(Blend.PROPERTIES, *(s + n for s in SIDES for n in _OF_AN_END), "Method")
    SHOWS_COMB = True

    def __init__(self, continuity: str) -> None:
        self.continuity = continuity

    def suggest(self, drawing: Drawing, picks: Sequence[SketchPick]) -> dict[str, Any]:
        expect(
            picks,
            tr("Select the first curve near the end to blend from, or a point."),
            tr("Select the second curve near the end to blend to, or a point."),
        )
        values: dict[str, Any] = {}
        for side, grip in zip(SIDES, picked_grips(drawing, picks), strict=True):
            values[f"{side}Position"] = grip.position
            values[f"{side}Continuity"] = "G0" if grip.position is None else self.continuity
        return values

    def call(self, drawing: Drawing, picks: Sequence[SketchPick], settings: Any) -> Call:
        return Call(
            "sketch_blend",
            drawing.sketch,
            *map(argument_for, picked_grips(drawing, picks)),
            continuity=both(settings, "Continuity"),
            method=self.unless_default(settings, "Method"),
            start_at=settings.StartPosition,
            end_at=settings.EndPosition,
            tension=both(settings, "Tension", 1),
            flip=both(settings, "Flip", False),
        )

    def unused(self, settings: Any) -> set[str]:
        hidden = set()
        for side in SIDES:
            if getattr(settings, f"{side}Position") is None:
                hidden |= {side + name for name in _OF_AN_END}
            elif getattr(settings, f"{side}Continuity") == "G0":
                hidden |= {f"{side}Tension", f"{side}Flip"}
        return hidden


def both(settings: Any, name: str, default: Any = None) -> Any:
    """A setting of the two ends as a macro gives it: a pair, one value, or None for the default."""
    start, end = (getattr(settings, side + name) for side in SIDES)
    if start != end:
        return start, end
    return None if start == default else start


def argument_for(grip: Grip) -> int | tuple[int, int]:
    geometry, part = grip.element
    return (geometry, part) if grip.position is None else geometry


def picked_grips(drawing: Drawing, picks: Sequence[SketchPick]) -> tuple[Grip, Grip]:
    return nearest(*(_choices(drawing, pick) for pick in picks))


def _choices(drawing: Drawing, pick: SketchPick) -> list[Grip]:
    """A click cannot tell apart points that coincide, so any curve that ends there may serve."""
    elements = [pick.element]
    if pick.element.part != WHOLE:
        elements = drawing.ends_near(drawing.point(pick.element)) or elements
    at = pick.position(drawing)
    return [grip for each in elements for grip in grips_on(drawing, each, at, "The selection")]
