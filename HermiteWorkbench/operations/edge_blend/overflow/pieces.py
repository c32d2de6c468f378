"""Cuts the arrangement's curves at its vertices, into the pieces from which edges are chosen."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....brep.analytic import parameter_on
from ....kernel.vectors import TINY, Array, dot, norm
from .arrangement import NO_FACE, Arrangement
from .curves import KnownCurve
from .ridges import Trace
from .sheets import BlendSheet, in_box

# Where two surfaces are nearly tangent, a vertex on both may lie off their trace. These are the
# fractions of the width beyond which the trace may pass it by, and beyond which it must.
LOOSE_STOP, FARTHEST_STOP = 1e-3, 1 / 6
MOST_PASSED = 3


class _TraceVertex(NamedTuple):
    """A vertex at a place on a polyline, counted in segments."""

    place: float
    vertex: int
    is_loose: bool


@dataclass(frozen=True, eq=False)
class Candidate:
    """A possible edge from one vertex to another, with the faces left and right of it.

    `points` follow it. It lies on `curve` over `span`, or else on the surfaces of its two faces.
    """

    ends: tuple[int, int]
    sides: tuple[int, int]
    points: Array
    curve: KnownCurve | None = None
    span: tuple[float, float] = (0.0, 0.0)
    on_ledge: bool = False

    @property
    def middle(self) -> Array:
        """A point well inside the piece."""
        count = len(self.points)
        return self.points[count // 2] if count > 2 else self.points.mean(axis=0)

    @property
    def length(self) -> float:
        """The length of the polyline."""
        return float(norm(np.diff(self.points, axis=0)).sum())

    @property
    def is_old(self) -> bool:
        """Whether it is a part of an edge of the solid, and not of its extension."""
        if self.curve is None or self.curve.shape is None or self.on_ledge:
            return False
        return self.curve.own_span[0] < sum(self.span) / 2 < self.curve.own_span[1]

    @property
    def is_near(self) -> bool:
        """Whether it comes near a blend. Other pieces have no true `points`."""
        return self.curve is None or self.curve.is_near

    @property
    def is_kept(self) -> bool:
        """Whether it is a whole edge of the solid."""
        return self.curve is not None and self.is_old and self.span == self.curve.own_span


def cut_pieces(
    arrangement: Arrangement, traces: Mapping[tuple[int, int], Sequence[Trace]]
) -> list[Candidate]:
    """Gives all pieces. One on a trace comes once for each way round."""
    pieces = [piece for curve in arrangement.curves for piece in _cut_curve(arrangement, curve)]
    pieces += _on_other_faces(arrangement, [each for each in pieces if each.curve.sheet])  # type: ignore[union-attr]
    on_sheets = {
        number: sheet.holds(arrangement.points, arrangement.snap)[0]
        for number, sheet in arrangement.sheets.items()
    }
    for (number, other), found in traces.items():
        vertices = on_sheets[number]
        if other in on_sheets:
            vertices = np.intersect1d(vertices, on_sheets[other])
        elif len(vertices) and found:
            heights = arrangement.distance(other)(arrangement.points[vertices])[0]
            vertices = vertices[np.abs(heights) <= arrangement.tolerances[vertices]]
        if found and len(vertices):
            cut = _cut_traces(arrangement, found, vertices)
            pieces += [*cut, *(replace(each, sides=each.sides[::-1]) for each in cut)]
    return [piece for piece in pieces if NO_FACE not in piece.sides]


def ledge_pieces(arrangement: Arrangement, pieces: Sequence[Candidate]) -> list[Candidate]:
    """Gives the pieces round the faces at the blends' ends again, round their reversed copies."""
    copies, found = arrangement.flip_caps(), []
    for piece in (each for each in pieces if each.is_near):
        for cap, other in piece.sides, piece.sides[::-1]:
            if cap in copies:
                both = (copies[cap], other), (other, copies[cap])
                found += [replace(piece, sides=sides, on_ledge=True) for sides in both]
    return found


def _cut_curve(arrangement: Arrangement, curve: KnownCurve) -> list[Candidate]:
    stops = list(zip(curve.own_span, curve.vertices, strict=False))
    if not curve.is_near:
        return [Candidate(curve.vertices, curve.sides, np.zeros((2, 3)), curve, curve.span)]  # type: ignore[arg-type]
    points, tolerances = arrangement.points, arrangement.tolerances
    near = np.flatnonzero(in_box(points[:, None], curve.boxes.swapaxes(0, 1)).any(axis=1))
    for own in curve.vertices:
        # Some solids have two vertices in one place.
        near = near[norm(points[near] - points[own]) > tolerances[own]]
    for vertex in near.tolist():
        s = float(
            np.clip(parameter_on(curve.curve, points[vertex], sum(curve.span) / 2), *curve.span)
        )
        # A projection may miss the end of a bounded curve.
        places = np.array([s, *curve.span])
        gaps = norm(curve.points(places) - points[vertex])
        if gaps.min() <= tolerances[vertex]:
            stops.append((float(places[gaps.argmin()]), vertex))
    return [
        Candidate((a, b), curve.sides, curve.points(np.linspace(s, t, 5)), curve, (s, t))
        for (s, a), (t, b) in pairwise(sorted(stops))
        if t > s
    ]


def _on_other_faces(arrangement: Arrangement, boundaries: Sequence[Candidate]) -> list[Candidate]:
    """Finds the sheets' boundaries on faces other than their supports, as beyond a line."""
    partners, by_sheet, found = defaultdict(set), defaultdict(list), []
    for first, second in arrangement.pairs:
        partners[first].add(second)
        partners[second].add(first)
    for piece in boundaries:
        for side in 0, 1:
            by_sheet[piece.sides[side]].append((piece, side))
    for number in arrangement.sheets.keys() & by_sheet.keys():
        points = np.vstack([piece.points for piece, _ in by_sheet[number]])
        for other in partners[number]:
            on = _lie_on(arrangement, other, points).reshape(-1, 5).all(axis=1)
            for piece, side in (by_sheet[number][k] for k in np.flatnonzero(on)):
                found.append(replace(piece, sides=(other, number) if side else (number, other)))
    return found


def _lie_on(arrangement: Arrangement, face: int, points: Array) -> Array:
    if face in arrangement.sheets:
        rows = arrangement.sheets[face].holds(points, arrangement.tolerance)[0]
        return np.isin(np.arange(len(points)), rows)
    return np.abs(arrangement.distance(face)(points)[0]) <= arrangement.tolerance


def _cut_traces(
    arrangement: Arrangement, traces: Sequence[Trace], vertices: Array
) -> list[Candidate]:
    """Cuts traces at vertices. Each vertex cuts the nearest, and any that ends beside it."""
    sheet, other = traces[0].sheet, arrangement.sheets.get(traces[0].other)
    stops: list[list[_TraceVertex]] = [[] for _ in traces]
    for vertex in vertices.tolist():
        found = [_nearest(trace.points, arrangement.points[vertex]) for trace in traces]
        least = min(gap for gap, _ in found)
        for listed, (gap, place) in zip(stops, found, strict=True):
            if gap <= min(FARTHEST_STOP * sheet.width, 3 * least + arrangement.tolerance):
                listed.append(_TraceVertex(place, vertex, gap > LOOSE_STOP * sheet.width))
    pieces = []
    for trace, listed in zip(traces, stops, strict=True):
        points, listed = trace.points, sorted(listed)
        if listed and len(points) > 3 and (trace.uv[0] == trace.uv[-1]).all():
            listed.append(listed[0]._replace(place=listed[0].place + len(points) - 1))
            points = np.vstack([points[:-1], points])
        for (s, a, _), (t, b, _) in _stretches(listed):
            inner, ends = points[int(s) + 1 : int(np.ceil(t))], arrangement.points[[a, b]]
            inner = inner[norm(inner[:, None] - ends).min(axis=1) > 20 * arrangement.tolerance]
            piece = Candidate(
                (a, b), (sheet.number, trace.other), np.vstack([ends[0], inner, ends[1]])
            )
            if (a != b or len(inner) > 2) and (other is None or _stays_on(other, inner)):
                pieces.append(piece)
    return pieces


def _stretches(stops: Sequence[_TraceVertex]) -> Iterator[tuple[_TraceVertex, _TraceVertex]]:
    """Pairs each stop with the next, and with those beyond any loose ones."""
    for k, first in enumerate(stops):
        for last in stops[k + 1 : k + 2 + MOST_PASSED]:
            yield first, last
            if not last.is_loose:
                break


def _stays_on(sheet: BlendSheet, points: Array) -> bool:
    """Tells whether a trace lies on a sheet; roughly, as it is vague beside a tangency."""
    return not len(points) or len(sheet.holds(points, sheet.width / 100)[0]) > 0.8 * len(points)


def _nearest(polyline: Array, point: Array) -> tuple[float, float]:
    """The distance from a polyline, and the place on it, counted in segments."""
    steps = np.diff(polyline, axis=0)
    fractions = np.clip(dot(point - polyline[:-1], steps) / (dot(steps, steps) + TINY), 0, 1)
    gaps = norm(polyline[:-1] + fractions[:, None] * steps - point)
    k = int(gaps.argmin())
    return float(gaps[k]), k + float(fractions[k])


def group_coinciding(arrangement: Arrangement, pieces: Sequence[Candidate]) -> list[list[int]]:
    """Gives the groups of pieces that are the same curve, as when a blend just uses up a face."""
    by_ends: dict[frozenset[int], list[list[int]]] = defaultdict(list)
    for number in sorted(range(len(pieces)), key=lambda n: pieces[n].curve is None):
        piece, groups = pieces[number], by_ends[frozenset(pieces[number].ends)]
        for group in groups:
            is_twin = any(piece.points is pieces[each].points for each in group)
            if is_twin or _follows(arrangement, piece, pieces[group[0]]):
                group.append(number)
                break
        else:
            groups.append([number])
    return [group for groups in by_ends.values() for group in groups if len(group) > 1]


def _follows(arrangement: Arrangement, piece: Candidate, other: Candidate) -> bool:
    if not (piece.is_near and other.is_near):
        return False
    point, tolerance = piece.middle, arrangement.snap
    # The short and the long way round a closed curve have the same ends and the same surfaces.
    if _nearest(other.points, point)[0] > min(piece.length, other.length) / 10:
        return False
    if other.curve is None:
        return all(
            abs(arrangement.distance(n)(point[None])[0][0]) <= tolerance for n in other.sides
        )
    s = parameter_on(other.curve.curve, point, sum(other.span) / 2)
    return bool(norm(other.curve.points(np.array([s]))[0] - point) <= tolerance)


def merge_pieces(pieces: Sequence[Candidate]) -> list[Candidate]:
    """Joins the pieces of one curve where no other edge ends between them."""
    pieces = [_reverse(p) if p.curve is None and p.sides[0] < p.sides[1] else p for p in pieces]
    degrees = np.bincount(np.ravel([piece.ends for piece in pieces]))
    leaving = {piece.ends[0]: piece for piece in pieces}
    following = {}
    for piece in pieces:
        after = leaving.get(piece.ends[1])
        if after and degrees[piece.ends[1]] == 2 and after is not piece:
            same = (after.curve, after.sides) == (piece.curve, piece.sides)
            if same and after.span[0] == piece.span[1]:
                following[piece] = after
    inner, merged, used = set(following.values()), [], set()
    for piece in sorted(pieces, key=inner.__contains__):
        chain = []
        while piece is not None and piece not in used:
            used.add(piece)
            chain.append(piece)
            piece = following.get(piece)  # type: ignore[assignment]
        if chain:
            points = np.vstack([chain[0].points, *(each.points[1:] for each in chain[1:])])
            ends, span = (
                (chain[0].ends[0], chain[-1].ends[1]),
                (chain[0].span[0], chain[-1].span[1]),
            )
            merged.append(replace(chain[0], ends=ends, points=points, span=span))
    return merged


def _reverse(piece: Candidate) -> Candidate:
    return Candidate(piece.ends[::-1], piece.sides[::-1], piece.points[::-1])
