"""Ties an offset to its source with constraints, none of them redundant.

A line is parallel to its source, and an arc has the centre of its source or lies around a corner.
That leaves each its distance, and the places of its two ends:
- a crossing places both ends that meet there;
- a tangent joint does too, and passes the distance on, so a smooth stretch needs it only once;
- any other end is placed by a spoke: a construction line from the source, square to it.
One spoke for each stretch carries its distance: the first by the dimension, the rest as its equals.

What cannot follow, such as a spline, is held beside its source until it is refitted.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import pi
from typing import Any, NamedTuple

import FreeCAD as App
import Part

from ..kernel.vectors import CONFUSION
from .change import Change
from .constraints import direction_at
from .elements import CENTRE, END, ORIGIN, START, WHOLE, Element

# Millimetres by which a piece may miss the place that constraints would give it.
FIT = 10 * CONFUSION
_AXES = App.Vector(1, 0, 0), App.Vector(0, 1, 0)


class OffsetPath(NamedTuple):
    """A row of an offset's curves, each given by the end at which the row enters it."""

    entries: list[Element]
    closed: bool

    @property
    def joints(self) -> list[tuple[Element, Element]]:
        """The pairs of ends that meet, in order."""
        entries = self.entries + self.entries[:1] * self.closed
        return [(before.opposite, after) for before, after in pairwise(entries)]


class Follower:
    """Constrains the paths of one offset. `spokes` lists the spokes, of which `spares` are reused.

    With `blocks`, splines are blocked, so that the offset adds no degree of freedom.
    """

    def __init__(
        self,
        change: Change,
        sources: Sequence[int],
        distance: float,
        blocks: bool,
        spares: Sequence[int] = (),
    ) -> None:
        self.change, self.distance, self.blocks = change, distance, blocks
        self.spokes: list[int] = []
        self.dimension: Any = None
        self._spares = list(spares)
        self._edges = {index: change.edge(index) for index in sources}
        self._curves = {index: edge.Curve for index, edge in self._edges.items()}
        ends = (Element(n, part) for n in sources if change.has_ends(n) for part in (START, END))
        self._ends = {end: change.point(end) for end in ends}
        self._guides: dict[int, Element] = {}
        self._placed: dict[Element, int] = {}
        self._gauges: list[int] = []

    def constrain(self, paths: Sequence[OffsetPath]) -> None:
        """Adds all constraints and spokes, and the one dimension."""
        for path in paths:
            self._find_guides(path)
            self._constrain_path(path)
        if not self._gauges:
            self._gauges.append(self._lone_spoke())
        self.dimension = self.change.constrain("Distance", self._gauges[0], self.distance)
        for spoke in self._gauges[1:]:
            self._hidden("Equal", spoke, self._gauges[0])

    def _hidden(self, kind: str, *arguments: Any) -> None:
        self.change.constrain(kind, *arguments, hidden=True)

    def _find_guides(self, path: OffsetPath) -> None:
        """An arc follows only if both its ends can be placed."""
        for entry in path.entries:
            if (guide := self._guide(entry.geometry)) is not None:
                self._guides[entry.geometry] = guide
        partners = {a: b for pair in path.joints for a, b in (pair, pair[::-1])}
        arcs = [each for each in path.entries if self._is_arc(each.geometry)]
        for _ in arcs:
            loose = [
                end.geometry
                for entry in arcs
                for end in (entry, entry.opposite)
                if end.geometry in self._guides and not self._can_place(end, partners.get(end))
            ]
            if not loose:
                break
            for index in set(loose):
                del self._guides[index]

    def _can_place(self, end: Element, other: Element | None) -> bool:
        is_joint = other is not None and other.geometry in self._guides
        if other is not None and is_joint and not self._share_support(end, other):
            return True
        return self._foot(end) is not None

    def _guide(self, index: int) -> Element | None:
        """The line or arc that a piece runs beside, or the corner that it runs around."""
        if self.change.is_spline(index):
            return None
        piece = self.change.shape(index)
        curve, middle = piece.Curve, piece.valueAt(sum(piece.ParameterRange) / 2)
        found = [n for n, source in self._curves.items() if self._runs_beside(piece, source)]
        if len(found) > 1:
            found.sort(key=lambda n: self._edges[n].distToShape(Part.Vertex(middle))[0])
        if found:
            return Element(found[0])
        if isinstance(curve, Part.Circle) and abs(curve.Radius - self.distance) <= FIT:
            return next(
                (e for e, at in self._ends.items() if at.isEqual(curve.Location, FIT)), None
            )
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

    def _constrain_path(self, path: OffsetPath) -> None:
        change, guides = self.change, self._guides
        joints = path.joints if change.has_ends(path.entries[0].geometry) else []
        smooth = [
            pair
            for pair in joints
            if all(end.geometry in guides for end in pair) and are_tangent(change, *pair)
        ]
        # Round a smooth loop the distance would come back to where it started, once too often.
        free_line = closing = None
        if joints and path.closed and len(smooth) == len(joints):
            shared = {e.geometry for pair in joints if self._share_support(*pair) for e in pair}
            lines = (e.geometry for e in path.entries if change.is_line(e.geometry))
            free_line = min(set(lines) - shared, default=None)
            closing = min(joints) if free_line is None else None

        for index in sorted(each.geometry for each in path.entries):
            guide = guides.get(index)
            if guide is None:
                self._hold_shape(index)
            elif not change.is_line(index):
                centre = Element(guide.geometry, guide.part or CENTRE)
                change.constrain("Coincident", Element(index, CENTRE), centre)
            elif index != free_line:
                self._hidden("Parallel", index, guide.geometry)
        if not path.closed:
            for end in path.entries[0], path.entries[-1].opposite:
                self._place([end])
        for pair in sorted(joints):
            if pair == closing:
                self._place(pair[:1])
                self._hidden("PointOnObject", pair[1], self._placed[pair[0]])
            else:
                self._join(pair, pair in smooth)
        for stretch in _stretches(
            [e.geometry for e in path.entries if e.geometry in guides], smooth
        ):
            self._set_distance(stretch)

    def _join(self, pair: tuple[Element, Element], is_smooth: bool) -> None:
        change = self.change
        # Only the first curve's end is made to fit exactly, and a spline needs that.
        first, second = pair[::-1] if change.is_spline(pair[1].geometry) else pair
        follow = all(end.geometry in self._guides for end in pair)
        if follow and not (is_smooth and self._share_support(*pair)):
            change.join(first, second, is_smooth, hidden=True)
            return
        is_free = change.is_spline(first.geometry) and not self.blocks
        is_tangent = is_free and first.geometry != second.geometry and are_tangent(change, *pair)
        change.join(first, second, is_tangent, hidden=True)
        self._place(pair)

    def _place(self, ends: Sequence[Element]) -> None:
        """Fixes what is still free of the point where these ends lie."""
        change = self.change
        following = [end for end in ends if end.geometry in self._guides]
        for end in following:
            if (foot := self._foot(end)) is not None:
                self._placed[end] = self._square_spoke(foot, change.point(end))
                change.constrain("Coincident", Element(self._placed[end], END), end)
                return
        if all(change.is_spline(end.geometry) for end in ends):
            return
        end = (following or [each for each in ends if not change.is_spline(each.geometry)])[0]
        point = change.point(end)
        nearest = min(self._ends, key=lambda e: (self._ends[e] - point).Length, default=None)
        for direction in [direction_at(change, end, point)] if following else _AXES:
            change.hold_along(nearest or Element(ORIGIN, START), end, direction)

    def _hold_shape(self, index: int) -> None:
        """Leaves a piece that cannot follow free only in its ends."""
        piece = self.change.geometry[index]
        if self._is_arc(index):
            self._hidden("Angle", index, piece.LastParameter - piece.FirstParameter)
        elif self.blocks and not self.change.is_line(index):
            self._hidden("Block", index)

    def _set_distance(self, stretch: Sequence[int]) -> None:
        """Measures a smooth stretch by a spoke that it has, or else by a new one."""
        change = self.change
        spoke = min((s for end, s in self._placed.items() if end.geometry in stretch), default=None)
        if spoke is None:
            # A corner's arc is measured by its radius, which cannot flip.
            index = min(stretch, key=lambda n: (self._guides[n].part == WHOLE, n))
            guide, start = self._guides[index], Element(index, START)
            if guide.part != WHOLE:
                spoke = self._spoke(self._ends[guide], change.point(start))
                change.constrain("Coincident", Element(spoke, START), guide)
                change.constrain("Coincident", Element(spoke, END), start)
            else:
                spoke = self._spoke_onto(guide.geometry, index)
        self._gauges.append(spoke)

    def _spoke_onto(self, source: int, piece: int) -> int:
        change, foot = self.change, Element(source, START)
        curve = change.shape(piece).Curve
        if foot in self._ends:
            point = self._ends[foot]
            spoke = self._square_spoke(foot, curve.value(curve.parameter(point)))
        else:
            radii = self._curves[source].Radius, curve.Radius
            spoke = self._spoke(*(curve.Location + _AXES[0] * radius for radius in radii))
            self._hidden("Angle", spoke, 0.0 if radii[1] > radii[0] else pi)
            self._hidden("DistanceY", Element(source, CENTRE), Element(spoke, START), 0.0)
            self._hidden("PointOnObject", Element(spoke, START), source)
        self._hidden("PointOnObject", Element(spoke, END), piece)
        return spoke

    def _lone_spoke(self) -> int:
        """Carries the dimension of an offset that has no piece to measure."""
        anchor = next(iter(self._ends), Element(ORIGIN, START))
        point = self.change.point(anchor)
        spoke = self._spoke(point, point + _AXES[0] * self.distance)
        self.change.constrain("Coincident", Element(spoke, START), anchor)
        self._hidden("Horizontal", spoke)
        return spoke

    def _square_spoke(self, foot: Element, point: App.Vector) -> int:
        spoke = self._spoke(self._ends[foot], point)
        self._hidden("Perpendicular", Element(spoke, START), foot)
        return spoke

    def _spoke(self, start: App.Vector, stop: App.Vector) -> int:
        line = Part.LineSegment(start, stop)
        if self._spares:
            self.spokes.append(self._spares.pop(0))
            self.change.replace(self.spokes[-1], line)
        else:
            self.spokes.append(self.change.add(line, construction=True))
        return self.spokes[-1]

    def _foot(self, end: Element) -> Element | None:
        """The end of a source's line or arc from which a piece's end lies straight across."""
        change, point = self.change, self.change.point(end)
        along = direction_at(change, end, point)
        for foot, place in self._ends.items():
            step = point - place
            if (
                abs(step.Length - self.distance) <= FIT
                and abs(step.dot(along)) <= FIT
                and isinstance(self._curves[foot.geometry], Part.Line | Part.Circle)
                and abs(step.dot(direction_at(change, foot, place))) <= FIT
            ):
                return foot
        return None

    def _is_arc(self, index: int) -> bool:
        return isinstance(self.change.geometry[index], Part.ArcOfCircle)

    def _share_support(self, first: Element, second: Element) -> bool:
        """Whether two pieces lie on one line or circle, where a tangency would not place them."""
        pieces = [self.change.geometry[end.geometry] for end in (first, second)]
        if all(isinstance(each, Part.ArcOfCircle) for each in pieces):
            return bool(pieces[0].Location.isEqual(pieces[1].Location, FIT))
        are_lines = all(isinstance(each, Part.LineSegment) for each in pieces)
        return are_lines and are_tangent(self.change, first, second)


def are_tangent(change: Change, first: Element, second: Element) -> bool:
    """Whether two ends meet so smoothly that a tangency would give the solver nothing to move."""
    point = change.point(first)
    one, other = (direction_at(change, end, point) for end in (first, second))
    turn = (one - other * (-1 if first.part == second.part else 1)).Length
    return bool(turn * max(change.shape(end.geometry).Length for end in (first, second)) <= FIT)


def _stretches(pieces: Sequence[int], smooth: Sequence[tuple[Element, Element]]) -> list[list[int]]:
    """Groups the pieces that smooth joints connect."""
    groups = {index: [index] for index in pieces}
    for first, second in smooth:
        merged = sorted({*groups[first.geometry], *groups[second.geometry]})
        groups |= dict.fromkeys(merged, merged)
    return sorted(group for index, group in groups.items() if index == group[0])
