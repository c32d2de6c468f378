"""Screenshots of each command at work."""

from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from support import gui
from support.scenes import SCENES

WINDOW = 1060, 700
# For each picture: its command, and what is changed in the panel.
SCREENS = {
    "blend": ("CurvatureBlend", {}),
    "parallel-blend": ("ParallelBlend", {}),
    "transition": ("Transition", {}),
    "corner-blend": ("CornerBlend", {}),
    "bend": ("Bend", {}),
    "offset": ("Offset", {}),
    "spline": ("Spline", {}),
    "edge-blend": ("EdgeBlend", {}),
    "comb": ("Comb", {}),
    "continuity": ("Continuity", {}),
}


def new_document() -> App.Document:
    view = App.ParamGet("User parameter:BaseApp/Preferences/View")
    view.SetBool("Gradient", False)
    view.SetBool("ShowNaviCube", False)
    view.SetBool("CornerCoordSystem", False)
    view.SetUnsigned("BackgroundColor", 0xF7F7F7FF)
    view.SetInt("AntiAliasing", 3)
    App.ParamGet("User parameter:BaseApp/Preferences/Mod/Part").SetFloat("MeshDeviation", 0.02)
    Gui.activateWorkbench("HermiteWorkbench")
    document = App.newDocument("Hermite")
    gui.view().setAnimationEnabled(False)
    gui.view().viewTop()
    return document


def save_window(path: Path, toolbars: tuple[str, ...] = ("Workbench", "Hermite")) -> None:
    """The window, as tall as its panel needs and without the toolbars of no concern."""
    window = Gui.getMainWindow()
    for bar in window.findChildren(QtGui.QToolBar):
        bar.setVisible(bar.objectName() in toolbars)
    window.statusBar().hide()
    window.resize(*WINDOW)
    gui.settle(0.2)
    for area in window.findChildren(QtGui.QScrollArea):
        if area.isVisible():
            window.resize(WINDOW[0], WINDOW[1] + area.verticalScrollBar().maximum())
    gui.fit(margin=1.05)
    gui.settle(0.5)
    screen = QtGui.QGuiApplication.primaryScreen().grabWindow(0)
    screen.copy(QtCore.QRect(0, 0, window.width(), window.height())).save(str(path))


def draw(path: Path) -> None:
    word, changes = SCREENS[path.stem]
    document = new_document()
    selection = SCENES[word](document)
    for obj in document.Objects:
        obj.ViewObject.PointSize = 7 if word == "Spline" else 2
        obj.ViewObject.LineColor = obj.ViewObject.PointColor = (0.45, 0.45, 0.45)
    if word == "EdgeBlend":
        gui.view().viewIsometric()
    gui.fit()
    gui.select(*selection)
    gui.run(word)
    for name, value in changes.items():
        setattr(document.Objects[-1], name, value)
    gui.settle(0.3)
    for switch in gui.widgets("ShowComb"):
        switch.setChecked(word != "Offset")
    save_window(path)
    gui.press("Close" if word == "Continuity" else "Ok")
    App.closeDocument(document.Name)
