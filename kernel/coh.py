"""The blend method "OGH": one to three OGH cubics without loop, cusp or fold."""

import numpy as np

from .coh_chart import choose_joints
from .curve import Curve
from .end import End, apply_tensions
from .join import join
from .ogh import ogh_pieces
from .plane import chord_angles, chord_plane
from .vectors import Array, across, norm, unit


def coh_pieces(start: End, end: End, *, as_published: bool = False) -> Array:
    """The Bézier cubics, shape (1 to 3, 4, 3), between two ends that may lie askew."""
    plane = chord_plane(start, end)
    theta, phi = np.degrees(chord_angles(plane, start, end))
    joints = choose_joints(theta, phi, as_published=as_published)
    tangents = np.array([start.tangent, end.tangent])
    if not joints.points:
        return ogh_pieces(np.array([start.point, end.point]), tangents)

    inner = plane.space_points(norm(end.point - start.point) * np.array(joints.points))
    headings = plane.space_vectors(np.exp(1j * np.radians(joints.angles)))
    level = across(tangents, plane.normal)
    pieces = ogh_pieces(
        np.vstack([start.point, inner, end.point]), unit(np.vstack([level[0], headings, level[1]]))
    )
    # Lift the outer handles onto the true tangents. The curve still projects onto the planar
    # one, so it inherits its freedom from loops and cusps.
    lifted = tangents / norm(level)[:, None]
    pieces[0, 1] = start.point + norm(pieces[0, 1] - start.point) * lifted[0]
    pieces[-1, 2] = end.point - norm(pieces[-1, 2] - end.point) * lifted[1]
    return pieces


def ogh_blend(start: End, end: End) -> Curve:
    """Builds the G1 blend, as one C1 cubic B-spline."""
    return join(apply_tensions(coh_pieces(start, end), start, end))
