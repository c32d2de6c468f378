"""PH quintics through points with tangents."""

import numpy as np

from ..errors import HermiteError
from ..plane import best_plane
from ..vectors import CONFUSION, Array, norm, unit
from .kong import one_quintic
from .pieces import poles_of

# Spans solved at once; ranking their solutions takes 13 kB each.
BATCH = 2000


def natural_speed(theta: Array | float, phi: Array | float) -> Array | float:
    """Estimates the length, in chords, of a fair curve with these angles to its chord."""
    return 1 + (2 * theta**2 - theta * phi + 2 * phi**2) / 30


def ph_pieces(
    points: Array, tangents: Array, normal: Array | None = None, tensions: Array | None = None
) -> Array:
    """Builds one quintic from each point to the next, as Bézier poles of shape (n - 1, 6, 3)."""
    tangents, steps = unit(tangents), norm(np.diff(points, axis=0))
    probes = np.vstack([points, points + tangents * steps.min()])
    plane = best_plane(probes, normal)
    if plane.deviation(probes) > CONFUSION:
        raise HermiteError(
            'The method "PH" needs points and tangents in one plane; these lie up to '
            f"{plane.deviation(probes):.3g} mm off it. Use another method."
        )
    flat, directions = plane.flat_points(points), plane.flat_vectors(tangents)
    if tensions is not None:
        directions = directions * tensions
    chords, leaving, arriving = np.diff(flat), directions[:-1], directions[1:]
    speeds = steps * natural_speed(np.angle(leaving / chords), np.angle(arriving / chords))
    data = np.array([chords, speeds * leaving, speeds * arriving])
    batches = (data[:, k : k + BATCH] for k in range(0, len(chords), BATCH))
    preimages = np.concatenate([one_quintic(*batch)[:, 0, 0] for batch in batches])
    pieces = plane.space_points(poles_of(preimages, flat[:-1]))
    pieces[:, 0], pieces[:, -1] = points[:-1], points[1:]
    return pieces
