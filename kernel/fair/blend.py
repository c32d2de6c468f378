"""The blend method "Fair": finds the fairest curve, then the lightest B-spline that follows it."""

from math import hypot

import numpy as np

from .. import measures
from ..curve import Curve
from ..end import End
from ..errors import HermiteError
from ..vectors import Array
from .gap import Gap, gap_between
from .guide import Guide, find_guide
from .parametrisation import PLAIN_CURVATURE
from .span import single_span
from .spline import fit, fit_data

# Tried in turn. More rungs would save a pole here and there, and cost time and steadiness.
POLE_COUNTS = (6, 8, 10, 13, 17, 24)
# The gap as a multiple of a source's radius, by continuity. Beyond it the poles at that end lie
# so close together that rounding spoils the match.
TIGHTEST = {2: 1e5, 3: 1e4}
# What a blend keeps to even between tight sources: its length in chords, and its curvature as a
# multiple of theirs or of PLAIN_CURVATURE.
MAX_LENGTH, MAX_PEAK = 4.0, 2.0
# The relative accuracy of a length that is only compared with MAX_LENGTH.
ROUGH_ACCURACY = 1e-4


def fair_blend(start: End, end: End) -> Curve:
    """Builds the blend of least curvature variation that meets both ends, up to G3."""
    gap = gap_between(start, end)
    _check_tightness(gap)
    tensions = start.tension if start.continuity else 1.0, end.tension if end.continuity else 1.0
    guide = find_guide(gap, tensions)
    curve, is_close = _lightest_spline(gap, guide)
    if not (is_close and guide.is_plain):
        _check_shape(curve, gap, tensions)
    poles = start.point + curve.poles.dot(gap.axes)
    poles[-1] = end.point
    return curve.with_poles(poles)


def _lightest_spline(gap: Gap, guide: Guide) -> tuple[Curve, bool]:
    """The curve with the fewest poles that is close to the guide, else the one with most."""
    poles = single_span(gap, guide)
    if poles is not None:
        return Curve.bezier(poles), True
    degree = 7 if 3 in gap.orders else 5
    data = fit_data(gap, guide)
    for count in POLE_COUNTS:
        if count > max(degree, sum(gap.orders) + 2):
            found = fit(data, guide, gap.orders, degree, count - degree)
            if found.is_close:
                break
    return _on_even_knots(found.poles, degree), found.is_close


def _on_even_knots(poles: Array, degree: int) -> Curve:
    spans = len(poles) - degree
    multiplicities = np.array([degree + 1, *[1] * (spans - 1), degree + 1])
    return Curve(poles, np.arange(spans + 1) / spans, multiplicities, degree)


def _check_tightness(gap: Gap) -> None:
    for name, order, jet in zip(("start", "end"), gap.orders, gap.jets.tolist(), strict=True):
        if order >= 2 and not max(hypot(*jet[2]), hypot(*jet[3]) ** 0.5) <= TIGHTEST[order]:
            chord = hypot(*gap.axes[0])
            raise HermiteError(
                f"The source at the blend's {name} bends within less than "
                f"{chord / TIGHTEST[order]:.3g} mm, too tightly for G{order} across a gap of "
                f"{chord:.6g} mm. Use G{order - 1} there, or move that end along its edge."
            )


def _check_shape(curve: Curve, gap: Gap, tensions: tuple[float, float]) -> None:
    """Refuses a blend that has a cusp or a loop, runs far out or bends too tightly.

    These measures take longer than the blend itself, so only a doubtful curve gets them.
    """
    is_sound = (
        np.isfinite(curve.poles).all()
        and measures.length(curve, ROUGH_ACCURACY) <= MAX_LENGTH
        and not measures.has_cusp(curve)
        and not measures.has_loop(curve)
    )
    if tensions != (1, 1):
        if not is_sound:
            raise HermiteError(
                f"With tensions {tensions[0]:g} and {tensions[1]:g} the blend has a cusp or a "
                "loop, or runs far out. Bring them nearer to 1."
            )
        return
    tightest = max(PLAIN_CURVATURE, *(hypot(*each) for each in gap.jets[:, 2]))
    if not is_sound or measures.peak_curvature(curve)[0] > MAX_PEAK * tightest:
        raise HermiteError(
            "These ends curl away from each other so sharply that the blend would loop or kink. "
            "Flip an end, move it along its edge, or ask for a lower continuity."
        )
