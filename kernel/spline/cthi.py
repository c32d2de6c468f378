"""The method "CTHI": Li and Liu's curve, made independent of the origin and of the spacing."""

from dataclasses import replace

import numpy as np

from ..plane import PARALLEL
from ..vectors import Array, across, angle_between, dot, norm, unit
from .chain import Tridiagonal, piece_ends, point_sides, point_sums
from .stations import Stations, is_known
from .tangents import mirror_tangents
from .trigonometric import Frame, even_speed, mixed_energy
from .zero_tangents import accelerations_at_rest

ENERGY_ORDERS = {"Stretch": 1, "Strain": 2, "Jerk": 3}
FAIRINGS = ("Round", *ENERGY_ORDERS, "Spatial")
# Data this near, relatively, to an ellipse's quarter turns are taken for them.
QUARTER_TURN = 1e-6
# A flatter ellipse all but stops at its tips.
MAX_ASPECT = 500
# An S of this many radians between its ends' circles gets half the span. With more, a zigzag
# loops out like a meander; with less, it gets pointed.
TIGHTENING = 2.8
# A piece with less than this fraction of its turn at one end is ever less like an
# ellipse. Less admits flatter ellipses, but makes the change to an S abrupt.
LOPSIDED = 0.1
# The curve slows down where a given curvature would turn a piece by more than this many radians
# per unit of t. More flings the piece wide of a tight edge; less sheds the curvature abruptly.
MAX_TURNING = 3.0
# An acceleration of least jerk departs from that of least strain by at most this fraction of speed
# over span. More lets a sharp piece stall a neighbour or fling it wide; less misses ellipses.
MAX_SURGE = 0.5


def cthi_pieces(
    stations: Stations, tangents: Array, closed: bool, fairing: str, use_speeds: bool
) -> tuple[Array, Array, Array]:
    """Builds the poles, weights and spans. `use_speeds` takes the tangents as derivatives."""
    frame, turns = _frame(stations, tangents, closed, fairing, use_speeds)
    # The mix of two energies would depend on the unit of length unless the spans average 1.
    scale = frame.spans.mean()
    frame = replace(frame, velocities=frame.velocities * scale, spans=frame.spans / scale)
    accelerations = _accelerations(frame, stations, _energy(frame, turns, fairing))
    if fairing in ("Jerk", "Spatial") and not use_speeds:
        calm = _accelerations(frame, stations, frame.energy(ENERGY_ORDERS["Strain"]))
        limit = MAX_SURGE * norm(frame.velocities) / _longer(frame.spans, closed)
        surge = accelerations - calm
        accelerations = calm + unit(surge) * np.minimum(norm(surge), limit)[:, None]
    return *frame.pieces(accelerations), frame.spans * scale


def manual_accelerations(frame: Frame, alpha: Array, beta: Array) -> Array:
    """Evaluates eq. 23, taking each point from the middle of its neighbours, not the origin."""
    starts, stops = piece_ends(frame.points, frame.closed)
    slopes = (stops - starts) / frame.spans[:, None]
    before, after = point_sides(slopes, slopes, frame.closed)
    if not frame.closed:
        before[0], after[-1] = frame.velocities[[0, -1]]
    outward = (before - after) / point_sums(frame.spans, frame.spans, frame.closed)[:, None]
    forward = frame.velocities / _mean(frame.spans, frame.closed)[:, None]
    return (3 * alpha - 6)[:, None] * outward + (3 * beta - 4)[:, None] * forward


def _longer(spans: Array, closed: bool) -> Array:
    return np.maximum(*point_sides(spans, spans, closed))


def _mean(spans: Array, closed: bool) -> Array:
    return np.nanmean(point_sides(spans, spans, closed, missing=np.nan), axis=0)


def _frame(
    stations: Stations, tangents: Array, closed: bool, fairing: str, use_speeds: bool
) -> tuple[Frame, Array]:
    """The frame, and how many quarter turns of an arc each piece resembles."""
    points = stations.points
    starts, stops = piece_ends(points, closed)
    chords, ones = stops - starts, np.ones(len(starts))
    semi_diameters = _semi_diameters(stations, chords, closed, use_speeds)
    if semi_diameters is not None:
        return Frame(points, semi_diameters, ones), ones

    first, last = piece_ends(tangents, closed)
    leaving, arriving = angle_between(first, chords), angle_between(last, chords)
    turn, twist = (
        angle_between(first, last),
        angle_between(first, mirror_tangents(last, unit(chords))),
    )
    # The tangents alone cannot tell an arc of more than a half turn from one of less.
    turns = np.clip(np.add(leaving, arriving) - twist, turn, np.pi) / (np.pi / 2)
    tightening = 1 + (twist / TIGHTENING) ** 2
    spans = norm(chords) / np.sinc(turns / 4) / (np.pi / 2) / tightening
    if fairing == "Round":
        spans = spans * even_speed(turns)

    speeds = _elliptic_speeds(turn, leaving - arriving, tightening, closed)
    turning = np.nan_to_num(norm(stations.curvatures)) * _longer(spans, closed)
    speeds = speeds / np.sqrt(np.maximum(speeds**2 * turning / MAX_TURNING, 1))
    if use_speeds:
        estimated = speeds * _mean(spans, closed)
        speeds, spans = np.where(is_known(stations.speeds), stations.speeds[:, 0], estimated), ones
    return Frame(points, tangents * speeds[:, None], spans), turns


def _elliptic_speeds(turn: Array, skew: Array, tightening: Array, closed: bool) -> Array:
    """Computes the speeds at the points.

    A lopsided piece of about a quarter turn is traced like an ellipse, or it would overshoot.
    `skew` is by how much the start's angle to the chord exceeds the stop's.
    """
    turn = np.maximum(turn, PARALLEL)
    fractions = np.maximum((1 + np.stack([-skew, skew]) / turn) / 2, PARALLEL)
    weights = np.sin(turn) ** 4 * np.minimum(fractions.min(axis=0) / LOPSIDED, 1) ** 2
    # Each end's speed goes with its distance from where the two tangents meet.
    distances = np.sin(np.minimum(fractions, 1) * turn) / np.sin(turn / 2)
    first, last = weights * np.log(distances * tightening)
    return np.exp(np.nanmean(point_sides(first, last, closed, missing=np.nan), axis=0))


def _semi_diameters(
    stations: Stations, chords: Array, closed: bool, use_speeds: bool
) -> Array | None:
    """The velocities of the ellipse on which the data lie a quarter turn apart, if there is one."""
    if not is_known(stations.directions).all():
        return None
    # On such an ellipse each chord is the sum of the velocities at its ends.
    velocities: Array
    if use_speeds or len(chords) == 1:
        velocities = stations.directions * stations.speeds
    else:
        velocities = point_sums(chords, chords, closed) / 2
        if not closed:
            velocities[[0, -1]] = chords[[0, -1]] - velocities[[1, -2]]
    speeds = dot(velocities, stations.directions)
    velocities = speeds[:, None] * stations.directions
    misfits = norm(np.add(*piece_ends(velocities, closed)) - chords) / norm(chords)
    fits = (misfits <= QUARTER_TURN).all() and speeds.min() > speeds.max() / MAX_ASPECT
    return velocities if fits else None


def _energy(frame: Frame, turns: Array, fairing: str) -> Tridiagonal:
    if fairing == "Round":
        return frame.roundness(turns)
    if fairing == "Spatial":
        return mixed_energy(frame.energy(2), frame.energy(3))[0]
    return frame.energy(ENERGY_ORDERS[fairing])


def _accelerations(frame: Frame, stations: Stations, energy: Tridiagonal) -> Array:
    shaped, curved = is_known(stations.shapes), is_known(stations.curvatures)
    manual = manual_accelerations(frame, *stations.shapes.T)
    if stations.at_rest.any():
        manual = accelerations_at_rest(frame, stations, manual)
    accelerations = energy.holding(shaped, manual).solve()
    if not curved.any():
        return accelerations
    # A curvature fixes only the part across the tangent.
    along = accelerations - across(accelerations, unit(frame.velocities))
    wanted = along + stations.curvatures * dot(frame.velocities, frame.velocities)[:, None]
    return energy.holding(shaped | curved, np.where(curved[:, None], wanted, accelerations)).solve()
