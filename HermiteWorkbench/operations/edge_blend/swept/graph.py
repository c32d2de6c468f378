"""The edges of the faces that change, joined at shared vertices and ordered into loops.

Where a blend uses up a face, two of its edges come to lie on each other and cancel.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import Part

from ....brep.analytic import parameter_on, straighten
from ....brep.misfit import Misfit
from ....brep.topology import EdgeEnd
from ....kernel.vectors import Array, norm
from ....occ.shapes import array, vector
from .layout import SweptLayout
from .topology import even_parameters


class SweptCoedge(NamedTuple):
    """An edge between numbered vertices. `cause` is the blended edge that made or moved it."""

    shape: Part.Edge
    ends: tuple[int, int]
    cause: int | None

    def reversed(self) -> "SweptCoedge":
        """Gives the coedge the other way round."""
        return SweptCoedge(self.shape.reversed(), (self.ends[1], self.ends[0]), self.cause)


class SweptGraph:
    """Joins old and new edges at shared vertices.

    `coedges` holds, for each face that changes, its edges with the face on their left.
    """

    def __init__(self, layout: SweptLayout) -> None:
        self.layout, topology = layout, layout.topology
        self.vertices = list(topology.vertices)
        self.points = np.array([tuple(vertex.Point) for vertex in self.vertices])
        self.coedges: dict[int, list[SweptCoedge]] = defaultdict(list)
        shortened = sorted({each.edge for each in layout.moved})
        self._gone = {blend.edge for blend in layout.blends}.union(shortened, layout.passed)
        for edge in sorted(self._gone):
            for face in topology.sides[edge]:
                self._open(face)
        for edge in shortened:
            self._trim(edge)
        for shape, sides, cause in layout.boundaries:
            self._add(self._coedge(shape, cause), sides)
        for face in list(self.coedges):
            self._cancel(face)

    def _open(self, face: int) -> list[SweptCoedge]:
        """A face's coedges; at first the edges that it keeps."""
        topology = self.layout.topology
        if face not in self.coedges:
            self.coedges[face] = []
            for edge in topology.edges_of.get(face, ()):
                if edge not in self._gone:
                    first, last = (topology.vertex_of[EdgeEnd(edge, end)] for end in (0, 1))
                    coedge = SweptCoedge(topology.edges[edge], (first, last), None)
                    self.coedges[face].append(
                        coedge.reversed() if topology.sides[edge][0] != face else coedge
                    )
        return self.coedges[face]

    def _add(self, coedge: SweptCoedge, sides: tuple[int, int]) -> None:
        if coedge.ends[0] != coedge.ends[1] or coedge.shape.Length > 4 * self.layout.tolerance:
            self._open(sides[0]).append(coedge)
            self._open(sides[1]).append(coedge.reversed())

    def _trim(self, number: int) -> None:
        """Adds what is left, or has become, of an edge whose ends have moved."""
        layout, topology = self.layout, self.layout.topology
        edge, blend_ends = (
            straighten(topology.edges[number]),
            [EdgeEnd(number, 0), EdgeEnd(number, 1)],
        )
        curve, span = edge.Curve, list(edge.ParameterRange)
        # An end that stays keeps its vertex, however wide a gap that closes.
        ends = [topology.vertex_of[each] for each in blend_ends]
        for blend_end in (each for each in blend_ends if each in layout.moved):
            point, cause = layout.moved[blend_end]
            span[blend_end.end] = parameter_on(curve, point, span[blend_end.end])
            if norm(array(curve.value(span[blend_end.end])) - point) > layout.tolerance:
                raise Misfit(cause, f"runs off {topology.name(number)}")
            ends[blend_end.end] = self.vertex_at(point)
        room, left = edge.LastParameter - edge.FirstParameter, span[1] - span[0]
        if abs(left) * edge.Length / room <= layout.tolerance:
            return
        if left < 0:
            name = topology.name(number)
            raise Misfit(cause, f"needs more than the length of {name}", room / (room - left))
        self._add(self._coedge(curve.toShape(*span), cause, ends), topology.sides[number])

    def vertex_at(self, point: Array) -> int:
        """Gives the number of the vertex at a point, which is added if there is none."""
        distances = norm(self.points - point)
        number = int(distances.argmin())
        if distances[number] > self.layout.tolerance:
            number = len(self.vertices)
            self.vertices.append(Part.Vertex(vector(point)))
            self.points = np.vstack([self.points, point])
        return number

    def _coedge(self, shape: Part.Edge, cause: int | None, ends: Sequence[int] = ()) -> SweptCoedge:
        """The new edge on the graph's own vertices: those given, else those at its ends."""
        first, last = ends or (
            self.vertex_at(array(shape.valueAt(u))) for u in shape.ParameterRange
        )
        shape.Tolerance = self.layout.tolerance
        vertices = self.vertices[first], self.vertices[last]
        for vertex in vertices:
            vertex.Tolerance = max(vertex.Tolerance, 1.1 * self.layout.tolerance)
        return SweptCoedge(on_vertices(shape, vertices), (first, last), cause)

    def _cancel(self, face: int) -> None:
        """Lets the faces beyond two coinciding edges of this one meet directly."""
        self._split_at_vertices(face)
        by_ends = defaultdict(list)
        for coedge in self.coedges[face]:
            by_ends[coedge.ends].append(coedge)
        for coedge in [each for each in self.coedges[face] if each.cause is not None]:
            for twin in by_ends[coedge.ends[::-1]]:
                alive = all(
                    any(each is kept for kept in self.coedges[face]) for each in (coedge, twin)
                )
                if twin is not coedge and alive and self._coincide(coedge, twin):
                    self._replace(coedge, [twin.reversed()])
                    self.coedges[face] = [
                        e for e in self.coedges[face] if not e.shape.isSame(twin.shape)
                    ]

    def _split_at_vertices(self, face: int) -> None:
        """Edges that overlap in part then have equal pieces."""
        numbers = np.unique([coedge.ends for coedge in self.coedges[face]]).astype(int)
        fresh = {
            end for coedge in self.coedges[face] if coedge.cause is not None for end in coedge.ends
        }
        for coedge in list(self.coedges[face]):
            box, points = coedge.shape.BoundBox, self.points[numbers]
            box.enlarge(self.layout.tolerance)
            low, high = (box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)
            near = set(numbers[((points >= low) & (points <= high)).all(axis=1)].tolist())
            near = (near & fresh if coedge.cause is None else near) - set(coedge.ends)
            self.split(face, coedge, [self.points[number] for number in near])

    def split(self, face: int, coedge: SweptCoedge, points: Sequence[Array]) -> None:
        """Cuts an edge of this face at those of the points that lie inside it."""
        places = [self._place(coedge.shape, point) for point in points]
        cuts = sorted(u for u in places if u is not None)
        if cuts:
            cause = next(e.cause for e in (coedge, *self.coedges[face]) if e.cause is not None)
            spans = pairwise([coedge.shape.FirstParameter, *cuts, coedge.shape.LastParameter])
            pieces = [self._coedge(coedge.shape.Curve.toShape(*span), cause) for span in spans]
            backward = coedge.shape.Orientation == "Reversed"
            self._replace(coedge, [each.reversed() for each in pieces] if backward else pieces)

    def _place(self, edge: Part.Edge, point: Array) -> float | None:
        """The parameter of a point inside an edge; None if it is not on it."""
        first, last = edge.ParameterRange
        u = parameter_on(edge.Curve, point, (first + last) / 2)
        on_edge = first < u < last and norm(array(edge.valueAt(u)) - point) <= self.layout.tolerance
        return u if on_edge else None

    def _coincide(self, first: SweptCoedge, second: SweptCoedge) -> bool:
        places = even_parameters(first.shape, 7)[1:-1]
        return all(
            self._place(second.shape, array(first.shape.valueAt(u))) is not None for u in places
        )

    def _replace(self, old: SweptCoedge, new: list[SweptCoedge]) -> None:
        """In both faces beside an edge, puts others that run the same way in its place."""
        topology = self.layout.topology
        if old.cause is None:
            number = next(n for n in topology.sides if topology.edges[n].isSame(old.shape))
            for face in topology.sides[number]:
                self._open(face)
        for coedges in self.coedges.values():
            for index in reversed(range(len(coedges))):
                if coedges[index].shape.isSame(old.shape):
                    same = coedges[index].shape.isEqual(old.shape)
                    coedges[index : index + 1] = new if same else [each.reversed() for each in new]

    def vertices_of(self, face: int) -> set[int]:
        """Gives the vertices that a face has after the blend."""
        if face in self.coedges:
            return {end for coedge in self.coedges[face] for end in coedge.ends}
        topology = self.layout.topology
        edges = topology.edges_of[face]
        return {topology.vertex_of[EdgeEnd(edge, end)] for edge in edges for end in (0, 1)}

    def loops(self, face: int) -> list[list[SweptCoedge]] | None:
        """Gives the closed loops round a face, or None if its edges branch or stop short."""
        leaving = {coedge.ends[0]: coedge for coedge in self.coedges[face]}
        arriving = {coedge.ends[1] for coedge in self.coedges[face]}
        if len(leaving) != len(self.coedges[face]) or arriving != set(leaving):
            return None
        found = []
        while leaving:
            loop = [leaving.pop(next(iter(leaving)))]
            while loop[-1].ends[1] in leaving:
                loop.append(leaving.pop(loop[-1].ends[1]))
            found.append(loop)
        return found


def on_vertices(edge: Part.Edge, vertices: Sequence[Part.Vertex]) -> Part.Edge:
    """Puts an edge on these vertices: at its first parameter and, unless closed, its last."""
    owned = [edge.firstVertex(), edge.lastVertex()][: len(edge.Vertexes)]
    swaps = [
        (own, new if new.Orientation == own.Orientation else new.reversed())
        for own, new in zip(owned, vertices, strict=False)
        if not own.isSame(new)
    ]
    return edge.replaceShape(swaps) if swaps else edge
