"""Fits a patch to the surfaces round a hole, on finer and finer knots until it meets them.

A chart gives each boundary point its (u, v). That fixes the first and second derivatives of the
surroundings across the boundary, in a way that agrees with itself at corners. All three
coordinates are fitted to them with one matrix.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..surface import Basis, Surface, SurfacePoints
from ..surface_folds import encloses, loop_crosses_itself
from ..surface_match import LIMITS, Mismatch, mismatches
from ..vectors import Array, cross, dot, norm, unit
from .chart import PatchChart, bulge_chart, facing_chart, flat_chart
from .knots import even_bases, even_places, graded_places, halve_spans
from .system import solve_poles

# The surroundings along one side of the hole, at parameters from 0 to 1.
Side = Callable[[Array], SurfacePoints]

# Even knot spans across the hole, tried in turn. The time grows with their third to fourth power.
SPANS = (4, 7, 11, 16)
# After those, spans are halved where the patch misses: this often, and up to this many.
HALVINGS, MOST_SPANS = 5, 58
# A halving lowers the excess by less than this factor, so a greater one is given up early.
FASTEST_FALL = 6
# A miss by the limit all round costs this much bending energy. More ripples; less misses.
STIFFNESS = 1e3
# It grows by this factor with each halving. The finer spans keep the ripples near the boundary.
STIFFENING = 5
# Weights for a finer gap than this fraction of the hole would drown fairness in round-off.
FINEST_GAP = 2e-6
# Only this fraction of each limit is used up, as the worst place may lie between samples.
SAFETY = 0.8
# With a smaller cosine between the chart's rays and the normals, the patch would be too steep.
LEAST_VIEW = 0.03
# The step by which a tangent is carried into the chart.
DIFFERENCE_STEP = 1e-3


class Patch(NamedTuple):
    """A surface whose normals agree with its surroundings', and how well it meets them.

    `chart.project` and `chart.trace` give the boundary on it. `excess` is the worst part of
    `mismatch` over its limit, so above 1 the patch falls short.
    """

    surface: Surface
    chart: PatchChart
    mismatch: Mismatch
    excess: float


def fit_patch(
    sides: Sequence[Side],
    *,
    continuity: int = 2,
    bulge: float = 1.0,
    width: float | None = None,
    limits: Mismatch = LIMITS,
    least_spans: int = 0,
    most_spans: int = MOST_SPANS,
) -> Patch:
    """The fairest patch that meets the sides of a hole; the nearest miss if none does.

    The sides run head to tail, with the hole on their left as seen from where the normals point.
    Jumps in curvature count against 1 / `width`, by default the hole's own. `bulge` scales the
    height of a cap. Raises `HermiteError` if the hole cannot be seen whole from any one point, or
    if the patch folds.
    """
    outlines = [side(np.linspace(0, 1, 25)) for side in sides]
    outline = SurfacePoints.join([each.take(slice(-1)) for each in outlines])
    natural, chart = _charts(outline, continuity, bulge)
    traces = [chart.project(each.points) for each in outlines]
    fit = partial(_fit, chart, sides, continuity, width or 2 * chart.size, limits)

    patches: list[Patch] = []
    finest = min(max(SPANS[-1], least_spans), most_spans)
    wanted = least_spans
    for spans in [each for each in SPANS if each < finest] + [finest]:
        if spans >= min(wanted, finest):
            bases = even_bases(traces, spans)
            patch, uv, excesses = fit(bases, even_places(traces, spans), STIFFNESS)
            patches.append(patch)
            if patch.excess <= SAFETY:
                break
            # Errors fall with the sixth power of the span at best, so some steps cannot succeed.
            wanted = int(spans * patch.excess ** (1 / 6))
    for halvings in range(1, HALVINGS + 1):
        if not SAFETY < patch.excess < FASTEST_FALL ** (HALVINGS + 1 - halvings):
            break
        finer = [halve_spans(bases[k], uv[:, k], excesses / SAFETY, most_spans) for k in (0, 1)]
        if sum(each.count for each in finer) == sum(each.count for each in bases):
            break
        bases, stiffness = finer, STIFFNESS * STIFFENING**halvings
        patch, uv, excesses = fit(bases, graded_places(traces, bases), stiffness)
        patches.append(patch)
    best = min(patches, key=lambda patch: patch.excess)
    _refuse_folds(best.surface, natural, np.concatenate(traces))
    return best


def _charts(outline: SurfacePoints, continuity: int, bulge: float) -> tuple[PatchChart, PatchChart]:
    """The chart that suits a hole, and the one that gives it its bulge."""
    natural = chart = facing_chart(outline) if continuity else flat_chart(outline.points)
    if not norm(chart.frame[2]) or loop_crosses_itself(chart.project(outline.points)):
        raise HermiteError("The boundary winds too much for one patch: in plan it crosses itself.")
    if continuity and chart.view(outline) < LEAST_VIEW:
        if (outline.normals @ chart.frame[2]).max() < 0:
            raise HermiteError("The faces lie inside the boundary, so there is no hole to close.")
        raise HermiteError("The faces round the hole turn too far for one patch to continue them.")
    if continuity and bulge != 1:
        chart = bulge_chart(natural, outline, bulge)
        if chart.view(outline) < LEAST_VIEW * min(1, natural.view(outline)):
            raise HermiteError("This hole cannot take such a bulge. Bring it nearer to 1.")
    return natural, chart


def _fit(
    chart: PatchChart,
    sides: Sequence[Side],
    continuity: int,
    width: float,
    limits: Mismatch,
    bases: Sequence[Basis],
    places: Sequence[Array],
    stiffness: float,
) -> tuple[Patch, Array, Array]:
    """The patch on these knots, and the (u, v) and the excess at each of the sides' `places`."""
    parts = [side(each) for side, each in zip(sides, places, strict=True)]
    tangents = np.concatenate([np.gradient(part.points, axis=0, edge_order=2) for part in parts])
    boundary, (u, v) = SurfacePoints.join(parts), bases
    uv = chart.project(boundary.points)
    along = chart.project(boundary.points + DIFFERENCE_STEP * tangents) - uv
    inward = unit(along[:, ::-1] * [-1, 1])
    targets = [chart.local(boundary.points)]
    if continuity:
        targets += chart.derivatives(boundary, inward)[:continuity]
    gap = max(limits.gap / chart.size, FINEST_GAP)
    allowed = np.array([gap, limits.angle, limits.jump * chart.size / width])[: continuity + 1]
    weights = np.tile(math.sqrt(stiffness / len(uv)) / allowed, (len(uv), 1))
    poles = solve_poles(u, v, uv, inward, np.stack(targets, 1), weights, max(2, continuity + 1))
    surface = Surface(chart.origin + chart.size * poles @ chart.frame, u, v)
    found = mismatches(boundary, surface.at(uv), tangents, width)
    excesses = (found / limits)[:, : continuity + 1].max(axis=1)
    patch = Patch(surface, chart, Mismatch(*found.max(0).tolist()), float(excesses.max()))
    return patch, uv, excesses


def _refuse_folds(surface: Surface, chart: PatchChart, loop: Array) -> None:
    """Refuses a patch that turns from the chart's rays inside the loop: it may cross itself."""
    u, v = (np.linspace(a, b, 33) for a, b in zip(loop.min(0), loop.max(0), strict=True))
    points, du, dv = surface.grid(u, v)[:3]
    rows, columns = np.nonzero(dot(cross(du, dv), chart.rays(points)) <= 0)
    if encloses(loop, np.c_[u[rows], v[columns]]).any():
        raise HermiteError("The patch would fold over.")
