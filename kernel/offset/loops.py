"""Links segments that meet at their ends into loops."""

from collections import defaultdict

import numpy as np

from ..vectors import Array
from .search import clusters
from .segments import Segments

# Turns that differ by less than this, in radians, are alike, and the earlier segment wins.
ALIKE = 1e-9


def nodes_of(segments: Segments, weld: float) -> Array:
    """A row of labels for the starts and one for the stops; equal where they meet."""
    return clusters(segments.points.ravel(), weld).reshape(2, -1)


def loops_of(nodes: Array, tangents: Array, middles: Array, weld: float) -> tuple[Array, Array]:
    """Segments in order of travel, and the number of each one's loop.

    Dead ends and copies are left out. At a fork, a loop takes the sharpest turn to the right.
    Each loop begins with its earliest segment.
    """
    rows = np.flatnonzero(nodes[0] != nodes[1])
    size = int(nodes.max(initial=0)) + 1
    leaving, arriving = (np.bincount(each[rows], minlength=size) for each in nodes)
    if (leaving != arriving).any() or leaving.max() > 1:
        rows = _without_dead_ends(_without_copies(rows, nodes, middles, weld), nodes)
        leaving = np.bincount(nodes[0, rows], minlength=size)
    exits = np.zeros(size, int)
    exits[nodes[0, rows]] = rows
    following = exits[nodes[1]]
    forks = defaultdict(list)
    for row in rows[leaving[nodes[0, rows]] > 1].tolist():
        forks[nodes[0, row]].append(row)
    for row in rows[leaving[nodes[1, rows]] > 1].tolist():
        choices = forks[nodes[1, row]]
        turns = np.angle(tangents[0, choices] / tangents[1, row])
        turns[turns < ALIKE - np.pi] = np.pi
        following[row] = choices[np.argmax(turns <= turns.min() + ALIKE)]

    order: list[int] = []
    counts, steps, walked = [], following.tolist(), [-1] * len(following)
    for first in rows.tolist():
        trail, row = [], first
        while walked[row] < 0:
            walked[row] = first
            trail.append(row)
            row = steps[row]
        if trail and walked[row] == first:
            trail = trail[trail.index(row) :]
            earliest = trail.index(min(trail))
            order += trail[earliest:] + trail[:earliest]
            counts.append(len(trail))
    return np.array(order, int), np.repeat(np.arange(len(counts)), counts)


def _without_copies(rows: Array, nodes: Array, middles: Array, weld: float) -> Array:
    rows = rows[np.lexsort(nodes[:, rows])]
    a, b = rows[:-1], rows[1:]
    copy = (nodes[:, a] == nodes[:, b]).all(axis=0) & (np.abs(middles[a] - middles[b]) <= weld)
    return np.sort(np.concatenate([rows[:1], b[~copy]]))


def _without_dead_ends(rows: Array, nodes: Array) -> Array:
    for _ in range(len(rows)):
        left = np.zeros(nodes.max() + 1, bool)
        left[nodes[0, rows]] = True
        onward = left[nodes[1, rows]]
        if onward.all():
            break
        rows = rows[onward]
    return rows
