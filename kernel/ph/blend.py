"""The blend method "PH": a planar curve with an exact length and exact offsets."""

import numpy as np

from ..curve import Curve
from ..end import End
from ..errors import HermiteError
from ..join import join
from ..plane import Plane, chord_angles, chord_plane
from ..vectors import CONFUSION, Array, norm
from .kong import acceleration, one_quintic, three_quintics
from .pieces import chain_of
from .spline import natural_speed

# At its start's rate, an end piece would turn by at most this many radians. More follows a tight
# source round until the blend loops; less sheds the source's curvature abruptly.
END_TURN = 1.5
# A half turn is brought this far inside ±pi, so that its square root takes the intended side.
INSIDE = 1 - 1e-14


def ph_blend(start: End, end: End) -> Curve:
    """One quintic for G1, and three that are C2 for G2."""
    plane, size = chord_plane(start, end), float(norm(end.point - start.point))
    _check_planar(plane, size, start, end)
    angles = chord_angles(plane, start, end)
    tangents = np.exp(1j * INSIDE * np.array(angles))
    tensions = np.array([start.tension, end.tension])
    speed = natural_speed(*angles)
    preimages = one_quintic(1, *(speed * tensions * tangents))[0]

    if max(start.continuity, end.continuity) == 2:
        curvatures = _end_curvatures(preimages[0])
        for side, each in enumerate((start, end)):
            if each.continuity == 2:
                curvatures[side] = size * (plane.flat_vectors(each.curvature) / tangents[side]).imag
        velocities = tensions * tangents / np.hypot(3 / speed, curvatures / END_TURN)
        preimages = three_quintics(1, *velocities, *map(acceleration, velocities, curvatures))[0]
    return join(plane.space_points(size * chain_of(preimages, 0)))


def _end_curvatures(preimage: Array) -> Array:
    a, m, b = preimage
    return 4 * np.array([(a.conj() * m).imag / abs(a) ** 4, (m.conj() * b).imag / abs(b) ** 4])


def _check_planar(plane: Plane, size: float, start: End, end: End) -> None:
    for name, each in ("start", start), ("end", end):
        tilt = abs(float(each.tangent @ plane.normal))
        if tilt > CONFUSION:
            cause = f"the tangent at the {name} leaves it by {np.degrees(np.arcsin(tilt)):.3g}°"
        elif each.continuity == 2 and abs(each.curvature @ plane.normal) * size > 10 * CONFUSION:
            cause = f"the edge at the {name} curves out of it"
        else:
            continue
        raise HermiteError(
            f'The method "PH" is planar and needs both ends in one plane, but {cause}. '
            'Use the method "Auto".'
        )
