"""Offset."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import Part

from ...features.offset import Offset
from ...features.properties import Property
from ...kernel.figures import round_size
from ...occ.wires import link
from ...sketcher.elements import WHOLE, SketchGeometry
from ...sketcher.offset import source_curves
from ...text import tr
from ..base import Call
from ..offset import SIZE_FRACTION
from .base import SketchPick, Tool, borrow_properties


class OffsetTool(Tool):
    """Offsets the selected curves, or all."""

    PROPERTIES = (
        *borrow_properties(
            Offset.PROPERTIES, "Distance", "Join", "MitreLimit", "BothSides", "Caps"
        ),
        Property("Replace", "Bool", "Offset", "Turn the source into construction geometry"),
        *(
            replace(each, default="Light")
            for each in borrow_properties(Offset.PROPERTIES, "Method")
        ),
        *borrow_properties(Offset.PROPERTIES, "Tolerance"),
    )

    def prompt(self, picks: Sequence[SketchPick]) -> str:
        """Says that no selection means all curves."""
        return (
            "" if _curves(picks) else tr("All curves are offset. Select some to take only those.")
        )

    def suggest(self, drawing: SketchGeometry, picks: Sequence[SketchPick]) -> dict[str, Any]:
        """Suggests a distance that suits the largest outline."""
        edges = [drawing.edge(index) for index in source_curves(drawing, _curves(picks))]
        outlines = (
            Part.Compound([oriented.edge for oriented in chain.edges]) for chain in link(edges)
        )
        size = max(each.BoundBox.DiagonalLength for each in outlines)
        return {"Distance": round_size(SIZE_FRACTION * size)}

    def call(self, drawing: SketchGeometry, picks: Sequence[SketchPick], settings: Any) -> Call:
        """Turns the picks and settings into a macro call."""

        def given(name: str) -> Any:
            return None if name in self.unused(settings) else self.unless_default(settings, name)

        return Call(
            "sketch_offset",
            drawing.sketch,
            settings.Distance,
            *filter(None, [_curves(picks)]),
            method=given("Method"),
            tolerance=given("Tolerance"),
            join=given("Join"),
            mitre_limit=given("MitreLimit"),
            both_sides=given("BothSides"),
            caps=given("Caps"),
            replace=given("Replace"),
        )

    def unused(self, settings: Any) -> set[str]:
        """Names the settings that do not apply with the present choices."""
        return Offset().unused(settings)


def _curves(picks: Sequence[SketchPick]) -> list[int] | None:
    """Finds the picked curves, as a box selection takes points too."""
    return [pick.element.geometry for pick in picks if pick.element.part == WHOLE] or None
