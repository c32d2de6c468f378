"""Where points lie: within a distance of segments, or inside their loops."""

import numpy as np

from ..roots import find_roots
from ..vectors import TINY, Array
from .search import BATCH, changes, overlapping, plain, ragged, tree_of
from .segments import Segments


class Neighbourhood:
    """The points nearer than `radius` to some segments.

    With `margins`, only points that lie beside a segment count, and by more than these rows say
    from its start and its stop. Corners must then be among the segments.
    """

    def __init__(self, segments: Segments, radius: float, margins: Array | None = None) -> None:
        self.segments, self.radius, self.margins = segments, radius, margins
        self._ends = np.unique(segments.points)
        self._tree = tree_of(self._ends)

    def buries(self, points: Array, widths: Array | float) -> Array:
        """Tells which lines, between two rows of points and widened, surely lie in it."""
        if self.margins is not None:
            return np.zeros(points.shape[1], bool)
        middles = plain(points[0] + points[-1]) / 2
        nearest = self._tree.query(middles, distance_upper_bound=self.radius)[1]
        ends = self._ends.take(nearest, mode="clip")
        return np.abs(points - ends).max(axis=0) + widths < self.radius

    def holds(self, points: Array, accuracy: float, own: Array | None = None) -> Array:
        """Tells which points lie in it. `own` is a segment for each that need not be asked."""
        held, segments = self.buries(points[None], 0), self.segments
        open_ = np.flatnonzero(~held)
        radii = np.abs(segments.chords) / 2
        radius = np.full(len(open_), self.radius)
        for a, rows in overlapping(points[open_], radius, segments.middles, radii):
            a = open_[a]
            along = (
                (segments.points[:, rows] - points[a]) * segments.tangents[:, rows].conj()
            ).real
            first, last = (0, 0) if self.margins is None else self.margins[:, rows]
            beside = (along[0] < -first) & (along[1] > last)
            if own is not None:
                beside &= own[a] != rows
            a, rows, along = a[beside], rows[beside], along[:, beside]
            chords = segments.chords[rows]
            across = np.abs(((points[a] - segments.points[0, rows]) * chords.conj()).imag)
            near = across <= (self.radius + segments.sags[rows]) * np.abs(chords)
            if near.any():
                a, rows = a[near], rows[near]
                feet = _feet(segments, rows, points[a], along[:, near], accuracy)
                held[a[np.abs(points[a] - feet) < self.radius]] = True
        return held


def _feet(segments: Segments, rows: Array, points: Array, along: Array, accuracy: float) -> Array:
    def lean(active: Array, t: Array) -> tuple[Array, Array]:
        point, tangent, speed, log_derivative = segments.at(rows[active], t)
        gap = (point - points[active]) * tangent.conj()
        return gap.real, speed + log_derivative.imag * gap.imag

    low, high = segments.t[:, rows]
    guess = low + (high - low) * np.clip(along[0] / np.minimum(along[0] - along[1], -TINY), 0, 1)
    return segments.at(rows, find_roots(lean, low, high, guess, accuracy)).point


def inside(segments: Segments, loop: Array, points: Array, accuracy: float) -> tuple[Array, ...]:
    """The points, the loops that wind round them, and how often.

    `loop` numbers the segments' loops from 0, in order.
    """
    starts = np.flatnonzero(changes(loop))
    counts = np.diff(np.append(starts, len(loop)))
    corners = plain(segments.points[0])
    margin = (np.maximum.reduceat(segments.sags, starts) + 100 * accuracy)[:, None]
    low = np.minimum.reduceat(corners, starts) - margin
    high = np.maximum.reduceat(corners, starts) + margin
    centres, radii = (low + high) @ [0.5, 0.5j], np.hypot(*(high - low).T) / 2
    found = [(np.zeros(0, int),) * 3]
    for a, b in overlapping(points, np.zeros(len(points)), centres, radii):
        places = plain(points[a])
        boxed = ((places >= low[b]) & (places <= high[b])).all(axis=1)
        a, b = a[boxed], b[boxed]
        batches = np.flatnonzero(changes(np.cumsum(counts[b]) // BATCH))[1:]
        for some, loops in zip(np.split(a, batches), np.split(b, batches), strict=True):
            pair, place = ragged(counts[loops])
            angles = _angles(segments, starts[loops][pair] + place, points[some][pair], accuracy)
            turns = np.rint(np.bincount(pair, angles, len(some)) / (2 * np.pi)).astype(int)
            found.append((some[turns != 0], loops[turns != 0], turns[turns != 0]))
    return tuple(np.concatenate(each) for each in zip(*found, strict=True))


def _angles(segments: Segments, rows: Array, points: Array, accuracy: float) -> Array:
    """The angle that each segment sweeps as seen from its point."""
    start, stop = segments.points[:, rows] - points
    product = stop * start.conj()
    angles = np.angle(product)
    # Between a segment and its chord, the chord passes on the wrong side.
    width = np.abs(stop - start) * (segments.sags[rows] + accuracy)
    near = np.flatnonzero((product.real < 0) & (np.abs(product.imag) <= width))
    if len(near):
        rows, points = rows[near], points[near]
        axis = segments.chords[rows] / np.abs(segments.chords[rows])
        x, known = (points * axis.conj()).real, (segments.points[:, rows] * axis.conj()).real
        t = segments.parameters_at(rows, axis, x, segments.t[:, rows], known, accuracy)
        side = np.sign(((points - segments.at(rows, t).point) * axis.conj()).imag)
        angles[near] += np.where(angles[near] * side < 0, 2 * np.pi * side, 0)
    return angles
