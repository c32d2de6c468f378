"""Makes an outline of pieces as they come: closes gaps, and tells lines, arcs and PH curves."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..ph.pieces import is_ph
from ..vectors import TINIEST, Array
from .evaluator import OffsetEvaluator
from .near_cusps import cut_near_cusps, sizes_of
from .outline import ARC, FREE, LINE, PH, SourceCurves, raise_degree
from .search import changes, lasts

# Poles this near to those of a line or an arc, as a fraction of the piece, are those.
EXACT = 1e-12
# The offset of a PH piece has degree 2n − 1, joining may add 3, and OpenCASCADE stops at 25.
HIGHEST_PH_DEGREE = 11
# A gap below this fraction of the largest coordinate is none.
NO_GAP = 1e-14
# An edge whose ends are nearer than this fraction of its length would turn far if they moved.
NEARLY_CLOSED = 0.1


class Pieces(NamedTuple):
    """Bézier pieces of any degrees: all poles and weights in a row, then one entry a piece.

    The labels are those of `SourceCurves`; edges and chains are numbered in order.
    """

    poles: Array
    weights: Array
    degree: Array
    edge: Array
    chain: Array
    face: Array
    closed: Array
    source: Array


def prepare(pieces: Pieces, gap_tolerance: float, rounding: float) -> tuple[SourceCurves, float]:
    """Makes the outline, and tells how far it was moved: about `gap_tolerance` at most.

    `rounding` is the uncertainty of the coordinates.
    """
    outline, moved = outline_of(pieces, gap_tolerance, rounding)
    outline, shift = heal(outline, gap_tolerance)
    return outline, moved + shift


def outline_of(pieces: Pieces, gap_tolerance: float, rounding: float) -> tuple[SourceCurves, float]:
    """Reads the source as `prepare` does, but leaves its gaps as they are."""
    starts = np.cumsum(pieces.degree + 1) - pieces.degree - 1
    highest, groups, moved = int(pieces.degree.max()), [], 0.0
    for degree in sorted(set(pieces.degree.tolist())):
        rows = np.flatnonzero(pieces.degree == degree)
        columns = starts[rows, None] + np.arange(degree + 1)
        poles, weights = pieces.poles[columns], pieces.weights[columns]
        weights = weights / weights[:, :1]
        if degree > 1:
            rows, poles, weights, shift = cut_near_cusps(rows, poles, weights, gap_tolerance)
            moved = max(moved, shift)
        groups.append(
            (rows, *raise_degree(poles, weights, highest), _kinds(poles, weights, rounding))
        )
    rows, poles, weights, kind = (np.concatenate(each) for each in zip(*groups, strict=True))
    order = np.argsort(rows, kind="stable")
    degree, *labels = (each[rows[order]] for each in pieces[2:])
    outline = SourceCurves(poles[order], weights[order], degree, kind[order], *labels)
    # A short or flat span of any spline passes for PH, so an edge is PH as a whole or not.
    free_edges = np.bincount(outline.edge, outline.kind == FREE) > 0
    outline.kind[(outline.kind == PH) & free_edges[outline.edge]] = FREE
    return outline, moved


def _kinds(poles: Array, weights: Array, rounding: float) -> Array:
    degree = poles.shape[1] - 1
    if degree == 1:
        return np.full(len(poles), LINE)
    kind, local = np.full(len(poles), FREE), poles - poles[:, :1]
    length = np.abs(local[:, -1])
    along = local * (local[:, -1].conj() / np.maximum(length, TINIEST))[:, None]
    near, plain = EXACT * length + rounding, (weights == 1).all(axis=1)
    if 3 <= degree <= HIGHEST_PH_DEGREE:
        moving = (local[:, 1] != 0) & (local[:, -1] != local[:, -2])
        kind[plain & moving & is_ph(local, rounding)] = PH
    if not plain.all():
        points = OffsetEvaluator.of(along, weights).at(
            np.arange(len(poles))[:, None], np.linspace(0, 1, 2 * degree + 1), 0
        )[0]
        # The circle through the ends and the middle: a·(|z|² − x·length) + y·b = 0.
        power = np.abs(points) ** 2 - points.real * length[:, None]
        a, b = points.imag[:, degree, None], -power[:, degree, None]
        misfit = np.abs(a * power + b * points.imag).max(axis=1)
        kind[~plain & (length > 0) & (misfit <= near * np.abs(b[:, 0]))] = ARC
    forwards = (along.real[:, 1:] >= along.real[:, :-1]).all(axis=1) & (length > 0)
    kind[forwards & (np.abs(along.imag).max(axis=1) <= near)] = LINE
    return kind


def heal(outline: SourceCurves, gap_tolerance: float) -> tuple[SourceCurves, float]:
    """Removes slivers and gaps, and tells how far that moved it. Wide gaps get a line."""
    sizes, rounding = sizes_of(outline.poles), NO_GAP * np.abs(outline.poles).max()
    if sizes.min() <= gap_tolerance:
        total = np.cumsum(np.minimum(sizes, gap_tolerance))
        alone = (sizes > gap_tolerance) | (
            changes(total // (2 * gap_tolerance)) & (sizes > 100 * rounding)
        )
        if not (sizes > gap_tolerance).any() and alone.sum() < 2:
            raise HermiteError("The source has no length. Pick an edge, a wire or a face.")
        outline = outline.take(
            alone & (np.bincount(outline.chain, sizes) > gap_tolerance)[outline.chain]
        )
    gaps = _gaps(outline)
    if np.abs(gaps).max() <= rounding:
        return outline, 0.0
    if (wide := np.abs(gaps) > 4 * gap_tolerance).any():
        outline = _bridge(outline, gaps, wide)
        gaps = _gaps(outline)
    # Each edge is turned and scaled onto its new ends, which keeps lines, arcs and PH curves.
    poles, first = outline.poles, changes(outline.edge) | changes(outline.chain)
    first[1:] |= np.abs(gaps[:-1]) > rounding
    edge = np.cumsum(first) - 1
    lengths = np.bincount(edge, np.abs(poles[:, -1] - poles[:, 0]))
    first |= (np.abs(poles[lasts(first), -1] - poles[first, 0]) < NEARLY_CLOSED * lengths)[edge]
    edge, last = np.cumsum(first) - 1, lasts(first)
    moves = np.zeros(len(outline) + 1, complex)
    moves[outline.following] = -gaps / 2
    start, chord = poles[first, :1][edge], (poles[last, -1:] - poles[first, :1])[edge]
    looped = np.abs(chord) < NEARLY_CLOSED / 2 * sizes_of(poles)[:, None]
    fractions = np.where(
        looped, np.linspace(0, 1, poles.shape[1]), (poles - start) / np.where(looped, 1, chord)
    )
    shift = (1 - fractions) * moves[:-1][first][edge, None] + fractions * gaps[last][edge, None] / 2
    kind = np.where(looped[:, 0], FREE, outline.kind)
    return replace(outline, poles=poles + shift, kind=kind), float(np.abs(shift).max())


def _gaps(outline: SourceCurves) -> Array:
    gaps = outline.poles[outline.following, 0] - outline.poles[:, -1]
    return np.where(outline.following < 0, 0, gaps)


def _bridge(outline: SourceCurves, gaps: Array, wide: Array) -> SourceCurves:
    rows = np.repeat(np.arange(len(outline)), 1 + wide)
    found, new = outline.take(rows), ~changes(rows)
    steps = np.linspace(0, 1, outline.poles.shape[1])
    found.poles[new] = outline.poles[wide, -1:] + gaps[wide, None] * steps
    found.weights[new], found.degree[new], found.kind[new] = 1, 1, LINE
    return found
