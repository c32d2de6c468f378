"""The edges of the faces that change, joined at shared vertices and ordered into loops.

Where a blend uses up a face, two of its edges come to lie on each other and cancel.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import Part

from ....brep.misfit import Misfit
from ....brep.topology import EdgeEnd
from ....kernel.vectors import Array, norm
from ....occ.shapes import array, vector
from .layout import Layout
from .topology import even_parameters, straightened


class Link(NamedTuple):
    """An edge between numbered vertices. `cause` is the blended edge that made or moved it."""

    shape: Part.Edge
    ends: tuple[int, int]
    cause: int | None

    def reversed(self) -> "Link":
        return Link(self.shape.reversed(), (self.ends[1], self.ends[0]), self.cause)


class Network:
    """`links` holds, for each face that changes, its edges with the face on their left."""

    def __init__(self, layout: Layout) -> None:
        self.layout, topology = layout, layout.topology
        self.vertices = list(topology.vertices)
        self.points = np.array([tuple(vertex.Point) for vertex in self.vertices])
        self.links: dict[int, list[Link]] = defaultdict(list)
        shortened = sorted({tip.edge for tip in layout.moved})
        self._gone = {band.edge for band in layout.bands}.union(shortened, layout.passed)
        for edge in sorted(self._gone):
            for face in topology.sides[edge]:
                self._open(face)
        for edge in shortened:
            self._trim(edge)
        for shape, sides, cause in layout.boundaries:
            self._add(self._link(shape, cause), sides)
        for face in list(self.links):
            self._cancel(face)

    def _open(self, face: int) -> list[Link]:
        """A face's links; at first the edges that it keeps."""
        topology = self.layout.topology
        if face not in self.links:
            self.links[face] = []
            for edge in topology.edges_of.get(face, ()):
                if edge not in self._gone:
                    first, last = (topology.vertex_of[EdgeEnd(edge, end)] for end in (0, 1))
                    link = Link(topology.edges[edge], (first, last), None)
                    self.links[face].append(
                        link.reversed() if topology.sides[edge][0] != face else link
                    )
        return self.links[face]

    def _add(self, link: Link, sides: tuple[int, int]) -> None:
        if link.ends[0] != link.ends[1] or link.shape.Length > 4 * self.layout.tolerance:
            self._open(sides[0]).append(link)
            self._open(sides[1]).append(link.reversed())

    def _trim(self, number: int) -> None:
        """Adds what is left, or has become, of an edge whose ends have moved."""
        layout, topology = self.layout, self.layout.topology
        edge, tips = straightened(topology.edges[number]), [EdgeEnd(number, 0), EdgeEnd(number, 1)]
        curve, span = edge.Curve, list(edge.ParameterRange)
        # An end that stays keeps its vertex, however wide a gap that closes.
        ends = [topology.vertex_of[tip] for tip in tips]
        for tip in (each for each in tips if each in layout.moved):
            point, cause = layout.moved[tip]
            span[tip.end] = parameter_on(curve, point, span[tip.end])
            if norm(array(curve.value(span[tip.end])) - point) > layout.tolerance:
                raise Misfit(cause, f"runs off {topology.name(number)}")
            ends[tip.end] = self.vertex_at(point)
        room, left = edge.LastParameter - edge.FirstParameter, span[1] - span[0]
        if abs(left) * edge.Length / room <= layout.tolerance:
            return
        if left < 0:
            name = topology.name(number)
            raise Misfit(cause, f"needs more than the length of {name}", room / (room - left))
        self._add(self._link(curve.toShape(*span), cause, ends), topology.sides[number])

    def vertex_at(self, point: Array) -> int:
        distances = norm(self.points - point)
        number = int(distances.argmin())
        if distances[number] > self.layout.tolerance:
            number = len(self.vertices)
            self.vertices.append(Part.Vertex(vector(point)))
            self.points = np.vstack([self.points, point])
        return number

    def _link(self, shape: Part.Edge, cause: int | None, ends: Sequence[int] = ()) -> Link:
        """The new edge on the network's own vertices: those given, else those at its ends."""
        first, last = ends or (
            self.vertex_at(array(shape.valueAt(u))) for u in shape.ParameterRange
        )
        shape.Tolerance = self.layout.tolerance
        vertices = self.vertices[first], self.vertices[last]
        for vertex in vertices:
            vertex.Tolerance = max(vertex.Tolerance, 1.1 * self.layout.tolerance)
        return Link(on_vertices(shape, vertices), (first, last), cause)

    def _cancel(self, face: int) -> None:
        """Lets the faces beyond two coinciding edges of this one meet directly."""
        self._split_at_vertices(face)
        by_ends = defaultdict(list)
        for link in self.links[face]:
            by_ends[link.ends].append(link)
        for link in [each for each in self.links[face] if each.cause is not None]:
            for twin in by_ends[link.ends[::-1]]:
                alive = all(any(each is kept for kept in self.links[face]) for each in (link, twin))
                if twin is not link and alive and self._coincide(link, twin):
                    self._replace(link, [twin.reversed()])
                    self.links[face] = [
                        e for e in self.links[face] if not e.shape.isSame(twin.shape)
                    ]

    def _split_at_vertices(self, face: int) -> None:
        """Edges that overlap in part then have equal pieces."""
        numbers = np.unique([link.ends for link in self.links[face]]).astype(int)
        fresh = {end for link in self.links[face] if link.cause is not None for end in link.ends}
        for link in list(self.links[face]):
            box, points = link.shape.BoundBox, self.points[numbers]
            box.enlarge(self.layout.tolerance)
            low, high = (box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)
            near = set(numbers[((points >= low) & (points <= high)).all(axis=1)].tolist())
            near = (near & fresh if link.cause is None else near) - set(link.ends)
            self.split(face, link, [self.points[number] for number in near])

    def split(self, face: int, link: Link, points: Sequence[Array]) -> None:
        """Cuts an edge of this face at those of the points that lie inside it."""
        places = [self._place(link.shape, point) for point in points]
        cuts = sorted(u for u in places if u is not None)
        if cuts:
            cause = next(e.cause for e in (link, *self.links[face]) if e.cause is not None)
            spans = pairwise([link.shape.FirstParameter, *cuts, link.shape.LastParameter])
            pieces = [self._link(link.shape.Curve.toShape(*span), cause) for span in spans]
            backward = link.shape.Orientation == "Reversed"
            self._replace(link, [each.reversed() for each in pieces] if backward else pieces)

    def _place(self, edge: Part.Edge, point: Array) -> float | None:
        """The parameter of a point inside an edge; None if it is not on it."""
        first, last = edge.ParameterRange
        u = parameter_on(edge.Curve, point, (first + last) / 2)
        on_edge = first < u < last and norm(array(edge.valueAt(u)) - point) <= self.layout.tolerance
        return u if on_edge else None

    def _coincide(self, first: Link, second: Link) -> bool:
        places = even_parameters(first.shape, 7)[1:-1]
        return all(
            self._place(second.shape, array(first.shape.valueAt(u))) is not None for u in places
        )

    def _replace(self, old: Link, new: list[Link]) -> None:
        """In both faces beside an edge, puts others that run the same way in its place."""
        topology = self.layout.topology
        if old.cause is None:
            number = next(n for n in topology.sides if topology.edges[n].isSame(old.shape))
            for face in topology.sides[number]:
                self._open(face)
        for links in self.links.values():
            for index in reversed(range(len(links))):
                if links[index].shape.isSame(old.shape):
                    same = links[index].shape.isEqual(old.shape)
                    links[index : index + 1] = new if same else [each.reversed() for each in new]

    def vertices_of(self, face: int) -> set[int]:
        if face in self.links:
            return {end for link in self.links[face] for end in link.ends}
        topology = self.layout.topology
        edges = topology.edges_of[face]
        return {topology.vertex_of[EdgeEnd(edge, end)] for edge in edges for end in (0, 1)}

    def loops(self, face: int) -> list[list[Link]] | None:
        """The closed loops round a face, or None if its edges branch or stop short."""
        leaving = {link.ends[0]: link for link in self.links[face]}
        arriving = {link.ends[1] for link in self.links[face]}
        if len(leaving) != len(self.links[face]) or arriving != set(leaving):
            return None
        found = []
        while leaving:
            loop = [leaving.pop(next(iter(leaving)))]
            while loop[-1].ends[1] in leaving:
                loop.append(leaving.pop(loop[-1].ends[1]))
            found.append(loop)
        return found


def on_vertices(edge: Part.Edge, vertices: Sequence[Part.Vertex]) -> Part.Edge:
    """The edge with these vertices at its first parameter and, unless it is closed, its last."""
    owned = [edge.firstVertex(), edge.lastVertex()][: len(edge.Vertexes)]
    swaps = [
        (own, new if new.Orientation == own.Orientation else new.reversed())
        for own, new in zip(owned, vertices, strict=False)
        if not own.isSame(new)
    ]
    return edge.replaceShape(swaps) if swaps else edge


def parameter_on(curve: Part.BSplineCurve, point: Array, near: float) -> float:
    """The parameter of the curve's nearest point, in the period round `near`."""
    try:
        u = float(curve.parameter(vector(point)))
    except Part.OCCError:
        # No point is nearest, as from a circle's axis.
        return near
    return u - curve.period() * round((u - near) / curve.period()) if curve.isPeriodic() else u
