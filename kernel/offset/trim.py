"""Keeps the parts of the raw offset that are no nearer to the source than the distance.

Every segment is judged by its distance, and those that pass must close into loops. So a missed
crossing or a wrong judgement cannot go unnoticed: it leaves a loose end.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..vectors import Array
from .crossings import WELD, cut_at_contacts
from .location import Neighbourhood, inside
from .loops import loops_of, nodes_of
from .raw import RawOffset
from .search import Unresolved, changes, plain, tree_of
from .segments import Segments, segments_of

# A point nearer than the distance by this many times the round-off is too near.
DEPTH = 4
# A segment with more than `BUSY` others about it is halved, unless there are few in all.
BUSY = 12
FEW_SEGMENTS = 200
MAX_HALVINGS = 12
# The round-off of a parameter near 1. On a fast piece it moves a point by more than its own.
PARAMETER_ROUNDOFF = 1e-15


class Precision(NamedTuple):
    """`roundoff` is what rounding cannot tell apart, `turn` what a segment may turn, and
    `detail` the size of an edge or the width of a loop that is not worth keeping."""

    roundoff: float
    turn: float
    detail: float


class Trimmed(NamedTuple):
    """Segments in order of travel, with the source on their left, and the loop of each.

    The loops' `areas` are positive where they run anticlockwise.
    """

    segments: Segments
    loop: Array
    areas: Array


def trim_offset(raw: RawOffset, distance: float, precision: Precision, side: int | None) -> Trimmed:
    """Trims the raw offset into loops.

    `side` is how often the source winds round the offset; None if both sides are there."""
    roundoff, count = precision.roundoff, len(raw.source)
    landmarks = raw.source.evaluator.at(np.arange(count)[:, None], np.array([0, 0.33, 0.67]), 0)
    tree = tree_of(landmarks.point.ravel())

    def buried(centres: Array, radii: Array) -> Array:
        nearest = tree.query(plain(centres), distance_upper_bound=distance)[0]
        return (nearest + radii < distance - WELD * roundoff) & (not raw.flat_ends)

    whole, forwards = segments_of(
        raw.evaluator(distance), distance, 2 * roundoff, precision.turn, buried
    )
    corners = len(raw.corners[0]) * raw.flat_ends
    source = whole.take(np.flatnonzero(whole.piece < count + corners)).moved(0)
    lengths = np.abs(whole.chords)
    # Where the offset is fast, the last digit of its parameter is a step above the round-off.
    roundoff = max(
        roundoff, PARAMETER_ROUNDOFF * float((lengths / (whole.t[1] - whole.t[0])).max())
    )
    margins = _margins(raw, source) * DEPTH * roundoff if raw.flat_ends else None
    near = Neighbourhood(source, distance - DEPTH * roundoff, margins)
    rows = np.flatnonzero(forwards & (lengths > roundoff / 4))
    segments, rows = _thin(whole.take(rows), rows, near, roundoff)
    segments, parent = cut_at_contacts(segments, roundoff)

    points = segments.halfway().point
    # The distance errs by the square of the foot's error, so a coarse foot will do.
    clear = ~near.holds(points, np.sqrt(roundoff * distance) / 100, rows[parent])
    if len(raw.mitres.turn):
        clear &= ~raw.mitres.hold(points, distance, DEPTH * roundoff)
    segments, points = segments.take(clear), points[clear]
    if not len(segments):
        return Trimmed(segments, np.zeros(0, int), np.zeros(0))
    nodes = nodes_of(segments, WELD * roundoff)
    order, loop = loops_of(nodes, segments.tangents, segments.middles, WELD * roundoff)
    kept = segments.take(order)

    def on_its_side(places: Array) -> Array:
        if side is None or not raw.astray:
            return np.ones(len(places), bool)
        chain = np.cumsum(changes(raw.source.chain[source.piece])) - 1
        place, _, turns = inside(source, chain, places, roundoff)
        return np.bincount(place, turns, len(places)) == side

    loose = nodes[0] != nodes[1]
    loose[order] = False
    if loose.any():
        _check_loose(segments.take(loose), points[loose], kept, precision, on_its_side)
    if not len(kept):
        return Trimmed(kept, loop, np.zeros(0))
    first = changes(loop)
    areas = np.bincount(loop, kept.swept(kept.points[0, first][loop]))
    wide = np.abs(areas) > precision.detail / 4 * np.bincount(loop, np.abs(kept.chords))
    keep = (wide & on_its_side(points[order[first]]))[loop]
    if keep.all():
        return Trimmed(kept, loop, areas)
    return Trimmed(kept.take(keep), np.cumsum(first[keep]) - 1, areas[keep[first]])


def _thin(
    segments: Segments, rows: Array, near: Neighbourhood, roundoff: float
) -> tuple[Segments, Array]:
    """Drops the segments that are plainly too near the source, and gives the others' rows.

    Far from a detailed source, many segments cross many others where none of them matters. Halving
    these lets most of each be dropped before its crossings are sought.
    """
    limit = 4 * len(rows)
    for _ in range(MAX_HALVINGS):
        shown = ~near.buries(segments.points, segments.sags + WELD * roundoff)
        segments, rows = segments.take(shown), rows[shown]
        if not FEW_SEGMENTS < len(rows) < limit:
            break
        middles = segments.middles
        spacing = tree_of(middles).query(plain(middles), [BUSY])[0][:, 0]
        busy = np.flatnonzero(spacing < np.abs(segments.chords) / 2)
        if len(busy) < FEW_SEGMENTS + len(rows) / 20:
            break
        segments, parent = segments.cut(busy, segments.t[:, busy].mean(axis=0))
        rows = rows[parent]
    return segments, rows


def _margins(raw: RawOffset, segments: Segments) -> Array:
    """1 for the starts and stops that end an open chain, and -1 for those that lead on."""
    ends = np.zeros((2, len(raw.kind)), bool)
    ends[:, : len(raw.source)] = (
        changes(raw.source.chain) & ~raw.source.closed,
        raw.source.following < 0,
    )
    return np.where(ends[:, segments.piece] & (segments.t == [[0], [1]]), 1, -1)


def _check_loose(
    loose: Segments,
    points: Array,
    kept: Segments,
    precision: Precision,
    on_its_side: Callable[[Array], Array],
) -> None:
    """Refuses segments that survive trimming in no loop, unless slivers or along a kept one."""
    lengths = np.abs(loose.chords)
    if lengths.sum() <= precision.detail:
        return
    missing = on_its_side(points)
    if len(kept):
        missing &= ~Neighbourhood(kept, precision.detail).holds(points, precision.detail / 100)
    if lengths[missing].sum() > precision.detail:
        raise Unresolved(points[np.argmax(lengths * missing)])
