"""Where a composite OGH curve has its joints (Yong and Cheng 2004, sections 3 and 4).

The chord runs from 0 to 1 in the complex plane. `theta` and `phi` are the angles from it to
the end tangents, in degrees, as in the paper. `a1`, `a3` and `a5` are the directions of the
segments' chords.
"""

import cmath
from math import degrees, radians, sin, tan
from typing import NamedTuple

from .plane import PARALLEL

# Rounding must not carry an angle that lies on a border across it.
BORDER = degrees(PARALLEL)


class Joints(NamedTuple):
    """The inner points and the tangent angles there."""

    points: tuple[complex, ...] = ()
    angles: tuple[float, ...] = ()

    def mirrored(self) -> "Joints":
        """The paper's T: the joints for (-theta, -phi)."""
        return Joints(tuple(p.conjugate() for p in self.points), tuple(-a for a in self.angles))

    def reversed(self) -> "Joints":
        """The paper's R: the joints for (-phi, -theta)."""
        points = tuple(1 - p.conjugate() for p in self.points[::-1])
        return Joints(points, tuple(-a for a in self.angles[::-1]))


def _along(angle: float) -> complex:
    return cmath.rect(1, radians(angle))


def _direction(vector: complex) -> float:
    return degrees(cmath.phase(vector))


def _meet(point: complex, outward: float, inward: float) -> complex:
    """Where the line from `point` meets the line into the chord's end."""
    distance = ((1 - point) / _along(inward)).imag / sin(radians(outward - inward))
    return point + distance * _along(outward)


def m1(theta: float, phi: float) -> Joints:
    """The paper's method M1: two segments, for a shallow start and a steep end on the same side."""
    joint = 1 - _along(phi / 2) / 3
    return Joints((joint,), ((_direction(joint) + phi / 2) / 2,))


def m2(theta: float, phi: float) -> Joints:
    """The paper's method M2: two segments in a C."""
    a1 = max(theta / 2, 10)
    # The paper adds theta - a1, which below 20° leaves its three equal angles unequal.
    step = (360 - phi + a1) / 3
    return Joints((_meet(0, a1, a1 - 2 * step),), (a1 - step,))


def m3(theta: float, phi: float) -> Joints:
    """The paper's method M3: three segments, for a shallow start and an end that points back."""
    a1 = (theta - phi / 3) / 2 - 10
    first = complex(1, tan(radians(a1))) / 2
    angles = a1 - 2 * max(abs(a1 + 20), 10), phi / 3 - 10
    return Joints((first, _meet(first, -20, 2 * phi / 3)), angles)


def m4(theta: float, phi: float, chords: tuple[float, float] = (1 / 3, 1 / 6)) -> Joints:
    """The paper's method M4: three segments in an S."""
    first, second = chords[0] * _along(theta / 2), 1 - chords[1] * _along(phi / 2)
    a3 = _direction(second - first)
    return Joints((first, second), ((theta / 2 + a3) / 2, (a3 + phi / 2) / 2))


def _evenly_turning(theta: float, step: float, first_chord: float) -> Joints:
    first = first_chord * _along(theta + step)
    second = _meet(first, theta + 3 * step, theta + 5 * step)
    return Joints((first, second), (theta + 2 * step, theta + 4 * step))


def m5(theta: float, phi: float) -> Joints:
    """The paper's method M5: three segments that turn evenly clockwise."""
    step = (360 + theta - phi) / 6
    first_chord = (1 - sin(radians(theta - 3 * step))) / (2 * sin(radians(2 * step)))
    return _evenly_turning(theta, -step, first_chord)


def m6(theta: float, phi: float) -> Joints:
    """The paper's method M6: three segments, for a start that points back."""
    return _evenly_turning(theta, (360 + phi / 2 - theta) / 5, 1 / 2)


def m7(theta: float, phi: float) -> Joints:
    """The paper's method M7: three segments, for two ends that point back."""
    return _evenly_turning(theta, (360 + phi - theta) / 6, 1 / 2)


def choose_joints(theta: float, phi: float, *, as_published: bool = False) -> Joints:
    """The joints for any two angles from -180 to 180; none where one OGH cubic serves.

    Unless `as_published`, M4 takes over where the single cubic would pinch, and is made
    symmetric between parallel tangents.
    """
    backward = abs(phi) > abs(theta) + BORDER
    large, small = (-phi, -theta) if backward else (theta, phi)
    mirror = large < 0
    joints = _chart(abs(large), -small if mirror else small, as_published)
    joints = joints.mirrored() if mirror else joints
    return joints.reversed() if backward else joints


def _chart(large: float, small: float, as_published: bool) -> Joints:
    """The paper's regions overlap; this picks one method for each `large >= abs(small)`."""
    same_side = small >= -BORDER
    if large <= (45 if same_side and not as_published else 60) + BORDER:
        return Joints()
    wide = large > 120 + BORDER
    if wide and small < -60 - BORDER:
        return m5(large, 360 + small)
    if not same_side:
        return m2(-small, 360 - large).reversed()
    if large > 60 + BORDER and small <= 30 + BORDER:
        return (m3 if wide else m1)(small, large).reversed().mirrored()
    if wide:
        return (m7 if small > 120 + BORDER else m6)(large, small)
    if large - small <= BORDER and not as_published:
        return m4(large, small, chords=(1 / 4, 1 / 4))
    return m4(large, small)
