"""Where a new curve takes hold of a sketch's geometry, and the constraint that keeps it there."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import FreeCAD as App
import Part

from .. import arguments
from ..document.anchors import Anchor, nearness, on_edge
from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..kernel.vectors import norm
from ..occ.shapes import array
from .change import Change
from .elements import CENTRE, NORMAL, WHOLE, Drawing, Element


class Grip(NamedTuple):
    """`element` is a point or, part-way along it, a curve. A bare point has no `position`."""

    anchor: Anchor
    element: Element
    position: float | None = None


def nearest(starts: Sequence[Grip], ends: Sequence[Grip]) -> tuple[Grip, Grip]:
    """The nearest two that do not meet already."""

    def merit(pair: tuple[Grip, Grip]) -> tuple[float, ...]:
        first, last = pair[0].anchor, pair[1].anchor
        return (float(norm(last.point - first.point) > GAP), *nearness(first, last))

    return max(product(starts, ends), key=merit)


def grips_on(drawing: Drawing, value: Any, at: Any, side: str) -> list[Grip]:
    """The ways to leave a curve or point, as a macro's arguments `side` and `side`_at give it."""
    element = drawing.element(value, side)
    if at is not None and element.part != WHOLE:
        raise HermiteError(f"{side}_at is for a curve, but {value!r} is a point.")
    if element.part == CENTRE or drawing.is_point(element.geometry):
        return [Grip(Anchor(array(drawing.point(element)), element.label, normal=NORMAL), element)]
    edge = drawing.edge(element.geometry)
    found = []
    for position in (1.0, 0.0) if at is None else (arguments.fraction(at, f"{side}_at"),):
        for anchor in on_edge(edge, position, element.label):
            held = Element(element.geometry)
            if position in (0, 1) and drawing.has_ends(element.geometry):
                held = drawing.end_at(element.geometry, position == 1)
            if element.part in (WHOLE, held.part):
                found.append(Grip(replace(anchor, normal=NORMAL), held, position))
    return found


def attach(change: Change, end: Element, neighbour: Element, order: int) -> None:
    if neighbour.part != WHOLE:
        change.join(end, neighbour, order > 0)
        return
    is_spline = isinstance(change.edge(neighbour.geometry).Curve, Part.BSplineCurve)
    if is_spline and int(App.Version()[0]) < 1:
        raise HermiteError(
            "FreeCAD before 1.0 cannot hold a point part-way along a B-spline. "
            f"Blend from an end of {neighbour.label}, or split it first."
        )
    if order:
        change.constrain("Tangent", end, neighbour)
    else:
        change.constrain("PointOnObject", end, neighbour.geometry)
