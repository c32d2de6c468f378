"""Ties an offset to its source with constraints, none of them redundant.

A line is parallel to its source, and an arc has the centre of its source or lies around a corner.
That leaves each its distance, and the places of its two ends:
- a crossing places both ends that meet there;
- a tangent joint does too, and passes the distance on, so a smooth stretch needs it only once;
- any other end is placed by a spoke: a construction line from the source, square to it.
One spoke for each stretch carries its distance: the first by the dimension, the rest as its equals.
Where every stretch rounds a corner, those arcs carry it instead, and no geometry is added.

What cannot follow, such as a spline, is held beside its source until it is refitted.
"""

from collections.abc import Sequence
from math import pi
from typing import Any

import FreeCAD as App
import Part

from .change import Change
from .constraints import direction_at
from .elements import CENTRE, END, ORIGIN, START, WHOLE, Element
from .guides import OffsetPath, OffsetSurvey, are_tangent

_AXES = App.Vector(1, 0, 0), App.Vector(0, 1, 0)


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
        self._survey = OffsetSurvey(change, sources, distance)
        self._guides = self._survey.guides
        self._placed: dict[Element, int] = {}
        self._stretches: list[list[int]] = []

    def constrain(self, paths: Sequence[OffsetPath]) -> None:
        """Adds all constraints and spokes, and the one dimension."""
        for path in paths:
            self._survey.read(path)
            self._constrain_path(path)
        gauges = [arcs[0] for each in self._stretches if (arcs := self._corner_arcs(each))]
        if gauges and len(gauges) == len(self._stretches) and not self.spokes:
            measured = [self._guides[gauges[0]], Element(gauges[0], START)]
            self.dimension = self.change.constrain("Distance", *measured, self.distance)
        else:
            gauges = [self._spoke_for(each) for each in self._stretches] or [self._lone_spoke()]
            self.dimension = self.change.constrain("Distance", gauges[0], self.distance)
        for other in gauges[1:]:
            self._hidden("Equal", other, gauges[0])

    def _corner_arcs(self, stretch: Sequence[int]) -> list[int]:
        return [index for index in stretch if self._guides[index].part != WHOLE]

    def _hidden(self, kind: str, *arguments: Any) -> None:
        self.change.constrain(kind, *arguments, hidden=True)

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
            shared = {
                e.geometry for pair in joints if self._survey.share_support(*pair) for e in pair
            }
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
        following = [each.geometry for each in path.entries if each.geometry in guides]
        self._stretches += _group_stretches(following, smooth)

    def _join(self, pair: tuple[Element, Element], is_smooth: bool) -> None:
        change = self.change
        # Only the first curve's end is made to fit exactly, and a spline needs that.
        first, second = pair[::-1] if change.is_spline(pair[1].geometry) else pair
        follow = all(end.geometry in self._guides for end in pair)
        if follow and not (is_smooth and self._survey.share_support(*pair)):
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
            if (foot := self._survey.foot(end)) is not None:
                self._placed[end] = self._square_spoke(foot, change.point(end))
                change.constrain("Coincident", Element(self._placed[end], END), end)
                return
        if all(change.is_spline(end.geometry) for end in ends):
            return
        end = (following or [each for each in ends if not change.is_spline(each.geometry)])[0]
        point = change.point(end)
        nearest = min(
            self._survey.ends, key=lambda e: (self._survey.ends[e] - point).Length, default=None
        )
        for direction in [direction_at(change, end, point)] if following else _AXES:
            change.hold_along(nearest or Element(ORIGIN, START), end, direction)

    def _hold_shape(self, index: int) -> None:
        """Leaves a piece that cannot follow free only in its ends."""
        piece = self.change.geometry[index]
        if self._survey.is_arc(index):
            self._hidden("Angle", index, piece.LastParameter - piece.FirstParameter)
        elif self.blocks and not self.change.is_line(index):
            self._hidden("Block", index)

    def _spoke_for(self, stretch: Sequence[int]) -> int:
        """Gives the spoke that measures a smooth stretch: one that it has, or else a new one."""
        change = self.change
        spoke = min((s for end, s in self._placed.items() if end.geometry in stretch), default=None)
        if spoke is None:
            # A corner's arc is measured by its radius, which cannot flip.
            index = min(self._corner_arcs(stretch) or stretch)
            guide, start = self._guides[index], Element(index, START)
            if guide.part != WHOLE:
                spoke = self._spoke(self._survey.ends[guide], change.point(start))
                change.constrain("Coincident", Element(spoke, START), guide)
                change.constrain("Coincident", Element(spoke, END), start)
            else:
                spoke = self._spoke_onto(guide.geometry, index)
        return spoke

    def _spoke_onto(self, source: int, piece: int) -> int:
        change, foot = self.change, Element(source, START)
        curve = change.shape(piece).Curve
        if foot in self._survey.ends:
            point = self._survey.ends[foot]
            spoke = self._square_spoke(foot, curve.value(curve.parameter(point)))
        else:
            radii = self._survey.curves[source].Radius, curve.Radius
            spoke = self._spoke(*(curve.Location + _AXES[0] * radius for radius in radii))
            self._hidden("Angle", spoke, 0.0 if radii[1] > radii[0] else pi)
            self._hidden("DistanceY", Element(source, CENTRE), Element(spoke, START), 0.0)
            self._hidden("PointOnObject", Element(spoke, START), source)
        self._hidden("PointOnObject", Element(spoke, END), piece)
        return spoke

    def _lone_spoke(self) -> int:
        """Carries the dimension of an offset that has no piece to measure."""
        anchor = next(iter(self._survey.ends), Element(ORIGIN, START))
        point = self.change.point(anchor)
        spoke = self._spoke(point, point + _AXES[0] * self.distance)
        self.change.constrain("Coincident", Element(spoke, START), anchor)
        self._hidden("Horizontal", spoke)
        return spoke

    def _square_spoke(self, foot: Element, point: App.Vector) -> int:
        spoke = self._spoke(self._survey.ends[foot], point)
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


def _group_stretches(
    pieces: Sequence[int], smooth: Sequence[tuple[Element, Element]]
) -> list[list[int]]:
    """Groups the pieces that smooth joints connect."""
    groups = {index: [index] for index in pieces}
    for first, second in smooth:
        merged = sorted({*groups[first.geometry], *groups[second.geometry]})
        groups |= dict.fromkeys(merged, merged)
    return sorted(group for index, group in groups.items() if index == group[0])
