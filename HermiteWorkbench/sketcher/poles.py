"""Holds a spline's poles with constraints, and moves them when the spline is refitted.

The Sketcher reaches a pole through a construction circle around it, whose radius is its weight.
"""

from collections.abc import Sequence
from typing import Any

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from .change import Change
from .constraints import alignment_number, is_hold, named_by, set_value
from .curves import SAME_SHAPE, distance_between
from .elements import CENTRE, END, START, Element
from .recipes import Recipe

_POLE = "InternalAlignment:Sketcher::BSplineControlPoint"
_AXES = App.Vector(1, 0, 0), App.Vector(0, 1, 0)


def expose_poles(change: Change, index: int) -> list[Element]:
    """Adds the circles of a spline's poles with their weights fixed, and gives their centres."""
    spline, circles = change.geometry[index], []
    for number in range(spline.NbPoles):
        circles.append(change.add(_circle(spline, number), construction=True))
        change.constrain(_POLE, Element(circles[-1], CENTRE), index, number)
    for circle, weight in zip(circles, spline.getWeights(), strict=True):
        if circle == circles[0] or spline.isRational():
            change.constrain("Weight", circle, weight, hidden=True)
        else:
            change.constrain("Equal", circle, circles[0], hidden=True)
    return [Element(circle, CENTRE) for circle in circles]


def finish_blend(change: Change, index: int, orders: Sequence[int] | None, recipe: Recipe) -> None:
    """Gives an attached blend its recipe. In a fully constrained sketch it also holds its poles.

    `orders` are above 0 at an end that is held tangent; None if the poles are held already.
    """
    change.remember(index, recipe)
    if change.is_determined and orders is not None:
        _hold_poles(change, index, orders)


def _hold_poles(change: Change, index: int, orders: Sequence[int]) -> None:
    """Constrains each inner pole to move with the nearer end.

    Blocked ones would stay behind, and stop the solver.
    """
    poles = expose_poles(change, index)
    ends = Element(index, START), Element(index, END)
    for number, pole in enumerate(poles[1:-1], 1):
        beside = zip(ends, orders, (1, len(poles) - 2), strict=True)
        tangent_ends = [end for end, order, place in beside if order and place == number]
        if not tangent_ends:
            for axis in _AXES:
                change.hold_along(ends[2 * number >= len(poles)], pole, axis)
        elif len(tangent_ends) == 1:
            end = tangent_ends[0]
            change.hold_along(end, pole, change.point(pole) - change.point(end))


def reshape(
    change: Change, index: int, spline: Part.BSplineCurve, orders: Sequence[int] | None = None
) -> None:
    """Gives a spline a new shape, unless it has it. Its circles and knot points go along.

    If their number changes they are made anew, and held again by `orders` as in `finish_blend`.
    """
    old = change.geometry[index]
    if distance_between(old, spline) <= SAME_SHAPE:
        return
    change.replace(index, spline)
    internals = internal_geometry(change, index)
    if _form(old) == _form(spline):
        _move_internals(change, spline, internals)
        change.update_distances([index, *internals])
        return
    own = [c for c in change.constraints if any(e.geometry in internals for e in named_by(c))]
    if not all(is_hold(c) or c.Type in ("InternalAlignment", "Weight", "Equal") for c in own):
        raise HermiteError("It needs other poles now, but the present ones are constrained.")
    change.remove(internals)
    change.update_distances([index])
    if orders is not None and any(map(is_hold, own)):
        _hold_poles(change, index, orders)


def internal_geometry(change: Change, index: int) -> dict[int, int]:
    """Maps the indices of a spline's circles and points to the numbers of their poles or knots."""
    aligned = (c for c in change.constraints if c.Type == "InternalAlignment" and c.Second == index)
    return {each.First: alignment_number(each) for each in aligned}


def _move_internals(change: Change, spline: Part.BSplineCurve, internals: dict[int, int]) -> None:
    for index, number in internals.items():
        if change.is_point(index):
            change.replace(index, Part.Point(spline.value(spline.getKnot(number + 1))))
        else:
            change.replace(index, _circle(spline, number))
    for each in change.constraints:
        if each.Type == "Weight" and each.First in internals:
            set_value(each, spline.getWeight(internals[each.First] + 1))


def _circle(spline: Part.BSplineCurve, number: int) -> Part.Circle:
    return Part.Circle(
        spline.getPole(number + 1), App.Vector(0, 0, 1), spline.getWeight(number + 1)
    )


def _form(spline: Any) -> tuple[int, int, bool]:
    return spline.NbPoles, spline.NbKnots, spline.isRational()
