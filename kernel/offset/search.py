"""Searches on many things at once: neighbours, roots and groups."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..dependencies import scipy_module
from ..errors import HermiteError
from ..vectors import TINIEST, Array

# Up to this many pairs, comparing all is quicker than building trees.
FEW_PAIRS = 12_000
# Pairs handled at once; more would save little time, and cost memory.
BATCH = 400_000
MAX_PAIRS = 60_000_000
# Discs whose radii differ by more than this factor are searched separately.
SIZE_CLASS = 4.0
# Keeps a majority of mere points from making the size classes many.
LEAST_USUAL_SIZE = 1e-6


class Unresolved(HermiteError):
    """Rounding has decided a close call inconsistently; slightly different data may succeed."""

    def __init__(self, point: complex) -> None:
        super().__init__("The offset could not be verified.")
        self.point = point


def tree_of(points: Array) -> Any:
    """Builds a k-d tree of complex points."""
    return scipy_module("spatial").cKDTree(plain(points), balanced_tree=False)


def plain(points: Array) -> Array:
    """Turns complex points into rows of x and y."""
    return np.ascontiguousarray(points, complex).view(float).reshape(-1, 2)


def ragged(counts: Array) -> tuple[Array, Array]:
    """Gives each member's group and its place in it, for groups of these sizes laid end to end."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def changes(labels: Array) -> Array:
    """Whether each label differs from the one before it."""
    found = np.ones(len(labels), bool)
    found[1:] = labels[1:] != labels[:-1]
    return found


def lasts(first: Array) -> Array:
    """Tells which members end a group, given which begin one."""
    return np.concatenate([first[1:], first[:1]])


def successors(labels: Array) -> Array:
    """The next member of each one's group, and the first after the last."""
    first = changes(labels)
    following = np.arange(1, len(labels) + 1)
    following[lasts(first)] = np.flatnonzero(first)
    return following


def overlapping(
    centres: Array, radii: Array, others: Array, other_radii: Array
) -> Iterator[tuple[Array, Array]]:
    """The pairs of a disc and another disc that overlap, in batches."""
    if len(centres) * len(others) <= FEW_PAIRS:
        gaps = centres[:, None] - others
        a, b = np.nonzero(gaps.real**2 + gaps.imag**2 <= (radii[:, None] + other_radii) ** 2)
        yield a, b
        return
    found: list[tuple[Array, Array]] = []
    held = total = 0
    for a, b in _candidates(centres, radii, others, other_radii):
        near = np.abs(centres[a] - others[b]) <= radii[a] + other_radii[b]
        found.append((a[near], b[near]))
        held, total = held + len(found[-1][0]), total + len(a)
        if total > MAX_PAIRS:
            raise HermiteError("Too many edges lie near one another. Offset fewer at a time.")
        if held > BATCH:
            yield np.concatenate([a for a, _ in found]), np.concatenate([b for _, b in found])
            found, held = [], 0
    if found:
        yield np.concatenate([a for a, _ in found]), np.concatenate([b for _, b in found])


def _candidates(
    centres: Array, radii: Array, others: Array, other_radii: Array
) -> Iterator[tuple[Array, Array]]:
    targets = [(rows, tree_of(others[rows])) for rows in _size_classes(other_radii)]
    for members in _size_classes(radii):
        step = max(256, 8 * BATCH // len(others))
        for rows in (members[k : k + step] for k in range(0, len(members), step)):
            tree = tree_of(centres[rows])
            for columns, target in targets:
                radius = radii[rows].max() + other_radii[columns].max()
                pairs = tree.sparse_distance_matrix(target, radius, output_type="ndarray")
                yield rows[pairs["i"]], columns[pairs["j"]]


def _size_classes(radii: Array) -> list[Array]:
    usual = 2 * radii.mean()
    if radii.max() <= SIZE_CLASS * usual and len(radii) < 1000:
        return [np.arange(len(radii))]
    usual = max(2 * np.median(radii), LEAST_USUAL_SIZE * usual, TINIEST)
    classes = np.ceil(np.log(np.maximum(radii / usual, 1)) / np.log(SIZE_CLASS))
    return [np.flatnonzero(classes == each) for each in np.unique(classes)]


def clusters(points: Array, tolerance: float) -> Array:
    """Labels each point with the first that it is linked to by steps within the tolerance."""
    a, b = tree_of(points).query_pairs(tolerance, output_type="ndarray").T
    if not len(a):
        return np.arange(len(points))
    order = np.argsort(a, kind="stable")
    rows = np.searchsorted(a[order], np.arange(len(points) + 1))
    graph = scipy_module("sparse").csr_matrix(
        (np.ones(len(a)), b[order], rows), shape=(len(points), len(points))
    )
    groups = scipy_module("sparse.csgraph").connected_components(graph, directed=False)[1]
    return np.asarray(np.unique(groups, return_index=True)[1][groups])
