"""The steps of docs/tutorial.md, for the test that follows them and for the page's pictures."""

import FreeCADGui as Gui
from PySide import QtGui

from HermiteWorkbench.gui.zebra.window import ZebraWindow

from . import gui
from .sketches import rectangle

WIDTH, DEPTH, HEIGHT, CORNER, RIM, WALL = 80, 50, 22, 14, 6, 2


def _start(command, field):
    """Runs a command, and waits for this field of its panel."""
    Gui.runCommand(command)
    for _ in range(100):
        gui.settle()
        if gui.widgets(field):
            return


def _type_and_confirm(field, value):
    gui.type_into(field, str(value))
    gui.hit(gui.Qt.Key_Tab, "\t")
    gui.settle(0.3)
    gui.press("Ok")
    gui.settle(0.3)
    Gui.Selection.clearSelection()


def follow(doc):
    """Builds the enclosure. Yields a name and the Body after each step that has a picture."""
    Gui.activateWorkbench("PartDesignWorkbench")
    body = doc.addObject("PartDesign::Body", "Body")
    sketch = rectangle(doc, WIDTH, DEPTH)
    body.addObject(sketch)
    gui.view().setActiveObject("pdbody", body)
    Gui.ActiveDocument.setEdit(body, 0, f"{sketch.Name}.")
    gui.settle(0.2)
    gui.fit(1.2)

    gui.run("CornerBlend")
    gui.type_keys(str(CORNER))
    gui.settle(0.3)
    yield "corners", body
    gui.type_keys("\n")
    Gui.ActiveDocument.resetEdit()
    gui.settle(0.2)

    gui.select((body, f"{sketch.Name}."))
    _start("PartDesign_Pad", "lengthEdit")
    _type_and_confirm("lengthEdit", HEIGHT)
    gui.view().viewIsometric()
    gui.fit(1.0)

    gui.click((WIDTH / 2, DEPTH / 2, HEIGHT))
    _start("Hermite_EdgeBlend", "Radius")
    gui.type_keys(str(RIM))
    gui.settle(0.3)
    yield "rim", body
    gui.press("Ok")

    gui.view().viewBottom()
    gui.fit(1.0)
    gui.click((WIDTH / 2 + 5, DEPTH / 2 + 5, 0))
    _start("PartDesign_Thickness", "Value")
    inwards = gui.widget("checkReverse", QtGui.QCheckBox)
    if not inwards.isChecked():
        inwards.click()
    _type_and_confirm("Value", WALL)
    gui.view().setCameraOrientation((0.8205, 0.3399, 0.1759, 0.4247))
    gui.fit(1.0)
    yield "hollow", body

    gui.view().viewIsometric()
    gui.fit(0.9)
    Gui.activateWorkbench("HermiteWorkbench")
    gui.run("Zebra")
    ZebraWindow.current.stripes.finish()
    yield "zebra", body
    gui.run("Zebra")

    gui.select((body, ""))
    gui.run("Continuity")
    yield "seams", body
    gui.press("Close")
