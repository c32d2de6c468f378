"""Registers the commands with FreeCAD. It loads this at start-up, so it imports little."""

from __future__ import annotations

import importlib
from functools import cache
from typing import TYPE_CHECKING

import FreeCAD as App
import FreeCADGui as Gui

from ..text import TRANSLATIONS, tr
from . import sketch_editing
from .icons import icon_path

if TYPE_CHECKING:
    from ..commands.base import Button


class _Action:
    """A command as FreeCAD wants it."""

    def __init__(self, command: Button) -> None:
        self.command = command

    def GetResources(self) -> dict[str, str]:
        return {
            "MenuText": tr(self.command.title),
            "ToolTip": tr(self.command.tooltip),
            "Pixmap": icon_path(self.command.word),
            # Without this FreeCAD disables the command while a sketch is being edited.
            "CmdType": "ForEdit",
        }

    def IsActive(self) -> bool:
        if hasattr(self.command, "module"):
            return App.ActiveDocument is not None
        if sketch_editing.edited_sketch() is not None:
            return self.command.word in sketch_editing.WORDS
        return App.ActiveDocument is not None and not Gui.Control.activeDialog()

    def Activated(self) -> None:
        from ..commands.base import Command, DirectCommand
        from .launcher import launch

        if isinstance(self.command, DirectCommand):
            module = importlib.import_module(f".{self.command.module}", __package__)
            getattr(module, self.command.function)()
            return
        assert isinstance(self.command, Command)
        if sketch_editing.edited_sketch() is not None:
            sketch_editing.run(self.command)
        else:
            launch(self.command)


def _register(command: Button) -> None:
    """Registers a command.

    FreeCAD names a command's module and category after the file that registers it. It writes
    "import <module>" into recorded macros, so that file must bear the package's name.
    """
    code = compile("add(name, action)", "/Mod/Hermite/HermiteWorkbench.py", "eval")
    eval(code, {"add": Gui.addCommand, "name": command.name, "action": _Action(command)})


@cache
def add_commands() -> list[list[str]]:
    """Registers the commands, once, and gives their names in the toolbar's groups."""
    from ..commands import command_groups

    Gui.addLanguagePath(TRANSLATIONS)
    Gui.updateLocale()
    groups = command_groups()
    for group in groups:
        for command in group:
            _register(command)
    return [[command.name for command in group] for group in groups]
