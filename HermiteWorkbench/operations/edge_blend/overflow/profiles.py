"""Projects points on extruded and revolved blends, in the plane of their profile."""

import numpy as np

from ....kernel.bezier import bernstein, binomials
from ....kernel.edge_blend.surfaces import Extruded, Revolved
from ....kernel.vectors import Array, across, cross, norm, unit
from .distances import PROJECTION_STEPS, Feet

SEEDS = np.linspace(0, 1, 17)
# Newton's method ends at a step this short in the profile's parameter.
LAST_STEP = 1e-7


class ProfileProjector:
    """As `Projector`, and several times faster: t has a closed form, and v is one unknown."""

    def __init__(self, surface: Extruded | Revolved, bounds: Array) -> None:
        self._bounds, self._is_revolved = bounds, isinstance(surface, Revolved)
        poles = surface.section(float(bounds[:, 0].mean()))
        if isinstance(surface, Revolved):
            self._origin, radial = surface.centre, across(poles - surface.centre, surface.axis)
            x = unit(radial[norm(radial).argmax()])
            self._axes = np.array([x, surface.axis, cross(surface.axis, x)])
        else:
            self._origin, x = poles[0], unit(poles[-1] - poles[0])
            self._axes = np.array([x, cross(x, surface.direction), surface.direction])
        flat = (poles - self._origin) @ (self._axes[0] + 1j * self._axes[1])
        degree = len(flat) - 1
        self._seeds = bernstein(degree, SEEDS) @ flat
        powers = binomials(degree) * [np.diff(flat, k)[0] for k in range(degree + 1)]
        slopes = np.arange(1, degree + 1) * powers[1:]
        self._powers = np.c_[
            powers, np.r_[slopes, 0], np.r_[np.arange(1, degree) * slopes[1:], 0, 0]
        ]

    def project(self, points: Array) -> Feet:
        """Finds the feet of points within the bounds."""
        x, y, z = ((points - self._origin) @ self._axes.T).T
        middle, sideways = self._bounds[:, 0].mean(), self._axes[0]
        t = np.clip(middle + (np.arctan2(z, x) if self._is_revolved else z), *self._bounds[:, 0])
        if self._is_revolved:
            cos, sin = np.cos(t - middle), np.sin(t - middle)
            x, sideways = x * cos + z * sin, cos[:, None] * sideways + sin[:, None] * self._axes[2]
        targets = x + 1j * y
        v = SEEDS[np.abs(targets[:, None] - self._seeds).argmin(axis=1)]
        for _ in range(PROJECTION_STEPS):
            place, slope, bend = (np.vander(v, len(self._powers), True) @ self._powers).T
            offsets, square = (targets - place).conj(), np.abs(slope) ** 2
            step = (offsets * slope).real / np.maximum(square - (offsets * bend).real, 0.7 * square)
            last, v = v, np.clip(v + step, *self._bounds[:, 1])
            if not (np.abs(v - last) > LAST_STEP).any():
                break
        # Both sets of axes are left-handed, so the outward normal is left of the profile.
        normals = 1j * slope / np.sqrt(square)
        outward = normals.real[:, None] * sideways + normals.imag[:, None] * self._axes[1]
        return Feet(np.stack([t, v], axis=1), (offsets * normals).real, outward)

    def __call__(self, points: Array) -> tuple[Array, Array]:
        return self.project(points)[1:]
