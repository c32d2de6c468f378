"""Adds the workbench to FreeCAD. It loads this at start-up, so it imports little."""

import FreeCAD as App
import FreeCADGui as Gui

from ..features import views
from . import sketch_toolbar
from .actions import add_commands
from .icons import icon_path


class HermiteWorkbench(Gui.Workbench):
    MenuText = "Hermite"
    ToolTip = "Smooth blends, corners, offsets and splines"
    Icon = icon_path("Hermite")

    def Initialize(self) -> None:
        names = [name for group in add_commands() for name in ("Separator", *group)][1:]
        self.appendToolbar(self.MenuText, names)
        self.appendMenu(self.MenuText, names)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def _update_appearance(event: str, obj: App.DocumentObject, *details: object) -> None:
    from .appearance import HANDLERS

    HANDLERS[event](obj, *details)


def register() -> None:
    """Adds the workbench, the Sketcher's toolbar and the features' hook."""
    Gui.addWorkbench(HermiteWorkbench())
    sketch_toolbar.install()
    views.register(_update_appearance)
