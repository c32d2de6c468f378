"""The blend method "Fair"."""

from math import sqrt

import numpy as np

from ..curve import Curve
from ..end import End
from ..vectors import Array
from .guide import fairest
from .spline import end_derivatives, fit

POLE_COUNTS = (10, 13, 17, 24)


def fair_blend(start: End, end: End) -> Curve:
    origin, target = start.point, end.point
    gap = target - origin
    chord = sqrt(gap @ gap)
    start, end = _scaled(start, np.zeros(3), chord), _scaled(end, gap / chord, chord)
    degree = 7 if 3 in (start.continuity, end.continuity) else 5
    guide = fairest(start, end)
    jets = end_derivatives(start, end, guide.end_speeds)
    for count in POLE_COUNTS:
        spans = count - degree
        poles, excess = fit(guide, start, end, jets, degree, spans)
        if excess <= 0.1 * guide.variation + 1e-4 * spans**2:
            break
    poles = origin + chord * poles
    poles[-1] = target
    multiplicities = np.ones(spans + 1, dtype=int)
    multiplicities[0] = multiplicities[-1] = degree + 1
    return Curve(poles, np.arange(spans + 1) / spans, multiplicities, degree)


def _scaled(end: End, point: Array, chord: float) -> End:
    order, nothing = end.continuity, np.zeros(3)
    return End(
        point,
        end.tangent if order >= 1 else nothing,
        end.curvature * chord if order >= 2 else nothing,
        end.rate * chord**2 if order >= 3 else nothing,
        order,
        end.tension if order >= 1 else 1.0,
        end.normal,
    )
