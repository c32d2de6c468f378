"""The blend between two parallel straight edges, for a feature or a sketch."""

import math
from typing import Any, NamedTuple

from .. import arguments
from ..arguments import bounded_length, two_lengths
from ..document.anchors import Anchor
from ..document.straights import direction_of
from ..kernel.curve import Curve
from ..kernel.errors import HermiteError
from ..kernel.juhasz.cubic import cubic_length, in_space
from ..kernel.juhasz.parallel_blend import ParallelOptions, parallel_blend
from ..kernel.plane import Plane, fronted, normal_across
from ..kernel.vectors import CONFUSION, Array, across, angle_between, cross, norm, unit

__all__ = ["ParallelCurve", "ParallelOptions", "parallel_curve", "parallel_options"]

CONTINUITIES = "G1", "G2"
# Lines within this angle, in radians, are parallel. It is the most by which the end may kink.
MAX_SKEW = 1e-7
# Degrees; nearer to the lines than this, the landing point runs off without bound.
FLATTEST = 1e-3
# Degrees by which round-off may tip an upright tangent over.
UPRIGHT = 1e-6


class ParallelCurve(NamedTuple):
    """A parallel blend in space, with what the feature reports of it.

    `slide` is how far into the second line the curve lands; if negative, it lands short of it.
    `angle`, in degrees, is the most that the curve turns away from the first line.
    """

    curve: Curve
    plane: Plane
    slide: float
    handles: tuple[float, float]
    angle: float
    length: float
    notes: list[str]


def parallel_options(
    *,
    continuity: Any = "G1",
    handles: Any = None,
    radii: Any = None,
    length: Any = None,
    angle: Any = None,
    other_solution: Any = False,
) -> ParallelOptions:
    """Checks a macro's arguments."""
    if handles is not None and radii is not None:
        raise HermiteError("Give handles or radii, not both: each decides the other.")
    if length is not None and angle is not None:
        raise HermiteError("Give a length or an angle, not both: each decides the other.")
    degrees = None if angle is None else arguments.angle(angle, "angle")
    if degrees is not None and not FLATTEST <= degrees <= 180 - FLATTEST:
        raise arguments.refusal("angle", f"between {FLATTEST:g}° and {180 - FLATTEST:g}°", angle)
    if arguments.flag(other_solution, "other_solution") and length is None:
        raise HermiteError("Only a prescribed length has another solution. Give a length.")
    return ParallelOptions(
        arguments.choice(continuity, "continuity", CONTINUITIES),
        two_lengths(handles, "handles"),
        two_lengths(radii, "radii"),
        None if length is None else bounded_length(length, "length"),
        degrees,
        bool(other_solution),
    )


def parallel_directions(start: Anchor, end: Anchor) -> tuple[Array, Array]:
    """The directions in which the blend leaves and lands, which must be parallel."""
    advice = "Parallel Blend joins straight edges; use Tangent Blend or Curvature Blend."
    along, arriving = direction_of(start, advice), -direction_of(end, advice)
    skew = float(min(angle_between(along, sense * arriving) for sense in (1, -1)))
    if skew > MAX_SKEW:
        raise HermiteError(
            f"{start.label} and {end.label} are not parallel: the angle between them is "
            f"{math.degrees(skew):.6g}°. Use Corner Blend, Tangent Blend or Curvature Blend."
        )
    return along, arriving


def parallel_curve(start: Anchor, end: Anchor, options: ParallelOptions) -> ParallelCurve:
    """Builds the blend between two anchors on parallel lines."""
    along, arriving = parallel_directions(start, end)
    turns_back = bool(along @ arriving < 0)
    offset = end.point - start.point
    sideways = across(across(offset, along), along)
    advance, gap = float(offset @ along), float(norm(sideways))
    normal = unit(cross(along, sideways)) if gap > CONFUSION else normal_across(along, start.normal)
    frame = Plane.facing(start.point, normal, along)
    solved = parallel_blend(advance, gap, turns_back, options)
    curve, slide, notes = in_space(solved.pieces, frame), 0.0, []
    if options.length is None and options.angle is None:
        curve.poles[-1] = end.point
    else:
        slide = float((curve.poles[-1] - end.point) @ arriving)
    angle = math.degrees(solved.angle)
    if options.length and not (turns_back or options.other_solution) and angle > 90 + UPRIGHT:
        notes.append("At this length the blend folds back. Lengthen it, or shorten its handles.")
    plane = Plane.facing(start.point, fronted(normal, start.normal))
    length = sum(map(cubic_length, solved.pieces))
    handles = solved.legs[0], abs(solved.legs[1])
    return ParallelCurve(curve, plane, slide, handles, angle, length, notes)
