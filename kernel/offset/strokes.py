"""What an offset is made of: lines, arcs and splines in the XY plane, chained into paths."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..vectors import Array
from .prepare import Pieces

# An arc within this many radians of a full turn is a circle.
FULL_TURN = 1e-9


class Line(NamedTuple):
    """A straight stroke."""

    start: complex
    stop: complex

    def reversed(self) -> Line:
        """Gives the line from stop to start."""
        return Line(self.stop, self.start)


class Arc(NamedTuple):
    """`sweep` is in radians, anticlockwise."""

    start: complex
    stop: complex
    centre: complex
    sweep: float

    def reversed(self) -> Arc:
        """Gives the arc from stop to start."""
        return Arc(self.stop, self.start, self.centre, -self.sweep)


Stroke = Line | Arc | Curve


class Origin(NamedTuple):
    """What a stroke comes from. `label` and `following` are source edges, as in `Pieces.source`.

    The `role` is "side" for the offset of an edge, and "source" for the edge itself. At the end
    of that edge lie a "join", or "mitre in", "mitre tip" and "mitre out", or the "end" of a fill;
    there `following` is the next edge, or -1.
    """

    role: str
    label: int
    following: int = -1


class StrokePath(NamedTuple):
    """Strokes that meet end to end, and for each its origins."""

    strokes: list[Stroke]
    closed: bool
    origins: list[tuple[Origin, ...]]

    @property
    def start(self) -> complex:
        """The first point."""
        return _end(self.strokes[0], 0)

    @property
    def stop(self) -> complex:
        """The last point."""
        return _end(self.strokes[-1], 1)

    def reversed(self) -> StrokePath:
        """Gives the path travelled the other way."""
        return StrokePath(
            [stroke.reversed() for stroke in self.strokes[::-1]], self.closed, self.origins[::-1]
        )


def _end(stroke: Stroke, which: int) -> complex:
    return complex(*stroke.poles[-which, :2]) if isinstance(stroke, Curve) else stroke[which]


def arc_through(start: complex, stop: complex, centre: complex, sweep: float) -> Arc:
    """The arc between two points whose centre and sweep are nearest to these."""
    chord = stop - start
    if abs(chord) > FULL_TURN * abs(start - centre):
        centre += chord * (((start + stop) / 2 - centre) / chord).real
    elif abs(sweep) > cmath.pi:
        return Arc(start, stop, centre, 2 * cmath.pi * (1 if sweep > 0 else -1))
    sweep += cmath.phase((stop - centre) / (start - centre) * cmath.exp(-1j * sweep))
    return Arc(start, stop, centre, sweep)


def merge_strokes(path: StrokePath, roundoff: float) -> StrokePath:
    """Makes one of lines that continue one another, and likewise of arcs."""
    strokes: list[Stroke] = []
    origins: list[tuple[Origin, ...]] = []
    for stroke, own in zip(path.strokes, path.origins, strict=True):
        if strokes and (both := _as_one(strokes[-1], stroke, roundoff)):
            strokes[-1], origins[-1] = both, origins[-1] + own
        else:
            strokes.append(stroke)
            origins.append(own)
    if path.closed and len(strokes) > 1 and (both := _as_one(strokes[-1], strokes[0], roundoff)):
        strokes, origins = [both, *strokes[1:-1]], [origins[-1] + origins[0], *origins[1:-1]]
    return StrokePath(strokes, path.closed, origins)


def _as_one(first: Stroke, second: Stroke, roundoff: float) -> Stroke | None:
    if isinstance(first, Line) and isinstance(second, Line):
        chord = second.stop - first.start
        if chord:
            place = (first.stop - first.start) / chord
            if 0 < place.real < 1 and abs(place.imag * chord) <= roundoff:
                return Line(first.start, second.stop)
    if isinstance(first, Arc) and isinstance(second, Arc):
        alike = (
            abs(first.centre - second.centre) <= 100 * roundoff and first.sweep * second.sweep > 0
        )
        if alike and abs(first.sweep + second.sweep) < 2 * cmath.pi + FULL_TURN:
            return arc_through(first.start, second.stop, first.centre, first.sweep + second.sweep)
    return None


def pieces_of(paths: Sequence[StrokePath]) -> Pieces:
    """Turns paths into `Pieces`: each stroke an edge, and each path a chain."""
    poles, weights, labels = [], [], []
    strokes = [
        (chain, stroke, origins[0].label)
        for chain, path in enumerate(paths)
        for stroke, origins in zip(path.strokes, path.origins, strict=True)
    ]
    for edge, (chain, stroke, label) in enumerate(strokes):
        points, masses = _bezier(stroke)
        poles.append(points.ravel())
        weights.append(np.ones(points.size) if masses is None else masses.ravel())
        labels += [(points.shape[1] - 1, edge, chain, -1, paths[chain].closed, label)] * len(points)
    degree, edges, chains, face, closed, source = np.array(labels).T
    return Pieces(
        np.concatenate(poles),
        np.concatenate(weights),
        degree,
        edges,
        chains,
        face,
        closed > 0,
        source,
    )


def _bezier(stroke: Stroke) -> tuple[Array, Array | None]:
    if isinstance(stroke, Line):
        return np.array([stroke]), None
    if isinstance(stroke, Curve):
        poles, weights = stroke.pieces()
        return poles @ [1, 1j, 0], weights
    count = int(abs(stroke.sweep) / 2) + 1
    half = stroke.sweep / count / 2
    weights = np.tile([1, np.cos(half), 1], (count, 1))
    turns = np.exp(1j * half * (2 * np.arange(count)[:, None] + np.arange(3)))
    return stroke.centre + (stroke.start - stroke.centre) * turns / weights, weights
