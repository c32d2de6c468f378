"""Tangent Blend and Curvature Blend."""

from collections.abc import Sequence
from typing import Any

from ...features.blend import Blend
from ...features.edge_pair import SIDES
from ...sketcher.attachments import Attachment, attachments_on, nearest
from ...sketcher.elements import WHOLE, SketchGeometry
from ...text import tr
from ..base import Call, expect
from .base import SketchPick, Tool, borrow_properties

_OF_AN_END = "Position", "Continuity", "Tension", "Flip"


class BlendTool(Tool):
    """Joins two curves or points, with this continuity at first."""

    PROPERTIES = borrow_properties(
        Blend.PROPERTIES, *(s + n for s in SIDES for n in _OF_AN_END), "Method"
    )
    SHOWS_COMB = True

    def __init__(self, continuity: str) -> None:
        self.continuity = continuity

    def suggest(self, drawing: SketchGeometry, picks: Sequence[SketchPick]) -> dict[str, Any]:
        """Suggests the picked ends, and G0 at a bare point."""
        expect(
            picks,
            tr("Select the first curve near the end to blend from, or a point."),
            tr("Select the second curve near the end to blend to, or a point."),
        )
        values: dict[str, Any] = {}
        for side, attachment in zip(SIDES, read_attachments(drawing, picks), strict=True):
            values[f"{side}Position"] = attachment.position
            values[f"{side}Continuity"] = "G0" if attachment.position is None else self.continuity
        return values

    def call(self, drawing: SketchGeometry, picks: Sequence[SketchPick], settings: Any) -> Call:
        """Turns the picks and settings into a macro call."""
        return Call(
            "sketch_blend",
            drawing.sketch,
            *map(argument_for, read_attachments(drawing, picks)),
            continuity=both(settings, "Continuity"),
            method=self.unless_default(settings, "Method"),
            start_at=settings.StartPosition,
            end_at=settings.EndPosition,
            tension=both(settings, "Tension", 1),
            flip=both(settings, "Flip", False),
        )

    def unused(self, settings: Any) -> set[str]:
        """Names the settings that do not apply with the present choices."""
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


def argument_for(attachment: Attachment) -> int | tuple[int, int]:
    """Names an attachment as a macro does."""
    geometry, part = attachment.element
    return (geometry, part) if attachment.position is None else geometry


def read_attachments(
    drawing: SketchGeometry, picks: Sequence[SketchPick]
) -> tuple[Attachment, Attachment]:
    """The nearest pair of places that the two picks may mean."""
    return nearest(*(_choices(drawing, pick) for pick in picks))


def _choices(drawing: SketchGeometry, pick: SketchPick) -> list[Attachment]:
    """Lists the ends that a pick may mean.

    A click cannot tell apart points that coincide, so any curve that ends there may serve.
    """
    elements = [pick.element]
    if pick.element.part != WHOLE:
        elements = drawing.ends_near(drawing.point(pick.element)) or elements
    at = pick.position(drawing)
    return [
        attachment
        for each in elements
        for attachment in attachments_on(drawing, each, at, "The selection")
    ]
