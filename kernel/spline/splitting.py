"""Adds the joints that a blend method needs where a tangent is far from its chord.

The pieces are those of `coh_pieces` and `circular_pieces`. On noisy points most pieces need
joints, so all are placed at once.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..circular import MAX_SPLITS, NO_ARC, farin_pieces
from ..coh_chart import choose_joints
from ..end import End
from ..errors import HermiteError
from ..ogh import ogh_factors
from ..plane import PARALLEL, chord_angles, chord_plane
from ..vectors import Array, across, angle_between, cross, dot, norm, unit

# With both tangents within this of the chord, a blend is one cubic.
PLAIN_OGH, PLAIN_CIRCULAR = np.pi / 4, np.pi / 2 + PARALLEL


class _Wide(NamedTuple):
    """Some pieces by their `numbers`, each with its `chord_plane` and `chord_angles`."""

    numbers: Array
    x_axes: Array
    y_axes: Array
    theta: Array
    phi: Array

    def vectors(self, flat: Array) -> Array:
        return flat.real[:, None] * self.x_axes + flat.imag[:, None] * self.y_axes

    def with_joints(
        self, points: Array, tangents: Array, places: Array, angles: Array
    ) -> tuple[Array, Array]:
        """Inserts a point and tangent for each row. Among `places` the chord runs from 0 to 1."""
        starts, after = points[self.numbers], self.numbers + 1
        joints = starts + self.vectors(places * norm(points[after] - starts))
        headings = self.vectors(np.exp(1j * angles))
        return np.insert(points, after, joints, 0), np.insert(tangents, after, headings, 0)


def composite_ogh(points: Array, tangents: Array, normal: Array | None) -> Array:
    """Builds one to three cubics from each point to the next, as poles of shape (pieces, 4, 3)."""
    wide = _wide_pieces(points, tangents, PLAIN_OGH, normal)
    charts = [choose_joints(*each) for each in np.degrees([wide.theta, wide.phi]).T.tolist()]
    counts = [len(chart.points) for chart in charts]
    joints = _Wide(*(np.repeat(each, counts, axis=0) for each in wide))
    normals = np.zeros_like(points[1:])
    normals[joints.numbers] = cross(joints.x_axes, joints.y_axes)
    normals = np.insert(normals, joints.numbers, normals[joints.numbers], 0)
    places = np.array([place for chart in charts for place in chart.points])
    angles = np.radians([angle for chart in charts for angle in chart.angles])
    points, tangents = joints.with_joints(points, tangents, places, angles)

    # Handles are sized in a composite's plane, onto which the curve then projects without a loop.
    first, last = tangents[:-1], tangents[1:]
    factors = ogh_factors(np.diff(points, axis=0), across(first, normals), across(last, normals))
    leaving, arriving = np.array(factors)[..., None] * (first, last) / 3
    return np.stack([points[:-1], points[:-1] + leaving, points[1:] - arriving, points[1:]], axis=1)


def composite_circular(
    points: Array, tangents: Array, normal: Array | None, name: Callable[[int], str]
) -> tuple[Array, Array]:
    """Poles and weights of one rational cubic from each point to the next, or of a biarc."""
    owners = np.arange(len(points) - 1)
    for splits in range(MAX_SPLITS + 1):
        wide = _wide_pieces(points, tangents, PLAIN_CIRCULAR, normal)
        if not len(wide.numbers):
            break
        backward = np.minimum(np.abs(wide.theta), np.abs(wide.phi)) > np.pi - NO_ARC
        for index in owners[wide.numbers[backward | (splits == MAX_SPLITS)]][:1]:
            raise HermiteError(
                f"The tangents at {name(index)} and the next point both run straight backwards, "
                "and no circular arcs join them. Turn one of them, or use another method."
            )
        places = (1 + 1j * np.tan((wide.theta - wide.phi) / 4)) / 2
        points, tangents = wide.with_joints(points, tangents, places, -(wide.theta + wide.phi) / 2)
        owners = np.insert(owners, wide.numbers, owners[wide.numbers])
    return farin_pieces(points, tangents)


def _wide_pieces(points: Array, tangents: Array, plain: float, normal: Array | None) -> _Wide:
    """The pieces with a tangent further than `plain` from the chord."""
    chords, ends = unit(np.diff(points, axis=0)), np.array([tangents[:-1], tangents[1:]])
    widest = angle_between(ends, chords).max(axis=0)
    numbers = np.flatnonzero(widest > plain)
    x_axes, ends = chords[numbers], ends[:, numbers]
    first, last = across(ends, x_axes)
    y_axes = unit(first + np.where(dot(first, last) >= 0, 1, -1)[:, None] * last)
    angles = np.arctan2(dot(ends, y_axes), dot(ends, x_axes))
    # A half turn has no side of its own; the blends' rules give it one.
    for row in np.flatnonzero(widest[numbers] > np.pi - 2 * PARALLEL):
        start, end = (End(points[k], tangents[k], normal=normal) for k in numbers[row] + [0, 1])
        plane = chord_plane(start, end)
        y_axes[row], angles[:, row] = plane.y_axis, chord_angles(plane, start, end)
    return _Wide(numbers, x_axes, y_axes, *angles)
