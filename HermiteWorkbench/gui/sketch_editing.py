"""Runs the commands while a sketch is being edited. FreeCAD loads this at start-up."""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD as App
import FreeCADGui as Gui

if TYPE_CHECKING:
    from ..commands.base import Command

WORDS = ("TangentBlend", "CurvatureBlend", "ParallelBlend", "CornerBlend", "Offset")


def edited_sketch() -> App.DocumentObject | None:
    edited = Gui.ActiveDocument and Gui.ActiveDocument.getInEdit()
    obj = getattr(edited, "Object", None)
    return obj if obj is not None and obj.isDerivedFrom("Sketcher::SketchObject") else None


def run(command: Command) -> None:
    from .sketch_panel import SketchPanel

    SketchPanel.open_for(edited_sketch(), command)
