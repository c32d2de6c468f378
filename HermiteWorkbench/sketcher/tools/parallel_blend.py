"""Parallel Blend."""

from collections.abc import Sequence
from typing import Any

from ...commands.base import Call, expect
from ...features.blend import SIDES
from ...features.parallel_blend import SHAPINGS, ParallelBlend
from ...kernel import measures
from ...parallels import parallel_curve, parallel_options
from ...text import tr
from ..elements import Drawing
from .base import SketchPick, Tool, declared
from .blend import argument_for, both, picked_grips


class ParallelTool(Tool):
    PROPERTIES = (
        *declared(ParallelBlend.PROPERTIES, *(s + n for s in SIDES for n in ("Position", "Flip"))),
        *(p for p in ParallelBlend.PROPERTIES if p.group == "Blend" and p.name != "Output"),
    )

    def suggest(self, drawing: Drawing, picks: Sequence[SketchPick]) -> dict[str, Any]:
        """The inputs that are not in use start at the fair blend's values."""
        expect(
            picks,
            tr("Select the first line near the end to blend from."),
            tr("Select a parallel line near the end to blend to."),
        )
        start, end = picked_grips(drawing, picks)
        fair = parallel_curve(start.anchor, end.anchor, parallel_options())
        values = {
            "StartPosition": start.position,
            "EndPosition": end.position,
            "BlendLength": measures.length(fair.curve),
            **dict(zip(SHAPINGS["Handles"], fair.handles, strict=True)),
        }
        if 0 < fair.angle < 180:
            values["Angle"] = fair.angle
        if fair.angle > 0:
            radii = (1 / fair.curve.curvature([0, 1])).tolist()
            values |= zip(SHAPINGS["Radii"], radii, strict=True)
        return values

    def call(self, drawing: Drawing, picks: Sequence[SketchPick], settings: Any) -> Call:
        by_length = settings.Constraint == "Length"
        return Call(
            "sketch_parallel_blend",
            drawing.sketch,
            *map(argument_for, picked_grips(drawing, picks)),
            continuity=settings.Continuity,
            handles=both(settings, "Handle") if settings.Shaping == "Handles" else None,
            radii=both(settings, "Radius") if settings.Shaping == "Radii" else None,
            length=settings.BlendLength if by_length else None,
            angle=settings.Angle if settings.Constraint == "Angle" else None,
            other_solution=(by_length and settings.OtherSolution) or None,
            start_at=settings.StartPosition,
            end_at=settings.EndPosition,
            flip=both(settings, "Flip", False),
        )

    def unused(self, settings: Any) -> set[str]:
        return ParallelBlend().unused(settings)
