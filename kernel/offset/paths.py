"""The offset of chains of Bézier pieces in a plane."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from .assembly import Loops, paths_of, regions_of, source_paths, strips
from .boundary import boundary_of
from .outline import FREE, SourceCurves
from .prepare import Pieces, prepare
from .region import find_boundary
from .search import Unresolved, changes
from .settings import OffsetSettings
from .shortcut import CloseCallError, offset_directly
from .strokes import StrokePath, pieces_of

MAX_PIECES = 100_000
# What rounding cannot tell apart, as a fraction of the largest coordinate.
ROUNDOFF = 2e-13
# The source may be moved by this fraction of the tolerance, and this many millimetres at most, to
# close its gaps and drop its slivers.
GAP_FRACTION, MAX_GAP = 0.05, 5e-5
# The base curve's fraction of the error.
BASE_FRACTION = 0.85
# The uncertainty of a coordinate as it was read, as a fraction of its distance from the origin.
ROUNDING = 1e-15


class OffsetPaths(NamedTuple):
    """`regions` are outer loops followed by their holes; `paths` are all that bounds none."""

    regions: list[list[StrokePath]]
    paths: list[StrokePath]
    error: float
    notes: list[str]


def offset(
    pieces: Pieces,
    settings: OffsetSettings,
    remoteness: float = 0.0,
    deviation: float = 0.0,
    report: Callable[[float], None] = lambda done: None,
) -> OffsetPaths:
    """Offsets the pieces.

    `remoteness` is how far from the origin the pieces lay, which limits their digits.

    `deviation` is the error that they already have.
    """
    size = float(np.abs(pieces.poles).max()) + settings.radius
    _check(pieces, settings, max(size, remoteness / 100))
    roundoff, rounding = ROUNDOFF * size, ROUNDING * (size + remoteness)
    with suppress(CloseCallError):
        return _plain_offset(pieces, settings, roundoff, deviation)
    gap_tolerance = min(GAP_FRACTION * settings.accuracy, MAX_GAP)
    source, moved = prepare(pieces, gap_tolerance, rounding)
    faces = bool((source.face >= 0).all())
    moved += deviation
    notes: list[str] = []
    if source.closed.any() and (faces or not settings.both_sides):
        source, shift, notes = _orient(source, max(roundoff, rounding), gap_tolerance)
        moved += shift
    report(0.1)

    base = None
    if settings.base_curve:
        fraction = BASE_FRACTION * (settings.accuracy - moved)
        base, shift = source_paths(source, settings, roundoff, fraction)
        if (source.kind == FREE).any():
            source, moved = prepare(pieces_of(base.paths), roundoff, rounding)[0], moved + shift

    if not settings.distance:
        own = base or source_paths(source, settings, roundoff)[0]
        regions = regions_of([(own, False)], roundoff) if faces else []
        return OffsetPaths(regions, [] if faces else own.paths, moved, notes)

    backwards = settings.distance < 0 and not settings.both_sides
    if settings.fill and settings.both_sides and settings.caps == "None":
        settings = replace(settings, caps="Flat")
    travelled = source.reversed() if backwards else source
    side: int | None = -int(backwards)
    if settings.both_sides or not source.closed.all():
        travelled, side = travelled.plus(travelled.reversed()), None
    wanted = settings.both_sides | (np.arange(len(travelled)) < len(source))
    allowed = settings.accuracy - moved
    if allowed < settings.accuracy / 50:
        raise Unresolved(source.poles[0, 0])
    trim = partial(boundary_of, travelled, wanted, side, settings, allowed, roundoff, report)
    try:
        boundary = trim(flat_ends=settings.caps == "Flat")
    except Unresolved:
        if settings.caps != "Flat":
            raise
        boundary = trim()
        notes.append("An end lies too near a bend for a square cut; its flat cap is slanted.")
    found = [] if boundary is None else paths_of(boundary, roundoff)
    if boundary is None or not found:
        raise HermiteError(
            f"An offset of {settings.distance:g} mm leaves nothing: no point on that side lies so "
            "far from the source. Use a smaller distance, or the other sign."
        )
    error = boundary.error + moved
    loops = Loops([path for path, _ in found], boundary.trimmed)
    extra = [] if base is None else base.paths

    if settings.both_sides and (faces or settings.fill):
        return OffsetPaths(regions_of([(loops, False)], roundoff), extra, error, notes)
    if settings.fill:
        own = source_paths(source, settings, roundoff)[0] if base is None else base
        if source.closed.all():
            regions = regions_of([(loops, False), (own, not backwards)], roundoff)
        else:
            regions = strips(own.paths, found, np.cumsum(changes(travelled.chain)) - 1, backwards)
        return OffsetPaths(regions, [], error, notes)
    if faces:
        return OffsetPaths(regions_of([(loops, backwards)], roundoff), extra, error, notes)
    # Each open path runs as its source does.
    paths = [
        path.reversed() if backwards or (not path.closed and under[0] >= len(source)) else path
        for path, under in found
    ]
    return OffsetPaths([], paths + extra, error, notes)


def _plain_offset(
    pieces: Pieces, settings: OffsetSettings, roundoff: float, error: float
) -> OffsetPaths:
    paths, parents = offset_directly(pieces, settings, roundoff)
    if pieces.face.min() < 0:
        return OffsetPaths([], paths, error, [])
    regions = {k: [paths[k]] for k, parent in enumerate(parents) if parent < 0}
    for path, parent in zip(paths, parents, strict=True):
        if parent >= 0:
            regions[parent].append(path)
    return OffsetPaths(list(regions.values()), [], error, [])


def _check(pieces: Pieces, settings: OffsetSettings, size: float) -> None:
    if len(pieces.degree) > MAX_PIECES:
        raise HermiteError(f"The source has over {MAX_PIECES} spans. Offset fewer edges at a time.")
    finest = 20 * ROUNDOFF * size
    if settings.accuracy < finest:
        raise HermiteError(
            f"At this size, numbers have too few digits for a tolerance under {finest:.2g} mm or "
            f"a distance under {50 * finest:.2g} mm. Use larger ones."
        )
    if settings.fill and not settings.both_sides and pieces.closed.any() != pieces.closed.all():
        raise HermiteError(
            "The fill takes either closed outlines or open curves, and the source has both. "
            "Offset them separately, or on both sides."
        )


def _orient(
    source: SourceCurves, roundoff: float, gap_tolerance: float
) -> tuple[SourceCurves, float, list[str]]:
    """Replaces the source's closed chains by the oriented boundary of their region."""
    closed = source if source.closed.all() else source.take(source.closed)
    boundary, moved, hidden = find_boundary(closed, roundoff, gap_tolerance)
    if closed is not source:
        boundary = boundary.plus(source.take(~source.closed))
    return boundary, moved, ["Outlines that overlap were united."] * hidden
