"""Fits a patch to the surfaces round a hole, on finer and finer knots until it meets them.

A chart gives each boundary point its (u, v). That fixes the first and second derivatives of the
surroundings across the boundary, in a way that agrees with itself at corners. All three
coordinates are fitted to them with one matrix.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..surface import Basis, Surface, SurfacePoints
from ..surface_folds import encloses, loop_crosses_itself
from ..surface_match import LIMITS, Mismatch, mismatches
from ..vectors import Array, cross, dot, norm, unit
from .chart import PatchChart, bulge_chart, facing_chart, flat_chart
from .system import solve_poles

# The surroundings along one side of the hole, at parameters from 0 to 1.
Side = Callable[[Array], SurfacePoints]

DEGREE = 5
# Knot spans across the hole, tried in turn. The time grows with their third to fourth power.
SPANS = (4, 7, 11, 16, 22, 30, 42, 58)
# A quintic in u and v has about eight freedoms along a slanted line, per span of its length.
SAMPLES_PER_SPAN = 9
# The surface runs on beyond its boundary by this fraction of the hole, for trims and offsets.
MARGIN = 0.03
# A miss by the limit all round costs this much bending energy. More ripples; less misses.
STIFFNESS = 1e3
# Weights for a finer gap than this fraction of the hole would drown fairness in round-off.
FINEST_GAP = 2e-6
# Only this fraction of each limit is used up, as the worst place may lie between samples.
SAFETY = 0.8
# With a smaller cosine between the chart's rays and the normals, the patch would be too steep.
LEAST_VIEW = 0.03
# A count this little above a whole number is not rounded up, so round-off adds no span.
COUNT_MARGIN = 1e-3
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


class _Samples(NamedTuple):
    """Places along the boundary: the surroundings there, and the direction of travel."""

    boundary: SurfacePoints
    tangents: Array


def fit_patch(
    sides: Sequence[Side],
    *,
    continuity: int = 2,
    bulge: float = 1.0,
    width: float | None = None,
    limits: Mismatch = LIMITS,
    least_spans: int = 0,
    most_spans: int = SPANS[-1],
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
    extent = np.ptp(np.concatenate(traces), axis=0).max()
    lengths = [norm(np.diff(trace, axis=0)).sum() / extent for trace in traces]
    width = width or 2 * chart.size

    patches: list[Patch] = []
    wanted = least_spans
    ladder = [spans for spans in SPANS if spans < most_spans] + [most_spans]
    for spans in ladder:
        if spans < min(wanted, most_spans):
            continue
        counts = [max(9, math.ceil(SAMPLES_PER_SPAN * max(spans, 8) * each)) for each in lengths]
        patches.append(_fit(chart, _sample(sides, counts), spans, continuity, width, limits))
        if patches[-1].excess <= SAFETY:
            break
        # Errors fall with the sixth power of the span at best, so some steps cannot succeed.
        wanted = int(spans * patches[-1].excess ** (1 / 6))
        if wanted > 1.5 * SPANS[-1]:
            break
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


def _sample(sides: Sequence[Side], counts: Sequence[int]) -> _Samples:
    parts = [side(np.linspace(0, 1, count)) for side, count in zip(sides, counts, strict=True)]
    tangents = [np.gradient(part.points, axis=0, edge_order=2) for part in parts]
    return _Samples(SurfacePoints.join(parts), np.concatenate(tangents))


def _bases(uv: Array, spans: int) -> list[Basis]:
    """Even knots, about as far apart in u as in v."""
    low, high = uv.min(0), uv.max(0)
    extents = high - low
    counts = np.ceil(spans * np.sqrt(extents / extents.max()) - COUNT_MARGIN).astype(int)
    return [
        Basis.clamped(np.linspace(a, b, count + 1), DEGREE)
        for a, b, count in zip(low - MARGIN * extents, high + MARGIN * extents, counts, strict=True)
    ]


def _fit(
    chart: PatchChart,
    samples: _Samples,
    spans: int,
    continuity: int,
    width: float,
    limits: Mismatch,
) -> Patch:
    boundary, tangents = samples
    uv = chart.project(boundary.points)
    along = chart.project(boundary.points + DIFFERENCE_STEP * tangents) - uv
    inward = unit(along[:, ::-1] * [-1, 1])
    targets = [chart.local(boundary.points)]
    if continuity:
        targets += chart.derivatives(boundary, inward)[:continuity]
    gap = max(limits.gap / chart.size, FINEST_GAP)
    allowed = np.array([gap, limits.angle, limits.jump * chart.size / width])[: continuity + 1]
    weights = np.tile(math.sqrt(STIFFNESS / len(uv)) / allowed, (len(uv), 1))
    u, v = _bases(uv, spans)
    poles = solve_poles(u, v, uv, inward, np.stack(targets, 1), weights, max(2, continuity + 1))
    surface = Surface(chart.origin + chart.size * poles @ chart.frame, u, v)
    worst = mismatches(boundary, surface.at(uv), tangents, width).max(0)
    excess = (worst / limits)[: continuity + 1].max()
    return Patch(surface, chart, Mismatch(*worst.tolist()), float(excess))


def _refuse_folds(surface: Surface, chart: PatchChart, loop: Array) -> None:
    """Inside the loop, the patch must face the chart's rays: then each ray meets it once."""
    u, v = (np.linspace(a, b, 33) for a, b in zip(loop.min(0), loop.max(0), strict=True))
    points, du, dv = surface.grid(u, v)[:3]
    rows, columns = np.nonzero(dot(cross(du, dv), chart.rays(points)) <= 0)
    if encloses(loop, np.c_[u[rows], v[columns]]).any():
        raise HermiteError("The patch would fold over.")
