"""The blend method "PH": a planar curve with an exact length and exact offsets."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..end import End
from ..errors import HermiteError
from ..join import join
from ..measures import has_cusp
from ..plane import chord_angles, find_chord_plane
from ..vectors import Array, norm
from . import kong
from .pieces import chain_of
from .spline import natural_speed

# At its start's rate, an end piece would turn by at most this many radians. More follows a tight
# source round until the blend loops; less sheds the source's curvature abruptly.
END_TURN = 1.5
# A half turn is brought this far inside ±pi, so that its square root takes the intended side.
INSIDE = 1 - 1e-14


class Scheme(NamedTuple):
    """One of Kong's constructions: its pieces, and its continuity at the ends and between them."""

    pieces: int
    at_ends: int
    inside: int


# Files store a choice by its number, so a new scheme goes last.
SCHEMES = {
    "Quintic": Scheme(1, 1, 3),
    "TwoCubics": Scheme(2, 1, 1),
    "FourCubics": Scheme(4, 2, 1),
    "TwoQuintics": Scheme(2, 2, 1),
    "SmoothTwoQuintics": Scheme(2, 2, 2),
    "ThreeQuintics": Scheme(3, 2, 2),
}
_SOLVERS: dict[str, Callable[..., Array]] = {
    "Quintic": kong.one_quintic,
    "TwoCubics": kong.two_cubics,
    "FourCubics": kong.four_cubics,
    "TwoQuintics": kong.two_quintics,
    "ThreeQuintics": kong.three_quintics,
}


def choose_scheme(name: str, continuity: int) -> str:
    """The scheme that "Auto" stands for, or the named one if it reaches the continuity."""
    if name == "Auto":
        return "Quintic" if continuity <= 1 else "ThreeQuintics"
    if continuity > SCHEMES[name].at_ends:
        able = ", ".join(f'"{key}"' for key, each in SCHEMES.items() if each.at_ends > 1)
        raise HermiteError(
            f'The scheme "{name}" reaches G1; G{continuity} was asked for. Use one of {able}.'
        )
    return name


def ph_blend(
    start: End,
    end: End,
    scheme: str = "Auto",
    solution: int = 1,
    acceleration: tuple[float, float] = (0.0, 0.0),
) -> Curve:
    """Builds a blend by one of `SCHEMES`; `solution` counts from the one that turns least.

    `acceleration` is the second derivative along each end's tangent, over the speed there.
    """
    scheme = choose_scheme(scheme, max(start.continuity, end.continuity))
    plane, size = find_chord_plane(start, end, "PH"), float(norm(end.point - start.point))
    angles = chord_angles(plane, start, end)
    tangents = np.exp(1j * INSIDE * np.array(angles))
    tensions = np.array([start.tension, end.tension])
    speed, pieces = natural_speed(*angles), SCHEMES[scheme].pieces

    if SCHEMES[scheme].at_ends == 1:
        preimages = _SOLVERS[scheme](1, *(speed / pieces * tensions * tangents))[solution - 1]
    else:
        # An end that leaves the curvature open takes that of the single quintic.
        curvatures = _end_curvatures(kong.one_quintic(1, *(speed * tensions * tangents))[0, 0])
        for side, each in enumerate((start, end)):
            if each.continuity == 2:
                curvatures[side] = size * (plane.flat_vectors(each.curvature) / tangents[side]).imag
        velocities = tensions * tangents / np.hypot(pieces / speed, curvatures / END_TURN)
        along = np.abs(velocities) * acceleration
        if scheme == "SmoothTwoQuintics":
            (v0, v1), (k0, k1) = velocities, curvatures
            preimages = kong.smooth_two_quintics(1, v0, v1, k0, k1, along[1], solution)
        else:
            second = map(kong.acceleration, velocities, curvatures, along)
            preimages = _SOLVERS[scheme](1, *velocities, *second)[solution - 1]
    curve = join(plane.space_points(size * chain_of(preimages, 0)))
    if (solution > 1 or any(acceleration)) and has_cusp(curve):
        raise HermiteError(f'Solution {solution} of "{scheme}" has a cusp here. Try another.')
    return curve


def _end_curvatures(preimage: Array) -> Array:
    a, m, b = preimage
    return 4 * np.array([(a.conj() * m).imag / abs(a) ** 4, (m.conj() * b).imag / abs(b) ** 4])
