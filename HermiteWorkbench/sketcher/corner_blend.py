"""Corner Blend inside a sketch."""

from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from .. import arguments
from ..kernel.curve import Curve
from ..kernel.round_profile import round_poles
from ..kernel.tolerances import GAP
from ..kernel.vectors import CONFUSION, angle_between, norm
from ..occ.edges import parameter_near
from ..occ.shapes import array, to_bspline, vector
from ..operations.corner_blend.curved import blend_contacts
from ..operations.corner_blend.rounding import (
    CornerSize,
    RoundedCorner,
    corner_size,
    round_outlines,
)
from .applying import insertion
from .attachments import find_attachments
from .change import Change
from .corners import SelectedCorners
from .elements import END, START, Element
from .offset_record import adopt_corners, read_offsets
from .poles import expose_poles, finish_blend, reshape
from .recipes import Recipe
from .trimming import Leg, Trimmer

# Beside a curve, constraints hold a blend tangent.
ORDERS = 1, 1


@insertion
def sketch_corner_blend(
    sketch: App.DocumentObject,
    vertices: Any = None,
    *,
    radius: Any = None,
    min_radius: Any = None,
    setback: Any = None,
    length: Any = None,
    area: Any = None,
    ratio: float | None = None,
    profile: str | None = None,
    fullness: float | None = None,
    shrink: bool = False,
    flip: bool | tuple[bool, bool] = False,
) -> Change:
    """Rounds corners of a sketch with B-splines, and returns their geometry indices.

    `vertices` lists corner points, such as `(3, 1)` or "Vertex7", or curves: the corners among
    them are rounded, and two lines are extended to meet. None takes every sharp corner. The
    other options are those of `make_corner_blend`.

    Lines are trimmed and keep their dimensions. A blend of two lines stays G2 through any edit;
    `refresh_sketch` refits the others.
    """
    size = corner_size(
        radius=radius,
        min_radius=min_radius,
        setback=setback,
        length=length,
        area=area,
        ratio=ratio,
        profile=profile,
        fullness=fullness,
        shrink=shrink,
    )
    flips = arguments.both(arguments.flag, flip, "flip")
    change = Change(sketch)
    corners, trimmer = SelectedCorners(change, vertices, flips), Trimmer(change)
    rounded, notes = round_outlines(corners.chains, size, corners.chosen, corners.name)
    pairs, offsets = [corners.ends(each) for each in rounded], read_offsets(change)
    feet: dict[Element, App.Vector] = {}
    for corner, pair in zip(rounded, pairs, strict=True):
        # Lines may fall short of their corner, or only happen to touch.
        if all(change.is_line(end.geometry) for end in pair) and not trimmer.are_joined(*pair):
            trimmer.meet(pair, vector(corner.point))
        feet |= dict(zip(pair, map(vector, corner.curve.poles[[0, -1]]), strict=True))
    legs = _trim(trimmer, feet)

    blends = []
    for corner, pair in zip(rounded, pairs, strict=True):
        blend, sides = change.add(to_bspline(corner.curve)), [legs[end] for end in pair]
        is_pinned = all(change.is_line(end.geometry) for end in pair)
        for part, leg in zip((START, END), sides, strict=True):
            change.join(Element(blend, part), leg.foot, is_tangent=not is_pinned, hidden=True)
        if is_pinned:
            _pin(change, blend, [end.geometry for end in pair], sides[0].tip)
        if not is_pinned or size.profile == "Round":
            blends.append((blend, is_pinned, _recipe(change, corner, size, sides)))
    _dimension(change, legs)
    # What holds the poles comes last, so that all else has the same numbers in any sketch.
    for blend, is_pinned, recipe in blends:
        finish_blend(change, blend, None if is_pinned else ORDERS, recipe)
    trimmed = ({end.geometry for end in pair} for pair in pairs)
    sides_by_blend = dict(zip(change.inserted, trimmed, strict=True))
    for offset in offsets:
        adopt_corners(change, offset, sides_by_blend)
    change.notes += notes
    return change


def _recipe(change: Change, corner: RoundedCorner, size: CornerSize, sides: list[Leg]) -> Recipe:
    """Records what is needed to refit a corner's blend.

    `legs` are what shapes the blend for each millimetre between a contact and the corner.
    """
    legs = (1.0, 1.0) if size.sizing == "Radius" else corner.setbacks
    return {
        "kind": "corner",
        "tip": [change.key_for(sides[0].tip.geometry), sides[0].tip.part],
        "legs": (legs / norm(corner.curve.poles[[0, -1]] - corner.point)).tolist(),
        "straight": bool(corner.straight),
        "profile": size.profile,
        "fullness": size.fullness,
    }


def refit_corner_blend(change: Change, index: int, recipe: Recipe) -> None:
    """Plans the blend anew between its contacts, which the sketch's dimensions place."""
    tip = change.indices_by_key.get(recipe["tip"][0])
    held = find_attachments(change, index, ORDERS)
    is_pinned = held is None and recipe["straight"]
    if is_pinned:
        held = find_attachments(change, index, (0, 0))
    if tip is None or held is None:
        return
    corner = array(change.point(Element(tip, recipe["tip"][1])))
    start, end = (attachment.anchor.outward(2) for attachment in held)
    if not recipe["straight"]:
        legs = np.round(recipe["legs"] * norm(np.array([start.point, end.point]) - corner), 9)
        shape = recipe["profile"], recipe["fullness"]
        curve = blend_contacts(start, end.reversed(), corner, (legs[0], legs[1]), *shape)
    elif recipe["profile"] == "Round":
        turn = angle_between(corner - start.point, end.point - corner)
        curve = Curve.bezier(round_poles(start.point, corner, end.point, turn, recipe["fullness"]))
    else:
        curve = Curve.bezier([start.point, corner, corner, end.point])
    reshape(change, index, to_bspline(curve), None if is_pinned else ORDERS)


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


def _pin(change: Change, blend: int, lines: Sequence[int], corner: Element) -> None:
    """Constrains three poles to each line, so that the blend has no curvature at its ends.

    The cubic's inner poles both lie on the corner. The quintic's keep their distances from the
    contacts and from the corner.
    """
    poles = expose_poles(change, blend)
    if len(poles) == 4:
        for pole in poles[1:3]:
            change.constrain("Coincident", pole, corner)
        return
    for line, part, inner in zip(lines, (START, END), (poles[1:3], poles[4:2:-1]), strict=True):
        contact = Element(blend, part)
        for reference, pole in zip((contact, corner), inner, strict=True):
            change.constrain("PointOnObject", pole, line, hidden=True)
            change.hold_along(reference, pole, change.point(contact) - change.point(corner))


def _dimension(change: Change, legs: Mapping[Element, Leg]) -> None:
    """Legs of one length share one dimension. A line that is used up sets its own legs."""
    first_of_length: dict[int, int] = {}
    for end, (foot, tip, is_rest) in legs.items():
        length = (change.point(tip) - change.point(foot)).Length
        if is_rest:
            continue
        if not change.is_line(end.geometry):
            if isinstance(change.geometry[end.geometry], Part.ArcOfCircle):
                _dimension_arc(change, Leg(foot, tip), legs.get(end.opposite), length)
        elif _is_half(change, end, legs, length):
            change.constrain("Equal", tip.geometry, end.geometry, hidden=True)
        elif (key := round(length / CONFUSION)) in first_of_length:
            change.constrain("Equal", tip.geometry, first_of_length[key], hidden=True)
        else:
            first_of_length[key] = tip.geometry
            change.constrain("Distance", tip.geometry, length)


def _dimension_arc(change: Change, leg: Leg, other: Leg | None, length: float) -> None:
    """Dimensions a leg on an arc by its chord. Two that halve the arc get equal chords."""
    foot = change.point(leg.foot)
    meets = other is not None and other.is_rest and other.foot == leg.foot
    if not meets or abs((change.point(leg.tip.opposite) - foot).Length - length) > GAP:
        change.constrain("Distance", leg.foot, leg.tip, length)
        return
    chords = []
    for tip in leg.tip, leg.tip.opposite:
        chords.append(change.add(Part.LineSegment(foot, change.point(tip)), construction=True))
        change.constrain("Coincident", Element(chords[-1], START), leg.foot)
        change.constrain("Coincident", Element(chords[-1], END), tip)
    change.constrain("Equal", *chords, hidden=True)


def _is_half(change: Change, end: Element, legs: Mapping[Element, Leg], length: float) -> bool:
    """Whether the other corner's leg is as long as this one, and is all that is left."""
    other = legs.get(end.opposite)
    rest = change.shape(end.geometry).Length
    return other is not None and other.tip == end.opposite and abs(rest - length) <= CONFUSION
