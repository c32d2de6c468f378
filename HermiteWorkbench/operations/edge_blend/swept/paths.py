"""The curves that cross a blend at its ends."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import Part

from ....kernel.edge_blend.fit import fit
from ....kernel.edge_blend.sweep import MAX_STEPS, Cap, NoCrossing, meet_cap
from ....kernel.vectors import Array, across, cross, dot, norm, unit
from ....occ.shapes import array, vector
from .layout import ACCURACY, SweptFace, SweptLayout
from .sharp_edges import NEGLIGIBLE

# Newton's method goes well below the accuracy of the fit, which would else chase its round-off.
ROOT_ACCURACY = ACCURACY / 20
# An end curve that needs more grazes the face that cuts it; giving up early keeps searches quick.
MOST_SPANS = 200
# A path that ends this near to a contact, in the profile's parameter, ends on it.
ON_CONTACT = 1e-8

# From x in 0..1 to the parameters (u, t) on each blend that the curve lies on.
Places = Callable[[Array], list[tuple[Array, Array]]]


class SweptEnd(NamedTuple):
    """One end of a blend."""

    blend: SweptFace
    end: int

    @property
    def u(self) -> float:
        """The parameter at the vertex."""
        return self.blend.span[self.end]

    @property
    def inward(self) -> int:
        """The sign of a step from this end into the blend."""
        return 1 - 2 * self.end

    def section(self) -> Array:
        """Gives the poles of the last cross-section."""
        return self.blend.sweep.poles(self.blend.limits[0, self.end, None])[0]


def add_cut(
    layout: SweptLayout, blend_end: SweptEnd, start: float, stop: float, face: int
) -> Array:
    """Ends a part of a blend's width on a face. Returns the curve's two ends."""
    cap = _cap(
        layout.topology.faces[face].Surface,
        blend_end.blend.sweep.spine(np.array([blend_end.u]))[0, 0],
    )

    def places(x: Array) -> list[tuple[Array, Array]]:
        t = start + (stop - start) * x
        return [(meet_cap(blend_end.blend.sweep, blend_end.u, t, cap, ROOT_ACCURACY), t)]

    return add_path(layout, [blend_end], places, face)


def add_path(
    layout: SweptLayout, blend_ends: Sequence[SweptEnd], places: Places, beyond: int
) -> Array:
    """Adds a curve that crosses the first blend from left to right. Returns its two ends."""
    sweep, samples = blend_ends[0].blend.sweep, places(np.linspace(0, 1, 9))
    for (blend, end), (u, t) in zip(blend_ends, samples, strict=True):
        blend.reached[end].extend([u.min(), u.max()])
        for index in 0, -1:
            if abs(t[index] - round(t[index])) < ON_CONTACT:
                blend.limits[round(t[index]), end] = u[index]
    points = sweep.at(*samples[0])[0]
    if (length := float(norm(np.diff(points, axis=0)).sum())) < NEGLIGIBLE * sweep.setback:
        layout.bridge(length)
    else:
        # Between straight blends and planes the curve is a cubic.
        degree = 3 if np.abs(np.diff(points, 4, axis=0)).max() < ROOT_ACCURACY else 7
        (curve,) = fit(
            lambda x: sweep.at(*places(x)[0])[0][:, None],
            np.array([0.0, 1.0]),
            np.zeros(0),
            degree,
            ACCURACY,
            MOST_SPANS,
        )
        layout.add_end(*blend_ends[0], curve, beyond)
    return points[[0, -1]]


def _cap(surface: Part.Plane, near: Array) -> Cap:
    """Any of OpenCASCADE's surfaces, round one of its points.

    Its own projection searches the whole surface, which is slow and can jump to another part.
    """
    if isinstance(surface, Part.Plane):
        origin, normal = array(surface.Position), array(surface.Axis)
        return lambda points: ((points - origin) @ normal, normal)
    start = surface.parameter(vector(near))

    def frame(u: float, v: float) -> list[tuple[float, ...]]:
        vectors = surface.value(u, v), surface.getDN(u, v, 1, 0), surface.getDN(u, v, 0, 1)
        return [tuple(each) for each in vectors]

    def distances(points: Array) -> tuple[Array, Array]:
        places = np.tile(start, (len(points), 1))
        for _ in range(MAX_STEPS):
            frames = np.array([frame(*place) for place in places.tolist()])
            offsets, axes = points - frames[:, 0], frames[:, 1:]
            if not np.isfinite(frames).all():
                break
            slides = axes @ offsets[:, :, None]
            normals = unit(cross(axes[:, 0], axes[:, 1]))
            heights = dot(offsets, normals)
            if (norm(across(offsets, normals)) <= ACCURACY + 0.1 * np.abs(heights)).all():
                return heights, normals
            places += (np.linalg.pinv(axes @ axes.swapaxes(1, 2)) @ slides)[:, :, 0]
        raise NoCrossing

    return distances
