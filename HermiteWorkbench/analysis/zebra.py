"""Meshes a face for reflection stripes: exact normals, near enough together to interpolate."""

import re
from math import radians
from typing import NamedTuple

import numpy as np
import Part

from ..kernel.vectors import Array, angle_between, unit

# The chord error of the first mesh, over the shape's diagonal: a third of a pixel at full view.
DEFLECTION = 1 / 3000
# Its angle between neighbouring normals, in radians. Halving edges is cheaper than a finer one.
FIRST_TURN = 0.3
# A mesh edge is halved while the interpolated normal at its middle errs by more than this.
# The time grows with its inverse; a larger one lets the stripes kink at a G2 joint.
NORMAL_ERROR = radians(0.06)
# On a cylinder that error is zero by symmetry, so the turn along a mesh edge is limited too.
MAX_TURN = radians(4)
# These bound the work at poles and kinks, where the normal never settles.
MAX_ROUNDS, MAX_POINTS = 5, 40_000
# A pole has no normal; it takes the one this fraction of the way towards the inside.
BESIDE_POLE = 1e-4
# The parts of a triangle (0, 1, 2) with none to three of the middles (3, 4, 5) of its sides.
_PARTS = (
    [0, 1, 2],
    [0, 3, 2, 3, 1, 2],
    [3, 1, 4, 0, 3, 4, 0, 4, 2],
    [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5],
)


class Mesh(NamedTuple):
    """Points and unit normals, of shape (n, 3), and triangles as rows of three indices."""

    points: Array
    normals: Array
    triangles: Array


def mesh_face(face: Part.Face, deflection: float, rounds: int = MAX_ROUNDS) -> Mesh:
    """Triangulates a copy of the face, then halves mesh edges in up to `rounds` passes."""
    surface = face.Surface
    places, triangles = _triangulate(face, deflection)
    inside = places.mean(axis=0) if len(places) else np.zeros(2)
    normals = _normals(surface, places, inside)
    fresh = 0
    for _ in range(0 if isinstance(surface, Part.Plane) else rounds):
        sides = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]], axis=2)
        keys, side_edges = np.unique(sides @ [len(places), 1], return_inverse=True)
        ends = np.stack(np.divmod(keys, len(places)), axis=1)
        # An edge between older points has passed an earlier round.
        tried = np.flatnonzero(ends[:, 1] >= fresh)
        a, b = ends[tried].T
        middles = (places[a] + places[b]) / 2
        exact = _normals(surface, middles, inside)
        coarse = angle_between(exact, normals[a] + normals[b]) > NORMAL_ERROR
        coarse |= angle_between(normals[a], normals[b]) > MAX_TURN
        if not coarse.any() or len(places) + coarse.sum() > MAX_POINTS:
            break
        fresh = len(places)
        added = np.full(len(keys), -1)
        added[tried[coarse]] = fresh + np.arange(coarse.sum())
        triangles = _split(triangles, added[side_edges.reshape(-1, 3)])
        places = np.vstack([places, middles[coarse]])
        normals = np.vstack([normals, exact[coarse]])
    points = [(p.x, p.y, p.z) for p in (surface.value(u, v) for u, v in places.tolist())]
    sense = -1 if face.Orientation == "Reversed" else 1
    return Mesh(np.reshape(points, (-1, 3)), sense * normals, triangles)


def _triangulate(face: Part.Face, deflection: float) -> tuple[Array, Array]:
    """OpenCASCADE's mesh of a copy of the face: the surface parameters, and the triangles."""
    face = face.copy()
    # Unlike `tessellate`, this takes an angle, and keeps the two sides of a seam apart.
    scene = face.writeInventor(Mode=0, Deviation=deflection, Angle=FIRST_TURN)
    indices = re.search(r"coordIndex\s*\[([^\]]*)", scene)
    if indices is None:
        return np.empty((0, 2)), np.empty((0, 3), int)
    triangles = np.array(indices[1].replace(",", " ").split(), int).reshape(-1, 4)[:, :3]
    return np.array(face.getUVNodes()), triangles


def _normals(surface: Part.BSplineSurface, places: Array, inside: Array) -> Array:
    """Unit normals of the surface. At a pole, the one from a little way towards `inside`."""
    found = np.empty((len(places), 3))
    normal = surface.normal
    for row, (u, v) in enumerate(places.tolist()):
        try:
            each = normal(u, v)
        except (Part.OCCError, RuntimeError):
            beside = places[row] + BESIDE_POLE * (inside - places[row])
            each = surface.getDN(*beside, 1, 0).cross(surface.getDN(*beside, 0, 1))
        found[row] = each.x, each.y, each.z
    return unit(found)


def _split(triangles: Array, middles: Array) -> Array:
    """Cuts triangles at the new points `middles[:, k]` on their sides k; -1 leaves a side whole."""
    counts = (middles >= 0).sum(axis=1)
    # Turn each triangle so that its one cut side comes first, or its one whole side last.
    first = np.where(counts == 2, middles.argmin(axis=1) + 1, middles.argmax(axis=1))
    order = (first[:, None] + np.arange(3)) % 3
    nodes = np.hstack([np.take_along_axis(each, order, 1) for each in (triangles, middles)])
    return np.vstack(
        [nodes[counts == count][:, parts].reshape(-1, 3) for count, parts in enumerate(_PARTS)]
    )
