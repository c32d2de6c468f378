"""Offset's panel: a handle sets the distance, to either side."""

import math

import Part

from ..document.references import Reference, shape_of
from ..kernel.vectors import Array
from ..occ.shapes import array
from ..text import tr
from .curve_panel import CurvePanel
from .handles import Handle, arrow

# So many of the longest edges are tried as the handle's place.
MAX_TRIED = 24
# The fraction by which such a place may miss the distance; a mitre or a cap misses by more.
DISTANCE_TOLERANCE = 0.02


class OffsetPanel(CurvePanel):
    """The handle keeps its place on the source while the distance changes."""

    _place: tuple[Array, Array] | None = None
    _placed_on: tuple[Reference, ...] = ()

    def hint(self) -> str:
        """Explains the handle."""
        return tr("Drag ■ to set the distance.")

    def handle_layout(self) -> list[Handle]:
        """Lists the distance's handle."""
        sources, distance = tuple(self.obj.Proxy.sources(self.obj)), self.obj.Distance.Value
        if sources != self._placed_on:
            self._place, self._placed_on = None, sources
        if self._place is None and self.obj.isValid() and distance:
            edges = [edge for each in sources for edge in shape_of(each, self.obj).Edges]
            self._place = _foot_and_normal(Part.Compound(edges), self.obj.Shape, distance)
        if self._place is None:
            return []
        return [arrow("Distance", *self._place, distance, limits=(-math.inf, math.inf))]


def _foot_and_normal(
    source: Part.Shape, offset: Part.Shape, distance: float
) -> tuple[Array, Array] | None:
    """Finds a point of the source, and the direction in which a positive distance leaves it."""
    for edge in sorted(offset.Edges, key=lambda edge: -edge.Length)[:MAX_TRIED]:
        middle = edge.valueAt(sum(edge.ParameterRange) / 2)
        gap, pairs, _ = source.distToShape(Part.Vertex(middle))
        if math.isclose(gap, abs(distance), rel_tol=DISTANCE_TOLERANCE):
            return array(pairs[0][0]), array(middle - pairs[0][0]) / math.copysign(gap, distance)
    return None
