"""The blend methods from each point to the next, with spans that make the whole curve C1.

Each takes points and unit tangents, the first repeated at the end if the curve is closed.
"""

from itertools import pairwise

import numpy as np

from ..bezier import homogeneous, level_weights, multiply, projected
from ..ph.spline import ph_pieces
from ..vectors import Array, norm
from .chain import piece_ends
from .splitting import composite_circular, composite_ogh
from .stations import Stations

Pieces = tuple[Array, Array | None, Array]

# Cubics are C1 at the price of a speed that drifts from piece to piece. More drift keeps degree 3
# more often, but OpenCASCADE's algorithms like an even speed.
MAX_DRIFT = 100.0
# The drift round a closed curve must come back to within this share.
NO_DRIFT = 1e-14


def ogh_spline(stations: Stations, tangents: Array, closed: bool, normal: Array | None) -> Pieces:
    pieces = composite_ogh(*_in_turn(stations, tangents, closed), normal)
    leaving, arriving = norm(pieces[:, 1] - pieces[:, 0]), norm(pieces[:, 3] - pieces[:, 2])
    drift = np.r_[0, np.cumsum(np.log(arriving / leaving))]
    if np.ptp(drift) <= np.log(MAX_DRIFT) and (not closed or abs(drift[-1]) <= NO_DRIFT):
        return pieces, None, leaving / np.exp(drift[:-1])
    # The same cubics, each at a pace that gives both its ends one speed.
    middle = arriving / (leaving + arriving)
    return _repaced(pieces, middle), None, leaving * middle


def circular_spline(
    stations: Stations, tangents: Array, closed: bool, normal: Array | None
) -> Pieces:
    points, tangents = _in_turn(stations, tangents, closed)
    pieces = homogeneous(*composite_circular(points, tangents, normal, stations.name))
    # Farin's end derivatives are as long as the chord.
    return *projected(level_weights(pieces)), norm(pieces[:, -1] - pieces[:, 0])


def ph_spline(stations: Stations, tangents: Array, closed: bool, normal: Array | None) -> Pieces:
    pieces = ph_pieces(*_in_turn(stations, tangents, closed), normal)
    spans = norm(pieces[:, 1] - pieces[:, 0])
    # A point may lie a hair off the plane, which would be a kink; each joint goes onto it.
    before, after = piece_ends(np.arange(len(pieces)), closed)
    share = (spans[before] / (spans[before] + spans[after]))[:, None]
    joints = pieces[before, -2] + share * (pieces[after, 1] - pieces[before, -2])
    pieces[before, -1] = pieces[after, 0] = joints
    return pieces, None, spans


def _in_turn(stations: Stations, tangents: Array, closed: bool) -> tuple[Array, Array]:
    rows = np.arange(len(tangents) + closed) % len(tangents)
    return stations.points[rows], tangents[rows]


def _repaced(pieces: Array, middle: Array) -> Array:
    """Each piece at the quadratic parameter with Bernstein coefficients 0, `middle` and 1."""
    pace = np.stack([0 * middle, middle, 0 * middle + 1], axis=1)
    # De Casteljau's steps, with polynomials for the parameter and the points.
    level = list((pieces - pieces[:, :1]).swapaxes(0, 1)[:, :, None])
    while len(level) > 1:
        level = [multiply(a, 1 - pace) + multiply(b, pace) for a, b in pairwise(level)]
    return level[0] + pieces[:, :1]
