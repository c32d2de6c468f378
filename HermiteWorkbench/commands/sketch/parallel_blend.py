"""Parallel Blend."""

from collections.abc import Sequence
from typing import Any

from ...features.edge_pair import SIDES
from ...features.parallel_blend import ParallelBlend, equivalents, shape_keywords
from ...operations.parallel_blend import parallel_options
from ...sketcher.elements import SketchGeometry
from ...text import tr
from ..base import Call, expect
from .base import SketchPick, Tool, borrow_properties
from .blend import argument_for, both, read_attachments


class ParallelTool(Tool):
    """Joins two parallel lines."""

    PROPERTIES = (
        *borrow_properties(
            ParallelBlend.PROPERTIES, *(s + n for s in SIDES for n in ("Position", "Flip"))
        ),
        *(p for p in ParallelBlend.PROPERTIES if p.group == "Blend" and p.name != "Output"),
    )

    def suggest(self, drawing: SketchGeometry, picks: Sequence[SketchPick]) -> dict[str, Any]:
        """The inputs that are not in use start at the fair blend's values."""
        expect(
            picks,
            tr("Select the first line near the end to blend from."),
            tr("Select a parallel line near the end to blend to."),
        )
        start, end = read_attachments(drawing, picks)
        values = equivalents(start.anchor, end.anchor, parallel_options())
        return {"StartPosition": start.position, "EndPosition": end.position, **values}

    def call(self, drawing: SketchGeometry, picks: Sequence[SketchPick], settings: Any) -> Call:
        """Turns the picks and settings into a macro call."""
        return Call(
            "sketch_parallel_blend",
            drawing.sketch,
            *map(argument_for, read_attachments(drawing, picks)),
            **shape_keywords(settings),
            start_at=settings.StartPosition,
            end_at=settings.EndPosition,
            flip=both(settings, "Flip", False),
        )

    def unused(self, settings: Any) -> set[str]:
        """Names the settings that do not apply with the present choices."""
        return ParallelBlend().unused(settings)
