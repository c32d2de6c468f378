"""Closes a boundary with one patch, or, where none can meet it, with a collar round a patch.

One smooth surface cannot follow neighbours that meet at an angle or with a jump in curvature, as
the walls of a rounded box do. A blend surface can, having a face for each of them.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from .blend_surface import BlendStrips, Rim, blend_boundaries
from .blend_surface.departure import has_blind_corner
from .errors import HermiteError
from .patch import Patch, fit_patch
from .surface import Surface, SurfacePoints, interpolate_sections
from .surface_boundary import (
    BoundaryEdge,
    BoundaryPoints,
    SmoothField,
    SurfaceBoundary,
    midpoint_rule,
)
from .surface_folds import encloses, loop_crosses_itself
from .surface_match import LIMITS, Mismatch
from .vectors import Array, angle_between, dot, norm, unit

BULGE_RANGE = (0.2, 4.0)
# The patch within a collar needs only the hole's general form, so it gets few spans and wide
# limits, with the gap as a fraction of the hole's radius. Tighter ones make it ripple.
ROUGH_SPANS, ROUGH_LIMITS = 11, Mismatch(0.03, 0.3, 5.0)
# The collar's width, as a fraction of the hole's 2 · area / perimeter: the radius, if it is round.
COLLAR_WIDTH = 0.3
# The collar's inner edge is blurred over this many of its widths, to round the hole's corners.
COLLAR_BLUR = 1.2
# It is also blurred over at least this fraction of its length. Less costs time and poles.
LEAST_BLUR = 1 / 128
# A scaled loop is preferred if it leaves the collar this fraction of its mean width everywhere.
EVEN_COLLAR = 0.6
# Gauss-Newton steps from the chart's guess to the parameters of a point on the rough patch.
INVERSION_STEPS = 8
# The step, in millimetres, by which a tangent is carried into the chart.
DIFFERENCE_STEP = 1e-6


class Filling(NamedTuple):
    """A patch that reaches the boundary, or else the inner edge of `collar`."""

    patch: Patch
    collar: BlendStrips | None

    @property
    def mismatch(self) -> Mismatch:
        """The worst values along the boundary."""
        return self.patch.mismatch if self.collar is None else self.collar.mismatches[0]

    def parameters(self, points: Array) -> Array:
        """The (u, v) of points on the patch's trimming loop."""
        steps = 0 if self.collar is None else INVERSION_STEPS
        return self.patch.surface.parameters(points, self.patch.chart.project(points), steps)


def fill_boundary(boundary: SurfaceBoundary, order: int, bulge: float = 1.0) -> Filling:
    """Closes a closed boundary with continuity G`order`. `bulge` scales the height of a cap."""
    sides = [partial(_face_along, edge) for edge in boundary.edges]
    fit = partial(fit_patch, sides, continuity=order, bulge=bulge)
    radius = boundary.lengths.sum() / (2 * math.pi)
    if order and has_blind_corner(boundary, radius):
        raise HermiteError(
            "Two faces meet at a sharp edge that does not point into the hole, so no surface "
            "is tangent to both. Use G0, or close the hole in parts with Blend Surface."
        )
    patch = None
    if all(_is_smooth(joint.face, order, radius) for _, joint in boundary.joints):
        # Straining for limits that it cannot meet may fold a patch. Other errors recur below.
        with suppress(HermiteError):
            patch = fit(width=2 * radius)
    if patch is not None and patch.excess <= 1:
        return Filling(patch, None)
    limits = ROUGH_LIMITS._replace(gap=ROUGH_LIMITS.gap * radius)
    rough = fit(limits=limits, least_spans=ROUGH_SPANS, most_spans=ROUGH_SPANS)
    for inner in _inner_loops(boundary, rough):
        with suppress(HermiteError):
            return Filling(rough, blend_boundaries(Rim(boundary, order), Rim(inner)))
    if order == 2 and boundary.has_tangent_faces:
        # A jump in curvature does less harm than a gap or an angle.
        with suppress(HermiteError):
            tangent = fit(width=2 * radius, limits=LIMITS._replace(jump=ROUGH_LIMITS.jump))
            if tangent.excess <= 1:
                return Filling(tangent, None)
    if patch is not None and patch.mismatch.gap <= 10 * LIMITS.gap:
        return Filling(patch, None)
    remedy = "Lower the continuity, or round" if order else "Round"
    raise HermiteError(
        f"No surface without a fold meets these edges. {remedy} the corners of the hole."
    )


def _is_smooth(faces: SurfacePoints, order: int, radius: float) -> bool:
    """Whether one surface could meet both faces at a joint, within the limits."""
    scale = max(faces.largest_curvatures().max(), 1 / radius)
    jump = np.linalg.norm(faces.forms[0] - faces.forms[1], 2) / scale
    return all([angle_between(*faces.normals) <= LIMITS.angle, jump <= 3 * LIMITS.jump][:order])


def _face_along(edge: BoundaryEdge, fractions: Array) -> SurfacePoints:
    return edge(fractions).face


def _inner_loops(boundary: SurfaceBoundary, patch: Patch) -> Iterator[SurfaceBoundary]:
    """Smooth loops on the patch that run beside the boundary and keep its parameter, best first.

    One is the boundary scaled down, which keeps sharp corners in order. The other is its offset,
    which also follows a bay.
    """
    nodes, weights = midpoint_rule(boundary.breaks, 2 / LEAST_BLUR)
    found = boundary.at(nodes)
    uv = patch.chart.project(found.face.points)
    along = unit(patch.chart.project(found.face.points + DIFFERENCE_STEP * found.tangents) - uv)
    inward = along[:, ::-1] * [-1, 1]
    # Lengths count in (u, v), where a narrow hole is round and so gets an even collar.
    steps = norm(np.roll(uv, -1, 0) - np.roll(uv, 1, 0)) / 2
    fractions = steps / steps.sum()
    along_loop = np.cumsum(fractions) - fractions / 2
    widths = -COLLAR_WIDTH * dot(uv, inward)
    width = fractions @ widths
    blur = max(COLLAR_BLUR * width / steps.sum(), LEAST_BLUR)
    finest = max(blur * (weights / fractions).min(), LEAST_BLUR)
    knots = np.linspace(0, 1, math.ceil(1.5 / finest) + 1)
    lead = SmoothField(nodes, weights, (along_loop - nodes)[:, None], finest, True)
    options = (1 - COLLAR_WIDTH) * uv, uv + width * inward
    for points in options[:: 1 if widths.min() > EVEN_COLLAR * width else -1]:
        field = SmoothField(along_loop, fractions, points, blur, True)
        loop = field(knots[:-1] + lead(knots[:-1])[:, 0])
        if encloses(uv, loop).all() and not loop_crosses_itself(loop):
            trace = interpolate_sections(knots, np.stack([loop, loop], 1), True)
            chords = np.diff(patch.surface.derivatives(np.r_[loop, loop[:1]])[0], axis=0)
            edge = partial(_on_patch, patch.surface, trace)
            yield SurfaceBoundary((edge,), np.array([norm(chords).sum()]), True)


def _on_patch(surface: Surface, trace: Surface, fractions: Array) -> BoundaryPoints:
    uv, velocity = trace.grid(fractions, np.zeros(1))[:2, :, 0]
    derivatives = surface.derivatives(uv)
    tangents = unit(velocity[:, :1] * derivatives[1] + velocity[:, 1:] * derivatives[2])
    return BoundaryPoints(SurfacePoints.from_derivatives(derivatives).flipped(), tangents)
