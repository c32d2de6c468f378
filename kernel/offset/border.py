"""The strokes of a trimmed offset, tried at slightly different distances until one verifies.

An offset is degenerate only at isolated distances: where it just touches itself, or a part just
vanishes. So it is trimmed a hair further out, and then drawn at the distance asked for.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..tolerances import SHORTEST_EDGE
from ..vectors import CONFUSION, Array
from .clearance import check_vertices, crossing, crowded
from .drawing import add_fits, drawn
from .outline import FREE, LINE, PH, Outline
from .raw import Raw, raw_offset
from .runs import Runs, runs_of, with_vertices, without_specks
from .search import Unresolved
from .segments import TURN
from .settings import Settings
from .strokes import Stroke
from .trim import Precision, Trimmed, trimmed

# Millimetres beyond the distance; more than the noise of imported outlines, and not a round number.
HAIR = 2.3e-6
# Edges shorter than this, in millimetres, trouble later operations and are absorbed.
DETAIL = 1e-4
# On a very large source, both grow to these multiples of the noise.
HAIR_NOISE, DETAIL_NOISE = 2300, 1e5
# A fit takes this share of the error allowed, and leaves the rest to later conversions.
FIT_SHARE = 0.9
# Where fits cross, their tolerance is cut by this factor, so many times at most.
TIGHTENING = 12
MAX_TIGHTENINGS = 5


class Attempt(NamedTuple):
    """Factors on the hair, the noise, a segment's turn and the detail.

    The hair never exceeds `share` of the error allowed. Unless it `returns` to the distance, the
    offset is drawn where it was trimmed.
    """

    hair: float
    share: float
    noise: float
    turn: float
    detail: float
    returns: bool


ATTEMPTS = (
    Attempt(1, 0.047, 1, 1, 1, True),
    Attempt(1.7, 0.071, 10, 0.6, 1, True),
    Attempt(1.3, 0.059, 3, 0.4, 0.01, False),
    Attempt(13, 0.13, 100, 0.3, 1, False),
    Attempt(170, 0.31, 1000, 0.2, 0.1, False),
)


class Border(NamedTuple):
    """Closed loops: a stroke for each run, and the most that the wanted ones may err."""

    raw: Raw
    trimmed: Trimmed
    runs: Runs
    strokes: list[Stroke]
    error: float


def border_of(
    source: Outline,
    wanted: Array,
    side: int | None,
    settings: Settings,
    allowed: float,
    noise: float,
    report: Callable[[float], None],
    flat_ends: bool = False,
) -> Border | None:
    """The offset to the right of `source`, within `allowed`; None if nothing is left."""
    failures = []
    detail = max(min(max(DETAIL, DETAIL_NOISE * noise), allowed / 10), SHORTEST_EDGE)
    for attempt in ATTEMPTS:
        hair = min(max(HAIR, HAIR_NOISE * noise) * attempt.hair, allowed * attempt.share)
        precision = Precision(
            max(noise, min(noise * attempt.noise, hair / 20)),
            TURN * attempt.turn,
            max(detail * attempt.detail, SHORTEST_EDGE),
        )
        raw = raw_offset(source, wanted, settings, 4 * precision.noise, flat_ends)
        try:
            loops = trimmed(raw, settings.radius + hair, precision, side)
            report(0.4)
            if not raw.wanted[loops.segments.piece].any():
                return None
            beyond = 0 if attempt.returns else hair
            return _drawn(raw, loops, settings, beyond, allowed, precision)
        except Unresolved as failure:
            failures.append(failure)
    raise failures[0]


def _drawn(
    raw: Raw,
    loops: Trimmed,
    settings: Settings,
    beyond: float,
    allowed: float,
    precision: Precision,
) -> Border:
    noise, _, detail = precision
    distance, segments = settings.radius + beyond, loops.segments
    track = raw.track(distance) if len(raw.mitres.turn) else segments.track
    runs = without_specks(runs_of(segments, loops.loop, raw.section), raw.section, detail)
    if not len(runs):
        raise Unresolved(segments.points[0, 0])
    runs, aside = with_vertices(runs, track, distance, 2 * detail, noise / 16)
    chords = np.abs(runs.vertices[1] - runs.vertices[0])
    if (collapsed := (chords < SHORTEST_EDGE / 2) & (runs.length < 5 * detail)).any():
        raise Unresolved(runs.vertices[0, collapsed.argmax()])
    mitred = len(raw.mitres.turn) > 0
    if mitred:
        check_vertices(runs)
    wanted = raw.wanted[runs.pieces[0]]
    kind = np.where(wanted, raw.kind[runs.pieces[0]], -1)
    # A curve hardly longer than the moves of its ends is its chord, within the tolerance.
    stubs = (kind >= PH) & (runs.length < min(5 * detail, allowed))
    kind[stubs], aside = LINE, aside + stubs * runs.length * np.minimum(runs.turn, 2) / 4
    drawing = drawn(raw.source, track, runs, kind, distance)
    tolerances = FIT_SHARE * (allowed - beyond) * (kind == FREE)
    add_fits(drawing, track, runs, distance, settings.method, tolerances)

    errors = np.maximum(drawing.errors, aside) * wanted
    rows = crowded(segments, runs, 2 * errors.max() + noise, mitred)
    rows = rows[wanted[rows]]
    for remaining in range(MAX_TIGHTENINGS if len(rows) else -1, -1, -1):
        bad = crossing(drawing.strokes, runs, rows, max(noise, CONFUSION / 100), detail)
        if not len(bad):
            break
        tighter = np.zeros(len(runs))
        tighter[bad] = (kind[bad] == FREE) * drawing.errors[bad] / TIGHTENING
        # The coarsest fits are the culprits, and none can come nearer than its own ends lie.
        floor = np.maximum(2 * aside, 10 * noise)
        useless = (tighter < tighter.max() / TIGHTENING) | (drawing.errors < 2 * floor)
        tighter = np.where(useless, 0, np.maximum(tighter, floor) * (tighter > 0))
        if not remaining or not tighter.any():
            raise Unresolved(runs.vertices[0, bad[0]])
        add_fits(drawing, track, runs, distance, settings.method, tighter)

    errors = np.maximum(drawing.errors, aside) * wanted + beyond
    if not errors.max() <= allowed * (1 + 1e-9):
        raise Unresolved(runs.vertices[0, errors.argmax()])
    return Border(raw, loops, runs, drawing.strokes, float(errors.max()))
