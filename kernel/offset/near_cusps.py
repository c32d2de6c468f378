"""Makes corners of the places where a piece stops, or all but stops, and turns round.

Such a near-cusp can be far smaller than rounding, and yet its offset is an arc of full size.
"""

import numpy as np

from ..bezier import split
from ..vectors import Array
from .evaluator import VELOCITY, OffsetEvaluator

# A handle shorter than this fraction of its piece has no direction worth following.
SHORT_HANDLE = 1e-5
# A piece with a leg shorter than this fraction of it is searched for near-cusps.
SHORT_LEG = 0.02
# A near-cusp is cut out if it is smaller than this fraction of the gap tolerance.
NEAR_CUSP = 0.1
# The half widths, in the parameter, that are tried for the cut.
_WIDTHS = np.geomspace(1e-7, 0.1, 25)
# Weights this near to 1 are 1, and coefficients below the second fraction of the largest are 0.
WEIGHT_ROUNDING, NEGLIGIBLE = 1e-15, 1e-13
# A stop this near to an end of the parameter is at that end. There it counts only if the speed is
# below the second fraction of the limit, as a handle that lies on the end is harmless.
AT_END, END_SPEED = 1e-4, 1e-6


def sizes_of(poles: Array) -> Array:
    """Measures each piece from its first pole to its farthest."""
    return np.abs(poles - poles[:, :1]).max(axis=1)


def cut_near_cusps(
    rows: Array, poles: Array, weights: Array, gap_tolerance: float
) -> tuple[Array, Array, Array, float]:
    """Cuts pieces apart at their near-cusps, which may leave gaps.

    Gives the parts' rows, poles and weights, and how far that changed them.
    """
    moved = _retract_handles(poles, gap_tolerance)
    legs, chords = poles[:, 1:] - poles[:, :-1], poles[:, -1:] - poles[:, :1]
    behind = (legs * chords.conj()).real <= SHORT_LEG * np.abs(chords) ** 2 / legs.shape[1]
    suspects = np.flatnonzero((behind & (legs != 0)).any(axis=1))
    if not len(suspects):
        return rows, poles, weights, moved
    evaluator = OffsetEvaluator.of(poles[suspects], weights[suspects])
    stacks = list(np.stack([poles * weights, weights], axis=-1)[:, None])
    for number, row in enumerate(suspects):
        limit = min(gap_tolerance, SHORT_HANDLE * sizes_of(poles[[row]])[0])
        kept, lost = _between_near_cusps(evaluator, number, limit, NEAR_CUSP * gap_tolerance)
        if kept != [(0, 1)]:
            parts = [split(split(stacks[row], b)[0], a / b)[1] for a, b in kept]
            stacks[row], moved = np.concatenate(parts), max(moved, lost)
    stack = np.concatenate(stacks)
    rows = np.repeat(rows, [len(each) for each in stacks])
    weights = np.where(np.abs(stack[..., 1] - 1) < WEIGHT_ROUNDING, 1, stack[..., 1].real)
    poles = stack[..., 0] / weights
    return rows, poles, weights, moved + _retract_handles(poles, gap_tolerance)


def _between_near_cusps(
    evaluator: OffsetEvaluator, number: int, stopped: float, size: float
) -> tuple[list[tuple[float, float]], float]:
    """The ranges of a piece's parameter to keep, and the size of what lies between them."""
    velocity = evaluator.table[::-1, VELOCITY, number]
    roots = (
        np.roots(np.where(np.abs(velocity) > NEGLIGIBLE * np.abs(velocity).max(), velocity, 0))
        + 0.5
    )
    kept, start, lost, piece = [], 0.0, 0.0, np.array([[number]])
    for root in np.sort(roots):
        t = min(max(root.real, 0), 1)
        if abs(root - t) > _WIDTHS[-1] or t < start:
            continue
        point, _, speed, _ = evaluator.at(piece, np.array([[t]]), 0)
        width, inner = 0.0, start + AT_END < t < 1 - AT_END
        if speed[0, 0] > stopped * (0.5 if inner else END_SPEED):
            around = evaluator.at(piece, np.clip([t - _WIDTHS, t + _WIDTHS], 0, 1), 0).point
            width = _WIDTHS[np.abs(around - point).max(axis=0) <= size].max(initial=0)
            if abs(root - t) > width:
                continue
            lost = size
        elif not inner:
            continue
        if t - width > start:
            kept.append((start, t - width))
        start = t + width
    return [*kept, (start, 1.0)] if start < 1 else kept or [(0.0, 1.0)], lost


def _retract_handles(poles: Array, gap_tolerance: float) -> float:
    """Puts poles that nearly lie on an end onto it, and returns the longest move."""
    limit, moved = np.minimum(SHORT_HANDLE * sizes_of(poles), gap_tolerance / 2)[:, None], 0.0
    for view in poles, poles[:, ::-1]:
        lengths = np.abs(view[:, 1:-1] - view[:, :1])
        short = np.logical_and.accumulate(lengths <= limit, axis=1)
        if short.any():
            view[:, 1:-1] = np.where(short, view[:, :1], view[:, 1:-1])
            moved = max(moved, float(lengths[short].max()))
    return moved
