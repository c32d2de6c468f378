"""What a blend has to meet at one of its ends."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from .vectors import Array


@dataclass(frozen=True, eq=False)
class End:
    """A point and the first three derivatives by arc length, in the blend's direction of travel.

    `continuity` is how many of the derivatives must be met; at 0 the end is free. `tension`
    scales how long the blend follows this end's tangent. `normal` is that of the source's
    plane, if known; it settles only what the ends leave open, as when they lie on one line.
    """

    point: Array
    tangent: Array = field(default_factory=lambda: np.zeros(3))
    curvature: Array = field(default_factory=lambda: np.zeros(3))
    rate: Array = field(default_factory=lambda: np.zeros(3))
    continuity: int = 1
    tension: float = 1.0
    normal: Array | None = None

    def reversed(self) -> End:
        """The same end for travel the other way."""
        return replace(self, tangent=-self.tangent, rate=-self.rate)


def apply_tensions(pieces: Array, start: End, end: End) -> Array:
    """Scales the two outer handles of Bézier pieces by the ends' tensions; this keeps G1."""
    pieces = pieces.copy()
    pieces[0, 1] += (start.tension - 1) * (pieces[0, 1] - pieces[0, 0])
    pieces[-1, -2] += (end.tension - 1) * (pieces[-1, -2] - pieces[-1, -1])
    return pieces
