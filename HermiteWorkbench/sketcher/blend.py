"""Tangent Blend and Curvature Blend inside a sketch."""

from dataclasses import replace
from typing import Any

import FreeCAD as App

from .. import arguments
from ..arguments import CONTINUITIES
from ..features.blend import METHOD_NAMES
from ..kernel.blend import blend
from ..occ.shapes import to_bspline
from .change import Change, insertion
from .elements import END, START, Element
from .grips import attach, grips_on, nearest


@insertion
def sketch_blend(
    sketch: App.DocumentObject,
    start: Any,
    end: Any,
    *,
    continuity: str | tuple[str, str] = "G2",
    method: str = "Auto",
    start_at: float | None = None,
    end_at: float | None = None,
    tension: float | tuple[float, float] = 1.0,
    flip: bool | tuple[bool, bool] = False,
) -> Change:
    """Inserts a blend into a sketch as a B-spline, and returns a list with its geometry index.

    `start` and `end` are geometry indices, points such as `(3, 1)`, or names as in edit mode,
    such as "Edge4". The options are those of `make_blend`. The ends are constrained to be
    tangent to their neighbours, or coincident where they are G0.
    """
    grades = arguments.both(arguments.grade, continuity, "continuity")
    orders = [CONTINUITIES.index(each) for each in grades]
    tensions = arguments.both(arguments.number, tension, "tension")
    flips = arguments.both(arguments.flag, flip, "flip")
    arguments.choice(method, "method", METHOD_NAMES)
    change = Change(sketch)
    held = nearest(grips_on(change, start, start_at, "start"), grips_on(change, end, end_at, "end"))
    first, last = (
        replace((grip.anchor.flipped() if flipped else grip.anchor).outward(order), tension=pull)
        for grip, order, pull, flipped in zip(held, orders, tensions, flips, strict=True)
    )
    index = change.add(to_bspline(blend(first, last.reversed(), method)))
    attach(change, Element(index, START), held[0].element, first.continuity)
    attach(change, Element(index, END), held[1].element, last.continuity)
    return change
