"""Builds examples/tour.py, then shows it or, without a GUI, writes it to a folder."""

import sys

if "FreeCAD" not in sys.modules:
    import freecad_path  # noqa: F401

# Only now: as it starts, FreeCAD 26.3 deletes this name from the main module.
from pathlib import Path

import FreeCAD as App
import Part

import HermiteWorkbench as hw


def build() -> App.Document:
    """Runs the tour in a new document."""
    document = App.newDocument("Demo")
    macro = Path(hw.ROOT, "examples", "tour.py")
    exec(compile(macro.read_bytes(), macro, "exec"), {"__name__": "__main__"})
    return document


def show() -> None:
    """Builds the demo and fits it into the view."""
    import FreeCADGui as Gui
    from PySide import QtGui

    Gui.activateWorkbench("HermiteWorkbench")
    # On its very first start, FreeCAD 0.20 leaves no room for the tree.
    for dock in Gui.getMainWindow().findChildren(QtGui.QDockWidget, "Combo View"):
        dock.setMinimumWidth(320)
        dock.show()
    build()
    Gui.ActiveDocument.ActiveView.viewTop()
    Gui.ActiveDocument.ActiveView.fitAll()


def write(folder: Path) -> None:
    """Builds the demo and saves it as a document and as STEP."""
    document = build()
    for obj in document.Objects:
        if not obj.isValid():
            sys.exit(f"{obj.Label}: {obj.getStatusString()}")
    folder.mkdir(parents=True, exist_ok=True)
    document.saveAs(str(folder / "demo.FCStd"))
    shapes = [obj.Shape for obj in document.Objects if not obj.Name.startswith("Comb")]
    Part.Compound(shapes).exportStep(str(folder / "demo.step"))
    print(f"There is no display, so the demo is in {folder}: demo.FCStd and demo.step.")


if App.GuiUp:
    from PySide import QtCore

    # After FreeCAD has opened its own first workbench.
    QtCore.QTimer.singleShot(0, show)
else:
    write(Path(sys.argv[1]).resolve())
