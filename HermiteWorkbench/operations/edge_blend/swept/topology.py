"""What a sweep reads of a solid: the legs of its edges, and its flat and straight splines."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy

import FreeCAD as App
import numpy as np
import Part

from ....brep.topology import Topology
from ....kernel.vectors import Array, cross
from ....occ.edges import end_at
from ....occ.shapes import array


class SweptTopology(Topology):
    """A topology in which seams count nowhere, with its shapes at hand to build faces from."""

    def __init__(self, solid: Part.Solid, namer: Callable[[Part.Edge], str]) -> None:
        super().__init__(solid, namer)
        self._take(self.solid)
        self._link({edge: pair for edge, pair in self.sides.items() if pair[0] != pair[1]})

    def _take(self, solid: Part.Solid) -> None:
        self.solid, self.faces, self.vertices = solid, solid.Faces, solid.Vertexes
        self.edges = [e.reversed() if e.Orientation == "Reversed" else e for e in solid.Edges]

    def working_copy(self) -> "SweptTopology":
        """Copies the solid, as building raises tolerances and adds curves to its edges."""
        other = copy(self)
        other._take(self.solid.copy())
        return other

    def assemble(
        self, faces: Mapping[int, Sequence[Part.Face]], blended: Mapping[int, int]
    ) -> Part.Solid:
        """Builds the solid with these faces. `blended` has the edge of each new face."""
        groups = [list(faces[number]) for number in range(len(self.faces))]
        for number, edge in blended.items():
            groups[self.sides[edge][0]] += faces[number]
        swaps = [
            (old, Part.Compound(new))
            for old, new in zip(self.faces, groups, strict=True)
            if len(new) != 1 or not new[0].isSame(old)
        ]
        return self.solid.replaceShape(swaps).Solids[0]

    def legs(self, number: int, u: float) -> Array:
        """Gives the directions from a place on an edge into its left and its right face."""
        edge = self.edges[number]
        normals = np.array([array(_normal(self.faces[n], edge, u)) for n in self.sides[number]])
        return cross(normals, end_at(edge, u, 1).tangent) * [[1], [-1]]


def even_parameters(edge: Part.Edge, count: int) -> Array:
    """Gives evenly spaced parameters of an edge."""
    return np.linspace(edge.FirstParameter, edge.LastParameter, count)


def _normal(face: Part.Face, edge: Part.Edge, u: float) -> App.Vector:
    """Gives a face's normal by the edge's curve on it: a projection could jump a seam."""
    if isinstance(face.Surface, Part.Plane):
        return face.normalAt(0, 0)
    place = face.curveOnSurface(edge)[0].value(u)
    return face.normalAt(place.x, place.y)
