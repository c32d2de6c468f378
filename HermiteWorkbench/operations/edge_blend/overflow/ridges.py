"""Traces where the sheets cross the faces in their way and each other."""

from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ....kernel.vectors import Array, dot, norm
from .arrangement import Arrangement
from .contours import trace_contours
from .sheets import BlendSheet, boxes_overlap, in_box

# The grid has lines this far either side of each vertex, in units of the pair's size.
GRID_OFFSETS = np.array([1 / 16, 1 / 6, 1 / 3, 0.6, 1, 1.5, 2.2])
GRID_ROWS = 13
# Each round finds the pairs that only a vertex of the last one connects.
MAX_ROUNDS = 6
# Blends that only just overlap cross at a small angle. Below this, in radians, they lie within
# the tolerance of each other, and a contact curve serves as their ridge.
FLATTEST_RIDGE = 2e-5
# Grid lines through vertices are merged when nearer than this fraction of the size.
VERTEX_LINE_GAP = 1e-6
# The same for the lines midway between those.
MIDDLE_LINE_GAP = 1e-4
# A point this near to a surface, in millimetres, lies on it.
ON_SURFACE = 1e-9


@dataclass(eq=False)
class Trace:
    """A polyline on a sheet and on the surface of the face `other`."""

    sheet: BlendSheet
    other: int
    uv: Array
    points: Array


def trace_crossings(arrangement: Arrangement) -> dict[tuple[int, int], list[Trace]]:
    """Gives the traces of each pair, and adds the vertices where three surfaces meet."""
    traces: dict[tuple[int, int], list[Trace]] = {}
    triple_points: dict[frozenset[int], list[Array]] = defaultdict(list)
    for _ in range(MAX_ROUNDS):
        fresh = sorted(arrangement.pairs - set(traces))
        on_sheets = {
            number: arrangement.sheets[number].holds(arrangement.points, arrangement.snap)
            for number in {pair[0] for pair in fresh}
        }
        for number, other in fresh:
            sheet = arrangement.sheets[number]
            traces[number, other] = _trace(arrangement, sheet, other, *on_sheets[number])
        found = [trace for pair in fresh for trace in traces[pair]]
        for trace in found:
            _end_on_joints(arrangement, trace)
        for sheet in arrangement.sheets.values() if found else ():
            _meet_third(arrangement, sheet, found, triple_points)
    return traces


def _trace(
    arrangement: Arrangement, sheet: BlendSheet, other: int, vertices: Array, places: Array
) -> list[Trace]:
    distance, tolerance = arrangement.distance(other), arrangement.tolerance
    if len(vertices):
        places = places[np.abs(distance(arrangement.points[vertices])[0]) <= arrangement.snap]
    radius = getattr(arrangement.untrimmed[other].Surface, "Radius", 0) or np.inf
    size = min(sheet.width, radius)
    u = _grid_lines(sheet.stations, places[:, 0], size / sheet.speed)
    v = _grid_lines(np.linspace(0, 1, GRID_ROWS), places[:, 1], size / sheet.width)

    def heights(uv: Array) -> tuple[Array, Array]:
        points, du, dv = sheet.at(uv)[:3]
        values, normals = distance(points)
        return values, np.c_[dot(du, normals), dot(dv, normals)]

    contours = trace_contours(heights, u, v, tolerance / 20)
    return [Trace(sheet, other, uv, sheet.at(uv)[0]) for uv in contours]


def _grid_lines(even: Array, vertices: Array, size: float) -> Array:
    """Lines through the vertices, closer together round them, and never two where one will do."""
    low, high = even[0], even[-1]
    lines = [float(low), float(high)]
    fixed = np.unique(np.clip(vertices, low, high))
    near = (np.r_[GRID_OFFSETS, -GRID_OFFSETS][:, None] * size + fixed).ravel()
    least = min(size / 20, (even[1] - low) / 2)
    for group, gap in (
        (fixed, VERTEX_LINE_GAP * size),
        ((fixed[1:] + fixed[:-1]) / 2, MIDDLE_LINE_GAP * size),
        (np.r_[even, near[(near > low) & (near < high)]], least),
    ):
        for line in group.tolist():
            k = bisect(lines, line, 1, len(lines) - 1)
            if min(line - lines[k - 1], lines[k] - line) > gap:
                lines.insert(k, line)
    return np.array(lines)


def _end_on_joints(arrangement: Arrangement, trace: Trace) -> None:
    """Carries a trace over into the sheet that continues its own."""
    sheet = trace.sheet
    for end, following in enumerate(sheet.joined):
        for k in 0, -1:
            if trace.uv[k, 0] == sheet.domain[end] == sheet.span[end]:
                other = arrangement.sheets.get(trace.other)
                if other is None or len(other.holds(trace.points[[k]], arrangement.tolerance)[0]):
                    arrangement.vertex_at(trace.points[k])
                    if following:
                        arrangement.add_pair(following.number, trace.other)


def _meet_third(
    arrangement: Arrangement,
    third: BlendSheet,
    traces: list[Trace],
    found: dict[frozenset[int], list[Array]],
) -> None:
    """Adds the vertices where traces pass through another sheet, unless they are `found`."""
    traces = [
        trace
        for trace in traces
        if boxes_overlap(trace.sheet.box, third.box)
        and not any(arrangement.touch(third.number, n) for n in (trace.sheet.number, trace.other))
        and in_box(trace.points, third.box).any()
    ]
    if not traces:
        return
    owners = np.repeat(np.arange(len(traces)), [len(trace.uv) for trace in traces])
    uv, points = (np.vstack([getattr(t, name) for t in traces]) for name in ("uv", "points"))
    feet = third.projector.project(points)
    heights, within = feet.heights, np.abs(feet.uv[:, 1] - 0.5) < 0.6
    changes = ((heights[:-1] > 0) != (heights[1:] > 0)) & (owners[:-1] == owners[1:])
    changes &= (within[:-1] | within[1:]) & (np.abs(np.diff(heights)) > arrangement.tolerance / 10)
    for k in np.flatnonzero(changes):
        trace, fraction = traces[owners[k]], heights[k] / (heights[k] - heights[k + 1])
        known = found[frozenset((third.number, trace.sheet.number, trace.other))]
        step = points[k + 1] - points[k]
        if any(norm(each - points[k] - fraction * step) < norm(step) / 4 for each in known):
            continue
        point = _triple_point(arrangement, trace, third, uv[k] + fraction * (uv[k + 1] - uv[k]))
        if point is not None:
            known.append(point)
            arrangement.vertex_at(point)
            arrangement.add_pair(third.number, trace.sheet.number)
            arrangement.add_pair(third.number, trace.other)


def _triple_point(
    arrangement: Arrangement, trace: Trace, third: BlendSheet, uv: Array
) -> Array | None:
    """Newton's method for the place on a trace's sheet that lies on both other surfaces."""
    sheet, tolerance = trace.sheet, arrangement.tolerance
    for _ in range(8):
        point, du, dv = sheet.at(uv[None])[:3]
        heights, normals = zip(
            arrangement.distance(trace.other)(point), third.projector(point), strict=True
        )
        slopes = np.vstack(normals) @ np.vstack([du, dv]).T
        if abs(np.linalg.det(slopes)) <= FLATTEST_RIDGE * norm(du[0]) * norm(dv[0]):
            return None
        if np.abs(heights).max() <= ON_SURFACE:
            break
        uv = uv - np.linalg.solve(slopes, np.concatenate(heights))
        uv = np.clip(uv, [sheet.domain[0], 0], [sheet.domain[1], 1])
    others = [third, arrangement.sheets.get(trace.other)]
    on_all = all(len(each.holds(point, tolerance)[0]) for each in others if each)
    return point[0] if on_all and np.abs(heights).max() <= tolerance else None
