"""Cuts a sketch's curves back from their corners, and keeps what constrains them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from .change import Change
from .constraints import SLOTS, UNUSED, named_by
from .copies import follow_original
from .elements import CENTRE, END, START, WHOLE, Element

_LENGTHS = "Distance", "DistanceX", "DistanceY"
_JOINS = "Coincident", "Tangent", "Perpendicular"


class Leg(NamedTuple):
    """What was cut off at a corner: the points where the blend begins, and where the corner was.

    A leg that `is_rest` is all that was left of its side, and so needs no dimension.
    """

    foot: Element
    tip: Element
    is_rest: bool = False


class Trimmer:
    """Shortens and extends the curves of a change."""

    def __init__(self, change: Change) -> None:
        self.change = change
        # Each curve's constraints, so that many corners do not take quadratic time.
        self._own: dict[int, list[Any]] = {}
        self._prepared: set[int] = set()
        for each in (*change.constraints, *change.added):
            self._list(each)

    def _list(self, constraint: Any) -> None:
        for index in {getattr(constraint, slot) for slot in SLOTS}:
            self._own.setdefault(index, []).append(constraint)

    def _constrain(self, kind: str, *arguments: Any) -> None:
        # The symbols of these would bury the corners.
        self._list(self.change.constrain(kind, *arguments, hidden=kind in ("Tangent", "Equal")))

    def _naming(self, element: Element) -> list[Any]:
        return [each for each in self._own.get(element.geometry, []) if element in named_by(each)]

    def are_joined(self, first: Element, second: Element) -> bool:
        """Whether constraints hold two points together, if only through others."""
        reached = [first]
        for point in reached:
            for each in self._naming(point):
                if each.Type in _JOINS and each.IsActive and each.Third == UNUSED:
                    reached += [p for p in named_by(each) if p.part != WHOLE and p not in reached]
        return second in reached

    def slide(self, end: Element, point: App.Vector) -> None:
        """Moves a line's end along it. A construction point stays to hold what constrained it."""
        self._prepare(end.geometry)
        held = [each for each in self._naming(end) if each.Type != "Angle"]
        if any(each.Type in ("Tangent", "Perpendicular") for each in held):
            raise HermiteError(
                f"{end.label} continues into another curve at the end that would move. "
                "Delete that constraint first."
            )
        if held:
            marker = Part.Point(self.change.point(end))
            heir = Element(self.change.add(marker, construction=True), START)
            self._pass_on(end, heir)
            self._constrain("PointOnObject", heir, end.geometry)
        self._move(end, point)

    def meet(self, ends: Sequence[Element], corner: App.Vector) -> None:
        """Extends or shortens two lines to where they cross, and joins them there."""
        for end in ends:
            self.slide(end, corner)
        self._constrain("Coincident", *ends)

    def trim_line(self, end: Element, foot: App.Vector) -> Leg:
        """The part cut off stays as a construction line, which takes over the end's constraints.

        Its tangency has a direction, so the solver cannot fold it back when a dimension shrinks,
        as it does with a bare point at a distance. A line that is used up is its own leg.
        """
        if (self.change.point(end.opposite) - foot).Length <= GAP:
            self.change.make_construction(end.geometry)
            return Leg(end.opposite, end, is_rest=True)
        self._prepare(end.geometry)
        points = [self.change.point(end), foot][:: 1 if end.part == START else -1]
        heir = Element(self.change.add(Part.LineSegment(*points), construction=True), end.part)
        self._move(end, foot)
        self._pass_on(end, heir)
        self._constrain("Tangent", end, heir.opposite)
        return Leg(end, heir)

    def trim_curve(self, index: int, cuts: Mapping[Element, float]) -> dict[Element, Leg]:
        """Replaces a curve by a shorter copy, and keeps it as construction geometry.

        Cutting the curve itself would break its poles and dimensions. `cuts` gives the parameter of
        its edge at which each end is cut.
        """
        change, edge = self.change, self.change.edge(index)
        ends = [change.end_at(index, is_last) for is_last in (False, True)]
        first, last = (cuts.get(end, u) for end, u in zip(ends, edge.ParameterRange, strict=True))
        if last > first and edge.Curve.length(first, last) > GAP:
            return self._copy(index, cuts, first, last)
        if len(cuts) == 1:
            change.make_construction(index)
            return {end: Leg(end.opposite, end, is_rest=True) for end in cuts}
        # Two blends use up the curve. A copy of the first leg marks where they meet.
        leg = self._copy(index, {ends[1]: last}, edge.FirstParameter, last)[ends[1]]
        change.make_construction(leg.foot.geometry)
        return {ends[0]: Leg(leg.foot, ends[0], is_rest=True), ends[1]: leg}

    def _copy(
        self, index: int, cuts: Collection[Element], first: float, last: float
    ) -> dict[Element, Leg]:
        change, curve = self.change, self.change.edge(index).Curve
        ends = [change.end_at(index, is_last) for is_last in (False, True)]
        copy = change.substitute(index, curve.toShape(first, last))
        twins = {end: change.end_at(copy, bool(is_last)) for is_last, end in enumerate(ends)}
        is_arc = isinstance(curve, Part.Circle)
        for end in set(ends) - set(cuts):
            self._constrain("Tangent" if is_arc else "Coincident", twins[end], end)
        if is_arc:
            self._constrain("Equal", copy, index)
            if len(cuts) == len(ends):
                self._constrain("Coincident", Element(copy, CENTRE), Element(index, CENTRE))
        else:
            follow_original(change, copy, index, first, last)
        return {end: Leg(twins[end], end) for end in cuts}

    def _move(self, end: Element, point: App.Vector) -> None:
        line = self.change.geometry[end.geometry]
        setattr(line, "StartPoint" if end.part == START else "EndPoint", point)

    def _prepare(self, index: int) -> None:
        """Restates what constrains a line's length by its two ends, so that they can pass it on."""
        change, whole = self.change, Element(index)
        if index in self._prepared:
            return
        self._prepared.add(index)
        change.altered.add(index)
        own = self._naming(whole)
        if any(each.Type == "Block" for each in own):
            raise HermiteError(f"{whole.label} is blocked, so it cannot be trimmed. Unblock it.")
        for each in own:
            if each.Type in _LENGTHS and each.Second == UNUSED:
                each.FirstPos, each.Second, each.SecondPos = START, index, END
        if any(each.Type == "Equal" for each in own):
            line = change.geometry[index]
            span = change.add(Part.LineSegment(line.StartPoint, line.EndPoint), construction=True)
            self._redirect(whole, Element(span), lambda each: each.Type == "Equal")
            for part in START, END:
                self._constrain("Coincident", Element(span, part), Element(index, part))

    def _pass_on(self, end: Element, heir: Element) -> None:
        # In an angle between two lines, an end only gives a direction.
        self._redirect(end, heir, lambda each: each.Type != "Angle" or each.Third != UNUSED)

    def _redirect(self, old: Element, new: Element, applies: Callable[[Any], bool]) -> None:
        for each in filter(applies, self._naming(old)):
            for slot, named in zip(SLOTS, named_by(each), strict=True):
                if named == old:
                    setattr(each, slot, new.geometry)
                    setattr(each, f"{slot}Pos", new.part)
            self._own.setdefault(new.geometry, []).append(each)
