"""Finds the corner blends that cut off, or cross, another part of an outline."""

from collections.abc import Sequence

import numpy as np

from .bezier import bernstein, hodograph
from .dependencies import scipy_module
from .vectors import CONFUSION, TINIEST, Array, cross, dot, norm, unit

# Points nearer to the area's boundary than this fraction of its size are outside.
MARGIN = 1e-6
# Corners tested in one step; more would need much memory where an outline is dense.
BATCH = 256
# Anything farther from a corner's plane, in millimetres, passes above or below it.
FLAT = 10 * CONFUSION
# Where a blend is replaced by its tangents, which leave out 3e-4 of its size at most.
_TANGENTS = np.linspace(0, 1, 35)[1:-1]


class Obstacles:
    """Line segments from `starts` to `stops`; `owners` are their corners, or -1."""

    def __init__(self, starts: Array, stops: Array, owners: Array) -> None:
        self.starts, self.stops, self.owners = starts, stops, owners
        self._lows, self._highs = (
            each(starts, stops).T.copy() for each in (np.minimum, np.maximum)
        )

    def cut_off(self, tips: Array, poles: Array) -> Array:
        """Tells which convex blends between two lines cut off a point. `tips` are their corners.

        A segment cannot enter such an area and leave it again without crossing one of the lines.
        """
        if not len(poles):
            return np.zeros(0, bool)
        ends = np.vstack([self.starts, self.stops])
        tree = scipy_module("spatial").cKDTree(ends, balanced_tree=False)
        legs = poles[:, [0, -1]] - tips[:, None]
        normals = cross(legs[:, 0], legs[:, 1])
        duals = np.stack([cross(legs[:, 1], normals), cross(normals, legs[:, 0])], axis=1)
        duals /= dot(normals, normals)[:, None, None]
        found, degree = np.zeros(len(poles), bool), poles.shape[1] - 1
        for first in range(0, len(poles), BATCH):
            batch = slice(first, first + BATCH)
            near = tree.query_ball_point(tips[batch], norm(legs[batch]).max(axis=1))
            rows = first + np.repeat(np.arange(len(near)), [len(each) for each in near])
            offsets = ends[np.concatenate(near).astype(int)] - tips[rows]
            # In the coordinates of its legs, a blend runs from 1 to i, and the corner is 0.
            places = dot(duals[rows], offsets[:, None])
            inside = (places > MARGIN).all(axis=1) & (places.sum(axis=1) < 1)
            inside &= np.abs(dot(offsets, unit(normals[rows]))) <= FLAT
            blends, own = np.unique(rows[inside], return_inverse=True)
            local = poles[blends] - tips[blends, None]
            flat = local @ (duals[blends, 0] + 1j * duals[blends, 1])[..., None]
            points = (bernstein(degree, _TANGENTS) @ flat)[..., 0]
            tangents = (bernstein(degree - 1, _TANGENTS) @ hodograph(flat))[..., 0]
            rays = (places[inside] @ [1, 1j])[:, None] - points[own]
            depth = (rays * (tangents.conj() / np.abs(tangents))[own]).imag.max(axis=1, initial=0)
            found[blends[own[depth > MARGIN]]] = True
        # In an area too thin to hold anything, rounding would pass for depth.
        return np.asarray(found & (norm(normals) > FLAT * norm(legs).max(axis=1)))

    def meet(self, owner: int, boundaries: Sequence[Array]) -> bool:
        """Tells whether anything lies in, or crosses into, the area that one flat blend cuts off.

        `boundaries` are polylines: the side before, the blend, the side after; sides from the tip.
        """
        polygon = np.vstack([boundaries[0], boundaries[1], boundaries[2][::-1], boundaries[0][:1]])
        low, high = polygon.min(axis=0) - CONFUSION, polygon.max(axis=0) + CONFUSION
        boxed = (self._lows <= high[:, None]) & (self._highs >= low[:, None])
        near = np.flatnonzero(boxed[0] & boxed[1] & boxed[2])
        near = near[self.owners[near] != owner]
        origin = polygon[0]
        blend = boundaries[1] - boundaries[1][0]
        areas = np.vstack([cross(blend[:-1], blend[1:]), cross(blend, origin - boundaries[1][0])])
        normal = unit(areas[norm(areas).argmax()])
        ends = np.array([self.starts[near], self.stops[near]]) - origin
        ends = ends[:, (np.abs(ends @ normal) <= FLAT).all(axis=0)]
        along = unit(blend[-1])
        axes = along + 1j * cross(normal, along)
        outline, segments = (polygon - origin) @ axes, ends @ axes
        # The blend's end segments are left out, as its neighbours touch them.
        inner = (boundaries[1][1:-1] - origin) @ axes
        own = np.array([inner[:-1], inner[1:]])
        crosses = (_straddles(own, segments) & _straddles(segments, own).T).any()
        return bool(crosses or _encloses(outline, segments.ravel()))


def _straddles(segments: Array, others: Array) -> Array:
    """For each of the complex segments, which others have an end on either side of its line."""
    steps = segments[1] - segments[0]
    turned = (steps.conj() / np.maximum(np.abs(steps), TINIEST))[:, None]
    first, last = ((others[:, None] - segments[0][:, None]) * turned).imag
    return np.asarray((first * last < 0) & (np.minimum(np.abs(first), np.abs(last)) > CONFUSION))


def _encloses(polygon: Array, points: Array) -> bool:
    """Whether a complex polygon holds a point farther inside than its chords may err."""
    longest = np.abs(np.diff(polygon)).max()
    for first in range(0, len(points), BATCH):
        rays = polygon - points[first : first + BATCH, None]
        # The polygon is closed. A point is inside if it crosses the ray to its right an odd
        # number of times.
        rows, columns = np.nonzero(np.diff(rays.imag > 0, axis=1))
        start, stop = rays[rows, columns], rays[rows, columns + 1]
        is_right = (start.conj() * stop).imag * (stop.imag - start.imag) > 0
        inside = np.bincount(rows, is_right, len(rays)) % 2 == 1
        if (np.abs(rays[inside]).min(axis=1) > longest).any():
            return True
    return False
