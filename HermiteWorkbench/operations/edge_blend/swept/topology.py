"""What a sweep reads of a solid: the legs of its edges, and its flat and straight splines."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy

import FreeCAD as App
import numpy as np
import Part

from ....brep.topology import Topology
from ....document.straights import is_straight
from ....kernel.plane import best_plane
from ....kernel.vectors import CONFUSION, Array, cross
from ....occ.edges import end_at
from ....occ.shapes import array, vector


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
        """Building raises tolerances and adds curves to the edges that it keeps."""
        other = copy(self)
        other._take(self.solid.copy())
        return other

    def assembled(
        self, faces: Mapping[int, Sequence[Part.Face]], blended: Mapping[int, int]
    ) -> Part.Solid:
        """The solid with these faces for its own. `blended` has the edge of each new face."""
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
        """The directions from a place on an edge into its left and its right face."""
        edge = self.edges[number]
        normals = np.array([array(_normal(self.faces[n], edge, u)) for n in self.sides[number]])
        return cross(normals, end_at(edge, u, 1).tangent) * [[1], [-1]]


def even_parameters(edge: Part.Edge, count: int) -> Array:
    return np.linspace(edge.FirstParameter, edge.LastParameter, count)


def flattened(face: Part.Face) -> Part.Face:
    """A flat spline face on a true plane, which goes on beyond its edges as a spline does not."""
    surface = face.Surface
    if not isinstance(surface, Part.BSplineSurface):
        return face
    poles = np.array(surface.getPoles()).reshape(-1, 3)
    if best_plane(poles).deviation(poles) > CONFUSION:
        return face
    normal = face.normalAt(*np.reshape(face.ParameterRange, (2, 2)).mean(axis=1))
    return Part.Plane(vector(poles[0]), normal).toShape(0, 1, 0, 1)


def straightened(edge: Part.Edge) -> Part.Edge:
    """The same for a straight spline edge."""
    if isinstance(edge.Curve, Part.Line) or not is_straight(edge):
        return edge
    return Part.makeLine(*map(edge.valueAt, edge.ParameterRange))


def _normal(face: Part.Face, edge: Part.Edge, u: float) -> App.Vector:
    """By the edge's curve on the face: a projection could land on the far side of a seam."""
    if isinstance(face.Surface, Part.Plane):
        return face.normalAt(0, 0)
    place = face.curveOnSurface(edge)[0].value(u)
    return face.normalAt(place.x, place.y)
