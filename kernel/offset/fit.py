"""Fits all free-form stretches at once, adding knots until each is within its tolerance."""

from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..errors import HermiteError
from ..ph.pieces import exact_offsets
from ..vectors import TINY, Array
from . import fit_light
from .evaluator import OffsetEvaluator
from .fit_ph import ph_spline
from .search import Unresolved, changes
from .spans import FitTarget, Spans, divide_spans, parametrise, spread, target_of
from .stretches import Stretches

# The power of a span's length with which its error falls.
ORDERS = {"PH": 4, "Light": 5}
# Radians that a first span turns; the error then says how many more are needed.
FIRST_TURN = {"PH": 1.0, "Light": 1.6}
# The true error may exceed the largest at the samples by this factor.
BETWEEN_SAMPLES = 1.08
# New spans aim at this fraction of the tolerance. Higher saves poles, but costs rounds.
AIM = 0.6
# In so many rounds all knots move; later ones only divide spans, which cannot go round in circles.
SPREADING_ROUNDS = 3
MAX_ROUNDS = 40
MAX_SPANS = 200_000
# If so many spans are still rough after several rounds, more will not help.
MAX_ROUGH = 200
# Samples whose tangents differ by more radians may have missed something between them.
SAMPLE_TURN = 0.3
# A fit whose tangent is off by more radians may be about to loop.
TILT = 0.5
# A span may run backwards by this many millimetres where the true offset all but stops; more
# in proportion on a source larger than a metre.
BACKLASH = 2e-7
SHORTEST = 1e-9
# A span is divided if a weight is below this fraction of their mean, as its pole would lie far off.
LEAST_WEIGHT = 1e-3


class FittedCurve(NamedTuple):
    """A fit, and how far it may lie from the true offset."""

    curve: Curve
    error: float


def fit_stretches(
    evaluator: OffsetEvaluator,
    stretches: Stretches,
    distance: float,
    method: str,
    tolerances: Array,
) -> list[FittedCurve]:
    """Fits each stretch of the offset within its own tolerance."""
    inset = distance if method == "PH" else 0.0
    parametrisation = parametrise(evaluator, stretches, method)
    counts = (stretches.turn / FIRST_TURN[method] + (stretches.u[1] - stretches.u[0]) / 64).astype(
        int
    ) + 1
    spans = divide_spans(Spans(np.arange(len(stretches)), stretches.u), counts)
    fits: dict[int, FittedCurve] = {}
    for round_ in range(MAX_ROUNDS):
        if len(spans.stretch) > MAX_SPANS:
            raise HermiteError(f"The offset needs over {MAX_SPANS} spans. Use a larger tolerance.")
        target = target_of(evaluator, stretches, spans, distance, inset, parametrisation)
        if target.time.min() < SHORTEST:
            raise Unresolved(target.point[target.first[target.time.argmin()]])
        if method == "PH":
            poles, weights, quintics, sound = _ph(target, distance)
        else:
            poles, quintics = fit_light.light_spline(target)
            weights, sound = None, np.ones(len(quintics), bool)
        errors, smooth = _errors(target, quintics, inset)
        loads = errors / tolerances[spans.stretch]
        loads = np.where(sound & smooth, loads, np.clip(loads, 2.0 ** ORDERS[method] * AIM, 1e4))
        starts = np.flatnonzero(target.opens)
        passed = np.maximum.reduceat(loads, starts) <= 1
        if passed.any():
            worst = np.maximum.reduceat(errors, starts).tolist()
            curves = _curves(target, poles, weights, method, passed)
            for k, curve in zip(np.flatnonzero(passed).tolist(), curves, strict=True):
                fits[int(spans.stretch[starts[k]])] = FittedCurve(curve, worst[k])
        if passed.all():
            return [fits[k] for k in range(len(stretches))]
        if round_ > 2 * SPREADING_ROUNDS and (~smooth).sum() > MAX_ROUGH + len(stretches):
            raise Unresolved(target.point[target.first[smooth.argmin()]])
        rows = ~passed[np.cumsum(target.opens) - 1]
        spans, loads = Spans(spans.stretch[rows], spans.u[:, rows]), loads[rows]
        needs = np.clip((loads / AIM) ** (1 / ORDERS[method]), 0.5, 16)
        if round_ < SPREADING_ROUNDS:
            spans = spread(spans, needs)
        else:
            spans = divide_spans(spans, _parts(spans, loads))
    raise Unresolved(stretches.vertices[0, spans.stretch[0]])


def _parts(spans: Spans, loads: Array) -> Array:
    """Counts the parts into which to divide each span.

    A span that fails is halved, and so is a much longer neighbour, which would spoil it.
    """
    failing, widths = loads > 1, spans.u[1] - spans.u[0]
    beside, halve = ~changes(spans.stretch)[1:], failing.copy()
    halve[1:] |= beside & failing[:-1] & (widths[1:] > 2.5 * widths[:-1])
    halve[:-1] |= beside & failing[1:] & (widths[:-1] > 2.5 * widths[1:])
    return 1 + halve


def _ph(target: FitTarget, distance: float) -> tuple[Array, Array | None, Array, Array]:
    """The poles and weights of all stretches in a row, the quintics, and which spans are usable."""
    quintics, sound = ph_spline(target)
    starts = target.point[target.first, None]
    if distance:
        x, y, weights = np.moveaxis(exact_offsets(quintics, distance), -1, 0)
        sound &= weights.min(axis=1) > LEAST_WEIGHT * weights.mean(axis=1)
        poles = starts + (x + 1j * y) / np.where(sound[:, None], weights, 1)
    else:
        poles = starts + quintics
    # Where a spline is C1, the pole at a knot is implied by its neighbours.
    needed = np.ones(poles.shape, bool)
    needed[:, 0], needed[:, -1] = target.opens, target.closes
    flat = (weights / target.time[:, None])[needed] if distance else None
    return poles[needed], flat, starts + quintics, sound


def _errors(target: FitTarget, quintics: Array, inset: float) -> tuple[Array, Array]:
    """For each span the largest distance from a sample, and whether it runs on without a cusp."""
    evaluator, span, t = OffsetEvaluator.of(quintics), target.span, target.fraction
    distances = np.full(len(t), np.inf)
    for step in range(3):
        point, tangent, speed, log_derivative = evaluator.at(span, t, 0)
        miss = (target.point - point) * tangent.conj()
        distances = np.minimum(distances, np.abs(miss))
        if step == 0:
            backwards = np.maximum(-speed - inset * log_derivative.imag, 0)
        if step and (np.abs(miss.real) <= np.abs(miss.imag).max() / 30).all():
            distances = np.minimum(distances, np.abs(miss.imag) + np.abs(miss.real) / 100)
            break
        t = np.clip(t + miss.real / np.maximum(speed, TINY), -0.2, 1.2)
    # A tangent that is off turns the offset round its foot.
    tilt = np.abs(tangent - target.tangent)
    lever = speed / np.maximum(speed + inset * np.maximum(log_derivative.imag, 0), TINY)
    deflection = inset * tilt**2 / 2 * lever
    leaps = np.zeros(len(t))
    leaps[1:] = np.abs(target.angle[1:] - target.angle[:-1])
    leaps[target.first] = 0
    # Halfway to the sample before, by the cubic with the errors' values and slopes.
    slopes, steps = (target.tangent * tangent.conj()).imag, np.abs(np.diff(target.point))
    halfway = (miss.imag[1:] + miss.imag[:-1]) / 2 + steps * (slopes[:-1] - slopes[1:]) / 8
    distances[1:] = np.maximum(distances[1:], np.abs(halfway) * (span[1:] == span[:-1]))
    backlash = BACKLASH * max(1, np.abs(point).max() / 1000, inset / 1000)
    rough = (backwards > backlash) | (leaps > SAMPLE_TURN) | (tilt > TILT)
    rough &= speed + inset * np.abs(log_derivative) > backlash
    errors = np.maximum.reduceat(distances + deflection, target.first) * BETWEEN_SAMPLES
    return errors, ~np.logical_or.reduceat(rough, target.first)


def _curves(
    target: FitTarget, poles: Array, weights: Array | None, method: str, wanted: Array
) -> list[Curve]:
    degree = 5 if weights is None else 9
    inner = 1 if method == "Light" else degree - 1
    starts, stops = np.flatnonzero(target.opens), np.flatnonzero(target.closes) + 1
    counts = (stops - starts - 1) * inner + degree + 1
    points = np.zeros((len(poles), 3))
    points[:, 0], points[:, 1] = poles.real, poles.imag
    found = []
    for start, stop, end, count in np.array([starts, stops, np.cumsum(counts), counts]).T[wanted]:
        knots, repeats = np.zeros(stop - start + 1), np.full(stop - start + 1, inner)
        knots[1:], repeats[0], repeats[-1] = (
            target.time[start:stop].cumsum(),
            degree + 1,
            degree + 1,
        )
        own = slice(end - count, end)
        scaled = None if weights is None else weights[own] / weights[end - count]
        found.append(Curve(points[own], knots, repeats, degree, scaled))
    return found
