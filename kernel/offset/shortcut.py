"""The offset of a few closed outlines of lines and arcs, where only neighbours trim each other.

The general method costs milliseconds however simple its source (see the benchmark). This one is
plain Python. It checks its result by distance too, and declines every close call. Both give the
same strokes in the same order.
"""

from cmath import phase
from collections.abc import Sequence
from itertools import groupby
from math import copysign, cos, pi, tan
from typing import NamedTuple

import numpy as np

from . import primitives
from .prepare import EXACT, Pieces
from .primitives import Simple, fraction, length, tangent
from .settings import OffsetSettings
from .strokes import Arc, Line, Origin, StrokePath, arc_through, merge_strokes

# The check takes quadratic time, and is the slower method beyond about this many pieces.
MAX_PIECES = 400
# Ends within this many millimetres meet.
MEETING = 1e-9
# Shorter edges, narrower passages, and turns nearer to none or to a half turn are close calls:
# in millimetres, and in radians.
CLOSE_LENGTH, CLOSE_TURN = 2e-3, 1e-3


class CloseCallError(Exception):
    """The source needs the general method."""


class _SourceEdge(NamedTuple):
    """A source edge; `label` is as `Pieces.source`."""

    stroke: Simple
    label: int


class _Drawn(NamedTuple):
    """A stroke of the offset, and the numbers of the sides that it may come as near as it must."""

    stroke: Simple
    origin: Origin
    neighbours: Sequence[int]


def offset_directly(
    pieces: Pieces, settings: OffsetSettings, roundoff: float
) -> tuple[list[StrokePath], list[int]]:
    """Gives a path for each outline, and the number of the outline that it is a hole in, or -1.

    Outer paths run anticlockwise. Raises `CloseCallError` if the general method is needed.
    """
    if settings.both_sides or settings.fill or settings.base_curve:
        raise CloseCallError
    if len(pieces.degree) > MAX_PIECES or settings.radius < CLOSE_LENGTH:
        raise CloseCallError
    loops, faces = _read_loops(pieces)
    parents = _nest(loops, faces)
    sides: list[_SourceEdge] = []
    drawn, protrusion = [], 0.0
    for loop, parent in zip(loops, parents, strict=True):
        area = sum(primitives.swept_area(side.stroke, loop[0].stroke.start) for side in loop)
        if (area > 0) != ((parent < 0) == (settings.distance > 0)):
            loop = [_SourceEdge(side.stroke.reversed(), side.label ^ 1) for side in loop[::-1]]
        strokes, tip = _offset_loop(loop, len(sides), settings)
        drawn.append(strokes)
        sides += loop
        protrusion = max(protrusion, tip)
    _check_distances(
        sides, [each for loop in drawn for each in loop], settings.radius, protrusion, roundoff
    )

    paths = []
    for strokes in drawn:
        cut = [settings.join == "Chamfer" and each.origin.role == "join" for each in strokes]
        final = [
            Line(*each.stroke[:2]) if c else each.stroke
            for each, c in zip(strokes, cut, strict=True)
        ]
        path = merge_strokes(
            StrokePath(list(final), True, [(each.origin,) for each in strokes]), roundoff
        )
        paths.append(path if settings.distance > 0 else path.reversed())
    return paths, parents


def _read_loops(pieces: Pieces) -> tuple[list[list[_SourceEdge]], list[int]]:
    """The sides of each chain, and its face."""
    if pieces.degree.max() > 2 or not pieces.closed.all():
        raise CloseCallError
    poles, weights, first = pieces.poles.tolist(), pieces.weights.tolist(), 0
    rows = zip(
        *(
            each.tolist()
            for each in (pieces.chain, pieces.face, pieces.degree, pieces.edge, pieces.source)
        ),
        strict=True,
    )
    loops, faces = [], []
    for (_, face), members in groupby(rows, lambda row: row[:2]):
        loop: list[_SourceEdge] = []
        previous = -1
        for _, _, degree, edge, label in members:
            own = slice(first, first := first + degree + 1)
            stroke = _stroke(poles[own], weights[own])
            if edge == previous:
                stroke = _continue_arc(loop.pop().stroke, stroke)
            loop.append(_SourceEdge(stroke, label))
            previous = edge
        if any(
            abs(loop[k - 1].stroke.stop - loop[k].stroke.start) > MEETING for k in range(len(loop))
        ):
            raise CloseCallError
        loops.append(loop)
        faces.append(face)
    return loops, faces


def _stroke(poles: list[complex], weights: list[float]) -> Simple:
    start, stop = poles[0], poles[-1]
    if abs(stop - start) < CLOSE_LENGTH:
        raise CloseCallError
    if len(poles) == 2:
        return Line(start, stop)
    # An arc has equal legs, and the cosine of half its sweep for a weight.
    apex = (poles[1] - start) / (stop - start)
    half = -phase(apex)
    misfit = (
        abs(apex.real - 0.5)
        + abs(weights[1] - cos(half))
        + abs(weights[0] - 1)
        + abs(weights[2] - 1)
    )
    if misfit > EXACT or abs(half) < CLOSE_TURN:
        raise CloseCallError
    return Arc(start, stop, start + (stop - start) * (0.5 + 0.5j / tan(half)), 2 * half)


def _continue_arc(first: Simple, second: Simple) -> Arc:
    if isinstance(first, Line) or isinstance(second, Line):
        raise CloseCallError
    if abs(first.centre - second.centre) > MEETING or first.sweep * second.sweep < 0:
        raise CloseCallError
    return Arc(first.start, second.stop, first.centre, first.sweep + second.sweep)


def _nest(loops: Sequence[Sequence[_SourceEdge]], faces: Sequence[int]) -> list[int]:
    """For each loop the one that it is a hole in, or -1."""
    around = [
        [
            number
            for number, other in enumerate(loops)
            if other is not loop
            and abs(sum(primitives.angle_seen(s.stroke, loop[0].stroke.start) for s in other)) > pi
        ]
        for loop in loops
    ]
    if any(faces[other] != face for face, own in zip(faces, around, strict=True) for other in own):
        raise CloseCallError
    return [max(own, key=lambda k: len(around[k])) if len(own) % 2 else -1 for own in around]


def _parallel(stroke: Simple, distance: float) -> Simple | None:
    """The stroke at a distance to the right; None for an arc that has no radius left."""
    start, stop = (
        end - 1j * distance * tangent(stroke, end) for end in (stroke.start, stroke.stop)
    )
    if isinstance(stroke, Line):
        return Line(start, stop)
    radius = abs(stroke.start - stroke.centre) + copysign(distance, stroke.sweep)
    return Arc(start, stop, stroke.centre, stroke.sweep) if radius > MEETING else None


def _offset_loop(
    loop: Sequence[_SourceEdge], first: int, settings: OffsetSettings
) -> tuple[list[_Drawn], float]:
    """The strokes, and how far a mitre stands out of the round join. Sides count from `first`."""
    distance, count = settings.radius, len(loop)
    parallels = [(k, _parallel(side.stroke, distance)) for k, side in enumerate(loop)]
    kept = [(k, stroke) for k, stroke in parallels if stroke is not None]
    turns = []
    for side, onward in zip(loop, [*loop[1:], loop[0]], strict=True):
        vertex = side.stroke.stop
        turn = phase(tangent(onward.stroke, vertex) / tangent(side.stroke, vertex))
        if abs(turn) * distance <= MEETING:
            turn = 0.0
        elif not CLOSE_TURN < abs(turn) < pi - CLOSE_TURN:
            raise CloseCallError
        turns.append(turn)
    if not kept:
        raise CloseCallError

    starts, stops, joins, protrusion = {}, {}, {}, 0.0
    for (k, before), (n, after) in zip(kept, kept[1:] + kept[:1], strict=True):
        turn, is_adjacent = turns[k], n == (k + 1) % count
        if not is_adjacent and (n != (k + 2) % count or turn or turns[n - 1]):
            raise CloseCallError
        if abs(after.start - before.stop) <= 2 * MEETING:
            stops[k] = starts[n] = before.stop
        elif turn <= 0:
            points = primitives.crossings(before, after)
            if not points:
                raise CloseCallError
            stops[k] = starts[n] = min(points, key=lambda point: fraction(after, point))
        elif settings.join == "Sharp":
            are_lines = isinstance(before, Line) and isinstance(after, Line)
            if not are_lines or settings.mitre_limit * cos(turn / 2) < 1:
                raise CloseCallError
            stops[k] = starts[n] = before.stop + distance * tan(turn / 2) * tangent(before, 0)
            protrusion = max(protrusion, distance / cos(turn / 2) - distance)
        else:
            stops[k], starts[n] = before.stop, after.start
            joins[k] = Arc(before.stop, after.start, loop[k].stroke.stop, turn)

    drawn = []
    for place, (k, stroke) in enumerate(kept):
        previous, following = kept[place - 1][0], kept[(place + 1) % len(kept)][0]
        near = [first + each % count for each in (k, previous, following, k - 1, k + 1)]
        drawn.append(
            _Drawn(_trim(stroke, starts[k], stops[k]), Origin("side", loop[k].label), near)
        )
        if k in joins:
            origin = Origin("join", loop[k].label, loop[following].label)
            drawn.append(_Drawn(joins[k], origin, (first + k, first + following)))
    if min(length(each.stroke) for each in drawn) < CLOSE_LENGTH:
        raise CloseCallError
    return drawn, protrusion


def _trim(stroke: Simple, start: complex, stop: complex) -> Simple:
    low = 0 if abs(start - stroke.start) <= 2 * MEETING else fraction(stroke, start)
    high = 1 if abs(stop - stroke.stop) <= 2 * MEETING else fraction(stroke, stop)
    if (high - low) * length(stroke) < CLOSE_LENGTH:
        raise CloseCallError
    if isinstance(stroke, Line):
        return Line(start, stop)
    return arc_through(start, stop, stroke.centre, (high - low) * stroke.sweep)


def _check_distances(
    sides: Sequence[_SourceEdge],
    drawn: Sequence[_Drawn],
    distance: float,
    protrusion: float,
    roundoff: float,
) -> None:
    """Gives up unless the offset keeps its distance from every side, and no sides touch."""
    sources = [side.stroke for side in sides]
    if len(sources) == 1:
        return
    clear, least = distance + 2 * protrusion + CLOSE_LENGTH, distance - 4 * MEETING - roundoff
    bounds = np.array([primitives.box(each) for each in (*sources, *(d.stroke for d in drawn))])
    gaps = bounds[:, None] + bounds[: len(sides), [1, 0, 3, 2]]
    apart = np.maximum(
        np.maximum(gaps[..., 0], gaps[..., 1]), np.maximum(gaps[..., 2], gaps[..., 3])
    )
    touching = apart[: len(sides)] < CLOSE_LENGTH
    neighbours_of = {
        each.neighbours[0]: each.neighbours for each in drawn if each.origin.role == "side"
    }
    for own, other in np.argwhere(touching).tolist():
        is_apart = other not in neighbours_of.get(own, (other,))
        if is_apart and primitives.distance(sources[own], sources[other]) < CLOSE_LENGTH:
            raise CloseCallError
    for row, number in np.argwhere(apart[len(sides) :] < clear).tolist():
        (stroke, origin, neighbours), other = drawn[row], sources[number]
        if number in neighbours:
            # Beside a line, a line or a join has just been trimmed to the distance.
            is_plain = isinstance(other, Line) and (
                isinstance(stroke, Line) or origin.role == "join"
            )
            if is_plain or (origin.role == "side" and number == neighbours[0]):
                continue
        if primitives.distance(stroke, other) < (least if number in neighbours else clear):
            raise CloseCallError
