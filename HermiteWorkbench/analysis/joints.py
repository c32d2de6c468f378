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
from ..occ.wires import MAX_MEETING, Run

# Free ends nearer than this share of the shorter edge were meant to meet.
NEAR_MISS = 0.05
DEFAULTS = Tolerances()
Named = tuple[str, Part.Edge]


class Tip(NamedTuple):
    """A place on an edge, and the run along the edge that arrives there."""

    name: str
    run: Run
    parameter: float

    @property
    def point(self) -> App.Vector:
        return self.run.edge.valueAt(self.parameter)

    def end(self) -> End:
        """With as many derivatives as the edge has there."""
        for order in 3, 2, 1:
            with suppress(HermiteError):
                return self.run.end_at(self.parameter, order)
        return self.run.end_at(self.parameter, 0)


def grade_shape(
    shape: Part.Shape, sources: Sequence[Part.Edge] = (), tolerances: Tolerances = DEFAULTS
) -> list[Joint]:
    """The joints among a shape's edges, then those of its free ends with the sources.

    A free end counts where it lies on a source, even part-way along, unless its edge is itself
    a stretch of that source.
    """
    pairs, free = _meetings(_tips(_numbered("Edge", shape.Edges)), tolerances.gap)
    contacts, _ = _contacts(free, _numbered("Source", sources), tolerances)
    return [_grade(*pair, tolerances) for pair in pairs] + contacts


def joints_among(edges: Sequence[Named], tolerances: Tolerances) -> list[Joint]:
    """Wherever two ends meet or nearly do, and where an end lies part-way along an edge."""
    pairs, free = _meetings(_tips(edges), tolerances.gap)
    contacts, free = _contacts(free, edges, tolerances)
    return [_grade(*pair, tolerances) for pair in pairs + _near_misses(free)] + contacts


def joints_between(
    first: Sequence[Named], second: Sequence[Named], tolerances: Tolerances
) -> list[Joint]:
    """Wherever a free end of one side lies on the other; failing that, the nearest two ends."""
    found: list[Joint] = []
    for own, others in (first, second), (second, first):
        _, free = _meetings(_tips(own), tolerances.gap)
        seen = np.reshape([each.point for each in found], (-1, 3))
        found += [
            contact
            for contact in _contacts(free, others, tolerances)[0]
            if (norm(seen - contact.point) > tolerances.gap).all()
        ]
    if found:
        return found
    ours, theirs = _tips(first), _tips(second)
    distances, nearest = _tree(theirs).query(_points(ours))
    best = distances.argmin()
    return [_grade(ours[best], theirs[nearest[best]], tolerances)]


def _numbered(word: str, edges: Sequence[Part.Edge]) -> list[Named]:
    return [(f"{word}{n}", edge) for n, edge in enumerate(edges, 1) if not edge.Degenerated]


def _tips(edges: Iterable[Named]) -> list[Tip]:
    return [
        Tip(name, Run(edge, forward), u)
        for name, edge in edges
        for forward, u in zip((False, True), edge.ParameterRange, strict=True)
    ]


def _points(tips: Sequence[Tip]) -> np.ndarray:
    return np.reshape([tuple(tip.point) for tip in tips], (-1, 3))


def _tree(tips: Sequence[Tip]) -> Any:
    return scipy_module("spatial").cKDTree(_points(tips))


def _meetings(tips: Sequence[Tip], reach: float) -> tuple[list[tuple[Tip, Tip]], list[Tip]]:
    """The pairs of tips that meet, and the tips that meet none."""
    tree = _tree(tips)
    distances, others = tree.query(tree.data, k=MAX_MEETING, distance_upper_bound=reach)
    near = np.isfinite(distances)
    own, column = np.nonzero(near & (others > np.arange(len(tips))[:, None]))
    pairs = [(tips[a], tips[b]) for a, b in zip(own, others[own, column], strict=True)]
    return pairs, [tip for tip, met in zip(tips, near[:, 1], strict=True) if not met]


def _near_misses(free: Sequence[Tip]) -> list[tuple[Tip, Tip]]:
    if len(free) < 2:
        return []
    tree = _tree(free)
    distances, nearest = (column[:, 1] for column in tree.query(tree.data, k=2))
    return [
        (free[a], free[b])
        for a, b in enumerate(nearest)
        if a < b
        and nearest[b] == a
        and distances[a] <= NEAR_MISS * min(free[a].run.edge.Length, free[b].run.edge.Length)
    ]


def _contacts(
    tips: Sequence[Tip], edges: Sequence[Named], tolerances: Tolerances
) -> tuple[list[Joint], list[Tip]]:
    """The joints of the tips that lie on another edge, and the tips that do not."""
    boxes = [edge.BoundBox for _, edge in edges] if tips else []
    centres = np.reshape([tuple(box.Center) for box in boxes], (-1, 3))
    # With some to spare: a box may come from the display mesh, which cuts inside the curve.
    reaches = np.array([0.6 * box.DiagonalLength for box in boxes]) + tolerances.gap
    found, free = [], []
    for tip, point in zip(tips, _points(tips), strict=True):
        near = [edges[n] for n in np.flatnonzero(norm(centres - point) <= reaches)]
        if contact := _best_contact(tip, [e for e in near if e[0] != tip.name], tolerances):
            found.append(contact)
        else:
            free.append(tip)
    return found, free


def _best_contact(tip: Tip, others: Sequence[Named], tolerances: Tolerances) -> Joint | None:
    """The smoothest of the ways in which another edge leads up to the tip."""
    edge = tip.run.edge
    middle = edge.valueAt(sum(edge.ParameterRange) / 2)
    found = []
    for other in others:
        for touching in _tips_at(other, tip.point, tolerances.gap):
            graded = _grade(tip, touching, tolerances)
            if graded.angle > 179 and _tips_at(other, middle, tolerances.gap):
                return None
            found.append(graded)
    return max(found, key=lambda each: (each.order, -each.angle), default=None)


def _tips_at(named: Named, point: App.Vector, reach: float) -> list[Tip]:
    """The ways to arrive at a point along an edge: one at its end, two part-way, else none."""
    name, edge = named
    if at_ends := [tip for tip in _tips([named]) if (tip.point - point).Length <= reach]:
        return at_ends
    u = parameter_near(edge, point)
    touches = (edge.valueAt(u) - point).Length <= reach
    return [Tip(name, Run(edge, forward), u) for forward in (True, False) if touches]


def _grade(first: Tip, second: Tip, tolerances: Tolerances) -> Joint:
    edges = first.run.edge, second.run.edge
    lengths = [e.Length for e in edges if not isinstance(e.Curve, Part.Line | Part.Circle)]
    names = first.name, second.name
    return joint(first.end(), second.end().reversed(), names, min(lengths, default=inf), tolerances)
