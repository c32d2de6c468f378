"""Finds where a surface folds or passes through itself, on a grid of its points."""

import numpy as np

from .dependencies import scipy_module
from .surface import Surface
from .vectors import Array, cross, dot, norm, unit

# Samples in each span of u, and across v. A turn of 90° between two neighbours counts as a fold.
SAMPLES_PER_SPAN, SAMPLES_ACROSS = 4, 41
# A segment that meets a triangle's plane at a smaller sine lies in it, and does not pierce it.
GRAZING = 1e-6
# A segment that misses a triangle by this fraction hits it, so none slips between two.
ON_EDGE = 1e-9


def has_fold(surface: Surface) -> bool:
    """Whether the normal vanishes or turns round anywhere on the untrimmed surface."""
    knots = surface.u.knots
    steps = np.linspace(0, len(knots) - 1, max(SAMPLES_PER_SPAN * (len(knots) - 1), 24) + 1)
    u = np.interp(steps, np.arange(len(knots)), knots)
    _, du, dv = surface.grid(u, surface.v.even_parameters(SAMPLES_ACROSS))[:3]
    normals = unit(cross(du, dv))
    along, across = dot(normals[1:], normals[:-1]), dot(normals[:, 1:], normals[:, :-1])
    return not min(along.min(), across.min()) > 0


def crosses_itself(points: Array, closed: bool) -> bool:
    """Whether two cells of a grid (n, m, 3) that are not neighbours pierce each other.

    If `closed`, the last of the n rows repeats the first.
    """
    cells = np.stack([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], 2)
    rows, columns = cells.shape[:2]
    cells = cells.reshape(-1, 4, 3)
    low, high = cells.min(1), cells.max(1)
    tree = scipy_module("spatial").cKDTree((low + high) / 2)
    a, b = tree.query_pairs(float((high - low).max()), p=np.inf, output_type="ndarray").T
    apart = np.abs(a // columns - b // columns)
    if closed:
        apart = np.minimum(apart, rows - apart)
    distant = (apart > 1) | (np.abs(a % columns - b % columns) > 1)
    a, b = a[distant], b[distant]
    overlap = ((low[a] <= high[b]) & (low[b] <= high[a])).all(1)
    first, second = cells[np.r_[a[overlap], b[overlap]]], cells[np.r_[b[overlap], a[overlap]]]
    return any(_pierces(first, second[:, corners]) for corners in ([0, 1, 2], [0, 2, 3]))


def _pierces(polygons: Array, triangles: Array) -> bool:
    """Whether a side of any polygon passes through its triangle (Möller and Trumbore, 1997)."""
    sides = np.roll(polygons, -1, 1) - polygons
    starts = polygons - triangles[:, :1]
    first, second = triangles[:, 1:2] - triangles[:, :1], triangles[:, 2:] - triangles[:, :1]
    normals, moments = cross(first, second), cross(starts, sides)
    volumes = -dot(sides, normals)
    steep = np.abs(volumes) > GRAZING * norm(sides) * norm(normals)
    a, b, t = (
        value[steep] / volumes[steep]
        for value in (dot(second, moments), -dot(first, moments), dot(starts, normals))
    )
    return bool((np.min([a, b, 1 - a - b, t, 1 - t], axis=0) >= -ON_EDGE).any())


def loop_crosses_itself(loop: Array) -> bool:
    """Whether a closed polygon of points (n, 2) does."""
    corners = loop @ [1, 1j]
    sides = np.roll(corners, -1) - corners
    heights = ((corners - corners[:, None]) * sides[:, None].conj()).imag
    heights[np.abs(heights) < GRAZING * np.abs(sides[:, None]) ** 2] = 0
    straddles = heights * np.roll(heights, -1, 1) < 0
    return bool((straddles & straddles.T).any())


def encloses(loop: Array, places: Array) -> Array:
    """Tells which of the places (m, 2) lie inside a closed polygon (n, 2)."""
    spokes = loop @ [1, 1j] - (places @ [1, 1j])[:, None]
    return np.abs(np.angle(np.roll(spokes, -1, 1) * spokes.conj()).sum(1)) > np.pi
