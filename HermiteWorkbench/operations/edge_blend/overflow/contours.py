"""The lines on which a function of two parameters is zero, by marching squares."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from ....kernel.roots import find_roots
from ....kernel.vectors import Array, dot
from .distances import grid_of

# From places (u, v) to the function's values and its gradients.
Field = Callable[[Array], tuple[Array, Array]]


def trace_contours(field: Field, u: Array, v: Array, round_off: float) -> list[Array]:
    """Gives each contour as the places where it crosses the grid; a closed one repeats its first.

    Values within `round_off` of zero count as positive, so that a contour may run along the grid.
    """
    nodes = grid_of(u, v)
    values = field(nodes)[0]
    below = values < -round_off
    numbers = np.arange(len(nodes)).reshape(len(u), len(v))
    cells = np.stack([numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]], -1)
    cells = cells.reshape(-1, 4)
    # Each cell leads from a side that falls below zero to one that rises from it.
    following: dict[tuple[int, int], tuple[int, int]] = {}
    for cell in cells[below[cells].sum(axis=1) % 4 > 0].tolist():
        sides = defaultdict(list)
        for k in range(4):
            a, b = cell[k], cell[(k + 1) % 4]
            if below[a] != below[b]:
                sides[bool(below[b])].append((k, (b, a) if below[b] else (a, b)))
        turn = 1 if values[cell].sum() >= 0 else -1
        for k, side in sides[True]:
            following[side] = min((turn * (j - k) % 4, other) for j, other in sides[False])[1]
    chains = _chain(following)
    if not chains:
        return []
    low, high = np.concatenate(chains).T
    places = _refine(field, nodes[low], nodes[high], values[low], values[high], round_off)
    return np.split(places, np.cumsum([len(chain) for chain in chains])[:-1])


def _chain(following: dict[tuple[int, int], tuple[int, int]]) -> list[list[tuple[int, int]]]:
    chains = []
    for start in [*sorted(set(following) - set(following.values())), *following]:
        chain = [start]
        while chain[-1] in following:
            chain.append(following.pop(chain[-1]))
        if len(chain) > 1:
            chains.append(chain)
    return chains


def _refine(
    field: Field, low: Array, high: Array, under: Array, over: Array, round_off: float
) -> Array:
    """The zero between each pair of nodes; the upper node itself if its value is only round-off."""
    places, open_ = high.copy(), over > round_off
    start, step = low[open_], (high - low)[open_]

    def along(rows: Array, t: Array) -> tuple[Array, Array]:
        values, gradients = field(start[rows] + t[:, None] * step[rows])
        # Where the surface ends, its distance jumps: halving would only close in on the jump.
        return values * (next(budget, None) is not None), dot(gradients, step[rows])

    budget, guess = iter(range(8)), (under / (under - over))[open_]
    roots = find_roots(along, np.zeros_like(guess), np.ones_like(guess), guess, round_off / 100)
    places[open_] = start + roots[:, None] * step
    return places
