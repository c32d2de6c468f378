"""Screenshots of each command at work."""

from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

import HermiteWorkbench as hw
from support import gui
from support.scenes import SCENES

WINDOW = 1060, 700
# The command in each picture.
SCREENS = {
    "blend": "CurvatureBlend",
    "parallel-blend": "ParallelBlend",
    "transition": "Transition",
    "corner-blend": "CornerBlend",
    "bend": "Bend",
    "offset": "Offset",
    "spline": "Spline",
    "edge-blend": "EdgeBlend",
    "blend-surface": "BlendSurface",
    "fill": "Fill",
    "comb": "Comb",
    "continuity": "Continuity",
}


def new_document() -> App.Document:
    """Opens a document with the pictures' plain background, seen from the top."""
    view = App.ParamGet("User parameter:BaseApp/Preferences/View")
    view.SetBool("Gradient", False)
    view.SetBool("ShowNaviCube", False)
    view.SetBool("CornerCoordSystem", False)
    view.SetUnsigned("BackgroundColor", 0xF7F7F7FF)
    view.SetInt("AntiAliasing", 3)
    view.SetUnsigned("EditedEdgeColor", 0x303030FF)
    App.ParamGet("User parameter:BaseApp/Preferences/Mod/Part").SetFloat("MeshDeviation", 0.02)
    Gui.activateWorkbench("HermiteWorkbench")
    document = App.newDocument("Hermite")
    gui.view().setAnimationEnabled(False)
    gui.view().viewTop()
    return document


def arrange_window(*toolbars: str) -> None:
    """Sizes the window, and hides all toolbars but these."""
    window = Gui.getMainWindow()
    for bar in window.findChildren(QtGui.QToolBar):
        bar.setVisible(bar.objectName() in toolbars)
    # From 1.0 on the tree has a dock of its own, which would leave the model little room.
    for tree in gui.children(QtGui.QDockWidget, "Model"):
        tree.hide()
    window.statusBar().hide()
    window.resize(*WINDOW)
    gui.settle(0.2)


def make_room_for_panel() -> None:
    """Makes the window tall enough for the panel to need no scrolling."""
    window = Gui.getMainWindow()
    for area in window.findChildren(QtGui.QScrollArea):
        if area.isVisible():
            window.resize(WINDOW[0], WINDOW[1] + area.verticalScrollBar().maximum())


def save_window(path: Path) -> None:
    """Saves the window as the screen shows it."""
    window = Gui.getMainWindow()
    gui.settle(0.5)
    screen = QtGui.QGuiApplication.primaryScreen().grabWindow(0)
    screen.copy(QtCore.QRect(0, 0, window.width(), window.height())).save(str(path))


def draw(path: Path) -> None:
    """Draws the picture that the path names."""
    document = new_document()
    (_draw_command if path.stem in SCREENS else _draw_sketcher)(document, path)
    App.closeDocument(document.Name)
    gui.settle()


def _draw_sketcher(document: App.Document, path: Path) -> None:
    ((sketch, _),) = SCENES["CornerBlend"](document)
    hw.sketch_corner_blend(sketch, setback=14)
    shown = App.ParamGet("User parameter:BaseApp/Preferences/Mod/Sketcher/General")
    for name in "Degree", "ControlPolygon", "Comb", "KnotMultiplicity", "PoleWeight":
        shown.SetBool(f"BSpline{name}Visible", False)
    Gui.ActiveDocument.setEdit(sketch)
    gui.settle(0.3)
    arrange_window("HermiteSketcher")
    gui.fit()
    gui.view().getCameraNode().height.setValue(120)
    gui.view().getCameraNode().position.setValue(45, 35, 100)
    gui.run("Offset")
    save_window(path)
    gui.press("Cancel")
    Gui.ActiveDocument.resetEdit()


def _draw_command(document: App.Document, path: Path) -> None:
    word = SCREENS[path.stem]
    selection = SCENES[word](document)
    for obj in document.Objects:
        obj.ViewObject.PointSize = 7 if word == "Spline" else 2
    if word in ("EdgeBlend", "BlendSurface", "Fill"):
        gui.view().viewIsometric()
    gui.fit()
    gui.select(*selection)
    gui.run(word)
    gui.settle(0.3)
    for switch in gui.widgets("ShowComb"):
        switch.setChecked(word != "Offset")
    arrange_window("Workbench", "Hermite")
    make_room_for_panel()
    gui.fit(margin=0.95)
    save_window(path)
    gui.press("Close" if word == "Continuity" else "Ok")
