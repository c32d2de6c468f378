"""Zebra stripes on a cylinder's rim: FreeCAD's circular fillet beside an Edge Blend."""

from pathlib import Path

import FreeCAD as App
import numpy as np
import Part
from PySide import QtCore, QtGui

import HermiteWorkbench as hw
from HermiteWorkbench.kernel.vectors import Array, dot, unit

RADIUS, HEIGHT, SETBACK = 30, 32, 16
# The circular fillet that takes as much off the corner's tip as the blend does.
FILLET = SETBACK / 8 / (1 - 0.5**0.5)
EYE, TARGET = np.array([0.0, -95.0, 105.0]), np.array([0.0, 0.0, 15.0])
STRIPE_AXIS, STRIPES = unit(np.array([0.25, 1.0, 0.1])), 34
SIZE, OVERSAMPLING, CAPTION = 560, 2, 44


def solids() -> dict[str, Part.Shape]:
    document = App.newDocument("Zebra")
    source = document.addObject("Part::Feature", "Cylinder")
    source.Shape = sharp = Part.makeCylinder(RADIUS, HEIGHT)
    blend = hw.make_edge_blend(source, "Edge1", setback=SETBACK)
    document.recompute()
    found = {
        "Circular fillet (G1)": sharp.makeFillet(FILLET, sharp.Edges[:1]),
        "Edge Blend (G2)": blend.Shape.copy(),
    }
    App.closeDocument(document.Name)
    return found


def meridian(solid: Part.Shape) -> Array:
    """Points and normals of the solid's own faces in the half plane y = 0, x > 0."""
    half_plane = Part.makePolygon([(0, 0, 1), (99, 0, 1), (99, 0, 99), (0, 0, 99), (0, 0, 1)])
    rows = []
    for face in solid.Faces:
        for edge in face.section(Part.Face(half_plane)).Edges:
            for point in edge.discretize(Distance=0.03):
                rows.append([point, face.normalAt(*face.Surface.parameter(point))])
    return np.array(rows)


def stripes(solid: Part.Shape) -> Array:
    """The mirror image of a striped tube round the solid, as grey levels."""
    side, profile = SIZE * OVERSAMPLING, meridian(solid)
    forward = unit(TARGET - EYE)
    axes = np.array([[1, 0, 0], np.cross(forward, [1, 0, 0]), forward])
    image = np.full((side, side), 255.0)
    for angle in np.linspace(0, 2 * np.pi, 6 * side):
        c, s = np.cos(angle), np.sin(angle)
        points, normals = (profile @ [[c, s, 0], [-s, c, 0], [0, 0, 1]]).swapaxes(0, 1)
        rays = unit(points - EYE)
        facing = dot(rays, normals)
        mirrored = rays - 2 * facing[:, None] * normals
        light = np.sin(STRIPES * np.arccos(mirrored @ STRIPE_AXIS)) > 0
        grey = np.where(light, 235, 30) * (0.75 - 0.25 * facing)
        x, y, depth = axes @ (points - EYE).T
        columns, rows = (side * (0.5 + 1.8 * np.array([x, y]) / depth)).astype(int)
        # The solid is convex, so all that faces the eye is seen.
        image[rows[facing < 0], columns[facing < 0]] = grey[facing < 0]
    return image.reshape(SIZE, OVERSAMPLING, SIZE, OVERSAMPLING).mean(axis=(1, 3))


def draw(path: Path) -> None:
    shown = solids()
    grey = np.pad(
        np.hstack([stripes(each) for each in shown.values()]),
        ((0, CAPTION // 2), (0, 0)),
        constant_values=255,
    )
    pixels = grey.astype(np.uint8).tobytes()
    height, width = grey.shape
    image = QtGui.QImage(pixels, width, height, width, QtGui.QImage.Format_Grayscale8)
    image = image.convertToFormat(QtGui.QImage.Format_RGB32)
    painter = QtGui.QPainter(image)
    painter.setFont(QtGui.QFont("DejaVu Sans", 15))
    for column, caption in enumerate(shown):
        box = QtCore.QRect(column * SIZE, height - CAPTION, SIZE, CAPTION)
        painter.drawText(box, QtCore.Qt.AlignCenter, caption)
    painter.end()
    image.convertToFormat(QtGui.QImage.Format_Grayscale8).save(str(path))
