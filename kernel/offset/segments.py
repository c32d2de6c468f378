"""Cuts an evaluator's offset into segments that turn little and run one way."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import HermiteError
from ..quadrature import gauss
from ..roots import find_roots
from ..vectors import TINIEST, Array
from .evaluator import OffsetEvaluator, OffsetSample
from .search import ragged

# Radians that a segment may turn. Less makes more segments; more makes more pairs that may cross.
TURN = 0.35
# The heading's length may change this many times as fast as its direction. Where it changes
# faster the curve nearly stops, and may turn sharply between two probes.
STRETCH = 4
MAX_PARTS = 12
MAX_ROUNDS = 24
MAX_SEGMENTS = 1_000_000
_PROBES = np.linspace(0, 1, 5)[:, None]
_NODES, _WEIGHTS = (each[:, None] for each in gauss(4))
# A range of the parameter that is too narrow to divide.
NARROWEST = 1e-13


@dataclass(frozen=True, eq=False)
class Segments:
    """`t`, `points` and `tangents` have a row of starts and a row of stops.

    `turn` is at least the angle between any two tangents of the segment.
    """

    evaluator: OffsetEvaluator
    distance: float
    piece: Array
    t: Array
    points: Array
    tangents: Array
    turn: Array

    def __len__(self) -> int:
        return len(self.piece)

    @property
    def chords(self) -> Array:
        """The vector from each start to its stop."""
        return self.points[1] - self.points[0]

    @property
    def middles(self) -> Array:
        """The midpoints of the chords."""
        return (self.points[0] + self.points[1]) / 2

    @property
    def sags(self) -> Array:
        """A bound on how far each segment strays from its chord."""
        return np.abs(self.chords) * self.turn * 0.27

    def at(self, rows: Array, t: Array) -> OffsetSample:
        """Evaluates these segments at their pieces' parameters."""
        return self.evaluator.at(self.piece[rows], t, self.distance)

    def halfway(self) -> OffsetSample:
        """Evaluates every segment in the middle of its parameter."""
        return self.evaluator.at(self.piece, (self.t[0] + self.t[1]) / 2, self.distance)

    def take(self, rows: Array) -> Segments:
        """Selects these segments."""
        ends = self.t[:, rows], self.points[:, rows], self.tangents[:, rows]
        return Segments(self.evaluator, self.distance, self.piece[rows], *ends, self.turn[rows])

    def moved(self, distance: float) -> Segments:
        """The same parts of the source, offset by another distance."""
        points = self.points - 1j * (distance - self.distance) * self.tangents
        return Segments(
            self.evaluator, distance, self.piece, self.t, points, self.tangents, self.turn
        )

    def cut(self, rows: Array, t: Array) -> tuple[Segments, Array]:
        """Cuts the segments at these parameters, and gives the row that each part comes from."""
        if not len(rows):
            return self, np.arange(len(self))
        new = self.at(rows, t)
        rows = np.concatenate([np.arange(len(self)), rows])
        order = np.lexsort((np.concatenate([self.t[0], t]), rows))
        rows = rows[order]
        inner = np.flatnonzero(rows[1:] == rows[:-1])
        found = self.take(rows)
        cuts = t, new.point, new.tangent
        for ends, values in zip((found.t, found.points, found.tangents), cuts, strict=True):
            ends[0, inner + 1] = ends[1, inner] = values[order[inner + 1] - len(self)]
        return found, rows

    def parameters_at(
        self, rows: Array, axis: Array, x: Array, t: Array, known: Array, accuracy: float
    ) -> Array:
        """The parameters at which segments lie at `x` along unit axes.

        `t` are two rows of parameters on either side, where they lie at `known`.
        """
        piece, turned = self.piece[rows], axis.conj()

        def miss(active: Array, u: Array) -> tuple[Array, Array]:
            point, tangent, speed, _ = self.evaluator.at(piece[active], u, self.distance)
            back = turned[active]
            return (point * back).real - x[active], speed * (tangent * back).real

        fraction = (x - known[0]) / np.maximum(known[1] - known[0], TINIEST)
        return find_roots(
            miss, t[0], t[1], t[0] + np.clip(fraction, 0, 1) * (t[1] - t[0]), accuracy
        )

    def swept(self, about: Array) -> Array:
        """The signed area that each sweeps about its own point."""
        width = self.t[1] - self.t[0]
        at = self.evaluator.at(self.piece[None], self.t[0] + width * _NODES, self.distance)
        # The lens beside the chord is integrated, so that the error does not grow with the lever.
        lens = ((at.point - self.points[0]).conj() * at.tangent).imag * at.speed * _WEIGHTS
        return (lens.sum(axis=0) * width + ((self.points[0] - about).conj() * self.chords).imag) / 2


def segments_of(
    evaluator: OffsetEvaluator,
    distance: float,
    sliver: float,
    turn: float = TURN,
    buried: Callable[[Array, Array], Array] | None = None,
) -> tuple[Segments, Array]:
    """The segments in order, and which of them run forwards.

    Cusps are closed in on until a segment is shorter than `sliver`, or `buried(centres, radii)`
    says that it is of no interest; such a one does not count as running forwards.
    """
    parts = int(((len(evaluator.table) + 1) // 4 + 1) * TURN / turn + 0.5)
    piece, place = np.divmod(np.arange(len(evaluator) * parts), parts)
    low, high = place / parts, (place + 1) / parts
    done, total = [], 0
    for remaining in range(MAX_ROUNDS, -1, -1):
        width = high - low
        point, tangent, speed, log_derivative = evaluator.at(
            piece[None], low + width * _PROBES, distance
        )
        turned = np.abs(np.angle(tangent[1:] * tangent[:-1].conj())).sum(axis=0)
        turned = np.maximum(turned, 0.8 * np.abs(log_derivative.imag).max(axis=0) * width)
        load = np.maximum(turned, np.abs(log_derivative.real).max(axis=0) * width / STRETCH) / turn
        counts = np.where(load > 1, np.minimum(1.15 * load + 1, MAX_PARTS), 1)
        forwards = np.ones(len(piece), bool)
        if distance:
            slowest, fastest = speed.min(axis=0), speed.max(axis=0)
            doubt = np.abs(speed[2:] - 2 * speed[1:-1] + speed[:-2]).max(axis=0) / 2
            forwards = slowest > doubt
            lengths = (np.maximum(fastest, -slowest) + doubt) * width
            rows = np.flatnonzero(~forwards & (fastest >= -doubt) & (lengths > sliver))
            if len(rows) and buried is not None:
                rows = rows[~buried(point[2, rows], lengths[rows] / 2)]
            counts[rows] = MAX_PARTS
        counts = np.where((width > NARROWEST) & (remaining > 0), counts, 1).astype(int)
        ready = counts == 1
        ends = np.array([low, high])[:, ready], point[::4, ready], tangent[::4, ready]
        done.append((piece[ready], *ends, turned[ready], forwards[ready]))
        total += len(done[-1][0])
        if ready.all():
            break
        counts[ready] = 0
        if total + counts.sum() > MAX_SEGMENTS:
            raise HermiteError("The source has too many bends. Offset fewer edges at a time.")
        rows, place = ragged(counts)
        piece, counts, start, stop = piece[rows], counts[rows], low[rows], high[rows]
        low, high = (start * (1 - s) + stop * s for s in (place / counts, (place + 1) / counts))
    columns = [np.concatenate(each, axis=-1) for each in zip(*done, strict=True)]
    order = np.lexsort((columns[1][0], columns[0]))
    *ordered, forwards = (each[..., order] for each in columns)
    return Segments(evaluator, distance, *ordered), forwards
