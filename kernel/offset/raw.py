"""The untrimmed offset: the source's pieces, and a join at each corner that opens."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..vectors import TINIEST, Array
from .evaluator import OffsetEvaluator
from .outline import ARC, FREE, LINE, PH, SourceCurves
from .search import changes, overlapping
from .settings import OffsetSettings
from .strokes import Origin

# A corner within this many radians of a half turn may open either way; its tangents cannot tell.
REVERSAL = 1e-6
# Pieces of an edge are fitted as one across a kink of this many radians, and across this
# relative jump in the offset's speed. More would need many knots there; less, more edges.
KINK = 1e-6
SPEED_JUMP = 0.25
# The same for exact offsets: the gap in millimetres that a kink may open.
EXACT_GAP = 2e-10
# A piece stops at an end where its speed is below this fraction of its chord.
STOPPED = 1e-4
# Rounding in a curvature, per millimetre, and in the offset's relative speed.
BEND_ROUNDING, SPEED_ROUNDING = 1e-9, 1e-6
# Arcs are one if their tangents and, relatively, their curvatures agree this well.
SAME_ARC = 1e-10
# Two pieces that leave a tip together are compared at this fraction of their parameters. Nearer,
# round-off would hide which is on the left; farther, they may have crossed.
BESIDE_TIP = 0.01


class Mitres(NamedTuple):
    """Corners whose two sides run on straight, for `extension` distances, and are then joined."""

    vertex: Array
    before: Array
    turn: Array
    extension: Array

    def lines(self, distance: float) -> tuple[Array, Array, Array]:
        """Starts, steps and headings of pieces whose offsets are the three sides."""
        headings = self.before * np.exp(1j * self.turn * np.array([[0], [0.5], [1]]))
        across = 2 * (np.sin(self.turn / 2) - self.extension * np.cos(self.turn / 2))
        steps = (
            distance * np.array([self.extension, np.maximum(across, 0), self.extension]) * headings
        )
        starts = self.vertex - 1j * distance * self.before + np.cumsum(steps, axis=0) - steps
        return (starts + 1j * distance * headings).ravel(), steps.ravel(), headings.ravel()

    def hold(self, points: Array, distance: float, roundoff: float) -> Array:
        """Tells which points lie inside a mitre by more than the round-off."""
        held, radii = np.zeros(len(points), bool), distance * np.hypot(1, self.extension)
        for a, b in overlapping(points, np.zeros(len(points)), self.vertex, radii):
            half = np.exp(0.5j * self.turn[b])
            first = (points[a] - self.vertex[b]) / (-1j * self.before[b])
            middle, last = first / half, first / half**2
            tip = distance * (half.real + self.extension[b] * half.imag)
            within = (np.maximum(first.real, last.real) < distance - roundoff) & (middle.real > 0)
            within &= (
                (middle.real < tip - roundoff) & (first.imag > -roundoff) & (last.imag < roundoff)
            )
            held[a[within]] = True
        return held


@dataclass(frozen=True, eq=False)
class RawOffset:
    """The pieces of `source`, then the round joins, then the sides of the mitres.

    For each piece, `section` labels what may become one edge, `kind` is that edge's kind,
    `origin` is the source's piece that it is or follows, and `wanted` tells whether it belongs
    in the result or only serves to close loops. `astray` warns that some pieces may lie at the
    distance but on the wrong side. With `flat_ends`, nothing lies before an open chain's end.
    """

    source: SourceCurves
    corners: tuple[Array, Array, Array]
    mitres: Mitres
    section: Array
    kind: Array
    origin: Array
    wanted: Array
    astray: bool
    flat_ends: bool

    def origins(self, pieces: Array) -> list[Origin]:
        """Tells what each of these pieces comes from."""
        counts = [len(self.source), len(self.corners[0]), *[len(self.mitres.turn)] * 3]
        roles = np.repeat(["side", "join", "mitre in", "mitre tip", "mitre out"], counts)[pieces]
        labels, rows = np.append(self.source.source, -1), self.origin[pieces]
        following = np.where(roles == "side", -1, labels[self.source.following[rows]])
        return list(map(Origin, roles.tolist(), labels[rows].tolist(), following.tolist()))

    def evaluator(self, distance: float) -> OffsetEvaluator:
        """Makes the evaluator of all pieces; those of the mitres depend on the distance."""
        vertex, before, turn = self.corners
        columns = [vertex, np.zeros(len(turn)), before, turn]
        if len(self.mitres.turn):
            lines = *self.mitres.lines(distance), np.zeros(3 * len(self.mitres.turn))
            columns = [np.concatenate(each) for each in zip(columns, lines, strict=True)]
        return self.source.evaluator.extended(*columns)


def raw_offset(
    source: SourceCurves, wanted: Array, settings: OffsetSettings, sliver: float, flat_ends: bool
) -> RawOffset:
    """The offset to the right. An open chain ends in a cap, so it must also come reversed.

    Chamfers are trimmed as arcs and drawn as their chords. So are flat caps, unless `flat_ends`.
    """
    distance, following = settings.radius, source.following
    point, tangent, _, _ = source.ends
    turn = np.angle(tangent[0, following] * tangent[1].conj())
    cap = following < 0
    reversal = (np.abs(turn) > np.pi - REVERSAL) & ~cap
    turn = np.where(cap, np.pi, np.where(reversal, turn % (2 * np.pi), turn))
    shown = wanted & (~cap | (settings.caps != "None"))
    sharp = shown & np.where(cap, flat_ends or settings.caps == "Square", settings.join == "Sharp")
    if (reversal & sharp).any():
        sharp[reversal] &= _is_tip(source, np.flatnonzero(reversal))
    opens = turn * distance > sliver
    # Caps come last: where one coincides with a join, the earlier piece is kept.
    round_ = np.concatenate([np.flatnonzero(opens & ~sharp & side) for side in (~cap, cap)])
    mitred = np.flatnonzero(opens & sharp)

    half, limit = turn[mitred] / 2, np.where(cap[mitred], 1 - flat_ends, settings.mitre_limit)
    extension = np.minimum(np.abs(np.tan(half)), (limit - np.cos(half)) / np.sin(half)).clip(0)
    cut = np.where(cap[round_], settings.caps == "Flat", settings.join == "Chamfer")
    joins = np.concatenate([round_, mitred, mitred, mitred])
    section = sections(source, distance)
    return RawOffset(
        source,
        (point[1, round_], tangent[1, round_], turn[round_]),
        Mitres(point[1, mitred], tangent[1, mitred], turn[mitred], extension),
        np.concatenate([section, section[-1] + 1 + np.arange(len(joins))]),
        np.concatenate([source.kind, np.where(cut, LINE, ARC), np.full(3 * len(mitred), LINE)]),
        np.concatenate([np.arange(len(source)), joins]),
        np.concatenate([wanted, shown[joins]]),
        bool(reversal.any() or (extension > 1).any()),
        flat_ends,
    )


def _is_tip(source: SourceCurves, rows: Array) -> Array:
    """Whether the chain comes back on the left of where it went, which makes a tip to go round."""
    near = source.evaluator.at(
        np.array([rows, source.following[rows]]), np.array([[1 - BESIDE_TIP], [BESIDE_TIP]]), 0
    )
    seen = (near.point - source.ends.point[1, rows]) / source.ends.tangent[1, rows]
    bend = seen.imag / np.maximum(np.abs(seen) ** 2, TINIEST)
    return bend[1] >= bend[0] - BEND_ROUNDING


def sections(source: SourceCurves, distance: float) -> Array:
    """Labels the runs of pieces whose offset is one smooth edge."""
    first = changes(source.edge) | changes(source.kind) | changes(source.chain)
    if first.all():
        return np.arange(len(source))
    _, tangent, speed, log_derivative = source.ends
    kind, kink = source.kind[1:], np.abs(tangent[0, 1:] - tangent[1, :-1])
    usual = np.abs(source.poles[:, -1] - source.poles[:, 0])
    stops = speed <= STOPPED * usual
    curvature = log_derivative.imag / np.where(stops, 1, speed)
    before, after = curvature[1, :-1], curvature[0, 1:]
    rates = 1 + distance * before, 1 + distance * after
    jump = np.abs(np.subtract(*rates)) > SPEED_JUMP * np.abs(rates).min(axis=0) + SPEED_ROUNDING
    first[1:] |= (kink > KINK) | stops[1, :-1] | stops[0, 1:] | (kind == LINE)
    first[1:] |= (kind == FREE) & jump
    first[1:] |= (kind == PH) & (kink * distance > EXACT_GAP)
    first[1:] |= (kind == ARC) & (
        (np.abs(after - before) > SAME_ARC * np.abs(after)) | (kink > SAME_ARC)
    )
    return np.cumsum(first) - 1
