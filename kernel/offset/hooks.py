"""Makes corners of the places where a piece stops, or all but stops, and swings round.

Such a hook can be far smaller than rounding, and yet its offset is an arc of full size.
"""

import numpy as np

from ..bezier import split
from ..vectors import Array
from .track import VELOCITY, Track

# A handle shorter than this share of its piece has no direction worth following.
SHORT_HANDLE = 1e-5
# A piece with a leg shorter than this share of it is searched for hooks.
SHORT_LEG = 0.02
# A hook is cut out if it is smaller than this share of the slack.
HOOK = 0.1
_WIDTHS = np.geomspace(1e-7, 0.1, 25)


def sizes_of(poles: Array) -> Array:
    return np.abs(poles - poles[:, :1]).max(axis=1)


def without_hooks(
    rows: Array, poles: Array, weights: Array, slack: float
) -> tuple[Array, Array, Array, float]:
    """The parts' rows, poles and weights, and how far that changed them. It may leave gaps."""
    moved = _retract_handles(poles, slack)
    legs, chords = poles[:, 1:] - poles[:, :-1], poles[:, -1:] - poles[:, :1]
    behind = (legs * chords.conj()).real <= SHORT_LEG * np.abs(chords) ** 2 / legs.shape[1]
    suspects = np.flatnonzero((behind & (legs != 0)).any(axis=1))
    if not len(suspects):
        return rows, poles, weights, moved
    track = Track.of(poles[suspects], weights[suspects])
    stacks = list(np.stack([poles * weights, weights], axis=-1)[:, None])
    for number, row in enumerate(suspects):
        limit = min(slack, SHORT_HANDLE * sizes_of(poles[[row]])[0])
        kept, lost = _between_hooks(track, number, limit, HOOK * slack)
        if kept != [(0, 1)]:
            parts = [split(split(stacks[row], b)[0], a / b)[1] for a, b in kept]
            stacks[row], moved = np.concatenate(parts), max(moved, lost)
    stack = np.concatenate(stacks)
    rows = np.repeat(rows, [len(each) for each in stacks])
    weights = np.where(np.abs(stack[..., 1] - 1) < 1e-15, 1, stack[..., 1].real)
    poles = stack[..., 0] / weights
    return rows, poles, weights, moved + _retract_handles(poles, slack)


def _between_hooks(
    track: Track, number: int, stopped: float, size: float
) -> tuple[list[tuple[float, float]], float]:
    """The ranges of a piece's parameter to keep, and the size of what lies between them."""
    velocity = track.table[::-1, VELOCITY, number]
    roots = np.roots(np.where(np.abs(velocity) > 1e-13 * np.abs(velocity).max(), velocity, 0)) + 0.5
    kept, start, lost, piece = [], 0.0, 0.0, np.array([[number]])
    for root in np.sort(roots):
        t = min(max(root.real, 0), 1)
        if abs(root - t) > _WIDTHS[-1] or t < start:
            continue
        point, _, speed, _ = track.at(piece, np.array([[t]]), 0)
        width, inner = 0.0, start + 1e-4 < t < 1 - 1e-4
        if speed[0, 0] > stopped * (0.5 if inner else 1e-6):
            around = track.at(piece, np.clip([t - _WIDTHS, t + _WIDTHS], 0, 1), 0).point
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


def _retract_handles(poles: Array, slack: float) -> float:
    """Puts poles that nearly lie on an end onto it, and returns the longest move."""
    limit, moved = np.minimum(SHORT_HANDLE * sizes_of(poles), slack / 2)[:, None], 0.0
    for view in poles, poles[:, ::-1]:
        lengths = np.abs(view[:, 1:-1] - view[:, :1])
        short = np.logical_and.accumulate(lengths <= limit, axis=1)
        if short.any():
            view[:, 1:-1] = np.where(short, view[:, :1], view[:, 1:-1])
            moved = max(moved, float(lengths[short].max()))
    return moved
