"""Ends a blend on the faces that lie across its way, which are trimmed or extended to meet it."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...brep.edit import Edit, NewEdge
from ...brep.misfit import Misfit
from ...kernel.curve import Curve
from ...kernel.edge_blend.crossings import (
    PARALLEL,
    meet_curves,
    meet_support,
    meet_supports,
    pierce,
    trace_curve,
)
from ...kernel.edge_blend.spines import Straight, foot_on
from ...kernel.edge_blend.supports import FlatSupport, NoCrossing
from ...kernel.edge_blend.surfaces import Extruded
from ...kernel.vectors import TINIEST, Array, cross, dot, norm
from .faces import BlendEnd

# An end may lie this many setbacks from its vertex. Further off, a face runs along the blend.
FARTHEST = 30
# The faces that one end may cross, and the edges that are tried for a contact's end.
MOST_FACES, MOST_EDGES = 12, 8
# Parts of a blend's width below this are round-off.
SLIVER = 1e-6
_NODES = np.linspace(0, 1, 6)


class Stop(NamedTuple):
    """A place (t, v) where an end curve meets the capping `face`, coming over its `edge`."""

    t: float
    v: float
    face: int
    edge: int | None = None
    u: float = 0.0
    is_tangent: bool = False


class Capper:
    """Builds the end of one blend at a vertex, with curves of this `accuracy`.

    `misfit` says why, if it finds no exit for a contact.
    """

    def __init__(self, edit: Edit, end: BlendEnd, accuracy: float) -> None:
        self._edit, self._end, self._accuracy = edit, end, accuracy
        self._geometry, self._topology = edit.geometry, edit.geometry.topology
        self._surface, self._segment = end.face.surface, end.face.segment
        self._vertex = end.vertex
        self._farthest = FARTHEST * self._segment.setback
        self.misfit = Misfit(end.face.edge, "misses the face or blend at its end")

    def close(self) -> None:
        """Ends the whole width of the blend."""
        exits = [self.find_exit(0), self.find_exit(1)]
        if exits[0] and exits[1]:
            try:
                return self.cross(exits[0], exits[1])
            except NoCrossing:
                pass
        return self._end_on_side_face(exits)

    def cross(self, left: Stop, right: Stop) -> None:
        """Ends the blend between two stops, on every face that lies between them."""
        stops, cuts = [left], []
        for _ in range(MOST_FACES):
            if not (found := self._next_edge(stops[-1], right)):
                break
            stops.append(found[0])
            cuts.append(found[1])
        if stops[-1].face != right.face:
            raise NoCrossing
        curves = [self._curve(a, b) for a, b in zip(stops, [*stops[1:], right], strict=True)]
        for stop, (curve, trace, gap) in zip(stops, curves, strict=True):
            self._end.add_curve(self._edit, curve, self._end.face.trace(trace), stop.face, gap)
        for stop, edge_side in zip(stops[1:], cuts, strict=True):
            self._cut(stop, bool(self._end.end) != bool(edge_side))
        for side, stop in enumerate((left, right)):
            if stop.v == side and stop.edge is not None:
                self.leave(side, stop)

    def leave(self, side: int, stop: Stop) -> None:
        """Ends a contact curve on an edge of its support."""
        assert stop.edge is not None
        self._end.face.limits[side, self._end.end] = stop.t
        sides = self._topology.sides[stop.edge]
        if sides[0] == sides[1]:
            starts = self._topology.vertices_of[stop.edge][0] == self._vertex
        else:
            starts = (side != self._end.end) == (sides[0] == self._end.support(side))
        self._cut(stop, starts)

    def find_exit(self, side: int, t: float | None = None) -> Stop | None:
        """Finds where a contact leaves its support; over which edge, if `t` is known."""
        face = self._end.support(side)
        for edge in self._edges_near(face):
            sides = self._topology.sides[edge]
            cap, is_tangent = sides[sides[0] == face], not self._geometry.turn(edge)
            for found in self._crossings(side, edge, cap) if t is None else [t]:
                if abs(found - self._end.t) * self._segment.route.speed <= self._farthest:
                    u = self._place_on(edge, self._surface.section(found)[-side])
                    if u is not None:
                        return Stop(found, side, cap, edge, u, is_tangent)
        return None

    def _crossings(self, side: int, edge: int, cap: int) -> Iterator[float]:
        """Where a contact may cross an edge. It meets a curved face twice: first from inside."""
        end, v = self._end, np.array([float(side)])
        if not self._geometry.turn(edge):
            with suppress(NoCrossing):
                contact, path = self._surface.contact(side), self._geometry.curve(edge).path
                yield meet_curves(contact, end.t, path, self._start_on(edge))[0]
            return
        support, surface = self._geometry.support(cap), self._surface
        if isinstance(support, FlatSupport) and isinstance(surface, Extruded):
            if abs(rate := surface.direction @ support.normal) > PARALLEL:
                yield float((support.origin - surface.poles[-side]) @ support.normal / rate)
            return
        inside = end.t - end.way * self._segment.setback / self._segment.route.speed / 4
        for start in (end.t,) if support.is_flat else (inside, end.t):
            with suppress(NoCrossing):
                yield float(self._meet(cap, edge, np.array([start]), v)[0])

    def _edges_near(self, face: int) -> Iterator[int]:
        """A face's edges that are not blended: those at the vertex, then the nearest others."""
        edges = [each for each in self._topology.edges_of[face] if each not in self._edit.removed]
        own = [each for each in edges if self._vertex in self._topology.vertices_of[each]]
        yield from sorted(own, key=lambda each: not self._geometry.turn(each))
        others = [each for each in edges if each not in own and self._geometry.turn(each)]
        limit = 3 * self._segment.setback
        near = sorted((self._distance(each), each) for each in others)[:MOST_EDGES]
        yield from (edge for distance, edge in near if distance <= limit)

    def _distance(self, edge: int) -> float:
        """From the vertex to an edge's polyline."""
        points = self._geometry.polyline(edge)[1] - self._topology.points[self._vertex]
        steps = points[1:] - points[:-1]
        x = (-dot(points[:-1], steps) / (dot(steps, steps) + TINIEST)).clip(0, 1)
        return float(norm(points[:-1] + x[:, None] * steps).min())

    def _start_on(self, edge: int, point: Array | None = None) -> float:
        """A parameter of an edge near a point, or near the vertex."""
        ends, span = self._topology.vertices_of[edge], self._geometry.curve(edge).span
        if ends.count(self._vertex) == 1:
            return span[ends.index(self._vertex)]
        u, points = self._geometry.polyline(edge)
        point = self._topology.points[self._vertex] if point is None else point
        return float(u[norm(points - point).argmin()])

    def _place_on(self, edge: int, point: Array) -> float | None:
        """A point's parameter on an edge, or on its extension past the vertex."""
        path, span, is_analytic, _ = self._geometry.curve(edge)
        u = foot_on(path, point, self._start_on(edge, point))
        place, tangent = (each[0] for each in path.derivatives(np.array([u]), 1))
        for end, past in enumerate((span[0] - u, u - span[1])):
            if past * norm(tangent) > self._edit.tolerance:
                ends = self._topology.vertices_of[edge]
                if ends[end] != self._vertex:
                    if ends[1 - end] == self._vertex:
                        room = span[1] - span[0]
                        self.misfit = Misfit(
                            self._end.face.edge, "is wider than its face", room / (room + past)
                        )
                    return None
                if not is_analytic:
                    return u
        return u if norm(place - point) <= self._edit.largest_gap else None

    def _cut(self, stop: Stop, starts: bool) -> None:
        """Cuts an edge at a stop. A spline is not extended, but continued by a new edge."""
        assert stop.edge is not None
        point = self._surface.at(np.array([stop.t]), np.array([stop.v]))[0][0]
        _, (first, last), is_analytic, _ = self._geometry.curve(stop.edge)
        vertex = self._topology.points[self._topology.vertices_of[stop.edge][not starts]]
        if is_analytic or (first <= stop.u if starts else stop.u <= last):
            self._edit.cut(stop.edge, stop.u, point, starts, self._end.face.edge)
        elif norm(point - vertex) > self._edit.tolerance:
            ends = np.array([point, vertex] if starts else [vertex, point])
            self._add_crossing(self._topology.sides[stop.edge], ends)

    def _add_crossing(self, sides: tuple[int, int], ends: Array) -> None:
        """Adds the edge in which two old faces, extended, cross between two points."""
        supports, cause = [self._geometry.support(face) for face in sides], self._end.face.edge
        curve = meet_supports(supports, ends, self._accuracy)
        length = float(norm(ends[1] - ends[0]))
        line = Straight(ends[0], (ends[1] - ends[0]) / length)
        if norm(cross(curve.poles - ends[0], line.direction)).max() <= self._accuracy:
            self._edit.edges.append(NewEdge(line, (0.0, length), sides, cause))
        else:
            self._edit.bridge(min(norm(curve.poles[[0, -1]] - ends).max(), self._edit.largest_gap))
            self._edit.edges.append(NewEdge(curve, (0.0, 1.0), sides, cause))

    def _seeds(self, cap: int, edge: int | None, count: int) -> Array | None:
        if edge is None or self._geometry.support(cap).is_flat:
            return None
        side, u = self._topology.sides[edge].index(cap), np.array([self._start_on(edge)])
        return np.repeat(self._geometry.places(edge, side, u), count, axis=0)

    def _meet(self, cap: int, edge: int | None, t: Array, v: Array) -> Array:
        """Where the curves of constant v pass through a face, which has this edge."""
        support, seeds = self._geometry.support(cap), self._seeds(cap, edge, len(v))
        longest = self._farthest if support.is_flat else self._segment.setback
        return meet_support(
            self._surface, t, v, support, seeds, longest / self._segment.route.speed
        )

    def _next_edge(self, stop: Stop, last: Stop) -> tuple[Stop, int] | None:
        """Where the end curve next leaves its capping face, and that face's side of the edge."""
        geometry, topology, found = self._geometry, self._topology, []
        edges = set(topology.edges_of[stop.face]) - self._edit.removed - {stop.edge, last.edge}
        if stop.face == last.face:
            # Other edges of one capping face are left to the check of that face.
            edges = {n for n in edges if topology.sides[n][0] == topology.sides[n][1]}
        limit = 3 * self._segment.setback + abs(stop.t - self._end.t) * self._segment.route.speed
        for edge in (each for each in sorted(edges) if self._distance(each) <= limit):
            path, middle = (
                geometry.curve(edge).path,
                self._surface.section(stop.t)[2:4].mean(axis=0),
            )
            hit = pierce(
                self._surface, stop.t, path, foot_on(path, middle, self._start_on(edge, middle))
            )
            if hit is None or not stop.v + SLIVER < hit[1] < last.v - SLIVER:
                continue
            point, ahead, sideways = (e[0] for e in self._surface.at(*np.array(hit[:2])[:, None]))
            if (u := self._place_on(edge, point)) is None:
                continue
            side = topology.sides[edge].index(stop.face)
            if topology.sides[edge][0] == topology.sides[edge][1]:
                normal = np.array(tuple(geometry.normals(edge, u)[0]))
                heading = sideways - ahead * (sideways @ normal) / (ahead @ normal)
                side = int(cross(path.derivatives(np.array([u]), 1)[1][0], heading) @ normal > 0)
            found.append((Stop(*hit[:2], topology.sides[edge][1 - side], edge, u), side))
        return min(found, key=lambda each: each[0].v, default=None)

    def _curve(self, start: Stop, stop: Stop) -> tuple[Curve, Curve, float]:
        """The end curve on one face, its (t, v, 0), and how far it strays from both surfaces."""
        support, surface = self._geometry.support(start.face), self._surface
        self._end.face.reached += [start.t, stop.t]
        if isinstance(support, FlatSupport) and (start.v, stop.v) == (0, 1):
            poles = surface.section(start.t)
            heights, t = (poles - support.origin) @ support.normal, np.full(6, start.t)
            if isinstance(surface, Extruded):
                steps = heights / (surface.direction @ support.normal)
                poles, t, heights = poles - steps[:, None] * surface.direction, t - steps, 0 * t
            if (gap := float(np.abs(heights).max())) <= self._accuracy:
                self._end.face.reached += [t.min(), t.max()]
                return Curve.bezier(poles), Curve.bezier(np.array([t, _NODES, 0 * t]).T), gap
        edge = stop.edge if start.edge is None else start.edge

        def places(x: Array) -> list[tuple[Array, Array]]:
            # Where the capping face is tangent to a support, t grows with a root of v.
            eased = x**2 if start.is_tangent else 1 - (1 - x) ** 2 if stop.is_tangent else x
            v, t = start.v + (stop.v - start.v) * eased, start.t + (stop.t - start.t) * x
            inner = (x > 0) & (x < 1)
            t[inner] = self._meet(start.face, edge, t[inner], v[inner])
            self._end.face.reached += [t.min(), t.max()]
            return [(t, v)]

        def distance(points: Array) -> Array:
            foot = support.nearest(points, self._seeds(start.face, edge, len(points)))
            return norm(points - foot.points)

        curve, (trace,), gap = trace_curve([surface], places, self._accuracy, distance)
        return curve, trace, gap

    def _end_on_side_face(self, exits: list[Stop | None]) -> None:
        """Ends the blend on a face beside it, as a plate's edge ends at the toe of a rib.

        That face is continued to the blend's other side, where a new edge leads back to the vertex.
        """
        end, turn = self._end, self._geometry.turn
        for side, stop in enumerate(exits):
            if stop and stop.edge is not None and turn(stop.edge) * turn(end.face.edge) < 0:
                t = self._meet(stop.face, stop.edge, np.array([stop.t]), np.array([1.0 - side]))
                far = Stop(float(t[0]), 1 - side, stop.face)
                self.cross(*((far, stop) if side else (stop, far)))
                end.face.limits[1 - side, end.end] = far.t
                ends = self._topology.points[self._vertex], self._surface.section(far.t)[side - 1]
                sides = end.support(1 - side), stop.face
                if norm(ends[1] - ends[0]) > self._edit.tolerance:
                    self._add_crossing(sides[::-1] if side == end.end else sides, np.array(ends))
                return
        raise self.misfit
