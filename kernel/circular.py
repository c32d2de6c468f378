"""The blend method "Circular": rational cubics that reproduce circles (Farin 2008)."""

import numpy as np

from .bezier import homogeneous, level_weights, projected
from .curve import Curve
from .end import End, apply_tensions
from .errors import HermiteError
from .join import join
from .plane import PARALLEL, chord_angles, chord_plane
from .vectors import Array, dot, norm, unit

# Planar data need two rounds of splitting at most; askew data may need more.
MAX_SPLITS = 4
# Within this many radians of two half turns, the arcs would be a million chords wide.
NO_ARC = 1e-6


def rational_hermite(points: Array, leaving: Array, arriving: Array) -> tuple[Array, Array]:
    """Builds a cubic's poles and weights between each two points, from derivatives (section 5).

    It is a circle only if the derivatives are as long as the chord and within 90° of it.
    Beyond 90° the supplement of the angle is taken, which keeps the weights positive.
    """
    direction = unit(np.diff(points, axis=0))
    weights = np.ones((len(direction), 4))
    weights[:, 1] = (1 + 2 * np.abs(dot(unit(leaving), direction))) / 3
    weights[:, 2] = (1 + 2 * np.abs(dot(unit(arriving), direction))) / 3
    second = points[:-1] + leaving / (3 * weights[:, 1:2])
    third = points[1:] - arriving / (3 * weights[:, 2:3])
    return np.stack([points[:-1], second, third, points[1:]], axis=1), weights


def farin_pieces(points: Array, tangents: Array) -> tuple[Array, Array]:
    """Builds rational cubics from unit tangents within 90° of their chords (section 6)."""
    chords = norm(np.diff(points, axis=0))[:, None]
    return rational_hermite(points, chords * tangents[:-1], chords * tangents[1:])


def circular_pieces(start: End, end: End) -> tuple[Array, Array]:
    """Poles and weights for any two ends: one cubic within 90°, else a biarc of several."""
    ends = [start, *_joints(start, end, MAX_SPLITS), end]
    return farin_pieces(np.array([e.point for e in ends]), np.array([e.tangent for e in ends]))


def _joints(start: End, end: End, splits: int) -> list[End]:
    """The inner ends that bring every tangent within 90° of its chord.

    Halving the cubic would keep its shape, which loops from 141° on; so the data are split.
    """
    plane = chord_plane(start, end)
    theta, phi = chord_angles(plane, start, end)
    if max(abs(theta), abs(phi)) <= np.pi / 2 + PARALLEL:
        return []
    if splits == 0 or min(abs(theta), abs(phi)) > np.pi - NO_ARC:
        raise HermiteError(
            "No circular arcs join two ends that point straight away from each other. "
            'Flip an end, or use the method "OGH" or "Fair".'
        )
    place = norm(end.point - start.point) * complex(1, np.tan((theta - phi) / 4)) / 2
    joint = End(plane.space_points(place), plane.space_vectors(np.exp(-0.5j * (theta + phi))))
    return [*_joints(start, joint, splits - 1), joint, *_joints(joint, end, splits - 1)]


def circular_blend(start: End, end: End) -> Curve:
    """Builds the G1 blend that is an exact arc if the ends lie on one circle."""
    poles, weights = circular_pieces(start, end)
    poles = apply_tensions(poles, start, end)
    if len(poles) == 1:
        return Curve.bezier(poles[0], weights[0])
    return join(*projected(level_weights(homogeneous(poles, weights))))
