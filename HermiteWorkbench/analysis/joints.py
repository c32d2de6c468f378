"""Finds where edges meet, and grades each joint."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import inf
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..kernel.continuity import Joint, Tolerances, joint
from ..kernel.dependencies import scipy_module
from ..kernel.end import End
from ..kernel.errors import HermiteError
from ..kernel.vectors import norm
from ..occ.edges import parameter_near
from ..occ.wires import OrientedEdge, meetings

# Free ends nearer than this fraction of the shorter edge were meant to meet.
NEAR_MISS = 0.05
# An edge lies within this fraction of its box's diagonal from the centre. It is over a half, as
# the box may come from the display mesh, which cuts inside the curve.
BOX_RADIUS = 0.6
# Edges that meet at more degrees run back along one another.
ALONGSIDE = 179
DEFAULTS = Tolerances()
Named = tuple[str, Part.Edge]


class Arrival(NamedTuple):
    """A place on an edge, and the way along the edge by which one arrives there."""

    name: str
    approach: OrientedEdge
    parameter: float

    @property
    def point(self) -> App.Vector:
        """The place in space."""
        return self.approach.edge.valueAt(self.parameter)

    def end(self) -> End:
        """Reads the place with as many derivatives as the edge has there."""
        for order in 3, 2, 1:
            with suppress(HermiteError):
                return self.approach.end_at(self.parameter, order)
        return self.approach.end_at(self.parameter, 0)


def grade_shape(
    shape: Part.Shape, sources: Sequence[Part.Edge] = (), tolerances: Tolerances = DEFAULTS
) -> list[Joint]:
    """Grades the joints among a shape's edges, then those of its free ends with the sources.

    A free end counts where it lies on a source, even part-way along, unless its edge is itself
    a stretch of that source.
    """
    pairs, free = _pair_up(_arrivals(_number_edges("Edge", shape.Edges)), tolerances.gap)
    contacts, _ = _contacts(free, _number_edges("Source", sources), tolerances)
    return [_grade(*pair, tolerances) for pair in pairs] + contacts


def joints_among(edges: Sequence[Named], tolerances: Tolerances) -> list[Joint]:
    """Grades where two ends meet or nearly do, and where an end lies part-way along an edge."""
    pairs, free = _pair_up(_arrivals(edges), tolerances.gap)
    contacts, free = _contacts(free, edges, tolerances)
    return [_grade(*pair, tolerances) for pair in pairs + _near_misses(free)] + contacts


def joints_between(
    first: Sequence[Named], second: Sequence[Named], tolerances: Tolerances
) -> list[Joint]:
    """Grades where a free end of one side lies on the other; failing that, the nearest two ends."""
    found: list[Joint] = []
    for own, others in (first, second), (second, first):
        _, free = _pair_up(_arrivals(own), tolerances.gap)
        seen = np.reshape([each.point for each in found], (-1, 3))
        found += [
            contact
            for contact in _contacts(free, others, tolerances)[0]
            if (norm(seen - contact.point) > tolerances.gap).all()
        ]
    if found:
        return found
    ours, theirs = _arrivals(first), _arrivals(second)
    distances, nearest = _tree(theirs).query(_points(ours))
    best = distances.argmin()
    return [_grade(ours[best], theirs[nearest[best]], tolerances)]


def _number_edges(word: str, edges: Sequence[Part.Edge]) -> list[Named]:
    return [(f"{word}{n}", edge) for n, edge in enumerate(edges, 1) if not edge.Degenerated]


def _arrivals(edges: Iterable[Named]) -> list[Arrival]:
    return [
        Arrival(name, OrientedEdge(edge, forward), u)
        for name, edge in edges
        for forward, u in zip((False, True), edge.ParameterRange, strict=True)
    ]


def _points(arrivals: Sequence[Arrival]) -> np.ndarray:
    return np.reshape([tuple(arrival.point) for arrival in arrivals], (-1, 3))


def _tree(arrivals: Sequence[Arrival]) -> Any:
    return scipy_module("spatial").cKDTree(_points(arrivals))


def _pair_up(
    arrivals: Sequence[Arrival], tolerance: float
) -> tuple[list[tuple[Arrival, Arrival]], list[Arrival]]:
    """The pairs of arrivals that meet, and the arrivals that meet none."""
    firsts, seconds, _ = meetings(_points(arrivals), tolerance)
    met = {*firsts.tolist(), *seconds.tolist()}
    pairs = [(arrivals[a], arrivals[b]) for a, b in zip(firsts, seconds, strict=True)]
    return pairs, [arrival for number, arrival in enumerate(arrivals) if number not in met]


def _near_misses(free: Sequence[Arrival]) -> list[tuple[Arrival, Arrival]]:
    if len(free) < 2:
        return []
    tree = _tree(free)
    distances, nearest = (column[:, 1] for column in tree.query(tree.data, k=2))
    return [
        (free[a], free[b])
        for a, b in enumerate(nearest)
        if a < b
        and nearest[b] == a
        and distances[a]
        <= NEAR_MISS * min(free[a].approach.edge.Length, free[b].approach.edge.Length)
    ]


def _contacts(
    arrivals: Sequence[Arrival], edges: Sequence[Named], tolerances: Tolerances
) -> tuple[list[Joint], list[Arrival]]:
    """The joints of the arrivals that lie on another edge, and the arrivals that do not."""
    boxes = [edge.BoundBox for _, edge in edges] if arrivals else []
    centres = np.reshape([tuple(box.Center) for box in boxes], (-1, 3))
    radii = np.array([BOX_RADIUS * box.DiagonalLength for box in boxes]) + tolerances.gap
    found, free = [], []
    for arrival, point in zip(arrivals, _points(arrivals), strict=True):
        near = [edges[n] for n in np.flatnonzero(norm(centres - point) <= radii)]
        if contact := _best_contact(arrival, [e for e in near if e[0] != arrival.name], tolerances):
            found.append(contact)
        else:
            free.append(arrival)
    return found, free


def _best_contact(
    arrival: Arrival, others: Sequence[Named], tolerances: Tolerances
) -> Joint | None:
    """The smoothest of the ways in which another edge leads up to the arrival."""
    edge = arrival.approach.edge
    middle = edge.valueAt(sum(edge.ParameterRange) / 2)
    found = []
    for other in others:
        for touching in _arrivals_at(other, arrival.point, tolerances.gap):
            graded = _grade(arrival, touching, tolerances)
            if graded.angle > ALONGSIDE and _arrivals_at(other, middle, tolerances.gap):
                return None
            found.append(graded)
    return max(found, key=lambda each: (each.order, -each.angle), default=None)


def _arrivals_at(named: Named, point: App.Vector, tolerance: float) -> list[Arrival]:
    """The ways to arrive at a point along an edge: one at its end, two part-way, else none."""
    name, edge = named
    if at_ends := [
        arrival for arrival in _arrivals([named]) if (arrival.point - point).Length <= tolerance
    ]:
        return at_ends
    u = parameter_near(edge, point)
    touches = (edge.valueAt(u) - point).Length <= tolerance
    return [Arrival(name, OrientedEdge(edge, forward), u) for forward in (True, False) if touches]


def _grade(first: Arrival, second: Arrival, tolerances: Tolerances) -> Joint:
    edges = first.approach.edge, second.approach.edge
    lengths = [e.Length for e in edges if not isinstance(e.Curve, Part.Line | Part.Circle)]
    names = first.name, second.name
    return joint(first.end(), second.end().reversed(), names, min(lengths, default=inf), tolerances)
