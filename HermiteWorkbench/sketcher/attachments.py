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
from ..occ.edges import parameter_near
from ..occ.shapes import array
from ..occ.wires import OrientedEdge
from .change import Change
from .constraints import direction_at, named_by
from .elements import CENTRE, END, NORMAL, ORIGIN, START, WHOLE, Element, SketchGeometry
from .recipes import KEY, read_extension


class Attachment(NamedTuple):
    """`element` is a point or, part-way along it, a curve. A bare point has no `position`."""

    anchor: Anchor
    element: Element
    position: float | None = None


def nearest(
    starts: Sequence[Attachment], ends: Sequence[Attachment]
) -> tuple[Attachment, Attachment]:
    """The nearest two that do not meet already."""

    def merit(pair: tuple[Attachment, Attachment]) -> tuple[float, ...]:
        first, last = pair[0].anchor, pair[1].anchor
        return (float(norm(last.point - first.point) > GAP), *nearness(first, last))

    return max(product(starts, ends), key=merit)


def attachments_on(drawing: SketchGeometry, value: Any, at: Any, side: str) -> list[Attachment]:
    """The ways to leave a curve or point, as a macro's arguments `side` and `side`_at give it."""
    element = drawing.element(value, side)
    if at is not None and element.part != WHOLE:
        raise HermiteError(f"{side}_at is for a curve, but {value!r} is a point.")
    if element.part == CENTRE or drawing.is_point(element.geometry):
        return [
            Attachment(Anchor(array(drawing.point(element)), element.label, normal=NORMAL), element)
        ]
    edge = drawing.edge(element.geometry)
    found = []
    for position in (1.0, 0.0) if at is None else (arguments.fraction(at, f"{side}_at"),):
        for anchor in on_edge(edge, position, element.label):
            held = Element(element.geometry)
            if position in (0, 1) and drawing.has_ends(element.geometry):
                held = drawing.end_at(element.geometry, position == 1)
            if element.part in (WHOLE, held.part):
                found.append(Attachment(replace(anchor, normal=NORMAL), held, position))
    return found


def attach(change: Change, end: Element, neighbour: Element, order: int) -> None:
    """Constrains a blend's end to a point, or to a whole curve; tangent from order 1 on."""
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


def hold_on_curve(change: Change, end: Element, curve: int) -> None:
    """Keeps an end that is attached part-way along a curve from sliding along it."""
    reference = Element(curve, CENTRE if change.has_centre(curve) else START)
    if reference.part == START and not change.has_ends(curve):
        reference = Element(ORIGIN, START)
    change.hold_along(reference, end, direction_at(change, Element(curve), change.point(end)))


def find_attachments(change: Change, blend: int, orders: Sequence[int]) -> list[Attachment] | None:
    """Reads from its constraints what a blend is attached to now.

    None if it is not to be refitted: an end has come loose, or the user has blocked its shape.
    """
    if any(c.Type == "Block" and c.First == blend and c.IsActive for c in change.constraints):
        return None
    found = []
    for end, order in zip((Element(blend, START), Element(blend, END)), orders, strict=True):
        kinds = ("Tangent",) if order else ("Coincident", "PointOnObject")
        pairs = (named_by(c)[:2] for c in change.constraints if c.Type in kinds and c.IsActive)
        neighbour = next((pair[pair[0] == end] for pair in pairs if end in pair), None)
        if neighbour is None or _are_halves(change, blend, neighbour.geometry):
            return None
        anchor = _anchor_for(change, end, neighbour) if order else None
        point = change.point(end if neighbour.part == WHOLE else neighbour)
        found.append(
            Attachment(anchor or Anchor(array(point), neighbour.label, normal=NORMAL), neighbour)
        )
    return found


def _are_halves(change: Change, blend: int, other: int) -> bool:
    """Whether the user has split one blend into these two, which both carry its recipe."""
    keys = [read_extension(change.geometry[n], KEY) for n in (blend, other) if n >= 0]
    return keys[:1] == keys[1:]


def _anchor_for(change: Change, end: Element, neighbour: Element) -> Anchor:
    """The place on the neighbour, heading the way that the blend leaves it."""
    edge, point = change.edge(neighbour.geometry), change.point(end)
    if neighbour.part == WHOLE:
        u = parameter_near(edge, point)
    else:
        u = edge.ParameterRange[neighbour == change.end_at(neighbour.geometry, is_last=True)]
    leaving = direction_at(change, end, point) * (1 if end.part == START else -1)
    approach = OrientedEdge(edge, edge.tangentAt(u).dot(leaving) > 0)
    return Anchor(array(edge.valueAt(u)), neighbour.label, approach, u, NORMAL)
