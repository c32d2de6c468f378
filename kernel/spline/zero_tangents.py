"""CTHI pieces that come to rest at an end, as Li and Liu's parabolas and astroid do.

Their Theorems 7 to 9 take α from the origin, which they put in a special place. Here the data fix
that place, so the shape moves with its points.
"""

from dataclasses import replace

import numpy as np

from ..bezier import homogeneous, projected, split
from ..curve import Curve
from ..measures import length
from ..vectors import Array, cross
from .stations import Stations, is_known
from .survey import Survey, survey
from .trigonometric import Frame

# This fraction of a piece is left out of the measures beside a point of rest, where they are 0/0.
LEFT_OUT = 2e-3
# A curvature that grows by more than this on halving the way to a point of rest is a cusp's.
CUSP_GROWTH = 1.5


def find_centres(stations: Stations, closed: bool, normal: Array) -> Stations:
    """Gives each point of rest the middle of its neighbours, which is an astroid's centre.

    Two points alone are taken for a quarter of the regular astroid, run clockwise.
    """
    points = stations.points
    centres = (np.roll(points, 1, axis=0) + np.roll(points, -1, axis=0)) / 2
    if len(points) == 2:
        centres[:] = (points[0] + points[1] + cross(points[1] - points[0], normal)) / 2
    elif not closed:
        centres[[0, -1]] = centres[[1, -2]]
    return replace(stations, centres=np.where(stations.at_rest[:, None], centres, np.nan))


def accelerations_at_rest(frame: Frame, stations: Stations, accelerations: Array) -> Array:
    """Corrects what α and β give where a piece comes to rest.

    Between two points of rest, eq. 23 is taken from their centres. Otherwise it is taken from where
    the piece is an ordinary cubic p + m S + u S² + v S³ in S = sin t, as in Theorems 7 and 8.
    """
    found, points = accelerations.copy(), frame.points
    factors, pushes = (3 * stations.shapes - (6, 4)).T
    for end, other, sense in (0, 1, -1), (-1, -2, 1):
        if not stations.at_rest[end]:
            continue
        if stations.at_rest[other]:
            found[end] = factors[end] * (points[end] - stations.centres[end])
            continue
        chord, velocity = points[end] - points[other], frame.velocities[other]
        # The acceleration is 2u at p, and `rest + u` at the point of rest.
        rest = 2 * sense * velocity - 3 * chord
        if len(points) == 2 and is_known(stations.shapes).all():
            found[other] = 2 * (rest - factors.mean() * chord + pushes[other] * velocity)
        found[end] = rest + np.nan_to_num(found[other]) / 2
    return found


def survey_to_rest(curve: Curve, at_rest: Array) -> Survey:
    """Measures an open curve that stops at its first or last point; a cusp there has radius 0."""
    poles, weights = curve.pieces()
    assert weights is not None
    pieces, knots, has_cusp = homogeneous(poles, weights), curve.knots.copy(), False
    for end, inner, fraction in (0, 1, LEFT_OUT), (-1, -2, 1 - LEFT_OUT):
        if at_rest[end]:
            step = LEFT_OUT * (knots[inner] - knots[end])
            near, far = curve.curvature(knots[end] + step * np.array([1, 2]))
            has_cusp |= near > max(CUSP_GROWTH * far, 1 / length(curve))
            pieces[end] = split(pieces[[end]], fraction)[end + 1][0]
            knots[end] += step
    poles, weights = projected(np.vstack([pieces[0, :1], *pieces[:, 1:]]))
    multiplicities = np.full(len(knots), curve.degree)
    multiplicities[[0, -1]] += 1
    found = survey(Curve(poles, knots, multiplicities, curve.degree, weights))
    return found._replace(length=length(curve), min_radius=0.0 if has_cusp else found.min_radius)
