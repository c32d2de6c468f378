"""Parallel Blend inside a sketch."""

from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..occ.shapes import to_bspline, vector
from ..operations.parallel_blend import parallel_curve, parallel_options
from .applying import insertion
from .attachments import attach, attachments_on, find_attachments, hold_on_curve, nearest
from .change import Change
from .curves import SAME_SHAPE
from .elements import END, START, WHOLE, Element
from .poles import finish_blend, reshape
from .recipes import Recipe
from .trimming import Trimmer

# Constraints hold both ends tangent.
ORDERS = 1, 1


@insertion
def sketch_parallel_blend(
    sketch: App.DocumentObject,
    start: Any,
    end: Any,
    *,
    continuity: str = "G1",
    handles: Any = None,
    radii: Any = None,
    length: Any = None,
    angle: Any = None,
    other_solution: bool = False,
    start_at: float | None = None,
    end_at: float | None = None,
    flip: bool | tuple[bool, bool] = False,
) -> Change:
    """Inserts a B-spline between two parallel lines, and returns a list with its geometry index.

    `start` and `end` are given as for `sketch_blend`, and the options as for
    `make_parallel_blend`. With a `length` or an `angle`, the second line is trimmed or extended
    to where the blend lands. Both ends are constrained to be tangent.
    """
    options = parallel_options(
        continuity=continuity,
        handles=handles,
        radii=radii,
        length=length,
        angle=angle,
        other_solution=other_solution,
    )
    flips = arguments.both(arguments.flag, flip, "flip")
    change = Change(sketch)
    held = nearest(
        attachments_on(change, start, start_at, "start"), attachments_on(change, end, end_at, "end")
    )
    first, last = (g.anchor.flipped() if f else g.anchor for g, f in zip(held, flips, strict=True))
    made = parallel_curve(first, last, options)
    landing = held[1].element
    if made.slide:
        landing = _land(change, landing, vector(made.curve.poles[-1]))
    index = change.add(to_bspline(made.curve))
    ends = Element(index, START), Element(index, END)
    for own, neighbour in zip(ends, (held[0].element, landing), strict=True):
        attach(change, own, neighbour, 1)
        if change.is_determined and own == ends[1] and made.slide:
            change.hold_along(*ends, vector(last.tangent))
        elif change.is_determined and neighbour.part == WHOLE:
            hold_on_curve(change, own, neighbour.geometry)
    finish_blend(change, index, ORDERS, {"kind": "parallel", "options": options._asdict()})
    change.notes += made.notes
    return change


def refit_parallel_blend(change: Change, index: int, recipe: Recipe) -> None:
    """Plans the blend anew between its two lines, with the length or angle that it was given."""
    if not (held := find_attachments(change, index, ORDERS)):
        return
    made = parallel_curve(held[0].anchor, held[1].anchor, parallel_options(**recipe["options"]))
    landing, point = held[1].element, vector(made.curve.poles[-1])
    if abs(made.slide) > SAME_SHAPE and landing.part != WHOLE and change.is_line(landing.geometry):
        _check_landing(change, landing, point)
        ends = [change.point(landing.opposite), point][:: 1 if landing.part == END else -1]
        change.replace(landing.geometry, Part.LineSegment(*ends))
    reshape(change, index, to_bspline(made.curve), ORDERS)


def _land(change: Change, end: Element, point: App.Vector) -> Element:
    """Brings the line's end to the point, if the sketch owns it, and gives what to attach to."""
    if end.part == WHOLE or not change.is_line(end.geometry):
        return Element(end.geometry)
    _check_landing(change, end, point)
    Trimmer(change).slide(end, point)
    return end


def _check_landing(change: Change, end: Element, point: App.Vector) -> None:
    far = change.point(end.opposite)
    kept = (point - far).dot((change.point(end) - far).normalize())
    if kept <= GAP:
        raise HermiteError(
            f"The blend would land {abs(kept):.6g} mm past the far end of {end.label}. "
            "Lengthen that line, or make the blend shorter."
        )
