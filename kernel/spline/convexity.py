"""Makes the spline through a convex planar polygon convex.

A piece can be convex only if its tangents lie on either side of its chord, so they are limited
first. The G1 methods then get a biarc's joint in each lopsided piece. CTHI must stay G2, so a piece
that inflects gives way to a convex quintic with the same tangents and curvatures at its ends.
"""

from dataclasses import replace
from math import ceil, log

import numpy as np

from ..bezier import homogeneous, level_weights, projected, split
from ..curve import Curve
from ..plane import PARALLEL
from ..vectors import CONFUSION, Array, cross, dot, norm, unit
from .chain import piece_ends, point_sides
from .stations import Stations, is_known
from .tangents import circle_tangents, estimate_tangents

# A point this near, in millimetres, to the chord between its neighbours lies on a straight run.
COLLINEAR = 10 * CONFUSION
# A tangent keeps this fraction of the angle to its chord that a circle would give it. Less makes
# lopsided pieces; more overrides good estimates.
LEAST_ANGLE = 0.25
# It leaves its chord by at most this many times the turn at the chord's other end.
MOST_ANGLE = 4.0
# Radians between a tangent and its chord; more lets a piece bulge far beyond its points.
WIDEST_ANGLE = 1.5
# A cubic inflects once the angles at its ends differ by a factor of 2, and a wide one before that.
MAX_ANGLE_RATIO = 1.5
# `level_weights` keeps a quintic's weights positive up to a speed ratio of (7/5)² between its ends.
MAX_SPEED_RATIO = 1.7
# Samples of each piece in the search for an inflection.
SAMPLES = 48
# Curvature times span length below this is round-off.
FLAT = 1e-9


def convex_side(points: Array, closed: bool, normal: Array) -> Array | None:
    """The normal from which a planar polygon only turns left; None if it turns both ways."""
    turns = _turns(points, closed, normal)
    turns = turns[turns != 0]
    if not len(turns) or np.abs(turns).max() > np.pi - PARALLEL or np.ptp(np.sign(turns)):
        return None
    return normal * np.sign(turns[0])


def limit_tangents(stations: Stations, tangents: Array, closed: bool, normal: Array) -> Array:
    """Turns the estimated tangents well into the wedge between their chords."""
    chords, lengths = _chords(stations.points, closed)
    before, _ = point_sides(chords, chords, closed)
    turns = _turns(stations.points, closed, normal)
    first, last = piece_ends(turns if closed else np.r_[np.pi, turns[1:-1], np.pi], closed)
    behind, ahead = point_sides(last, first, closed)
    on_circle = _angle(before, circle_tangents(chords, lengths, closed, normal), normal)
    low = np.maximum(LEAST_ANGLE * np.minimum(on_circle, behind), turns - MOST_ANGLE * ahead)
    high = np.minimum(
        MOST_ANGLE * behind, turns - LEAST_ANGLE * np.minimum(turns - on_circle, ahead)
    )
    # Where the limits cross, the turn is divided as Akima (1970) does.
    divided = turns * (behind + PARALLEL) / (behind + ahead + 2 * PARALLEL)
    angles = np.clip(_angle(before, tangents, normal), low, high)
    angles = np.where(low <= high, angles, divided)
    # A piece's tangents must meet, so neither leaves its chord by a right angle if it need not.
    widest = np.where(np.minimum(behind, ahead) > 0, np.maximum(WIDEST_ANGLE, turns / 2), np.pi)
    angles = np.clip(angles, turns - widest, widest)[:, None]
    limited = np.cos(angles) * before + np.sin(angles) * cross(normal, before)
    # The free ends of an open polygon are estimated anew, from their neighbours.
    limited[[0, -1]] *= closed
    given = np.where(is_known(stations.directions)[:, None], tangents, limited)
    return given if closed else estimate_tangents(stations.points, given, closed, normal)


def straighten(stations: Stations, tangents: Array, closed: bool, normal: Array) -> Stations:
    """Takes the curvature to zero at both ends of each straight piece."""
    leaving, arriving = _end_angles(stations.points, tangents, closed, normal)
    straight = (np.abs(leaving) + np.abs(arriving)) * _chords(stations.points, closed)[1]
    straight = straight <= 4 * COLLINEAR
    flat = np.logical_or(*point_sides(straight, straight, closed)) & ~is_known(stations.curvatures)
    return replace(stations, curvatures=np.where(flat[:, None], 0.0, stations.curvatures))


def add_biarc_joints(
    stations: Stations, tangents: Array, closed: bool, normal: Array
) -> tuple[Stations, Array]:
    """Splits each lopsided piece at the incentre of its tangents' triangle, into two even ones."""
    leaving, arriving = _end_angles(stations.points, tangents, closed, normal)
    least, most = np.minimum(leaving, arriving), np.maximum(leaving, arriving)
    chords, lengths = _chords(stations.points, closed)
    rows = np.flatnonzero((least * lengths > COLLINEAR) & (most > MAX_ANGLE_RATIO * least))
    first, last, chords = leaving[rows, None] / 2, arriving[rows, None] / 2, chords[rows]
    bisectors = np.cos(first) * chords - np.sin(first) * cross(normal, chords)
    distances = lengths[rows, None] * np.sin(last) / np.sin(first + last)
    joints = stations.points[rows] + distances * bisectors
    owners = np.insert(np.arange(len(tangents)), rows + 1, rows)
    points = np.insert(stations.points, rows + 1, joints, 0)
    return replace(stations.rows(owners), points=points), np.insert(tangents, rows + 1, chords, 0)


def find_inflecting_spans(curve: Curve, normal: Array) -> Array:
    """Tells for each span whether it turns right anywhere, seen from the normal."""
    points, first, second = curve.derivatives(curve.span_samples(SAMPLES), 2)
    lengths = norm(points[:, -1] - points[:, 0])
    curvatures = cross(first, second) @ normal / norm(first) ** 3
    round_off = FLAT + 1e3 * np.spacing(np.abs(curve.poles).max()) / lengths
    return curvatures.min(axis=1) * lengths < -round_off


def replace_inflecting_pieces(
    curve: Curve, stations: Stations, normal: Array
) -> tuple[Array, Array, Array] | None:
    """The poles, weights and spans of CTHI's curve made convex; None if nothing is to be done."""
    closed = curve.periodic
    _, first, second = curve.derivatives(curve.knots[: len(stations.points)], 2)
    tangents, curvatures = unit(first), cross(first, second) @ normal / norm(first) ** 3
    leaving, arriving = _end_angles(stations.points, tangents, closed, normal)
    chords = _chords(stations.points, closed)[1]
    has_triangle = (np.minimum(leaving, arriving) * chords > CONFUSION) & (
        leaving + arriving < np.pi
    )
    faulty = find_inflecting_spans(curve, normal) & has_triangle
    if not faulty.any():
        return None

    turn = np.where(faulty, leaving + arriving, 1)
    legs = chords * np.where(faulty, np.sin([arriving, leaving]), 1) / np.sin(turn)
    # The end curvatures of the parabola in each triangle.
    natural = legs[::-1] * np.sin(turn) / (2 * legs**2)
    sides = point_sides(np.log(natural[0]), np.log(natural[1]), closed, missing=np.nan)
    is_free = np.logical_and(*point_sides(faulty, faulty, closed, missing=True))
    is_free &= ~is_known(stations.curvatures)
    curvatures = np.where(is_free, np.exp(np.nanmean(sides, axis=0)), curvatures)
    ratios = np.array(piece_ends(curvatures, closed)) / natural

    poles, weights = curve.pieces()
    assert weights is not None
    pieces = list(homogeneous(poles, weights / weights[:, :1])[:, None])
    for row in np.flatnonzero(faulty):
        start, stop = poles[row, [0, -1]]
        triangle = np.array([start, start + legs[0, row] * tangents[row], stop])
        speeds = norm(first[[row, (row + 1) % len(first)]])
        pieces[row] = _match_speeds(_convex_quintic(triangle, ratios[:, row]), *speeds)
    poles, weights = projected(np.concatenate(pieces))
    leaving, arriving = norm(poles[:, 1] - poles[:, 0]), norm(poles[:, -1] - poles[:, -2])
    spans = np.cumprod(np.r_[curve.knots[1], leaving[1:] / arriving[:-1]])
    return poles, weights, spans


def _convex_quintic(triangle: Array, ratios: Array) -> Array:
    """Poles of a convex quintic whose end curvatures are `ratios` times those of the parabola.

    The parabola's poles lie 0.4 along each leg, and 0.1 of the way to the far end. A shorter handle
    raises the curvature and a lower third pole lowers it; either leaves the polygon convex.
    """
    handles, heights = 0.4 / np.sqrt(np.maximum(ratios, 1)), 0.1 * np.minimum(ratios, 1)
    start, stop = (
        np.array([[1, 0, 0], [1 - a, a, 0], [0.3, 0.7 - c, c]])
        for a, c in zip(handles, heights, strict=True)
    )
    return np.vstack([start, stop[::-1, ::-1]]) @ triangle


def _match_speeds(quintic: Array, first: float, last: float) -> Array:
    """The same curve as levelled rational pieces, C1, whose end speeds are in the given ratio."""
    change = log(last / first * norm(quintic[1] - quintic[0]) / norm(quintic[5] - quintic[4]))
    count = max(1, ceil(abs(change) / log(MAX_SPEED_RATIO)))
    parts, rest = [], quintic[None]
    for remaining in range(count, 0, -1):
        part, rest = split(rest, 1 / remaining)
        parts.append(part)
    # Weights in a geometric series of ratio ρ leave the shape, and divide that ratio by ρ².
    weights = np.exp(-change / count / 2 * np.arange(6))
    return level_weights(homogeneous(np.concatenate(parts), np.tile(weights, (count, 1))))


def _chords(points: Array, closed: bool) -> tuple[Array, Array]:
    starts, stops = piece_ends(points, closed)
    return unit(stops - starts), norm(stops - starts)


def _angle(first: Array, second: Array, normal: Array) -> Array:
    return np.arctan2(cross(first, second) @ normal, dot(first, second))


def _turns(points: Array, closed: bool, normal: Array) -> Array:
    """The signed turn at each point; zero on a straight run and at the ends of an open polygon."""
    chords, lengths = _chords(points, closed)
    turns = _angle(*point_sides(chords, chords, closed), normal)
    return np.where(
        np.abs(turns) * np.minimum(*point_sides(lengths, lengths, closed)) > COLLINEAR, turns, 0
    )


def _end_angles(points: Array, tangents: Array, closed: bool, normal: Array) -> tuple[Array, Array]:
    """By how much each piece turns left from its first tangent to its chord, and on to its last."""
    chords, (first, last) = _chords(points, closed)[0], piece_ends(tangents, closed)
    return _angle(first, chords, normal), _angle(chords, last, normal)
