"""Corner Blend inside a sketch."""

from collections.abc import Mapping
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..kernel.vectors import CONFUSION
from ..occ.edges import parameter_near
from ..occ.shapes import to_bspline, vector
from ..operations.corner_blend.rounding import corner_size, round_corners
from .change import Change, insertion
from .corners import Corners
from .elements import CENTRE, END, START, Element
from .trimming import Leg, Trimmer

_POLE = "InternalAlignment:Sketcher::BSplineControlPoint"


@insertion
def sketch_corner_blend(
    sketch: App.DocumentObject,
    vertices: Any = None,
    *,
    min_radius: Any = None,
    setback: Any = None,
    length: Any = None,
    area: Any = None,
    ratio: float | None = None,
    flip: bool | tuple[bool, bool] = False,
) -> Change:
    """Rounds corners of a sketch with B-splines, and returns their geometry indices.

    `vertices` lists corner points, such as `(3, 1)` or "Vertex7", or curves: the corners among
    them are rounded, and two lines are extended to meet. None takes every sharp corner. The
    other options are those of `make_corner_blend`.

    Lines are trimmed and keep their dimensions. A blend of two lines stays G2 through any edit.
    """
    size = corner_size(
        min_radius=min_radius, setback=setback, length=length, area=area, ratio=ratio
    )
    flips = arguments.both(arguments.flag, flip, "flip")
    change = Change(sketch)
    corners, trimmer = Corners(change, vertices, flips), Trimmer(change)
    rounded = round_corners(corners.chains, size, corners.chosen, corners.name)
    pairs = [corners.ends(each) for each in rounded]
    feet: dict[Element, App.Vector] = {}
    for corner, pair in zip(rounded, pairs, strict=True):
        # Lines may fall short of their corner, or only happen to touch.
        if all(change.is_line(end.geometry) for end in pair) and not trimmer.are_joined(*pair):
            trimmer.meet(pair, vector(corner.point))
        feet |= dict(zip(pair, map(vector, corner.curve.poles[[0, -1]]), strict=True))
    legs = _trim(trimmer, feet)

    for corner, pair in zip(rounded, pairs, strict=True):
        blend, sides = change.add(to_bspline(corner.curve)), [legs[end] for end in pair]
        is_pinned = all(change.is_line(end.geometry) for end in pair)
        for part, leg in zip((START, END), sides, strict=True):
            change.join(Element(blend, part), leg.foot, is_tangent=not is_pinned)
        if is_pinned:
            _pin(change, blend, sides[0].tip)
    _dimension(change, legs)
    # Their symbols would bury the corners.
    change.hidden = "Equal", "Tangent", "Weight"
    change.notes += [each.note for each in rounded if each.note]
    return change


def _trim(trimmer: Trimmer, feet: Mapping[Element, App.Vector]) -> dict[Element, Leg]:
    change, legs = trimmer.change, {}
    cuts: dict[int, dict[Element, float]] = {}
    for end, foot in feet.items():
        if change.is_line(end.geometry):
            legs[end] = trimmer.trim_line(end, foot)
        else:
            cuts.setdefault(end.geometry, {})[end] = parameter_near(change.edge(end.geometry), foot)
    for index, parameters in cuts.items():
        legs |= trimmer.trim_curve(index, parameters)
    return legs


def _pin(change: Change, blend: int, corner: Element) -> None:
    """With both inner poles on the corner, the cubic has no curvature at its ends.

    The Sketcher reaches a pole through a circle around it, whose radius is the pole's weight.
    """
    circles = []
    for number, pole in enumerate(change.geometry[blend].getPoles()):
        circle = change.add(Part.Circle(pole, App.Vector(0, 0, 1), 1), construction=True)
        change.constrain(_POLE, Element(circle, CENTRE), blend, number)
        circles.append(circle)
    change.constrain("Weight", circles[0], 1.0)
    for circle in circles[1:]:
        change.constrain("Equal", circle, circles[0])
    for circle in circles[1:3]:
        change.constrain("Coincident", Element(circle, CENTRE), corner)


def _dimension(change: Change, legs: Mapping[Element, Leg]) -> None:
    """Legs of one length share one dimension. A line that is used up sets its own legs."""
    first_of_length: dict[int, int] = {}
    for end, (foot, tip) in legs.items():
        length = (change.point(tip) - change.point(foot)).Length
        if not change.is_line(end.geometry):
            if isinstance(change.geometry[end.geometry], Part.ArcOfCircle):
                change.constrain("Distance", foot, tip, length)
        elif tip == end:
            continue
        elif _is_half(change, end, legs, length):
            change.constrain("Equal", tip.geometry, end.geometry)
        elif (key := round(length / CONFUSION)) in first_of_length:
            change.constrain("Equal", tip.geometry, first_of_length[key])
        else:
            first_of_length[key] = tip.geometry
            change.constrain("Distance", tip.geometry, length)


def _is_half(change: Change, end: Element, legs: Mapping[Element, Leg], length: float) -> bool:
    """Whether the other corner's leg is as long as this one, and is all that is left."""
    other = legs.get(end.opposite)
    rest = change.shape(end.geometry).Length
    return other is not None and other.tip == end.opposite and abs(rest - length) <= CONFUSION
