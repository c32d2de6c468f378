"""Rolls the ball along a chain, and splits its way wherever a contact passes to another face."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...brep.misfit import Misfit
from ...kernel.edge_blend.crossings import find_approaches, meet_curves
from ...kernel.edge_blend.spines import Path, Straight, foot_on
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.edge_blend.surfaces import exact_surface
from ...kernel.vectors import Array, cross, norm
from .routes import RadiusLaw, Route
from .segments import NO_ROOM, OFF_MIDDLE, Passage, Segment
from .settings import BlendSettings

# The faces that one edge's contacts may pass over, along it and across it.
MOST_FACES_ALONG, MOST_FACES_ACROSS = 200, 12
# How far past a vertex a contact may cross an edge that ends there, in setbacks; nearest first.
OVERRUNS = (0.0, 0.5, 3.0)
# Where sections are compared to recognise an extrusion or a revolution.
_FEW, _MANY = np.array([0, 0.23, 0.5, 0.81, 1]), np.linspace(0, 1, 33)


class Marcher:
    """Finds the segments of one chain. Passages within `tolerance` of each other are one."""

    def __init__(
        self,
        routes: Sequence[Route],
        laws: Sequence[RadiusLaw],
        is_closed: bool,
        settings: BlendSettings,
        accuracy: float,
        tolerance: float,
    ) -> None:
        self.routes, self._laws, self.is_closed = routes, laws, is_closed
        self.vertices = () if is_closed else (routes[0].vertex(0), routes[-1].vertex(1))
        self._prototypes: dict[tuple[int, ...], Segment] = {}
        self._settings, self._accuracy, self._tolerance = settings, accuracy, tolerance
        self._geometry = routes[0].geometry
        self._home = max(range(len(routes)), key=lambda k: routes[k].stop * routes[k].speed)
        self._edge = routes[self._home].edge

    def segments(self) -> list[Segment]:
        """Marches from the middle of the longest edge to both ends, or once round."""
        self.check_room()
        try:
            first = self._start()
            ahead = self._march(first, 1)
            if not self.is_closed:
                return self._march(first, 0)[:0:-1] + ahead
        except NoCrossing:
            raise Misfit(self._edge, NO_ROOM) from None
        last = ahead.pop()
        if last.faces != first.faces:
            raise Misfit(self._edge, "runs off a face")
        first.span[0] = last.span[0]
        return ahead

    def check_room(self) -> None:
        """Refuses a ball that is too large for faces which it cannot leave, before any march."""
        for index, route in enumerate(self.routes):
            if not route.is_confined:
                continue
            try:
                segment = self.whole_edge(index)
            except NoCrossing:
                raise Misfit(route.edge, NO_ROOM) from None
            if not segment.exact:
                segment.refuse_reversal()

    def whole_edge(self, index: int) -> Segment:
        """Gives one edge's segment on its own faces, wherever its contacts fall."""
        route = self.routes[index]
        return replace(self._segment(index, route.faces, route.stop / 2), span=[0, route.stop])

    def _segment(self, index: int, faces: Sequence[int], t: float) -> Segment:
        """An empty segment at t. Those on the same faces share their ball, and what it knows."""
        key, self._edge = (index, *faces), self.routes[index].edge
        if key not in self._prototypes:
            self._prototypes[key] = self._make_segment(index, faces, t)
        return replace(self._prototypes[key], span=[t, t], passages=[[], []], seams=[])

    def _make_segment(self, index: int, faces: Sequence[int], t: float) -> Segment:
        route = self.routes[index]
        ball = route.ball(faces, self._laws[index], self._settings)
        geometry, exact = self._geometry, None
        is_free = any(hasattr(geometry.surface(face), "getPoles") for face in faces)
        sites = route.stop * (_MANY if is_free else _FEW)
        try:
            sections = ball.sections(sites)
            exact = exact_surface(route.spine, sites, sections, self._accuracy)
        except NoCrossing:
            # The faces may hold the ball for only a part of the edge.
            sections = ball.sections(np.array([t]))
        radius = float(ball.radius(sites).max())
        setback = max(
            radius * np.tan(route.turn / 2), norm(sections[:, 5] - sections[:, 0]).max() / 2
        )
        return Segment(route, (faces[0], faces[1]), ball, exact, float(setback), [t, t])

    def _start(self) -> Segment:
        """The contacts may lie beyond smooth edges that run beside the blended one."""
        route = self.routes[self._home]
        t, faces = OFF_MIDDLE * route.stop, list(route.faces)
        place, ahead = (each[0] for each in route.spine.derivatives(np.array([t]), 1))
        starts = [place, place]
        for _ in range(MOST_FACES_ACROSS):
            segment = self._segment(self._home, faces, t)
            for side in 0, 1:
                if self._geometry.smooth_edges(faces[side]):
                    stop = segment.section(t)[-side]
                    if found := self._step_across(faces[side], starts[side], stop, ahead):
                        faces[side], starts[side] = found
            if tuple(faces) == segment.faces:
                return segment
        raise NoCrossing

    def _step_across(
        self, face: int, start: Array, stop: Array, ahead: Array
    ) -> tuple[int, Array] | None:
        """The next face between two points of a cross-section, and where it begins."""
        leg, found = stop - start, []
        length = float(norm(leg))
        for edge in self._geometry.smooth_edges(face):
            sides, (u, points) = self._geometry.topology.sides[edge], self._geometry.polyline(edge)
            heights = (points - start) @ ahead
            for k in (
                np.flatnonzero(heights[:-1] * heights[1:] <= 0) if sides[0] != sides[1] else ()
            ):
                near = u[k] + (u[k + 1] - u[k]) * heights[k] / (heights[k] - heights[k + 1] or 1)
                path = self._geometry.curve(edge).path
                for _ in range(3):
                    point, tangent = (each[0] for each in path.derivatives(np.array([near]), 1))
                    near -= (point - start) @ ahead / (tangent @ ahead or 1)
                along = (point - start) @ leg / length
                is_near = norm(point - start - along * leg / length) < length / 2
                if is_near and self._tolerance < along < length - self._tolerance:
                    found.append((along, sides[sides[0] == face], point))
        return min(found, key=lambda each: each[0])[1:] if found else None

    def _march(self, first: Segment, end: int) -> list[Segment]:
        """The segments from the first towards the chain's start (0) or end (1)."""
        routes, way, count = self.routes, 2 * end - 1, len(self.routes)
        segments, index, t = [first], self._home, OFF_MIDDLE * routes[self._home].stop
        last = index + count if self.is_closed else end * (count - 1)
        for _ in range(MOST_FACES_ALONG * count):
            segment, route = segments[-1], routes[index % count]
            stop = OFF_MIDDLE * route.stop if self.is_closed and index == last else end * route.stop
            near = self._tolerance / route.speed
            following = None if index == last else routes[(index + way) % count]
            if following is None:
                passages = self._passages(segment, t, stop - way * near, way)
            else:
                passages = self._passages_round(segment, t, following, end)
            t = (
                passages[0].t
                if passages
                else stop
                if following is None
                else way * max(way * stop, way * t)
            )
            segment.span[end], segment.passages[end] = t, passages
            if following is None and not passages:
                return segments
            faces, is_past = list(segment.faces), way * (t - stop) >= -near
            for each in passages:
                faces[each.side] = self._geometry.topology.sides[each.edge][1 - each.edge_side]
            if following and (is_past or self._is_joint(segment, faces, following, end)):
                middle = segment.section(t)[[0, 5]].mean(axis=0)
                guess = (1 - end) * following.stop + (t - stop) * route.speed / following.speed
                index, t = index + way, foot_on(following.spine, middle, guess)
            segments.append(self._segment(index % count, faces, t))
        raise NoCrossing

    def _is_joint(self, segment: Segment, faces: list[int], following: Route, end: int) -> bool:
        """Whether the passages that end a segment are those on to the next edge's faces."""
        vertex, ends = segment.route.vertex(end), self._geometry.topology.vertices_of
        distance = abs(segment.span[end] - end * segment.route.stop) * segment.route.speed
        is_near = distance <= OVERRUNS[-1] * segment.setback
        is_own = any(vertex in ends[each.edge] for each in segment.passages[end])
        return is_near and is_own and tuple(faces) == following.faces

    def _passages_round(
        self, segment: Segment, t: float, following: Route, end: int
    ) -> list[Passage]:
        """The next passages before a joint of two edges, or those that are due just after it."""
        route, way, geometry = segment.route, 2 * end - 1, self._geometry
        at_vertex = {each.edge for each in geometry.topology.ends_at[route.vertex(end)]}
        is_due = segment.faces != following.faces or any(
            at_vertex.intersection(geometry.smooth_edges(face)) for face in segment.faces
        )
        for overrun in OVERRUNS if is_due else OVERRUNS[:1]:
            stop = (
                end * route.stop + way * (overrun * segment.setback + self._tolerance) / route.speed
            )
            try:
                if passages := self._passages(segment, t, stop, way):
                    return passages
            except NoCrossing:
                if not overrun:
                    raise
        return []

    def _passages(self, segment: Segment, start: float, stop: float, way: int) -> list[Passage]:
        """The first passage between two parameters, with any on the other side at the same one."""
        found, near = [], self._tolerance / segment.route.speed
        for side, face in enumerate(segment.faces if way * (stop - start) > 0 else ()):
            if edges := self._geometry.smooth_edges(face):
                contact = segment.contact(side)
                t, points = self._outline(segment, contact, start, stop)
                passages = [
                    passage
                    for edge in edges
                    for guess in find_approaches(
                        t, points, *self._geometry.polyline(edge), self._tolerance
                    )
                    if (passage := self._passage(segment, side, contact, edge, guess, way))
                    and near < way * (passage.t - start)
                    and way * (passage.t - stop) <= 0
                ]
                found += sorted(passages, key=lambda each: way * each.t)[:1]
        found.sort(key=lambda each: way * each.t)
        return [each for each in found if abs(each.t - found[0].t) <= near]

    def _outline(
        self, segment: Segment, contact: Path, start: float, stop: float
    ) -> tuple[Array, Array]:
        """A contact as a polyline, as far as the ball can roll on the segment's faces."""
        for _ in range(6):
            t = np.linspace(start, stop, 2 if isinstance(contact, Straight) else 25)
            try:
                return t, contact.derivatives(t, 0)[0]
            except NoCrossing:
                stop = start + 0.6 * (stop - start)
        raise NoCrossing

    def _passage(
        self,
        segment: Segment,
        side: int,
        contact: Path,
        edge: int,
        guess: tuple[float, float],
        way: int,
    ) -> Passage | None:
        """Where a contact leaves its face over an edge, near the parameters `guess`."""
        geometry, topology = self._geometry, self._geometry.topology
        path, (first, last), *_ = geometry.curve(edge)
        try:
            t, u, gap = meet_curves(contact, guess[0], path, guess[1])
        except NoCrossing:
            return None
        tangent = path.derivatives(np.array([u]), 1)[1][0]
        tolerance = self._tolerance + 2 * topology.edges[edge].Tolerance
        if gap > tolerance or max(first - u, u - last) * norm(tangent) > tolerance:
            return None
        heading = way * contact.derivatives(np.array([t]), 1)[1][0]
        edge_side = int(cross(tangent, heading) @ tuple(geometry.normals(edge, u)[0]) > 0)
        is_leaving = topology.sides[edge][edge_side] == segment.faces[side]
        return Passage(t, side, edge, edge_side, u) if is_leaving else None
