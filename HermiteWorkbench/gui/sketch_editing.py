"""Runs the commands while a sketch is being edited. FreeCAD loads this at start-up."""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD as App
import FreeCADGui as Gui

if TYPE_CHECKING:
    from ..commands.base import Command

WORDS = ("TangentBlend", "CurvatureBlend", "ParallelBlend", "CornerBlend", "Offset")


def is_sketch(obj: App.DocumentObject | None) -> bool:
    """Whether this is a sketch."""
    return obj is not None and bool(obj.isDerivedFrom("Sketcher::SketchObject"))


def edited_sketch() -> App.DocumentObject | None:
    """The sketch that is open in the Sketcher, if one is."""
    edited = Gui.ActiveDocument and Gui.ActiveDocument.getInEdit()
    obj = getattr(edited, "Object", None)
    return obj if is_sketch(obj) else None


def run(command: Command) -> None:
    """Opens a command's floating panel for the open sketch."""
    from .sketch_panel import SketchPanel

    SketchPanel.open_for(edited_sketch(), command)
