"""Toolbars that offer our commands in other workbenches. FreeCAD loads this at start-up."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from ..text import tr
from .actions import add_commands
from .icons import icon_path
from .wrappers import live_children

_PREFERENCES = "User parameter:BaseApp/Preferences/Mod/Hermite/Toolbars"


class GuestToolbar(QtCore.QObject):
    """Shows a toolbar while `is_wanted()`, unless the user has switched it off.

    `tips()` gives the words of its commands, each with a tooltip or "" for the command's own.
    """

    def __init__(
        self, name: str, tips: Callable[[], Mapping[str, str]], is_wanted: Callable[[], bool]
    ) -> None:
        super().__init__()
        self._name, self._tips, self._is_wanted = name, tips, is_wanted
        self._toolbar: Any = None
        self._actions: list[Any] = []
        self._is_listening = False
        # FreeCAD keeps its observers, and so this object.
        Gui.addDocumentObserver(_Observer(self.update_soon))
        self.update_soon()

    def update_soon(self, *_: Any) -> None:
        """Waits for FreeCAD, which hides unknown toolbars as it switches workbenches."""
        QtCore.QTimer.singleShot(0, self._update)

    def _update(self) -> None:
        if not self._is_listening:
            self._is_listening = True
            signal = QtCore.SIGNAL("workbenchActivated(QString)")
            QtCore.QObject.connect(Gui.getMainWindow(), signal, self._on_workbench)
        is_wanted = self._is_wanted()
        if self._toolbar is None:
            if not is_wanted:
                return
            self._create()
        is_shown = is_wanted and App.ParamGet(_PREFERENCES).GetBool(self._name, True)
        self._toolbar.toggleViewAction().setVisible(is_wanted)
        self._toolbar.setVisible(is_shown)
        if is_shown:
            for action in self._actions:
                action.setEnabled(Gui.Command.get(action.objectName()).isActive())
            QtCore.QTimer.singleShot(0, partial(_make_room, self._toolbar))

    def _on_workbench(self, name: str) -> None:
        self.update_soon()

    def _create(self) -> None:
        from ..commands import command_groups

        add_commands()
        commands = {each.word: each for group in command_groups() for each in group}
        self._toolbar = toolbar = QtGui.QToolBar("Hermite", Gui.getMainWindow())
        toolbar.setObjectName(self._name)
        Gui.getMainWindow().addToolBar(toolbar)
        toolbar.toggleViewAction().triggered.connect(self._remember_switch)
        for word, tip in self._tips().items():
            if (command := commands.get(word)) is not None:
                title = tr(command.title)
                action = QtGui.QAction(Gui.getIcon(icon_path(word)), title, toolbar)
                action.setObjectName(command.name)
                action.setToolTip(f"<p><b>{title}</b></p><p>{tip or tr(command.tooltip)}</p>")
                action.triggered.connect(partial(_run_command, command.name))
                toolbar.addAction(action)
                self._actions.append(action)

    def _remember_switch(self, *_: Any) -> None:
        App.ParamGet(_PREFERENCES).SetBool(self._name, not self._toolbar.isHidden())


class _Observer:
    def __init__(self, changed: Callable[..., None]) -> None:
        self.slotInEdit = self.slotResetEdit = changed
        self.slotCreatedDocument = self.slotActivateDocument = self.slotDeletedDocument = changed


def active_workbench() -> str:
    """Gives the class name of the active workbench; "" while FreeCAD is starting."""
    try:
        return str(Gui.activeWorkbench().name())
    except (AssertionError, AttributeError):
        return ""


def _run_command(name: str, *_: Any) -> None:
    Gui.runCommand(name)


def _make_room(toolbar: QtGui.QToolBar) -> None:
    """Moves a toolbar out of an overfull row: to the first row with room, else to a new one."""
    window, top = Gui.getMainWindow(), QtCore.Qt.TopToolBarArea
    if toolbar.isHidden() or toolbar.isFloating() or window.toolBarArea(toolbar) != top:
        return
    rows: dict[int, list[QtGui.QToolBar]] = {}
    for each in live_children(window, QtGui.QToolBar):
        is_docked = each.isVisible() and not each.isFloating() and each.parent() is window
        if is_docked and window.toolBarArea(each) == top:
            rows.setdefault(each.y(), []).append(each)

    def has_room(row: list[QtGui.QToolBar]) -> bool:
        widths = [each.sizeHint().width() for each in row if each is not toolbar]
        return bool(sum(widths) + toolbar.sizeHint().width() <= window.width())

    if has_room(rows.get(toolbar.y(), [])):
        return
    row = next((row for _, row in sorted(rows.items()) if has_room(row)), None)
    if row is None:
        window.addToolBarBreak(top)
        window.addToolBar(top, toolbar)
    else:
        # Qt inserts only before a toolbar, so the two then change places.
        last = max(row, key=lambda each: each.x())
        window.insertToolBar(last, toolbar)
        window.insertToolBar(toolbar, last)
