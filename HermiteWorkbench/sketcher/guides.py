"""Finds which line, arc or corner of its source each piece of an offset follows: its guide."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import Part

from ..kernel.vectors import CONFUSION
from .change import Change
from .constraints import direction_at
from .elements import END, START, Element

# Millimetres by which a piece may miss the place that constraints would give it.
FIT = 10 * CONFUSION


class OffsetPath(NamedTuple):
    """A row of an offset's curves, each given by the end at which the row enters it."""

    entries: list[Element]
    closed: bool

    @property
    def joints(self) -> list[tuple[Element, Element]]:
        """The pairs of ends that meet, in order."""
        entries = self.entries + self.entries[:1] * self.closed
        return [(before.opposite, after) for before, after in pairwise(entries)]


class OffsetSurvey:
    """Holds the sources' `curves` and `ends`, and the `guides` of the pieces that it has read."""

    def __init__(self, change: Change, sources: Sequence[int], distance: float) -> None:
        self.change, self.distance = change, distance
        self._edges = {index: change.edge(index) for index in sources}
        self.curves = {index: edge.Curve for index, edge in self._edges.items()}
        ends = (Element(n, part) for n in sources if change.has_ends(n) for part in (START, END))
        self.ends = {end: change.point(end) for end in ends}
        self.guides: dict[int, Element] = {}

    def read(self, path: OffsetPath) -> None:
        """Finds the guides of a path's pieces. An arc has one only if both ends can be placed."""
        for entry in path.entries:
            if (guide := self._guide(entry.geometry)) is not None:
                self.guides[entry.geometry] = guide
        partners = {a: b for pair in path.joints for a, b in (pair, pair[::-1])}
        arcs = [each for each in path.entries if self.is_arc(each.geometry)]
        for _ in arcs:
            loose = [
                end.geometry
                for entry in arcs
                for end in (entry, entry.opposite)
                if end.geometry in self.guides and not self._can_place(end, partners.get(end))
            ]
            if not loose:
                break
            for index in set(loose):
                del self.guides[index]

    def _can_place(self, end: Element, other: Element | None) -> bool:
        is_joint = other is not None and other.geometry in self.guides
        if other is not None and is_joint and not self.share_support(end, other):
            return True
        return self.foot(end) is not None

    def _guide(self, index: int) -> Element | None:
        """The line or arc that a piece runs beside, or the corner that it runs around."""
        if self.change.is_spline(index):
            return None
        piece = self.change.shape(index)
        curve, middle = piece.Curve, piece.valueAt(sum(piece.ParameterRange) / 2)
        found = [n for n, source in self.curves.items() if self._runs_beside(piece, source)]
        if len(found) > 1:
            found.sort(key=lambda n: self._edges[n].distToShape(Part.Vertex(middle))[0])
        if found:
            return Element(found[0])
        if isinstance(curve, Part.Circle) and abs(curve.Radius - self.distance) <= FIT:
            return next((e for e, at in self.ends.items() if at.isEqual(curve.Location, FIT)), None)
        return None

    def _runs_beside(self, piece: Part.Edge, source: Any) -> bool:
        curve = piece.Curve
        if type(curve) is not type(source):
            return False
        if isinstance(curve, Part.Circle):
            gap = abs(curve.Radius - source.Radius)
            return curve.Location.isEqual(source.Location, FIT) and abs(gap - self.distance) <= FIT
        ends = (piece.valueAt(u) - source.Location for u in piece.ParameterRange)
        first, last = (source.Direction.cross(each).z for each in ends)
        return bool(abs(first - last) <= FIT and abs(abs(first) - self.distance) <= FIT)

    def foot(self, end: Element) -> Element | None:
        """The end of a source's line or arc from which a piece's end lies straight across."""
        change, point = self.change, self.change.point(end)
        along = direction_at(change, end, point)
        for foot, place in self.ends.items():
            step = point - place
            if (
                abs(step.Length - self.distance) <= FIT
                and abs(step.dot(along)) <= FIT
                and isinstance(self.curves[foot.geometry], Part.Line | Part.Circle)
                and abs(step.dot(direction_at(change, foot, place))) <= FIT
            ):
                return foot
        return None

    def is_arc(self, index: int) -> bool:
        """Whether a piece is an arc of a circle."""
        return isinstance(self.change.geometry[index], Part.ArcOfCircle)

    def share_support(self, first: Element, second: Element) -> bool:
        """Whether two pieces lie on one line or circle, where a tangency would not place them."""
        if all(self.change.is_line(end.geometry) for end in (first, second)):
            return are_tangent(self.change, first, second)
        return are_concentric(self.change, first, second)


def are_concentric(change: Change, first: Element, second: Element) -> bool:
    """Whether two ends are those of arcs about one centre."""
    one, other = (change.geometry[end.geometry] for end in (first, second))
    are_arcs = isinstance(one, Part.ArcOfCircle) and isinstance(other, Part.ArcOfCircle)
    return are_arcs and bool(one.Location.isEqual(other.Location, FIT))


def are_tangent(change: Change, first: Element, second: Element) -> bool:
    """Whether two ends meet so smoothly that a tangency would give the solver nothing to move."""
    point = change.point(first)
    one, other = (direction_at(change, end, point) for end in (first, second))
    turn = (one - other * (-1 if first.part == second.part else 1)).Length
    return bool(turn * max(change.shape(end.geometry).Length for end in (first, second)) <= FIT)
