"""Values along a chain of points and the pieces between them, and its tridiagonal systems.

Piece j runs from point j to the next. A closed chain has as many pieces as points.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..dependencies import scipy_module
from ..vectors import Array


def piece_ends(values: Array, closed: bool) -> tuple[Array, Array]:
    """Sorts a value for each point into those at the start and at the stop of each piece."""
    return (values, np.roll(values, -1, axis=0)) if closed else (values[:-1], values[1:])


def point_sides(
    starts: Array, stops: Array, closed: bool, missing: float = 0.0
) -> tuple[Array, Array]:
    """Sorts values at both ends of each piece into those before and after each point."""
    if closed:
        return np.roll(stops, 1, axis=0), starts
    nothing = np.full_like(starts[:1], missing)
    return np.concatenate([nothing, stops]), np.concatenate([starts, nothing])


def point_sums(starts: Array, stops: Array, closed: bool) -> Array:
    """Sums, of values at both ends of each piece, those that meet at each point."""
    return np.add(*point_sides(starts, stops, closed))


class Tridiagonal(NamedTuple):
    """A symmetric system: `diagonal` and the rows of `load` by point, `coupling` by piece."""

    diagonal: Array
    coupling: Array
    load: Array

    @property
    def closed(self) -> bool:
        """Whether the last point is coupled to the first."""
        return len(self.coupling) == len(self.diagonal)

    def times(self, values: Array) -> Array:
        """The product of the matrix and a column of rows."""
        starts, stops = piece_ends(values, self.closed)
        coupling = self.coupling[:, None]
        neighbours = point_sums(coupling * stops, coupling * starts, self.closed)
        return self.diagonal[:, None] * values + neighbours

    def holding(self, held: Array, values: Array) -> Tridiagonal:
        """The system whose solution has these values at the points where `held` is true."""
        values = np.where(held[:, None], values, 0.0)
        return Tridiagonal(
            np.where(held, 1.0, self.diagonal),
            np.where(np.logical_or(*piece_ends(held, self.closed)), 0.0, self.coupling),
            np.where(held[:, None], values, self.load - self.times(values)),
        )

    def solve(self) -> Array:
        """Solves matrix · x = load."""
        if not self.closed:
            diagonals = np.array([np.r_[0, self.coupling], self.diagonal, np.r_[self.coupling, 0]])
            return scipy_module("linalg").solve_banded((1, 1), diagonals, self.load)
        # Without its first point the ring is an open chain; that point is eliminated last.
        border = np.zeros(len(self.diagonal) - 1)
        np.add.at(border, [0, -1], self.coupling[[0, -1]])
        load = np.column_stack([self.load[1:], border])
        solved = Tridiagonal(self.diagonal[1:], self.coupling[1:-1], load).solve()
        rest, response = solved[:, :-1], solved[:, -1]
        first = (self.load[0] - border @ rest) / (self.diagonal[0] - border @ response)
        return np.vstack([first, rest - response[:, None] * first])
