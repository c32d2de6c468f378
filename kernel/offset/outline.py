"""The source of an offset: chains of Bézier pieces, all written in one degree."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cache, cached_property

import numpy as np

from ..bezier import elevate, split
from ..vectors import TINIEST, Array
from .evaluator import OffsetEvaluator, OffsetSample
from .search import changes, lasts, successors

LINE, ARC, PH, FREE = range(4)


@dataclass(frozen=True, eq=False)
class SourceCurves:
    """One row a piece, in order of travel.

    `degree` is the piece's own degree. `edge`, `chain` and `face` label what it belongs to;
    the face is -1 for a bare wire. `closed` tells whether its chain is. `source` is twice the
    number of the caller's edge, plus one if the piece runs against that edge.
    """

    poles: Array
    weights: Array
    degree: Array
    kind: Array
    edge: Array
    chain: Array
    face: Array
    closed: Array
    source: Array

    def __len__(self) -> int:
        return len(self.poles)

    @cached_property
    def evaluator(self) -> OffsetEvaluator:
        """Evaluates the pieces and their offsets."""
        return OffsetEvaluator.of(self.poles, self.weights)

    @cached_property
    def ends(self) -> OffsetSample:
        """Each piece's start and stop, as two rows."""
        return self.evaluator.ends()

    @cached_property
    def following(self) -> Array:
        """The piece after each; -1 at the end of an open chain."""
        return np.where(lasts(changes(self.chain)) & ~self.closed, -1, successors(self.chain))

    def take(self, rows: Array) -> SourceCurves:
        """Selects these pieces."""
        return SourceCurves(*(getattr(self, each.name)[rows] for each in fields(self)))

    def plus(self, other: SourceCurves) -> SourceCurves:
        """Gives a copy with another's chains after its own."""
        other = replace(
            other,
            chain=other.chain - other.chain.min() + self.chain.max() + 1,
            edge=other.edge - other.edge.min() + self.edge.max() + 1,
        )
        names = (each.name for each in fields(self))
        return SourceCurves(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))

    def reversed(self, which: Array | None = None) -> SourceCurves:
        """Gives a copy in which the chains of these pieces, by default all, are reversed."""
        which = np.ones(len(self), bool) if which is None else which
        first = changes(self.chain)
        sums = (np.flatnonzero(first) + np.flatnonzero(lasts(first)))[np.cumsum(first) - 1]
        rows = np.arange(len(self))
        turned = self.take(np.where(which, sums - rows, rows))
        for values in turned.poles, turned.weights:
            values[which] = values[which, ::-1]
        turned.source[which] ^= 1
        return turned

    def parts(self, rows: Array, low: Array, high: Array) -> SourceCurves:
        """Cuts these pieces from `low` to `high`, which may lie in either order."""
        found = self.take(rows)
        cut = np.flatnonzero((low != 0) | (high != 1))
        low, high, origins = low[cut], high[cut], found.poles[cut, :1]
        first, last = np.minimum(low, high), np.maximum(low, high)
        weights = found.weights[cut]
        stack = np.stack([(found.poles[cut] - origins) * weights, weights], axis=-1)
        stack = split(split(stack, last)[0], first / np.maximum(last, TINIEST))[1]
        stack[low > high] = stack[low > high, ::-1]
        found.source[cut[low > high]] ^= 1
        found.poles[cut] = origins + stack[..., 0] / stack[..., 1].real
        plain = (weights == 1).all(axis=1)[:, None]
        found.weights[cut] = np.where(plain, 1, stack[..., 1].real)
        return found

    def lowered(self) -> tuple[Array, Array]:
        """The poles and weights in the highest degree that these pieces need."""
        matrix = _lowering(self.poles.shape[1] - 1, int(self.degree.max()))
        origins, weights = self.poles[:, :1], self.weights @ matrix
        return origins + ((self.poles - origins) * self.weights) @ matrix / weights, weights


def raise_degree(poles: Array, weights: Array, degree: int) -> tuple[Array, Array]:
    """Writes the same pieces in a higher degree."""
    if poles.shape[1] == degree + 1:
        return poles, weights
    matrix, origins = _raising(poles.shape[1] - 1, degree), poles[:, :1]
    new = weights @ matrix
    new[(weights == 1).all(axis=1)] = 1
    return origins + ((poles - origins) * weights) @ matrix / new, new


@cache
def _raising(low: int, high: int) -> Array:
    return elevate(np.eye(low + 1)[:, :, None], high)[:, :, 0]


@cache
def _lowering(high: int, low: int) -> Array:
    return np.eye(low + 1) if low == high else np.linalg.pinv(_raising(low, high))
