"""Where blend surfaces cross supports, curves and each other, by Newton's method."""

from collections.abc import Callable, Sequence

import numpy as np

from ..curve import Curve
from ..roots import polish_roots
from ..surface import Basis
from ..vectors import TINIEST, Array, across, cross, dot, norm, unit
from .fit import refine
from .spines import Path
from .supports import MAX_STEPS, ROOT_ACCURACY, ROOT_LEFTOVER, NoCrossing, Support
from .surfaces import DEGREE, SectionSurface

# Curves that cross at a smaller angle, in radians, run along each other.
PARALLEL = 1e-4
# A curve on two surfaces that needs more spans grazes one; giving up early keeps searches quick.
MOST_SPANS = 100
# A polyline strays from its curve by less than this fraction of a step.
SAG = 0.15
# Within this fraction of its width a blend stands off its support by less than their accuracy.
TANGENT_DEPTH = 4e-3
# A curve grazes a surface where the determinant of their unit tangents is below this.
GRAZING = 1e-9
# Keeps the nearest points of parallel segments finite.
PARALLEL_DAMPING = 1e-12

# From x in 0..1 to the parameters (t, v) on each blend surface that a curve lies on.
Places = Callable[[Array], list[tuple[Array, Array]]]


def meet_support(
    surface: SectionSurface, t: Array, v: Array, support: Support, uv: Array | None, longest: float
) -> Array:
    """For each v, finds the parameter near `t` at which a blend passes through a support.

    The feet start from `uv`. No step changes t by more than `longest`.
    """

    def heights(places: Array) -> tuple[Array, Array]:
        nonlocal uv
        points, ahead, _ = surface.at(places, v)
        foot = support.nearest(points, uv)
        uv = foot.uv
        return dot(points - foot.points, foot.normals), dot(foot.normals, ahead)

    found, left = polish_roots(heights, t, 10 * ROOT_ACCURACY, longest)
    if not left <= ROOT_LEFTOVER:
        raise NoCrossing
    return found


def _closest_steps(gaps: Array, first: Array, second: Array) -> tuple[Array, Array]:
    """The steps along two tangents that bring their points, `gaps` apart, closest together."""
    normal = cross(first, second)
    square = dot(normal, normal)
    if not (square > PARALLEL**2 * dot(first, first) * dot(second, second)).all():
        raise NoCrossing
    return dot(cross(second, gaps), normal) / square, dot(cross(first, gaps), normal) / square


def meet_curves(first: Path, t: float, second: Path, u: float) -> tuple[float, float, float]:
    """Finds the closest points of two curves near (t, u). Returns them and their distance."""
    here, there = np.array([t]), np.array([u])
    for _ in range(MAX_STEPS):
        (p, ahead), (q, aside) = first.derivatives(here, 1), second.derivatives(there, 1)
        steps = _closest_steps(p - q, ahead, aside)
        here, there = here + steps[0], there + steps[1]
        if np.abs(steps[0] * ahead).max() + np.abs(steps[1] * aside).max() <= ROOT_LEFTOVER:
            gap: Array = p + steps[0] * ahead - q - steps[1] * aside
            return float(here[0]), float(there[0]), float(norm(gap)[0])
    raise NoCrossing


def meet_blend(
    surfaces: Sequence[SectionSurface],
    t: Sequence[Array] | Array,
    v: Sequence[Array] | Array,
    common: int | None,
    accuracy: float,
) -> list[tuple[Array, Array]]:
    """Finds where two blends cross. The first keeps its v; the other three start as given.

    Blends are tangent where they touch a common support, on the first's side `common`. That
    defeats a plain Newton step. So the curves of constant v are crossed first, and the second's v
    moves only where they still pass each other by more than a part of `accuracy`.
    """
    (here, there), w = t, v[1]
    depths = np.ones(len(w)) if common is None else np.abs(v[0] - common)
    for _ in range(2 * MAX_STEPS):
        (p, ahead, _), (q, aside, sideways) = surfaces[0].at(here, v[0]), surfaces[1].at(there, w)
        normal = unit(cross(ahead, aside))
        miss, rate = dot(p - q, normal), dot(sideways, normal)
        moves = (np.abs(miss) > accuracy / 20) & (depths > TANGENT_DEPTH)
        longest = np.minimum(0.15, depths / 2)
        step = np.clip(np.where(moves, miss * rate / (rate**2 + TINIEST), 0), -longest, longest)
        steps = _closest_steps(p - q - step[:, None] * sideways, ahead, aside)
        here, there, w = here + steps[0], there + steps[1], w + step
        moved = np.abs(steps[0]) * norm(ahead) + np.abs(steps[1]) * norm(aside)
        if not step.any() and moved.max() <= accuracy:
            return [(here, v[0]), (there, w)]
        if not moved.max() < 1e9:
            break
    raise NoCrossing


def pierce(
    surface: SectionSurface, t: float, curve: Path, u: float
) -> tuple[float, float, float] | None:
    """Finds (t, v, u) where a curve passes through a blend, from its middle; None if nowhere."""
    x = np.array([t, 0.5, u])
    for _ in range(MAX_STEPS):
        point, ahead, sideways = (each[0] for each in surface.at(x[:1], x[1:2]))
        place, tangent = (each[0] for each in curve.derivatives(x[2:], 1))
        if norm(point - place) <= 10 * ROOT_ACCURACY:
            return float(x[0]), float(x[1]), float(x[2])
        matrix = np.array([ahead, sideways, -tangent]).T
        if not abs(np.linalg.det(unit(matrix.T))) > GRAZING:
            break
        step = np.linalg.solve(matrix, place - point)
        x += step / max(1, abs(step[1]) / 0.25)
        if abs(x[1] - 0.5) > 0.8 or np.abs(x).max() > 1e9:
            break
    return None


def meet_three(surfaces: Sequence[SectionSurface], t: Sequence[float]) -> Array:
    """Finds the (t, v) on each of three blends of their common point, from their middles."""
    x = np.c_[t, np.full(3, 0.5)]
    for _ in range(MAX_STEPS):
        values = np.array([each.at(*x[k, :, None]) for k, each in enumerate(surfaces)])[:, :, 0]
        gaps = (values[1:, 0] - values[0, 0]).ravel()
        if np.abs(gaps).max() <= 10 * ROOT_ACCURACY:
            return x
        a, b, c = values[:, 1:].swapaxes(1, 2)
        matrix = np.block([[a, -b, 0 * c], [a, 0 * b, -c]])
        step = np.linalg.lstsq(matrix, gaps, rcond=None)[0].reshape(3, 2)
        x += step / max(1, np.abs(step[:, 1]).max() / 0.2)
        if not np.abs(x).max() < 1e9:
            break
    raise NoCrossing


def trace_curve(
    surfaces: Sequence[SectionSurface],
    places: Places,
    accuracy: float,
    distance: Callable[[Array], Array] | None = None,
) -> tuple[Curve, list[Curve], float]:
    """Fits a curve on blend surfaces. Returns it, its (t, v, 0) on each, and its largest gap.

    `distance` gives that of points from a further surface that the curve lies on.
    """

    def values(x: Array) -> Array:
        found = places(x)
        rows = [np.stack([t, v, 0 * t], axis=1) for t, v in found]
        return np.stack([surfaces[0].at(*found[0])[0], *rows], axis=1)

    def errors(_: Array, found: Array) -> Array:
        points = found[:, 0]
        gaps = [norm(s.at(*found[:, k + 1, :2].T)[0] - points) for k, s in enumerate(surfaces)]
        return np.asarray(np.max(gaps + ([distance(points)] if distance else []), 0) / accuracy)

    poles, basis, excess = refine(values, errors, unit_basis(), MOST_SPANS)
    curve, *traces = (basis.curve(row) for row in poles.swapaxes(0, 1))
    return curve, traces, excess * accuracy


def unit_basis() -> Basis:
    """Gives one quintic span on 0..1, which holds a flat cut through a straight blend exactly."""
    return Basis.clamped(np.array([0.0, 1.0]), DEGREE)


def meet_supports(supports: Sequence[Support], ends: Array, accuracy: float) -> Curve:
    """Fits the curve in which two supports cross between two points."""

    def project(points: Array) -> Array:
        for _ in range(MAX_STEPS):
            first, second = (each.nearest(points) for each in supports)
            a, b = (dot(points - foot.points, foot.normals) for foot in (first, second))
            if max(np.abs(a).max(), np.abs(b).max()) <= accuracy / 20:
                return points
            aside = across(second.normals, first.normals)
            rest = (b - a * dot(first.normals, second.normals)) / (dot(aside, aside) + PARALLEL**2)
            points = points - a[:, None] * first.normals - rest[:, None] * aside
        raise NoCrossing

    poles, basis, _ = refine(
        lambda x: project(ends[0] + x[:, None] * (ends[1] - ends[0])),
        lambda _, points: norm(project(points) - points) / accuracy,
        unit_basis(),
        MOST_SPANS,
    )
    return basis.curve(poles)


def find_approaches(
    t: Array, first: Array, u: Array, second: Array, gap: float
) -> list[tuple[float, float]]:
    """Finds the parameters at which two polylines come so near that their curves may cross."""
    a, b = (first[1:] - first[:-1])[:, None], (second[1:] - second[:-1])[None]
    offsets = second[None, :-1] - first[:-1, None]
    aa, ab, bb = dot(a, a) + TINIEST, dot(a, b), dot(b, b) + TINIEST
    along_a, along_b = dot(offsets, a), dot(offsets, b)
    x = (
        (along_a * bb - along_b * ab) / (aa * bb - ab**2 + PARALLEL_DAMPING * aa * bb + TINIEST)
    ).clip(0, 1)
    y = ((x * ab - along_b) / bb).clip(0, 1)
    x = ((y * ab + along_a) / aa).clip(0, 1)
    distances = norm(offsets + y[..., None] * b - x[..., None] * a)
    is_near = distances <= 10 * gap + SAG * (
        np.sqrt(aa) * (len(t) > 2) + np.sqrt(bb) * (len(u) > 2)
    )
    # Curves that cross at a shallow angle stay near for many steps. Only those round the nearest
    # count, but on both sides of it, as the curves may cross twice there.
    least = np.r_[np.inf, distances.min(axis=1), np.inf]
    nearest = np.flatnonzero(least[1:-1] <= np.minimum(least[:-2], least[2:]))
    is_near &= (np.abs(np.arange(len(a))[:, None] - nearest) <= 2).any(axis=1, keepdims=True)
    distances = np.where(is_near, distances, np.inf)
    found: list[tuple[int, int]] = []
    order = np.argsort(distances, axis=None)[: is_near.sum()]
    for i, j in zip(*np.unravel_index(order, distances.shape), strict=True):
        if all(abs(i - k) > 1 or abs(j - m) > 1 for k, m in found):
            found.append((i, j))
    return [
        (t[i] + x[i, j] * (t[i + 1] - t[i]), u[j] + y[i, j] * (u[j + 1] - u[j])) for i, j in found
    ]
