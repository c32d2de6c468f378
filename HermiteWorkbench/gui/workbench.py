"""Adds the workbench to FreeCAD. It loads this at start-up, so it imports little."""

from functools import partial

import FreeCAD as App
import FreeCADGui as Gui

from ..features import views
from . import preview_crash, sketch_refresh, sketch_toolbar
from .actions import add_commands
from .guest_toolbar import GuestToolbar, active_workbench
from .icons import icon_path

# The commands that other workbenches get, without a visit to ours.
GUEST_COMMANDS = {"PartDesign": ("EdgeBlend", "ConvertFillet"), "Part": ("EdgeBlend",)}


class HermiteWorkbench(Gui.Workbench):
    """The entry in FreeCAD's list of workbenches."""

    MenuText = "Hermite"
    ToolTip = "Smooth blends, corners, offsets and splines"
    Icon = icon_path("Hermite")

    def Initialize(self) -> None:
        """Builds the toolbar and the menu, at the first visit."""
        names = [name for group in add_commands() for name in ("Separator", *group)][1:]
        self.appendToolbar(self.MenuText, names)
        self.appendMenu(self.MenuText, names)

    def GetClassName(self) -> str:
        """Names the C++ class behind a workbench written in Python."""
        return "Gui::PythonWorkbench"


def _is_active(host: str) -> bool:
    return active_workbench() == f"{host}Workbench"


def _update_appearance(event: str, obj: App.DocumentObject, *details: object) -> None:
    from .appearance import HANDLERS

    HANDLERS[event](obj, *details)


def register() -> None:
    """Adds the workbench, its toolbars in other workbenches, and the features' hook."""
    Gui.addWorkbench(HermiteWorkbench())
    preview_crash.install()
    sketch_toolbar.install()
    sketch_refresh.install()
    for host, words in GUEST_COMMANDS.items():
        tips = dict.fromkeys(words, "").copy
        GuestToolbar(f"Hermite{host}", tips, partial(_is_active, host))
    views.register(_update_appearance)
