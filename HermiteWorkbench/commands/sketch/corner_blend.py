"""Corner Blend."""

from collections.abc import Sequence
from typing import Any

from ...features.corner_blend import CornerBlend
from ...features.corner_blend_sizes import size_keywords, size_values, unused_sizes
from ...kernel.errors import HermiteError
from ...operations.corner_blend.outlines import clicked_flips
from ...operations.corner_blend.rounding import corner_size, suitable_radius
from ...sketcher.corners import SelectedCorners
from ...sketcher.elements import WHOLE, SketchGeometry
from ...text import tr
from ..base import Call, Incomplete
from .base import SketchPick, Tool


class CornerTool(Tool):
    """Rounds the selected corners, or all."""

    PROPERTIES = tuple(each for each in CornerBlend.PROPERTIES if each.group == "Size")

    def prompt(self, picks: Sequence[SketchPick]) -> str:
        """Says that no selection means all corners."""
        return "" if picks else tr("All corners are rounded. Select some to round only those.")

    def suggest(self, drawing: SketchGeometry, picks: Sequence[SketchPick]) -> dict[str, Any]:
        """Suggests a radius that suits the corners, which may shrink."""
        try:
            corners = SelectedCorners(drawing, _vertices(drawing, picks), _flips(drawing, picks))
            radius = suitable_radius(corners.chains, corners.chosen)
        except HermiteError as error:
            if not picks or (len(picks) == 1 and picks[0].element.part == WHOLE):
                raise Incomplete(tr("Select a corner, or the curves on its two sides.")) from error
            raise
        return size_values(corner_size(radius=radius, shrink=True))

    def call(self, drawing: SketchGeometry, picks: Sequence[SketchPick], settings: Any) -> Call:
        """Turns the picks and settings into a macro call."""
        size = size_keywords(settings)
        vertices, flips = _vertices(drawing, picks), _flips(drawing, picks)
        given = [drawing.sketch, vertices] if vertices else [drawing.sketch]
        return Call("sketch_corner_blend", *given, **size, flip=flips if any(flips) else None)

    def unused(self, settings: Any) -> set[str]:
        """Names the settings that do not apply with the present choices."""
        return unused_sizes(settings)


def _vertices(drawing: SketchGeometry, picks: Sequence[SketchPick]) -> list[Any] | None:
    """Turns the picks into the call's `vertices`.

    A box selection takes curves with their points; then the curves say it all.
    """
    curves = [pick.argument for pick in picks if pick.element.part == WHOLE]
    points = [pick.element for pick in picks if pick.element.part != WHOLE]
    if len(curves) > 1 or not points:
        return curves or None
    # The click may have hit the origin or a construction point that lies on the corner.
    return [tuple([*drawing.ends_near(drawing.point(each)), each][0]) for each in points]


def _flips(drawing: SketchGeometry, picks: Sequence[SketchPick]) -> tuple[bool, ...]:
    """Chooses the flips that keep the clicked parts of two lines that cross."""
    lines = [pick.element for pick in picks if pick.element.part == WHOLE]
    if not len(picks) == len(lines) == 2 or not all(drawing.is_line(e.geometry) for e in lines):
        return False, False
    edges = [drawing.edge(each.geometry) for each in lines]
    return clicked_flips(edges, [each.label for each in lines], [pick.point for pick in picks])
