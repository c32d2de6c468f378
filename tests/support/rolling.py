"""Blends that stay on their faces, built without a document, and solids with curved faces."""

import math

import numpy as np
import Part

from HermiteWorkbench.brep.matching import Picked
from HermiteWorkbench.operations.edge_blend.settings import BlendSettings
from HermiteWorkbench.operations.edge_blend.solids import PickedSolid

from .solids import V, edges_where

X, Y, Z = V(1, 0, 0), V(0, 1, 0), V(0, 0, 1)


def roll(solid, names, size, sizing="Radius", **options):
    """Builds the blend. It raises `Misfit` where the feature would go on to overflow."""
    settings = BlendSettings(sizing, size, **{"profile": "Round", "corners": "Smooth", **options})
    picks = [Picked(name, edge) for name in names for edge in solid.getElement(name).Edges]
    picked = PickedSolid(solid, picks, "Solid", lambda _: "An edge")
    return picked.build_within_faces(settings, lambda _: None)


def all_edges(solid):
    return edges_where(solid, lambda _: True)


def fuse(*solids):
    return solids[0].fuse(solids[1:]).removeSplitter().Solids[0]


def junction(branch=6, lean=0.0):
    """Two pipes, and the edges where they meet."""
    solid = fuse(
        Part.makeCylinder(10, 60, X * -30, X), Part.makeCylinder(branch, 25, V(), Z + X * lean)
    )

    def is_on_both(point):
        radii = math.hypot(point.y, point.z), point.distanceToLine(V(), Z + X * lean)
        return np.allclose(radii, (10, branch), atol=1e-3)

    return solid, edges_where(solid, is_on_both)


def joints(built):
    """The angle in degrees and the jump in curvature across each edge of a new face.

    Those with an old face come first, then those between two new faces.
    """
    faces, users, found = built.solid.Faces, {}, ([], [])
    for index, face in enumerate(faces):
        for edge in (each for each in face.Edges if not each.Degenerated):
            users.setdefault(edge.hashCode(), (edge, []))[1].append(index)
    for edge, pair in users.values():
        new = sum(built.origins[index].kind != "face" for index in pair)
        if len(pair) == 2 and new:
            places = np.linspace(*edge.ParameterRange, 7)[1:-1]
            values = [_joint(edge, u, *(faces[index] for index in pair)) for u in places]
            found[new - 1].append(np.max(values, axis=0))
    return [np.reshape(each, (-1, 2)) for each in found]


def _joint(edge, u, *faces):
    normals, bends = [], []
    for face in faces:
        place = face.curveOnSurface(edge)[0].value(u)
        first = np.array(face.derivative1At(place.x, place.y))
        normal = np.array(face.normalAt(place.x, place.y))
        orders = (2, 0), (1, 1), (1, 1), (0, 2)
        second = np.array([face.Surface.getDN(place.x, place.y, *each) for each in orders]) @ normal
        step = np.linalg.lstsq(first.T, np.cross(normal, edge.tangentAt(u)), rcond=None)[0]
        normals.append(normal)
        bends.append(step @ second.reshape(2, 2) @ step)
    angle = math.atan2(np.linalg.norm(np.cross(*normals)), normals[0] @ normals[1])
    return math.degrees(angle), abs(bends[0] - bends[1])


def assert_g2(built, radius, contacts, sharp_edges=0):
    """A sound solid with this many G2 joints at old faces, and sharp ones between new faces."""
    assert built.solid.isValid()
    assert built.solid.getTolerance(1) <= 2e-4
    with_old, among = joints(built)
    smooth = np.concatenate([with_old[with_old[:, 0] < 2], among[among[:, 0] < 2]])
    assert contacts is None or (with_old[:, 0] < 2).sum() == contacts
    assert (among[:, 0] >= 2).sum() == sharp_edges
    assert smooth[:, 0].max() < 0.05
    assert smooth[:, 1].max() * radius < 0.05
