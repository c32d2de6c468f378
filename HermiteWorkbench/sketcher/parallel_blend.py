"""Parallel Blend inside a sketch."""

from typing import Any

import FreeCAD as App

from .. import arguments
from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..occ.shapes import to_bspline, vector
from ..operations.parallel_blend import parallel_curve, parallel_options
from .change import Change, insertion
from .elements import END, START, WHOLE, Element
from .grips import attach, grips_on, nearest
from .trimming import Trimmer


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
    held = nearest(grips_on(change, start, start_at, "start"), grips_on(change, end, end_at, "end"))
    first, last = (g.anchor.flipped() if f else g.anchor for g, f in zip(held, flips, strict=True))
    made = parallel_curve(first, last, options)
    landing = held[1].element
    if made.slide:
        landing = _land(change, landing, vector(made.curve.poles[-1]))
    index = change.add(to_bspline(made.curve))
    attach(change, Element(index, START), held[0].element, 1)
    attach(change, Element(index, END), landing, 1)
    change.notes += made.notes
    return change


def _land(change: Change, end: Element, point: App.Vector) -> Element:
    """Brings the line's end to the point, if the sketch owns it, and gives what to attach to."""
    if end.part == WHOLE or not change.is_line(end.geometry):
        return Element(end.geometry)
    far = change.point(end.opposite)
    kept = (point - far).dot((change.point(end) - far).normalize())
    if kept <= GAP:
        raise HermiteError(
            f"The blend would land {abs(kept):.6g} mm past the far end of {end.label}. "
            "Lengthen that line, or make the blend shorter."
        )
    Trimmer(change).slide(end, point)
    return end
