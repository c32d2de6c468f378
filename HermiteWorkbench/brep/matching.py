"""Finds picked edges in a solid by where they lie, as their numbers differ from shape to shape."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..kernel.tolerances import GAP
from ..kernel.vectors import norm

# Off the middle, where an edge is most often split.
_PROBES = (0.23, 0.61)


class Picked(NamedTuple):
    """An edge that the user chose, by itself or as an edge of the face named `face`.

    With `reversed`, its chain starts towards its last parameter.
    """

    label: str
    shape: Part.Edge
    face: str = ""
    reversed: bool = False


class EdgeFinder:
    """Finds edges in a list by where they lie."""

    def __init__(self, edges: Sequence[Part.Edge]) -> None:
        self._edges = edges
        self._numbers = [n for n, edge in enumerate(edges) if not edge.Degenerated]
        self._probes = np.array([_probes(edges[n]) for n in self._numbers]).reshape(-1, 2, 3)

    def overlapping(self, wanted: Part.Edge) -> list[int]:
        """Gives the edges that are the wanted one, or pieces of it, or of which it is a piece."""
        probes = _probes(wanted)
        equal = np.flatnonzero(norm(self._probes - probes).max(axis=1) <= GAP)
        if len(equal):
            return [self._numbers[equal[0]]]
        box = wanted.BoundBox
        box.enlarge(GAP)
        near = [n for n in self._numbers if box.intersect(self._edges[n].BoundBox)]
        return [n for n in near if _on(self._edges[n], wanted) or _on(wanted, self._edges[n])]


def _probes(edge: Part.Edge) -> list[tuple[float, ...]]:
    first, last = edge.ParameterRange
    return [tuple(edge.valueAt(first + fraction * (last - first))) for fraction in _PROBES]


def _on(piece: Part.Edge, whole: Part.Edge) -> bool:
    return all(whole.distToShape(Part.Vertex(*p))[0] <= GAP for p in _probes(piece))
