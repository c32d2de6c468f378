"""Finds what lies in the area that a blend cuts off a corner."""

from collections.abc import Sequence

import numpy as np

from ..dependencies import scipy_module
from ..vectors import CONFUSION, Array, cross, dot, norm, unit

# Points nearer to the area's border than this share of its size are outside.
MARGIN = 1e-6
# Corners tested in one step; more would need much memory where an outline is dense.
BATCH = 256


def crowded_cubic(poles: Array, points: Array) -> int | None:
    """The first of the corner cubics, of shape (n, 4, 3), that cuts off one of the points."""
    corners, legs = poles[:, 1], poles[:, [0, 3]] - poles[:, 1:2]
    normals = cross(legs[:, 0], legs[:, 1])
    duals = np.stack([cross(legs[:, 1], normals), cross(normals, legs[:, 0])], axis=1)
    duals /= dot(normals, normals)[:, None, None]
    tree = scipy_module("spatial").cKDTree(points)
    reaches = norm(legs).max(axis=1)
    for first in range(0, len(poles), BATCH):
        batch = slice(first, first + BATCH)
        near = tree.query_ball_point(corners[batch], reaches[batch])
        owners = first + np.repeat(np.arange(len(near)), [len(found) for found in near])
        offsets = points[np.concatenate(near).astype(int)] - corners[owners]
        # In the coordinates of its legs the cubic is ((1 - t)³, t³).
        shares = dot(duals[owners], offsets[:, None])
        inside = (shares > MARGIN).all(axis=1) & (np.cbrt(shares).sum(axis=1) < 1 - MARGIN)
        inside &= np.abs(dot(offsets, unit(normals)[owners])) <= 10 * CONFUSION
        if inside.any():
            return int(owners[inside.argmax()])
    return None


def crowded_outline(borders: Sequence[Array], points: Array) -> int | None:
    """The first flat closed polygon that holds a point farther inside than its chords may err."""
    tree = scipy_module("spatial").cKDTree(points)
    for number, border in enumerate(borders):
        centre = border.mean(axis=0)
        near = points[tree.query_ball_point(centre, norm(border - centre).max())]
        steps = np.roll(border, -1, axis=0) - border
        normal = unit(cross(border - centre, steps).sum(axis=0))
        near = near[np.abs((near - centre) @ normal) <= 10 * CONFUSION]
        for first in range(0, len(near), BATCH):
            rays = border - near[first : first + BATCH, None]
            winding = np.arctan2(cross(rays, steps) @ normal, dot(rays, rays + steps)).sum(axis=1)
            is_clear = norm(rays).min(axis=1) > norm(steps).max()
            if (is_clear & (np.abs(winding) > np.pi)).any():
                return number
    return None


def crossed_line(lines: Sequence[Array], tested: Sequence[int]) -> int | None:
    """The first of the `tested` polylines, which are flat blends, that another line crosses."""
    lows, highs = (np.array([bound(line, axis=0) for line in lines]) for bound in (np.min, np.max))
    for number, index in enumerate(tested):
        # Its end segments are left out, as its neighbours touch them.
        blend = lines[index][1:-1] - lines[index][0]
        areas = cross(blend[:-1], blend[1:])
        normal = unit(areas[norm(areas).argmax()])
        near = ((lows <= highs[index] + CONFUSION) & (highs >= lows[index] - CONFUSION)).all(axis=1)
        near[index] = False
        for other in np.flatnonzero(near):
            line = lines[other] - lines[index][0]
            is_flat = np.abs(line @ normal) <= 10 * CONFUSION
            crossings = _straddles(blend, line, normal) & _straddles(line, blend, normal).T
            if (crossings & is_flat[:-1] & is_flat[1:]).any():
                return number
    return None


def _straddles(line: Array, other: Array, normal: Array) -> Array:
    """For each segment of `line`, which segments of `other` have an end on either side of it."""
    sideways = unit(cross(np.diff(line, axis=0), normal))
    offsets = sideways @ other.T - dot(sideways, line[:-1])[:, None]
    sides = np.sign(offsets) * (np.abs(offsets) > CONFUSION)
    return np.asarray(sides[:, :-1] * sides[:, 1:] < 0)
