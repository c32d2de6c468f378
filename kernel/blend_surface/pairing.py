"""Decides which place on one boundary is joined to which on the other, so that nothing twists."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..dependencies import scipy_module
from ..surface_boundary import SmoothField, SurfaceBoundary, midpoint_rule
from ..vectors import Array, dot, norm, unit

# Sections on which a pairing is judged, which is also the number of shifts tried round a loop.
TRIALS = 48
# Twist is judged on boundaries blurred over this fraction of their length, so corners do not jar.
BLUR = 1 / 24
# What the sections' squared length, over its mean, counts beside their twist. It decides where
# twist cannot, as between edges that lie square to each other.
LENGTH_WEIGHT = 0.5
# Joints are paired if nearer than this fraction of the edges beside them. More spares narrow
# faces; less keeps the sections straighter.
SNAP = 0.35
# Chains of equally many edges are paired edge by edge if no joint is further off than this fraction
# of the length. It admits rectangles of 1 : 1 and 1 : 3, but no turn by half a side.
ALIKE = 0.1
# The vertex of a smooth loop is no joint. It is paired with a vertex on the other side only within
# this fraction of the length, which spares a tiny edge and is too little to see.
SEAM_SNAP = 1e-4
# The shift is found this finely, so that symmetric sides give a surface without twist.
SHIFT_ACCURACY = 1e-9


class Pairing(NamedTuple):
    """`places(u)` gives the joined places on both boundaries, (n, 2).

    The surface is cut into faces at `breaks`, which span one unit of u. It is `periodic` if both
    boundaries are loops without joints.
    """

    places: Callable[[Array], Array]
    breaks: Array
    periodic: bool


def pair_boundaries(
    start: SurfaceBoundary, end: SurfaceBoundary, tangent: tuple[bool, bool]
) -> tuple[bool, Pairing]:
    """Whether `end` must be reversed, and the pairing with it after that.

    Places are paired in proportion to length. `tangent` tells which sides follow their faces.
    """
    nodes, weights = midpoint_rule(start.breaks, TRIALS)
    first, second = _outline(start, tangent[0])(nodes), _outline(end, tangent[1])
    grid = np.arange(TRIALS) / TRIALS
    scale = (norm(first[:, None, :3] - second(grid)[:, :3]) ** 2).mean()

    def cost(shift: float, sense: int) -> float:
        places = nodes + shift
        other = second(places if sense > 0 else 1 - places)
        chords = other[:, :3] - first[:, :3]
        twists = _carry(first, unit(chords)) - sense * _carry(other, -unit(chords))
        return float(weights @ (dot(twists, twists) + LENGTH_WEIGHT * dot(chords, chords) / scale))

    shifts = grid[::2].tolist() if start.closed else [0.0]
    _, shift, sense = min((cost(s, sense), s, sense) for s in shifts for sense in (1, -1))
    if start.closed:
        shift += scipy_module("optimize").fminbound(
            lambda step: cost(shift + step, sense), -grid[2], grid[2], xtol=SHIFT_ACCURACY
        )
    return sense < 0, _through_joints(start, end if sense > 0 else end.reversed(), shift)


def _outline(boundary: SurfaceBoundary, tangent: bool) -> SmoothField:
    """Points, tangents and the directions of leaving, side by side; the last are zero if free."""
    nodes, weights = midpoint_rule(boundary.breaks, 2 * TRIALS)
    found = boundary.at(nodes)
    values = np.c_[found.face.points, found.tangents, tangent * found.conormals]
    return SmoothField(nodes, weights, values, BLUR, boundary.closed)


def _carry(outline: Array, chords: Array) -> Array:
    """The boundary's tangents, turned as the sections turn from leaving it to their chords."""
    tangents, leaving = outline[:, 3:6], unit(outline[:, 6:])
    middle = unit(leaving + chords) * norm(leaving)[:, None]
    return tangents - 2 * dot(tangents, middle)[:, None] * middle


def _through_joints(start: SurfaceBoundary, end: SurfaceBoundary, shift: float) -> Pairing:
    """Bends the pairing s ↦ s + shift so that joints which nearly face each other do."""
    own, other = (np.array([place for place, _ in each.joints]) for each in (start, end))
    if start.closed and not (len(own) and len(other)):
        misses = ((end.breaks - shift - start.breaks[:, None] + 0.5) % 1 - 0.5).ravel()
        miss = misses[np.abs(misses).argmin()]
        shift += miss if abs(miss) < SEAM_SNAP else 0
    if start.closed and not len(own) + len(other):
        return Pairing(lambda u: np.c_[u, u + shift], np.array([0.0, 1.0]), True)
    offsets = other - shift - own[:, None]
    if start.closed:
        offsets = (offsets + 0.5) % 1 - 0.5
    snapped = _snap(np.abs(offsets), _room(start, own), _room(end, other), start.closed)
    anchors = [(own[i], own[i] + offsets[i, j] + shift) for i, j in snapped]
    if start.closed:
        known = _repeat(np.array(anchors or [(0.0, shift)]))
    else:
        known = np.array([(0.0, 0.0), *anchors, (1.0, 1.0)])
    pairs = anchors if start.closed else known.tolist()
    pairs += [(s, np.interp(s, *known.T)) for s in np.delete(own, [i for i, _ in snapped])]
    pairs += [(np.interp(s, *known.T[::-1]), s) for s in np.delete(other, [j for _, j in snapped])]
    table = np.array(pairs)
    if start.closed:
        table -= np.floor(table[:, :1])
    table = table[np.argsort(table[:, 0])]
    breaks = table.mean(1)
    if start.closed:
        breaks, table = np.r_[breaks, breaks[0] + 1], _repeat(table)
    places = scipy_module("interpolate").PchipInterpolator(table.mean(1), table)
    return Pairing(places, breaks, False)


def _repeat(pairs: Array) -> Array:
    """Pairs of places on two loops, with the turns before and after."""
    return np.concatenate([pairs + turn for turn in range(-2, 3)])


def _room(boundary: SurfaceBoundary, joints: Array) -> Array:
    """The shorter of the two edges at each joint, as a fraction of the boundary."""
    lengths, after = np.diff(boundary.breaks), boundary.edge_numbers(joints)
    return np.minimum(lengths[after - 1], lengths[after])


def _snap(
    distances: Array, own_room: Array, other_room: Array, closed: bool
) -> list[tuple[int, int]]:
    """The joints to pair: all in turn if the chains are alike, else those that are very near."""
    if not distances.size:
        return []
    count, rows = len(distances), np.arange(len(distances))
    if distances.shape == (count, count):
        turns = (rows + rows[: count if closed else 1, None]) % count
        best = turns[(distances[rows, turns] ** 2).sum(1).argmin()]
        if distances[rows, best].max() < ALIKE:
            return list(enumerate(best.tolist()))
    return [
        (i, j)
        for i, j in enumerate(distances.argmin(1).tolist())
        if distances[i, j] < SNAP * min(own_room[i], other_room[j])
    ]
