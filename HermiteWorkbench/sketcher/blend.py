"""Tangent Blend and Curvature Blend inside a sketch."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..arguments import CONTINUITIES
from ..document.anchors import Anchor
from ..features.blend import METHOD_NAMES
from ..kernel.blend import blend
from ..occ.shapes import to_bspline
from .applying import insertion
from .attachments import attach, attachments_on, find_attachments, hold_on_curve, nearest
from .change import Change
from .elements import END, START, WHOLE, Element
from .poles import finish_blend, reshape
from .recipes import Recipe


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
    `refresh_sketch` restores the rest.
    """
    grades = arguments.both(arguments.grade, continuity, "continuity")
    orders = [CONTINUITIES.index(each) for each in grades]
    tensions = arguments.both(arguments.number, tension, "tension")
    flips = arguments.both(arguments.flag, flip, "flip")
    arguments.choice(method, "method", METHOD_NAMES)
    change = Change(sketch)
    held = nearest(
        attachments_on(change, start, start_at, "start"), attachments_on(change, end, end_at, "end")
    )
    anchors = [g.anchor.flipped() if f else g.anchor for g, f in zip(held, flips, strict=True)]
    orders = [0 if a.approach is None else order for a, order in zip(anchors, orders, strict=True)]
    recipe = {"kind": "blend", "orders": orders, "tensions": tensions, "method": method}
    index = change.add(_spline(anchors, recipe))
    ends = Element(index, START), Element(index, END)
    for end, attachment, order in zip(ends, held, orders, strict=True):
        attach(change, end, attachment.element, order)
        if change.is_determined and attachment.element.part == WHOLE:
            hold_on_curve(change, end, attachment.element.geometry)
    finish_blend(change, index, orders, recipe)
    return change


def refit_blend(change: Change, index: int, recipe: Recipe) -> None:
    """Plans the blend anew between what its ends are attached to."""
    if held := find_attachments(change, index, recipe["orders"]):
        spline = _spline([attachment.anchor for attachment in held], recipe)
        reshape(change, index, spline, recipe["orders"])


def _spline(anchors: Sequence[Anchor], recipe: Recipe) -> Part.BSplineCurve:
    rows = zip(anchors, recipe["orders"], recipe["tensions"], strict=True)
    first, last = (replace(anchor.outward(order), tension=pull) for anchor, order, pull in rows)
    return to_bspline(blend(first, last.reversed(), recipe["method"]))
