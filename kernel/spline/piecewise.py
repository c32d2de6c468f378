"""The blend methods from each point to the next, with spans that make the whole curve C1.

Each takes stations and their unit tangents, and gives the poles, weights and spans of its pieces.
"""

from itertools import pairwise

import numpy as np

from ..bezier import homogeneous, level_weights, multiply, projected
from ..circular import rational_hermite
from ..ph.spline import ph_pieces
from ..vectors import Array, norm
from .chain import piece_ends, point_sides
from .splitting import composite_circular, composite_ogh
from .stations import Stations, is_known

Pieces = tuple[Array, Array | None, Array]

# Cubics are C1 at the price of a speed that drifts from piece to piece. More drift keeps degree 3
# more often, but OpenCASCADE's algorithms like an even speed.
MAX_DRIFT = 100.0
# The drift round a closed curve must come back to within this fraction.
NO_DRIFT = 1e-14


def ogh_spline(stations: Stations, tangents: Array, closed: bool, normal: Array | None) -> Pieces:
    """Builds Yong and Cheng's cubics, one to three from each point to the next."""
    pieces = composite_ogh(*_in_turn(stations, tangents, closed), normal)
    leaving, arriving = norm(pieces[:, 1] - pieces[:, 0]), norm(pieces[:, 3] - pieces[:, 2])
    drift = np.r_[0, np.cumsum(np.log(arriving / leaving))]
    if np.ptp(drift) <= np.log(MAX_DRIFT) and (not closed or abs(drift[-1]) <= NO_DRIFT):
        return pieces, None, leaving / np.exp(drift[:-1])
    # The same cubics, each reparametrised to give both its ends one speed.
    middle = arriving / (leaving + arriving)
    return _reparametrise(pieces, middle), None, leaving * middle


def circular_spline(
    stations: Stations, tangents: Array, closed: bool, normal: Array | None
) -> Pieces:
    """Builds rational cubics from directions, exact on circles (Farin, section 6)."""
    points, tangents = _in_turn(stations, tangents, closed)
    pieces = homogeneous(*composite_circular(points, tangents, normal, stations.name))
    # Farin's end derivatives are as long as the chord.
    return *projected(level_weights(pieces)), norm(pieces[:, -1] - pieces[:, 0])


def rational_hermite_spline(stations: Stations, tangents: Array, closed: bool) -> Pieces:
    """Builds rational cubics on spans of 1 with the given derivatives (Farin, section 5).

    A derivative that is not given is as long as the mean of the chords beside it.
    """
    chords = norm(np.subtract(*piece_ends(stations.points, closed)))
    means = np.nanmean(point_sides(chords, chords, closed, missing=np.nan), axis=0)
    speeds = np.where(is_known(stations.speeds), stations.speeds[:, 0], means)
    points, derivatives = _in_turn(stations, tangents * speeds[:, None], closed)
    poles, weights = rational_hermite(points, derivatives[:-1], derivatives[1:])
    if len(poles) > 1:
        poles, weights = projected(level_weights(homogeneous(poles, weights)))
    return poles, weights, np.ones(len(poles))


def ph_spline(stations: Stations, tangents: Array, closed: bool, normal: Array | None) -> Pieces:
    """Builds Pythagorean-hodograph quintics, whose offsets are exact."""
    pieces = ph_pieces(*_in_turn(stations, tangents, closed), normal)
    spans = norm(pieces[:, 1] - pieces[:, 0])
    # A point may lie slightly off the plane, which would be a kink; each joint goes onto it.
    before, after = piece_ends(np.arange(len(pieces)), closed)
    fraction = (spans[before] / (spans[before] + spans[after]))[:, None]
    joints = pieces[before, -2] + fraction * (pieces[after, 1] - pieces[before, -2])
    pieces[before, -1] = pieces[after, 0] = joints
    return pieces, None, spans


def _in_turn(stations: Stations, tangents: Array, closed: bool) -> tuple[Array, Array]:
    rows = np.arange(len(tangents) + closed) % len(tangents)
    return stations.points[rows], tangents[rows]


def _reparametrise(pieces: Array, middle: Array) -> Array:
    """Each piece at the quadratic parameter with Bernstein coefficients 0, `middle` and 1."""
    parameter = np.stack([0 * middle, middle, 0 * middle + 1], axis=1)
    # De Casteljau's steps, with polynomials for the parameter and the points.
    level = list((pieces - pieces[:, :1]).swapaxes(0, 1)[:, :, None])
    while len(level) > 1:
        level = [multiply(a, 1 - parameter) + multiply(b, parameter) for a, b in pairwise(level)]
    return level[0] + pieces[:, :1]
