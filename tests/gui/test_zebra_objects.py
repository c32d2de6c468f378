"""Zebra on several objects, and on containers that draw a shape of their own."""

import numpy as np
import Part
from PySide import QtGui

from HermiteWorkbench.gui.zebra.window import ZebraWindow
from support import gui
from support.documents import V, add


def dark_pixels():
    """Where the 3D view shows a black stripe."""
    ZebraWindow.current.stripes.finish()
    gui.settle(0.2)
    image = QtGui.QGuiApplication.primaryScreen().grabWindow(0).toImage()
    viewport = gui.viewport_of(gui.view())

    def is_dark(point):
        x, y = gui.view().getPointOnScreen(V(*point))
        place = viewport.mapToGlobal(gui.QtCore.QPoint(x, viewport.height() - 1 - y))
        return QtGui.qGray(image.pixel(place)) < 40

    return np.array([is_dark(point) for point in np.linspace((4, -9, 9), (4, 9, 9), 100)])


def test_stripes_run_on_from_one_object_to_the_next(doc):
    whole = add(doc, Part.makeCylinder(10, 20, V(0, -10, 0), V(0, 1, 0)))
    gui.fit(margin=1)
    gui.run("Zebra")
    expected = dark_pixels()
    whole.Shape = Part.makeCylinder(10, 7, V(0, -10, 0), V(0, 1, 0))
    add(doc, Part.makeCylinder(10, 13, V(), V(0, 1, 0))).Placement.Base = V(0, -3, 0)
    assert 0.2 < expected.mean() < 0.8 and (dark_pixels() != expected).mean() < 0.08


def test_a_boolean_and_a_body_that_shows_its_tip_are_striped(doc):
    body, tool = (doc.addObject("PartDesign::Body", "Body") for _ in range(2))
    body.newObject("PartDesign::AdditiveSphere", "Sphere").Radius = 12
    tool.newObject("PartDesign::AdditiveSphere", "Small").Radius = 2
    doc.recompute()
    body.newObject("PartDesign::Boolean", "Boolean").addObjects([tool])
    doc.Sphere.Visibility = False
    gui.fit(margin=1)
    gui.run("Zebra")
    assert 0.2 < dark_pixels().mean() < 0.8
    body.ViewObject.DisplayModeBody = "Tip"
    assert 0.2 < dark_pixels().mean() < 0.8
