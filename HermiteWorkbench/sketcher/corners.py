"""Finds the corners that a selection in a sketch stands for."""

from collections.abc import Sequence
from typing import Any

from ..kernel.errors import HermiteError
from ..kernel.vectors import Array
from ..occ.shapes import array, vector
from ..occ.wires import Chain, link
from ..operations.corner_blend.finding import place_name
from ..operations.corner_blend.outlines import extend_to_corner
from ..operations.corner_blend.rounding import RoundedCorner
from .elements import WHOLE, Element, SketchGeometry


class SelectedCorners:
    """The `chains` to round, and the `chosen` points on them; None is every sharp corner."""

    def __init__(
        self, drawing: SketchGeometry, vertices: Any, flips: Sequence[bool] = (False, False)
    ) -> None:
        self.drawing = drawing
        given = [] if vertices is None else drawing.elements(vertices, "vertices")
        points = [each for each in given if each.part != WHOLE]
        if points and len(points) < len(given):
            raise HermiteError("vertices takes corner points, or curves that meet, but not both.")
        if external := [each for each in given if each.geometry < 0]:
            raise HermiteError(
                f"{external[0].label} is not the sketch's own, so it cannot be trimmed. "
                "Select curves or corners that are drawn in the sketch."
            )
        indices = [each.geometry for each in given] if given and not points else drawing.outline()
        if not indices:
            raise HermiteError(f"{drawing.sketch.Label} has no curves yet.")
        edges = [drawing.edge(index) for index in indices]
        self.chosen = [array(drawing.point(each)) for each in points] or None
        self.chains = link(edges)
        self._indices = {id(edge): index for edge, index in zip(edges, indices, strict=True)}
        is_pair = not points and len(indices) == 2 and all(map(drawing.is_line, indices))
        self._is_extended = is_pair and len(self.chains) == 2
        if any(flips) and not self._is_extended:
            raise HermiteError("flip is for two lines that cross.")
        if self._is_extended:
            labels = [Element(index).label for index in indices]
            self.chains = [extend_to_corner(edges[0], edges[1], labels, flips)]
            oriented_edges = self.chains[0].edges
            self._indices = {
                id(oriented.edge): index
                for oriented, index in zip(oriented_edges, indices, strict=True)
            }

    def ends(self, corner: RoundedCorner) -> tuple[Element, Element]:
        """The ends that lead up to a corner and away from it."""
        chain = self.chains[corner.chain]
        return self._end(chain, corner.joint - 1, True), self._end(chain, corner.joint, False)

    def _end(self, chain: Chain, number: int, at_stop: bool) -> Element:
        oriented = chain.edges[number]
        index = self._indices[id(oriented.edge)]
        if not self._is_extended:
            return self.drawing.end_at(index, oriented.forward == at_stop)
        far = oriented.start if at_stop else oriented.stop
        ends = [self.drawing.end_at(index, is_last) for is_last in (False, True)]
        return max(ends, key=lambda end: (self.drawing.point(end) - far).Length)

    def name(self, point: Array) -> str:
        """Names a corner by the curves that end there, as the Sketcher lists no points."""
        there = [end.label for end in self.drawing.ends_near(vector(point))]
        return f"The corner of {there[0]} and {there[1]}" if len(there) == 2 else place_name(point)
