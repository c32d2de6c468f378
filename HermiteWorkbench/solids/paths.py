"""The curves that cross a band at its ends."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import Part

from ..kernel.edge_blend.fit import fit
from ..kernel.edge_blend.sweep import meet_wall
from ..kernel.vectors import Array, dot, norm
from ..shapes import array, vector
from .layout import ACCURACY, Band, Layout

# A kink or a step below this share of the setback is left to the tolerance. Less would give
# mitres between nearly equal surfaces, and edges too short to use.
NEGLIGIBLE = 1e-4
# Newton's method goes well below the accuracy of the fit, which would else chase its noise.
ROOT_ACCURACY = ACCURACY / 20

# From x in 0..1 to the parameters (u, t) on each band that the curve lies on.
Places = Callable[[Array], list[tuple[Array, Array]]]


class Tip(NamedTuple):
    """One end of a band."""

    band: Band
    end: int

    @property
    def u(self) -> float:
        return self.band.span[self.end]

    @property
    def inward(self) -> int:
        """The sign of a step from this end into the band."""
        return 1 - 2 * self.end

    def section(self) -> Array:
        return self.band.sweep.poles(self.band.limits[0, self.end, None])[0]


def add_cut(layout: Layout, tip: Tip, start: float, stop: float, face: int) -> Array:
    """Ends a part of a band's width on a face. Returns the curve's two ends."""
    wall = partial(_distances, layout.topology.faces[face].Surface)

    def places(x: Array) -> list[tuple[Array, Array]]:
        t = start + (stop - start) * x
        return [(meet_wall(tip.band.sweep, tip.u, t, wall, ROOT_ACCURACY), t)]

    return add_path(layout, [tip], places, face)


def add_path(layout: Layout, tips: Sequence[Tip], places: Places, beyond: int) -> Array:
    """Adds a curve that crosses the first tip's band from left to right. Returns its two ends."""
    sweep, samples = tips[0].band.sweep, places(np.linspace(0, 1, 9))
    for (band, end), (u, t) in zip(tips, samples, strict=True):
        band.reached[end].extend([u.min(), u.max()])
        for index in 0, -1:
            if abs(t[index] - round(t[index])) < 1e-8:
                band.limits[round(t[index]), end] = u[index]
    points = sweep.at(*samples[0])[0]
    if (length := float(norm(np.diff(points, axis=0)).sum())) < NEGLIGIBLE * sweep.setback:
        layout.bridge(length)
    else:
        # Between straight bands and planes the curve is a cubic.
        degree = 3 if np.abs(np.diff(points, 4, axis=0)).max() < ROOT_ACCURACY else 7
        (curve,) = fit(
            lambda x: sweep.at(*places(x)[0])[0][:, None],
            np.array([0.0, 1.0]),
            np.zeros(0),
            degree,
            ACCURACY,
        )
        layout.add_end(*tips[0], curve, beyond)
    return points[[0, -1]]


def _distances(surface: Part.Plane, points: Array) -> tuple[Array, Array]:
    """A `Wall` for any of OpenCASCADE's surfaces."""
    if isinstance(surface, Part.Plane):
        feet, normals = array(surface.Position), array(surface.Axis)
    else:
        places = [surface.parameter(vector(point)) for point in points]
        feet = np.array([tuple(surface.value(*place)) for place in places])
        normals = np.array([tuple(surface.normal(*place)) for place in places])
    return dot(points - feet, normals), normals
