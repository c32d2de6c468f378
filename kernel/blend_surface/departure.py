"""How the sections leave one boundary: their direction and their curvature there.

Both are smooth fields, made to agree with the face at each place. So the surface is as smooth as
the faces allow, even where the edges have joints.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..surface_boundary import BoundaryPoints, SmoothField, SurfaceBoundary, midpoint_rule
from ..surface_match import LIMITS
from ..vectors import Array, across, angle_between, cross, dot, norm, unit

# Directions are blurred over this fraction of the width: more keeps sections from crossing at
# tight bends of the edge, less keeps them square to it.
BLUR = 0.3
# The same as a fraction of the boundary's length, at least and at most.
BLUR_RANGE = (1 / 256, 1 / 16)
# Sections leave square to the edge, which suits pipes and rings. Over these ranges they turn to
# aim at their partners instead: of the chord over the distance at which square ones would meet,
# and of the sine by which the chords lean along the edges.
CROWDING, SHEAR = (0.5, 1.2), (0.3, 0.8)
# The least sine between a section and the edge that it leaves.
LEAST_SINE = 0.1
# Normals that differ by less than about twice this, in radians, count as one in a linear system.
PARALLEL = 0.02
# Arcs whose curvature times the width is below this tell nothing about the face.
FLAT_ARC = 1e-2
# The step of a finite difference, as a fraction of the blur.
DIFFERENCE_STEP = 1e-3
# A principal curvature below this fraction of the other counts as zero.
NEGLIGIBLE_CURVATURE = 1e-3

# From places on one boundary to the points on the other that they are joined to.
Targets = Callable[[Array], Array]


class Departures(NamedTuple):
    """Sections at one boundary: their points, unit directions and curvature vectors."""

    points: Array
    directions: Array
    curvatures: Array


class DepartureField:
    """The departures from a boundary towards its partners on the other one.

    `shear` is the largest sine at which the chords lean along both boundaries the same way.
    """

    def __init__(
        self, boundary: SurfaceBoundary, targets: Targets, width: float, shear: float
    ) -> None:
        self.boundary, self.width = boundary, width
        self.blur = float(np.clip(BLUR * width / boundary.lengths.sum(), *BLUR_RANGE))
        nodes, weights = midpoint_rule(boundary.breaks, 3 / self.blur)
        found = boundary.at(nodes)
        chords = targets(nodes) - found.face.points
        self._smooth = SmoothField(nodes, weights, found.conormals, self.blur, boundary.closed)
        aimed = _aim(found, unit(chords))
        aim = self._need_to_aim(found, chords, shear)
        self._smooth = self._smooth._replace(values=(1 - aim) * found.conormals + aim * aimed)
        self._turns = self._bends = np.zeros((len(boundary.joints), 3))
        self._turns = np.array([self._turn(*joint) for joint in boundary.joints]).reshape(-1, 3)

        # A face does not say how a section should bend sideways within it. It bends like the arc
        # to its partner, to the degree that the faces themselves bend like those arcs.
        directions = self._directions(nodes, found)
        arcs = _arcs(chords, directions)
        expected, actual = dot(arcs, found.face.normals), found.face.form(directions, directions)
        likeness = weights @ (expected * actual) / (weights @ expected**2 + (FLAT_ARC / width) ** 2)
        self._likeness = float(np.clip(likeness, 0, 1))
        bends = [self._bend(place, joint, targets) for place, joint in boundary.joints]
        self._bends = np.array(bends).reshape(-1, 3)

    def at(self, places: Array, found: BoundaryPoints, targets: Array) -> Departures:
        """The departures at places, given the boundary there and the partners."""
        face, directions = found.face, self._directions(places, found)
        wanted = self._likeness * _arcs(targets - face.points, directions)
        sideways = across(wanted + self._near_joints(places, self._bends), face.normals)
        curvatures = sideways + face.form(directions, directions)[:, None] * face.normals
        return Departures(face.points, directions, curvatures)

    def _need_to_aim(self, found: BoundaryPoints, chords: Array, shear: float) -> float:
        """From 0, to leave square to the edge, to 1, where such sections would crowd each other."""
        nodes, step = self._smooth.nodes, DIFFERENCE_STEP * self.blur
        turning = (unit(self._smooth(nodes + step)) - unit(self._smooth(nodes))) / step
        crowding = -dot(turning, found.tangents) * norm(chords) / self.boundary.lengths.sum()
        needs = np.interp(crowding.max(), CROWDING, (0, 1)), np.interp(shear, SHEAR, (0, 1))
        return float(max(needs))

    def _directions(self, places: Array, found: BoundaryPoints) -> Array:
        field = unit(self._smooth(places)) + self._near_joints(places, self._turns)
        return unit(across(field, found.face.normals))

    def _near_joints(self, places: Array, corrections: Array) -> Array:
        """Spreads a vector at each joint over the two edges there, fading out with C2."""
        total, boundary = np.zeros((len(places), 3)), self.boundary
        lengths = np.diff(boundary.breaks).clip(max=0.5 if boundary.closed else 1)
        for k in np.flatnonzero(corrections.any(axis=1)):
            offsets, after = places - boundary.joints[k][0], k + (not boundary.closed)
            if boundary.closed:
                offsets = (offsets + 0.5) % 1 - 0.5
            t = (1 - np.maximum(offsets / lengths[after], -offsets / lengths[after - 1])).clip(0)
            total += np.outer(t**3 * (10 - 15 * t + 6 * t * t), corrections[k])
        return total

    def _turn(self, place: float, joint: BoundaryPoints) -> Array:
        """What turns the section at a joint into a direction in which both faces agree."""
        smooth = unit(self._smooth(np.array([place])))[0]
        options = _leaving_directions(joint, self.width)
        return max(options, key=lambda option: option @ smooth, default=smooth) - smooth

    def _bend(self, place: float, joint: BoundaryPoints, targets: Targets) -> Array:
        """What gives the section at a sharp edge the normal curvature of both faces."""
        normals, places = joint.face.normals, np.full(2, place)
        if norm(normals[0] - normals[1]) < 2 * PARALLEL:
            return np.zeros(3)
        directions = self._directions(places, joint)
        wanted = self._likeness * _arcs(targets(places) - joint.face.points, directions)
        missing = joint.face.form(directions, directions) - dot(wanted, normals)
        return np.linalg.lstsq(normals, missing, rcond=PARALLEL)[0]


def _aim(found: BoundaryPoints, chords: Array) -> Array:
    """The tangents that head for the ends of unit chords, but always out of the face."""
    ahead = np.hypot(dot(chords, found.conormals).clip(0), dot(chords, found.face.normals) / 2)
    sideways = dot(chords, found.tangents)[:, None] * found.tangents
    return unit(ahead.clip(2 * LEAST_SINE)[:, None] * found.conormals + sideways)


def _arcs(chords: Array, directions: Array) -> Array:
    """The curvature vectors of the circles that leave along `directions` and span the chords."""
    return 2 * across(chords, directions) / dot(chords, chords)[:, None]


def _leaving_directions(joint: BoundaryPoints, width: float) -> list[Array]:
    """The unit vectors out of two faces along which a section continues both, if they differ."""
    return [
        sign * direction
        for direction in _common_directions(joint, width)
        for sign in (1, -1)
        if (sign * joint.conormals @ direction).min() > LEAST_SINE
    ]


def has_blind_corner(boundary: SurfaceBoundary, width: float) -> bool:
    """Whether two faces meet at a sharp edge along which no section can leave both."""
    return any(
        angle_between(*joint.face.normals) > LIMITS.angle and not _leaving_directions(joint, width)
        for _, joint in boundary.joints
    )


def _common_directions(joint: BoundaryPoints, width: float) -> list[Array]:
    """The lines along which two faces share their tangent and their normal curvature.

    There is none to name if they agree in all.
    """
    normals, forms = joint.face.normals, joint.face.forms
    if norm(normals[0] - normals[1]) > LIMITS.angle:
        return [unit(cross(*normals))]
    frame = np.array([joint.tangents[0], joint.conormals[0]])
    values, vectors = np.linalg.eigh(frame @ (forms[0] - forms[1]) @ frame.T)
    if np.abs(values).max() * width < LIMITS.jump / 5:
        return []
    # Euler's formula: the difference vanishes where low · cos² + high · sin² does.
    values[np.abs(values) < NEGLIGIBLE_CURVATURE * np.abs(values).max()] = 0
    cos, sin = math.sqrt(max(values[1], 0)), math.sqrt(max(-values[0], 0))
    return [unit(vectors @ [cos, sign * sin] @ frame) for sign in (1, -1)]
