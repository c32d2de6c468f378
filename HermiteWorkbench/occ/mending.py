"""Repairs one chain: divides splines at their corners, removes stubs, and closes gaps."""

from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..kernel.vectors import CONFUSION, Array, angle_between, norm
from .shapes import array, to_bspline, to_edge
from .splines import edge_spline, read_spline
from .straights import is_straight
from .wires import Chain, OrientedEdge

# A joint that turns by less, in radians, is smooth. Lower would take the rounding in imported
# outlines for corners; higher would miss those of a fine polygon.
SHARP = float(np.radians(0.01))
# A joint that turns by more folds back.
FOLD = float(np.radians(179))
# A spline's span below this size, in millimetres, is a point.
POINT_SPAN = GAP / 10
# Stubs in a row that are longer in all than this many times the limit draw a real detail.
STUB_ROW = 3
# Two lines are extended to where they cross if that lies within this many gaps of their ends.
EXTENSION = 10
# A pole this near to a span's end, as a fraction of the span, tells no direction.
RETRACTED = 1e-8


class Repair(NamedTuple):
    """A mended chain, the sizes of the stubs and gaps that it had, and how far any point moved."""

    chain: Chain
    stubs: list[float]
    gaps: list[float]
    moved: float


def split_at_kinks(chain: Chain) -> tuple[Chain, int]:
    """Divides B-splines at the corners inside them, and counts the point spans cut away."""
    oriented_edges, points = [], 0
    for oriented in chain.edges:
        parts, count = _smooth_parts(oriented)
        oriented_edges += parts if oriented.forward else parts[::-1]
        points += count
    return Chain(oriented_edges, chain.closed), points


def _smooth_parts(oriented: OrientedEdge) -> tuple[list[OrientedEdge], int]:
    curve = oriented.edge.Curve
    if not isinstance(curve, Part.BSplineCurve) or curve.NbKnots == 2:
        return [oriented], 0
    spline = read_spline(oriented.edge.Curve, *oriented.edge.ParameterRange)
    pieces = spline.pieces()[0]
    spans = np.flatnonzero(norm(pieces - pieces[:, :1]).max(axis=1) > POINT_SPAN)
    if not len(spans):
        return [], 1
    leaving, arriving = _directions(pieces[spans]), -_directions(pieces[spans, ::-1])
    kinks = np.flatnonzero(angle_between(arriving[:-1], leaving[1:]) >= SHARP)
    firsts, lasts = spans[np.r_[0, kinks + 1]], spans[np.r_[kinks, -1]] + 1
    points = len(pieces) - int((lasts - firsts).sum())
    if not points and not len(kinks):
        return [oriented], 0
    ranges = zip(spline.knots[firsts].tolist(), spline.knots[lasts].tolist(), strict=True)
    return [oriented._replace(edge=curve.toShape(*each)) for each in ranges], points


def _directions(pieces: Array) -> Array:
    """From each piece's first pole to the next that differs from it."""
    rays = pieces - pieces[:, :1]
    lengths = norm(rays)
    first = (lengths > RETRACTED * lengths.max(axis=1, keepdims=True)).argmax(axis=1)
    return rays[np.arange(len(rays)), first]


def mend_chain(chain: Chain, longest_stub: float, longest_fold: float) -> Repair:
    """Removes stubs, and moves the other edges' ends until they meet.

    An edge that runs back along its neighbour is a stub up to `longest_fold`, as nobody means it.
    """
    ends = [(oriented.start, oriented.stop) for oriented in chain.edges]
    lengths = [
        oriented.edge.Length if (stop - start).Length <= longest_fold else np.inf
        for oriented, (start, stop) in zip(chain.edges, ends, strict=True)
    ]
    folds = [
        each <= longest_fold and (_folds(chain, k - 1, k) or _folds(chain, k, k + 1))
        for k, each in enumerate(lengths)
    ]
    short = [fold or each <= longest_stub for each, fold in zip(lengths, folds, strict=True)]
    kept: list[int] = []
    stubs, moved = [], 0.0
    for are_short, group in groupby(range(len(short)), short.__getitem__):
        rows = list(group)
        length = sum(lengths[row] for row in rows)
        has_fold = any(folds[row] for row in rows)
        if not are_short or length > STUB_ROW * (longest_fold if has_fold else longest_stub):
            kept += rows
        elif length > GAP and not has_fold and _folds(chain, rows[0] - 1, rows[-1] + 1):
            # Without its stub, the end of a hairline would be a cusp.
            kept += rows
        else:
            stubs += [lengths[row] for row in rows]
            moved = max(moved, length)

    if chain.closed and len(kept) == 1:
        # An edge that does not come back is no loop, but all that is left of a sliver.
        (start, stop), edge = ends[kept[0]], chain.edges[kept[0]].edge
        if (chord := (stop - start).Length) > GAP and chord > edge.Length / 2:
            stubs.append(edge.Length)
            kept = []

    gaps, targets = [], {}
    for before, after in zip(kept, kept[1:] + kept[: chain.closed], strict=False):
        gap = (ends[after][0] - ends[before][1]).Length
        had_stub = (after - before - 1) % len(ends) > 0
        if gap > (CONFUSION if had_stub else GAP):
            point = _meeting_point(chain.edges[before], chain.edges[after], gap)
            targets[before, 1] = targets[after, 0] = point
            moved = max(moved, (point - ends[before][1]).Length, (point - ends[after][0]).Length)
            gaps += [] if had_stub else [gap]
    oriented_edges = [chain.edges[row] for row in kept]
    for place, row in enumerate(kept if targets else ()):
        start, stop = (targets.get((row, end), ends[row][end]) for end in (0, 1))
        if max((start - ends[row][0]).Length, (stop - ends[row][1]).Length) > 0:
            oriented_edges[place] = _move_ends(oriented_edges[place], start, stop)
    return Repair(Chain(oriented_edges, chain.closed), stubs, gaps, moved)


def _folds(chain: Chain, first: int, second: int) -> bool:
    """Whether the chain turns right back from the end of one edge to the start of a later one."""
    if not chain.closed and (first < 0 or second >= len(chain.edges)):
        return False
    before, after = chain.edges[first], chain.edges[second % len(chain.edges)]
    with suppress(HermiteError):
        ends = before.end_at(before.parameters[1], 1), after.end_at(after.parameters[0], 1)
        return bool(angle_between(ends[0].tangent, ends[1].tangent) > FOLD)
    return False


def _stiffness(edge: Part.Edge) -> int:
    """Ranks an edge by the harm of moving its end.

    A spline's end moves without a trace, a line turns with its end, and an arc deforms.
    """
    return 1 if is_straight(edge) else 2 if isinstance(edge.Curve, Part.Conic) else 0


def _meeting_point(before: OrientedEdge, after: OrientedEdge, gap: float) -> App.Vector:
    stiffness = _stiffness(before.edge), _stiffness(after.edge)
    if stiffness[0] != stiffness[1]:
        return before.stop if stiffness[0] > stiffness[1] else after.start
    middle = (before.stop + after.start) / 2
    if stiffness[0] == 1:
        along, other = before.stop - before.start, after.stop - after.start
        normal = along.cross(other)
        if normal.Length > SHARP * along.Length * other.Length:
            fraction = (after.start - before.stop).cross(other).dot(normal) / normal.dot(normal)
            crossing = before.stop + along * fraction
            room = min(EXTENSION * gap, along.Length / 4, other.Length / 4)
            if (crossing - middle).Length <= room:
                return crossing
    return middle


def _move_ends(oriented: OrientedEdge, start: App.Vector, stop: App.Vector) -> OrientedEdge:
    """Keeps a line a line, an arc an arc, and a spline's end tangents."""
    edge = oriented.edge
    first, last = (start, stop) if oriented.forward else (stop, start)
    is_open = (last - first).Length > CONFUSION
    if is_open and is_straight(edge):
        return oriented._replace(edge=Part.makeLine(first, last))
    if isinstance(edge.Curve, Part.Circle):
        if not is_open:
            low = edge.FirstParameter
            return oriented._replace(edge=edge.Curve.toShape(low, low + 2 * np.pi))
        middle = edge.valueAt(sum(edge.ParameterRange) / 2)
        with suppress(Part.OCCError):
            return oriented._replace(edge=Part.Arc(first, middle, last).toShape())
    spline = edge_spline(edge)
    if spline.degree == 2:
        # A quadratic's one handle also holds the tangent at its next joint, which would kink.
        cubic = to_bspline(spline)
        cubic.increaseDegree(3)
        spline = edge_spline(cubic.toShape())
    poles = spline.poles.copy()
    handles = 2 if len(poles) >= 4 else 1
    for view, old, target in (poles, spline.poles, first), (poles[::-1], spline.poles[::-1], last):
        on_end = int(np.logical_and.accumulate(norm(old - old[0]) <= POINT_SPAN).sum())
        view[: max(handles, on_end)] += array(target) - old[0]
    poles[0], poles[-1] = array(first), array(last)
    return oriented._replace(edge=to_edge(spline.with_poles(poles)))
