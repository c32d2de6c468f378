"""Parts under Zebra's stripes, rounded by FreeCAD's Fillet and by Edge Blend."""

from collections.abc import Callable
from pathlib import Path

import FreeCAD as App
import Part
from PySide import QtCore, QtGui
from screens import new_document

import HermiteWorkbench as hw
from HermiteWorkbench.gui.zebra.stripes import Stripes
from support import gui

V = App.Vector
# In pixels. Each tile is drawn larger, and scaled down to smooth its outline.
TILE, CAPTION, OVERSAMPLING = (560, 460), 40, 2
CAPTIONS = "Fillet (G1): the stripes kink", "Edge Blend (G2): they flow"
Scene = tuple[Part.Shape, Callable[[Part.Edge], bool], float]


def corner() -> Scene:
    """A block with all its edges rounded."""
    return Part.makeBox(56, 48, 44), lambda edge: True, 15


def junction() -> Scene:
    """A branch on a pipe."""
    pipe = Part.makeCylinder(18, 56, V(-28, 0, 0), V(1, 0, 0))
    pipe.rotate(V(), V(1, 0, 0), 180)
    solid = pipe.fuse(Part.makeCylinder(9, 38)).removeSplitter().Solids[0]
    return solid, lambda edge: isinstance(edge.Curve, Part.BSplineCurve), 11


def enclosure() -> Scene:
    """A housing with a domed top, and all its edges rounded but those of its foot."""
    housing = Part.makeBox(90, 66, 44).common(Part.makeSphere(140, V(45, 33, -98), V(1, 0, 0)))
    solid = housing.removeSplitter().Solids[0]

    return solid, lambda edge: edge.BoundBox.ZMax > 1, 17


SCENES = {"zebra": (corner, junction), "enclosure": (enclosure,)}


def tile(scene: Scene, is_blend: bool, scratch: Path) -> QtGui.QImage:
    """Rounds one scene, and renders it with stripes."""
    solid, is_picked, radius = scene
    document = new_document()
    source = document.addObject("Part::Feature", "Source")
    picked = {f"Edge{n}": edge for n, edge in enumerate(solid.Edges, 1) if is_picked(edge)}
    source.Shape = solid if is_blend else solid.makeFillet(radius, list(picked.values()))
    if is_blend:
        hw.make_edge_blend(source, list(picked), radius=radius)
    gui.view().viewIsometric()
    gui.fit()
    camera, box = gui.view().getCameraNode(), solid.BoundBox
    camera.height.setValue(0.84 * box.DiagonalLength)
    camera.position.setValue(*(box.Center - gui.view().getViewDirection() * box.DiagonalLength))
    camera.nearDistance, camera.farDistance = 0, 2 * box.DiagonalLength
    assert all(obj.isValid() for obj in document.Objects)
    stripes = Stripes(document)
    stripes.set_style(9, 60, False)
    stripes.finish()
    gui.view().saveImage(str(scratch), *(OVERSAMPLING * side for side in TILE), "White")
    stripes.remove()
    App.closeDocument(document.Name)
    smooth = QtCore.Qt.KeepAspectRatio, QtCore.Qt.SmoothTransformation
    return QtGui.QImage(str(scratch)).scaled(*TILE, *smooth)


def draw(path: Path) -> None:
    """Draws a row for each scene of the picture that the path names."""
    scenes, (width, height) = SCENES[path.stem], TILE
    image = QtGui.QImage(2 * width, len(scenes) * height + CAPTION, QtGui.QImage.Format_RGB32)
    image.fill(QtCore.Qt.white)
    painter = QtGui.QPainter(image)
    painter.setFont(QtGui.QFont("DejaVu Sans", 14))
    for column, caption in enumerate(CAPTIONS):
        for row, scene in enumerate(scenes):
            painter.drawImage(column * width, row * height, tile(scene(), bool(column), path))
        box = QtCore.QRect(column * width, len(scenes) * height, width, CAPTION)
        painter.drawText(box, QtCore.Qt.AlignCenter, caption)
    painter.end()
    image.convertToFormat(QtGui.QImage.Format_Grayscale8).save(str(path))
