"""The strokes of a trimmed offset, tried at slightly different distances until one verifies.

An offset is degenerate only at isolated distances: where it just touches itself, or a part just
vanishes. So it is trimmed slightly further out, and then drawn at the distance asked for.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..tolerances import SHORTEST_EDGE
from ..vectors import CONFUSION, Array
from .clearance import check_vertices, find_crossed, find_crowded
from .outline import FREE, LINE, PH, SourceCurves
from .raw import RawOffset, raw_offset
from .search import Unresolved
from .segments import TURN
from .settings import OffsetSettings
from .stretches import Stretches, place_vertices, remove_slivers, stretches_of
from .strokes import Stroke
from .stroking import add_fits, draw
from .trim import Precision, Trimmed, trim_offset

# Millimetres beyond the distance; more than the round-off of imported outlines, and not a round
# number.
PERTURBATION = 2.3e-6
# Edges shorter than this, in millimetres, trouble later operations and are absorbed.
DETAIL = 1e-4
# On a very large source, both grow to these multiples of the round-off.
PERTURBATION_ROUNDOFFS, DETAIL_ROUNDOFFS = 2300, 1e5
# A fit takes this fraction of the error allowed, and leaves the rest to later conversions.
FIT_FRACTION = 0.9
# Where fits cross, their tolerance is cut by this factor, so many times at most.
TIGHTENING = 12
MAX_TIGHTENINGS = 5
# An error may exceed what is allowed by this fraction, which is rounding.
EXCESS = 1e-9


class Attempt(NamedTuple):
    """Factors on the perturbation, the round-off, a segment's turn and the detail.

    The perturbation never exceeds `fraction` of the error allowed. Unless it `returns` to the
    distance, the offset is drawn where it was trimmed.
    """

    perturbation: float
    fraction: float
    roundoff: float
    turn: float
    detail: float
    returns: bool


# The first is the most exact. The others get past a degenerate distance, at a cost in error.
ATTEMPTS = (
    Attempt(1, 0.047, 1, 1, 1, True),
    Attempt(1.7, 0.071, 10, 0.6, 1, True),
    Attempt(1.3, 0.059, 3, 0.4, 0.01, False),
    Attempt(13, 0.13, 100, 0.3, 1, False),
    Attempt(170, 0.31, 1000, 0.2, 0.1, False),
)


class OffsetLoops(NamedTuple):
    """Closed loops: a stroke for each stretch, and the most that the wanted ones may err."""

    raw: RawOffset
    trimmed: Trimmed
    stretches: Stretches
    strokes: list[Stroke]
    error: float


def boundary_of(
    source: SourceCurves,
    wanted: Array,
    side: int | None,
    settings: OffsetSettings,
    allowed: float,
    roundoff: float,
    report: Callable[[float], None],
    flat_ends: bool = False,
) -> OffsetLoops | None:
    """The offset to the right of `source`, within `allowed`; None if nothing is left."""
    failures = []
    detail = max(min(max(DETAIL, DETAIL_ROUNDOFFS * roundoff), allowed / 10), SHORTEST_EDGE)
    for attempt in ATTEMPTS:
        perturbation = min(
            max(PERTURBATION, PERTURBATION_ROUNDOFFS * roundoff) * attempt.perturbation,
            allowed * attempt.fraction,
        )
        precision = Precision(
            max(roundoff, min(roundoff * attempt.roundoff, perturbation / 20)),
            TURN * attempt.turn,
            max(detail * attempt.detail, SHORTEST_EDGE),
        )
        raw = raw_offset(source, wanted, settings, 4 * precision.roundoff, flat_ends)
        try:
            loops = trim_offset(raw, settings.radius + perturbation, precision, side)
            report(0.4)
            if not raw.wanted[loops.segments.piece].any():
                return None
            beyond = 0 if attempt.returns else perturbation
            return _draw(raw, loops, settings, beyond, allowed, precision)
        except Unresolved as failure:
            failures.append(failure)
    raise failures[0]


def _draw(
    raw: RawOffset,
    loops: Trimmed,
    settings: OffsetSettings,
    beyond: float,
    allowed: float,
    precision: Precision,
) -> OffsetLoops:
    roundoff, _, detail = precision
    distance, segments = settings.radius + beyond, loops.segments
    evaluator = raw.evaluator(distance) if len(raw.mitres.turn) else segments.evaluator
    stretches = remove_slivers(stretches_of(segments, loops.loop, raw.section), raw.section, detail)
    if not len(stretches):
        raise Unresolved(segments.points[0, 0])
    stretches, aside = place_vertices(stretches, evaluator, distance, 2 * detail, roundoff / 16)
    chords = np.abs(stretches.vertices[1] - stretches.vertices[0])
    if (collapsed := (chords < SHORTEST_EDGE / 2) & (stretches.length < 5 * detail)).any():
        raise Unresolved(stretches.vertices[0, collapsed.argmax()])
    mitred = len(raw.mitres.turn) > 0
    if mitred:
        check_vertices(stretches)
    wanted = raw.wanted[stretches.pieces[0]]
    kind = np.where(wanted, raw.kind[stretches.pieces[0]], -1)
    # A curve hardly longer than the moves of its ends is its chord, within the tolerance.
    stubs = (kind >= PH) & (stretches.length < min(5 * detail, allowed))
    kind[stubs], aside = LINE, aside + stubs * stretches.length * np.minimum(stretches.turn, 2) / 4
    drawing = draw(raw.source, evaluator, stretches, kind, distance)
    tolerances = FIT_FRACTION * (allowed - beyond) * (kind == FREE)
    add_fits(drawing, evaluator, stretches, distance, settings.method, tolerances)

    errors = np.maximum(drawing.errors, aside) * wanted
    rows = find_crowded(segments, stretches, 2 * errors.max() + roundoff, mitred)
    rows = rows[wanted[rows]]
    for remaining in range(MAX_TIGHTENINGS if len(rows) else -1, -1, -1):
        bad = find_crossed(drawing.strokes, stretches, rows, max(roundoff, CONFUSION / 100), detail)
        if not len(bad):
            break
        tighter = np.zeros(len(stretches))
        tighter[bad] = (kind[bad] == FREE) * drawing.errors[bad] / TIGHTENING
        # The coarsest fits are the culprits, and none can come nearer than its own ends lie.
        floor = np.maximum(2 * aside, 10 * roundoff)
        useless = (tighter < tighter.max() / TIGHTENING) | (drawing.errors < 2 * floor)
        tighter = np.where(useless, 0, np.maximum(tighter, floor) * (tighter > 0))
        if not remaining or not tighter.any():
            raise Unresolved(stretches.vertices[0, bad[0]])
        add_fits(drawing, evaluator, stretches, distance, settings.method, tighter)

    errors = np.maximum(drawing.errors, aside) * wanted + beyond
    if not errors.max() <= allowed * (1 + EXCESS):
        raise Unresolved(stretches.vertices[0, errors.argmax()])
    return OffsetLoops(raw, loops, stretches, drawing.strokes, float(errors.max()))
