"""Shows a toolbar while a sketch is being edited. FreeCAD loads this at start-up."""

from functools import partial
from typing import Any

import FreeCADGui as Gui
from PySide import QtCore

from ..text import tr
from .actions import add_commands
from .icons import icon_path
from .sketch_editing import WORDS, edited_sketch

TOOLBAR = "HermiteSketcher"


def install() -> None:
    Gui.addDocumentObserver(_EditWatcher())


class _EditWatcher:
    """Shows the toolbar during the editing, unless the Hermite workbench shows its own."""

    def __init__(self) -> None:
        self._toolbar: Any = None

    def _soon(self, *_: Any) -> None:
        # FreeCAD is about to switch workbenches, which hides the toolbars that it does not know.
        QtCore.QTimer.singleShot(0, self._update)

    slotInEdit = slotResetEdit = slotDeletedDocument = slotActivateDocument = _soon

    def _update(self) -> None:
        is_wanted = edited_sketch() is not None
        if is_wanted and self._toolbar is None:
            self._toolbar = _add_toolbar()
            Gui.getMainWindow().workbenchActivated.connect(self._soon)
        if self._toolbar is not None:
            is_offered = Gui.activeWorkbench().name() == "HermiteWorkbench"
            self._toolbar.setVisible(is_wanted and not is_offered)


def _add_toolbar() -> Any:
    from ..commands import command_groups

    add_commands()
    tips = dict(zip(WORDS, _tips(), strict=True))
    toolbar = Gui.getMainWindow().addToolBar("Hermite")
    toolbar.setObjectName(TOOLBAR)
    for command in (each for group in command_groups() for each in group if each.word in WORDS):
        action = toolbar.addAction(Gui.getIcon(icon_path(command.word)), tr(command.title))
        action.setObjectName(command.name)
        action.setToolTip(f"<p><b>{tr(command.title)}</b></p><p>{tips[command.word]}</p>")
        action.triggered.connect(partial(_run_command, command.name))
    return toolbar


def _tips() -> list[str]:
    ends = tr("Select two curves near the ends to join, or two points.")
    return [
        tr("Inserts a tangent (G1) B-spline.") + " " + ends,
        tr("Inserts a fair, curvature-continuous (G2 or G3) B-spline.") + " " + ends,
        tr("Inserts an S or a U. Select two parallel lines near the ends to join."),
        tr(
            "Rounds corners with no jump in curvature (G2), and keeps their dimensions. "
            "Select corner points or the curves that meet there, or nothing for all corners."
        ),
        tr(
            "Inserts an offset of any curves, B-splines and ellipses too. "
            "Select the curves, or nothing for the whole sketch."
        ),
    ]


def _run_command(name: str, *_: Any) -> None:
    Gui.runCommand(name)
