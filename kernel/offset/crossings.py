"""Finds where segments cross, touch or begin to coincide.

Two segments that turn little are both graphs over the line that halves their directions. Their
gap along it tells all, however slowly it changes, where boxes would be halved without end.
"""

import numpy as np

from ..errors import HermiteError
from ..vectors import TINIEST, TINY, Array
from .search import BATCH, Unresolved, overlapping
from .segments import Segments

# Ends within this many times the round-off are one point.
WELD = 16
MAX_CLOSE = 400_000
STATIONS = 5
MAX_ROUNDS = 24
NEWTON_STEPS = 7
# A cubic lies within its control values, a third of the way along its end slopes; the rest is
# a margin for gaps that are not cubic.
LOOK_AHEAD = 0.4
_FRACTIONS = np.linspace(0, 1, STATIONS)
# Segments that share an end cannot meet again if their directions differ by this much more, in
# radians, than they turn.
ASKEW = 1e-3
# A tangent with less than this along the common axis counts as this steep, so slopes stay finite.
STEEP = 0.01


def close_pairs(segments: Segments, margin: float) -> Array:
    """Finds the segments that may come within `margin` of one another, as two rows."""
    chords, middles, sags = segments.chords, segments.middles, segments.sags
    lengths = np.abs(chords)
    turned, radii = chords.conj() / np.maximum(lengths, TINIEST), (lengths + margin) / 2
    found = [np.zeros((2, 0), int)]
    for a, b in overlapping(middles, radii, middles, radii):
        pairs = np.array([a, b])[:, a < b]
        other = pairs[::-1]
        across = ((segments.points[:, other] - middles[pairs]) * turned[pairs]).imag
        room = sags[pairs[0]] + sags[pairs[1]] + margin
        apart = (np.minimum(*across) > room) | (np.maximum(*across) < -room)
        found.append(pairs[:, ~(apart[0] | apart[1])])
    return np.concatenate(found, axis=1)


def contacts(segments: Segments, roundoff: float) -> tuple[Array, Array]:
    """Finds the segments that meet, as two rows, and their parameters there.

    Segments that only fraction an end may be left out. Those that coincide within `roundoff` meet
    where they begin and cease to.
    """
    pairs = close_pairs(segments, roundoff)
    if pairs.shape[1] > MAX_CLOSE:
        raise HermiteError("The curves cross too often. Offset fewer edges at a time.")
    step = BATCH // (8 * STATIONS)
    found = [(np.zeros((2, 0), int), np.zeros((2, 0)))]
    for first in range(0, pairs.shape[1], step):
        found += _contacts(segments, pairs[:, first : first + step], roundoff)
    rows, t = (np.concatenate(each, axis=1) for each in zip(*found, strict=True))
    return rows, t


def cut_at_contacts(segments: Segments, roundoff: float) -> tuple[Segments, Array]:
    """Segments that meet only at their ends, and the row that each comes from."""
    rows, t = (each.ravel() for each in contacts(segments, roundoff))
    inner = (t > segments.t[0, rows]) & (t < segments.t[1, rows])
    return segments.cut(rows[inner], t[inner])


def _contacts(segments: Segments, pairs: Array, roundoff: float) -> list[tuple[Array, Array]]:
    chords = segments.chords[pairs]
    headings = chords / np.maximum(np.abs(chords), TINIEST)
    between = headings[0].conj() * headings[1]
    opposed = between.real < 0
    axis = headings[0] + np.where(opposed, -headings[1], headings[1])
    axis /= np.maximum(np.abs(axis), TINIEST)
    # Indexed by end, segment and pair; the ends are put in order along the axis.
    t, points = segments.t[:, pairs], segments.points[:, pairs]
    for ends in t, points:
        ends[:, 1, opposed] = ends[::-1, 1, opposed]
    x = (points * axis.conj()).real
    joined = np.abs(points[:, 0] - points[:, 1]).min(axis=0) <= roundoff
    askew = np.abs(between.imag) > segments.turn[pairs].sum(axis=0) + ASKEW
    keep = (np.minimum(*x[1]) - np.maximum(*x[0]) > WELD / 4 * roundoff) & ~(joined & askew)
    pairs, axis, t, x = pairs[:, keep], axis[keep], t[..., keep], x[..., keep]

    found: list[tuple[Array, Array]] = []
    for _ in range(MAX_ROUNDS):
        if not len(axis):
            return found
        if len(axis) > BATCH:
            break
        t, x, gaps, slopes = _stations(segments, pairs, axis, t, x, roundoff)
        touching = np.abs(gaps) <= roundoff
        touching[:, 1:-1] &= ~touching.all(axis=1, keepdims=True)
        row, column = np.nonzero(touching)
        found.append((pairs[:, row], t[:, row, column]))

        slopes *= LOOK_AHEAD * (x[:, 1:2] - x[:, :1])
        ahead, behind = (gaps + slopes)[:, :-1], (gaps - slopes)[:, 1:]
        bounds = np.array([gaps[:, :-1], gaps[:, 1:], ahead, behind])
        row, column = np.nonzero((bounds.min(axis=0) < -roundoff) & (bounds.max(axis=0) > roundoff))
        pairs, axis, before, after = pairs[:, row], axis[row], *bounds[:2, row, column]
        t = np.array([t[:, row, column], t[:, row, column + 1]])
        x = np.array([[x[row, column]] * 2, [x[row, column + 1]] * 2])
        keep = x[1, 0] - x[0, 0] > roundoff / 4
        rows = np.flatnonzero(before * after < 0)
        if len(rows):
            fraction = before[rows] / (before[rows] - after[rows])
            at, met = _crossing(segments, pairs[:, rows], t[..., rows], fraction, roundoff)
            found.append((pairs[:, rows[met]], at[:, met]))
            # A slope against the trend leaves room for more crossings.
            steady = (bounds[2:, row, column] - [before, after]) * [after, before] >= 0
            keep[rows[met & (steady[0] & steady[1])[rows]]] = False
        pairs, axis, t, x = pairs[:, keep], axis[keep], t[..., keep], x[..., keep]
    raise Unresolved(segments.points[0, pairs[0, 0]] if len(axis) else 0j)


def _stations(
    segments: Segments, pairs: Array, axis: Array, t: Array, known: Array, roundoff: float
) -> tuple[Array, Array, Array, Array]:
    """Even places along each pair's overlap: parameters, places, gaps and the gaps' slopes."""
    low, high = np.maximum(*known[0])[:, None], np.minimum(*known[1])[:, None]
    x = low * (1 - _FRACTIONS) + high * _FRACTIONS
    rows, axes = np.repeat(pairs.ravel(), STATIONS), np.repeat([axis, axis], STATIONS)
    t, known = (np.repeat(each.reshape(2, -1), STATIONS, axis=1) for each in (t, known))
    places = np.concatenate([x, x]).ravel()
    t = segments.parameters_at(rows, axes, places, t, known, roundoff / 8)
    at = segments.at(rows, t)
    tangent = at.tangent * axes.conj()
    slope = tangent.imag / np.where(np.abs(tangent.real) > STEEP, tangent.real, STEEP)
    y, slope = (at.point * axes.conj()).imag.reshape(2, *x.shape), slope.reshape(2, *x.shape)
    return t.reshape(2, *x.shape), x, y[0] - y[1], slope[0] - slope[1]


def _crossing(
    segments: Segments, pairs: Array, bounds: Array, fraction: Array, roundoff: float
) -> tuple[Array, Array]:
    """Newton's method within two rows of bounds, and where it has converged."""
    low, high = np.minimum(*bounds), np.maximum(*bounds)
    t = bounds[0] + fraction * (bounds[1] - bounds[0])
    for remaining in range(NEWTON_STEPS, -1, -1):
        point, tangent, speed, _ = segments.at(pairs, t)
        gap = point[1] - point[0]
        met = np.abs(gap) <= roundoff / 2
        if met.all() or not remaining:
            break
        rate = speed * (tangent[0].conj() * tangent[1]).imag
        step = (gap.conj() * tangent[::-1]).imag / np.where(np.abs(rate) > TINY, rate, TINY)
        t = np.where(met, t, np.minimum(np.maximum(t + step, low), high))
    return t, met
