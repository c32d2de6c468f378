"""Joins the old and new edges of the faces that change at shared vertices.

Where a blend uses up a face, two of its edges come to lie on each other and cancel.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..kernel.curve import Curve
from ..kernel.edge_blend.spines import Circular, Path, Straight, foot_on
from ..kernel.vectors import Array, across, dot, norm
from .edit import NO_FACE, Cut, Edit, NewEdge
from .misfit import Misfit

# Where two edges with the same ends are compared, as fractions of their ranges.
_PROBES = np.array([0.23, 0.5, 0.81])


class EdgeGraph:
    """The edges of a solid after an edit.

    `edges` are the new edges, with their `ends` among `points`. The old ones in `gone` go.

    `covered` are the old vertices that go.
    """

    def __init__(self, edit: Edit) -> None:
        self.edit, self.topology = edit, edit.geometry.topology
        self.points = self.topology.points
        self.edges: list[NewEdge] = []
        self.gone = edit.removed | set(edit.cuts)
        for edge in edit.edges:
            first, middle, last = _points(edge, np.array([0, 0.5, 1]))
            edge.ends = self.vertex_at(first), self.vertex_at(last)
            is_point = edge.ends[0] == edge.ends[1] and norm(middle - first) < 4 * edit.tolerance
            if NO_FACE in edge.sides or not is_point:
                self.edges.append(edge)
        self.covered = self._cover()
        for number, cuts in edit.cuts.items():
            self._trim(number, cuts)
        for face in sorted(self.faces()):
            if self._has_vertex_on_edge(face):
                self._split_at_vertices(face)
            self._cancel(face)

    def faces(self) -> set[int]:
        """Gives the faces that change."""
        old = {face for edge in self.gone for face in self.topology.sides[edge]}
        return old.union(self.edit.faces, *(edge.sides for edge in self.edges)) - {NO_FACE}

    def vertex_at(self, point: Array) -> int:
        """Gives the number of the vertex at a point, which is added if there is none."""
        offsets = self.points - point
        squares = dot(offsets, offsets)
        number = int(squares.argmin())
        if squares[number] <= self.edit.tolerance**2:
            return number
        self.points = np.concatenate([self.points, point[None]])
        return len(squares)

    def _cover(self) -> set[int]:
        """Follows old edges from the ends of the removed ones, as far as the cuts."""
        topology = self.topology
        used = {end for edge in self.edges for end in edge.ends}
        waiting = [end for edge in self.edit.removed for end in topology.vertices_of[edge]]
        for edge, cuts in self.edit.cuts.items():
            cuts.sort(key=lambda cut: cut.u)
            lost = cuts[0].starts, not cuts[-1].starts
            waiting += [topology.vertices_of[edge][end] for end in (0, 1) if lost[end]]
        covered = set()
        while waiting:
            if (vertex := waiting.pop()) not in covered and vertex not in used:
                covered.add(vertex)
                for edge in {end.edge for end in topology.ends_at[vertex]} - self.gone:
                    self.gone.add(edge)
                    waiting += topology.vertices_of[edge]
        return covered

    def _trim(self, number: int, cuts: list[Cut]) -> None:
        """Adds what is left of an old edge."""
        whole, cause = self._copy(number, cuts[0].cause), cuts[0].cause
        starts, stops = (
            [(cut.u, self.vertex_at(cut.point)) for cut in cuts if cut.starts == kind]
            for kind in (True, False)
        )
        if not cuts[0].starts and whole.ends[0] not in self.covered:
            starts.insert(0, (whole.span[0], whole.ends[0]))
        if cuts[-1].starts and whole.ends[1] not in self.covered:
            stops.append((whole.span[1], whole.ends[1]))
        if len(starts) != len(stops):
            raise Misfit(cause, f"needs more than the length of {self.topology.name(number)}")
        room = whole.span[1] - whole.span[0]
        for (first, start), (last, stop) in zip(starts, stops, strict=True):
            if start == stop and abs(last - first) < room / 2:
                continue
            if last <= first:
                reason = f"needs more than the length of {self.topology.name(number)}"
                raise Misfit(cause, reason, room / (room + first - last))
            self.edges.append(replace(whole, span=(first, last), ends=(start, stop)))

    def _copy(self, number: int, cause: int) -> NewEdge:
        """An old edge in the form of a new one."""
        geometry, sides = self.edit.geometry, self.topology.sides[number]
        path, span, *_ = geometry.curve(number)
        is_smooth, ends = not geometry.turn(number), self.topology.vertices_of[number]
        return NewEdge(path, span, sides, cause, is_smooth=is_smooth, source=number, ends=ends)

    def _kept(self, face: int) -> list[int]:
        return [edge for edge in self.topology.edges_of.get(face, ()) if edge not in self.gone]

    def _new(self, face: int) -> list[NewEdge]:
        return [edge for edge in self.edges if face in edge.sides and NO_FACE not in edge.sides]

    def vertices_of(self, face: int) -> set[int]:
        """Gives the vertices that a face has after the edit."""
        kept = {end for edge in self._kept(face) for end in self.topology.vertices_of[edge]}
        return kept.union(*(edge.ends for edge in self._new(face)))

    def _has_vertex_on_edge(self, face: int) -> bool:
        """Whether a line or arc passes a vertex, as it does where a new one overlaps it in part."""
        edges = [each for each in self._new(face) if each.source is None]
        if face in self.edit.faces or not edges:
            return False
        vertices, ends = self.vertices_of(face), {end for edge in edges for end in edge.ends}
        adjoining = [n for n in self._kept(face) if ends & set(self.topology.vertices_of[n])]
        edges += [self._copy(number, edges[0].cause) for number in adjoining]
        return any(self._inside(edge, vertices) for edge in edges)

    def _inside(self, edge: NewEdge, vertices: set[int]) -> list[tuple[float, int]]:
        """Those of the vertices that lie inside a line or an arc, with their parameters."""
        path, (first, last), numbers = edge.path, edge.span, sorted(vertices - set(edge.ends))
        points = self.points[numbers]
        if isinstance(path, Straight):
            u = (points - path.origin) @ path.direction
            misses = across(points - path.origin, path.direction)
        elif isinstance(path, Circular):
            offsets = points - path.centre
            u = first + (np.arctan2(offsets @ path.y, offsets @ path.x) - first) % (2 * np.pi)
            misses = path.derivatives(u, 0)[0] - points
        else:
            return []
        hits = (norm(misses) <= self.edit.tolerance) & (u > first) & (u < last)
        return sorted((float(u[k]), numbers[k]) for k in hits.nonzero()[0])

    def _split_at_vertices(self, face: int) -> None:
        """Cuts a face's edges at its vertices, so that overlapping ones have equal pieces."""
        vertices, new = self.vertices_of(face), self._new(face)
        for edge in new + [self._copy(number, new[0].cause) for number in self._kept(face)]:
            if inside := self._inside(edge, vertices):
                self._remove(edge)
                stops = [(edge.span[0], edge.ends[0]), *inside, (edge.span[1], edge.ends[1])]
                for (first, start), (last, stop) in pairwise(stops):
                    self.edges.append(replace(edge, span=(first, last), ends=(start, stop)))

    def _remove(self, edge: NewEdge) -> None:
        if edge in self.edges:
            self.edges.remove(edge)
        elif edge.source is not None:
            self.gone.add(edge.source)

    def _cancel(self, face: int) -> None:
        """Lets the faces beyond two coinciding edges of this one meet directly."""
        by_ends = defaultdict(list)
        for edge in self._new(face):
            by_ends[frozenset(edge.ends)].append(edge)
        for number in self._kept(face):
            if group := by_ends.get(frozenset(self.topology.vertices_of[number])):
                group.append(self._copy(number, group[0].cause))
        for group in by_ends.values():
            group = [edge for edge in group if edge.sides[0] != edge.sides[1]]
            group.sort(key=lambda edge: edge.source is not None)
            while len(group) > 1 and group[0].source is None:
                edge = group.pop(0)
                if twin := next((each for each in group if self._coincide(edge, each)), None):
                    group.remove(twin)
                    self._merge(face, edge, twin)

    def _coincide(self, edge: NewEdge, other: NewEdge) -> bool:
        if isinstance(edge.path, Straight) and isinstance(other.path, Straight):
            return True
        u = np.linspace(*other.span, 17)
        samples = other.path.derivatives(u, 0)[0]
        for point in _points(edge, _PROBES):
            foot = foot_on(other.path, point, u[norm(samples - point).argmin()])
            if (
                norm(other.path.derivatives(np.array([foot]), 0)[0][0] - point)
                > self.edit.tolerance
            ):
                return False
            if edge.ends[0] != edge.ends[1] and not other.span[0] <= foot <= other.span[1]:
                return False
        return True

    def _merge(self, face: int, edge: NewEdge, twin: NewEdge) -> None:
        """Gives an edge the face beyond its twin, in place of the face between them."""
        side, far = edge.sides.index(face), 1 - twin.sides.index(face)
        sides, traces, trace = list(edge.sides), list(edge.traces), twin.traces[far]
        sides[side], traces[side] = twin.sides[far], None
        if trace is not None:
            backward = side != far
            found = _points(twin, 1 - _PROBES if backward else _PROBES)
            if norm(found - _points(edge, _PROBES)).max() > 2 * self.edit.tolerance:
                raise Misfit(edge.cause, "runs into another blend")
            traces[side] = _reparametrise(trace, twin.span[:: -1 if backward else 1], edge.span)
            edge.gap = max(edge.gap, twin.gap + float(norm(found - _points(edge, _PROBES)).max()))
        edge.sides, edge.traces = (sides[0], sides[1]), traces
        edge.is_smooth &= twin.is_smooth
        self._remove(twin)


def _points(edge: NewEdge, fractions: Array) -> Array:
    return edge.path.derivatives(edge.span[0] + (edge.span[1] - edge.span[0]) * fractions, 0)[0]


def _reparametrise(trace: Path, old: tuple[float, ...], new: tuple[float, float]) -> Path:
    """The same curve, with the parameters `new` where it had `old`."""
    rate = (old[1] - old[0]) / (new[1] - new[0])
    if isinstance(trace, Straight):
        origin = trace.origin + (old[0] - rate * new[0]) * trace.direction
        return Straight(origin, rate * trace.direction)
    assert isinstance(trace, Curve)
    order = slice(None, None, 1 if rate > 0 else -1)
    knots = new[0] + (trace.knots[order] - old[0]) / rate
    weights = None if trace.weights is None else trace.weights[order]
    return Curve(trace.poles[order], knots, trace.multiplicities[order], trace.degree, weights)
