"""Runs a command: on the selection if that suits it, else on what the user goes on to pick."""

import importlib
from collections.abc import Sequence
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from ..commands.base import Command, Incomplete
from ..document.selection import Pick, current_picks
from ..kernel.errors import HermiteError
from ..text import tr
from . import recording, task_view
from .panels import picks_live
from .picking import Picker, summary, toggle_pick
from .widgets import Message, on_escape, panel_form, plain_label, standard_buttons


def launch(command: Command) -> None:
    """Runs a command on the selection, or opens a panel that asks for what is missing."""
    picks: list[Pick] = []
    try:
        picks = current_picks()
        result = _run(command, picks)
    except Incomplete:
        task_view.show(PickPanel(command, picks))
    except HermiteError as error:
        task_view.show(PickPanel(command, [], str(error)))
    else:
        _present(command, result, picks)


def _run(command: Command, picks: Sequence[Pick]) -> Any:
    """Runs the call as a macro line. Its undo step stays open for the panel."""
    call = command.call(picks)
    document = App.ActiveDocument
    document.openTransaction(tr(command.title))
    try:
        return recording.run(call)
    except Exception:
        document.abortTransaction()
        raise


def _present(command: Command, result: Any, picks: Sequence[Pick]) -> None:
    Gui.Selection.clearSelection()
    if command.presenter:
        importlib.import_module(f".{command.presenter}", __package__).present(result)
    elif isinstance(result, App.DocumentObject):
        result.ViewObject.Proxy.edit(is_new=True)
        if result.ViewObject.Proxy.panel is not None:
            result.ViewObject.Proxy.panel.command_picks = list(picks)
    else:
        from .continuity_panel import show

        App.ActiveDocument.abortTransaction()
        show(result)


class PickPanel:
    """Says what to pick next, and runs the command as soon as it can."""

    def __init__(self, command: Command, picks: Sequence[Pick], problem: str = "") -> None:
        self.command, self.document = command, App.ActiveDocument
        self._waits_for_ok = command.takes_more and not picks_live(command.word)
        self.form = panel_form(tr(command.title), command.word)
        self.prompt, self.problem, self.picked = Message(), Message(), plain_label()
        for widget in self.prompt, self.picked, self.problem:
            self.form.layout().addWidget(widget)
        self.picker = Picker(self.document, self._add)
        self.picks: list[Pick] = []
        self._is_complete = False
        self._take(picks)
        self.problem.say(problem, error=True)
        on_escape(self.form, self.reject)
        App.addDocumentObserver(self)

    def _add(self, pick: Pick) -> None:
        takes_more = self.command.takes_more
        is_complete = self._take(
            toggle_pick(self.picks, pick) if takes_more else [*self.picks, pick]
        )
        if is_complete and not self._waits_for_ok:
            self.accept()

    def _take(self, picks: Sequence[Pick]) -> bool:
        """Keeps the picks unless the command refuses them; tells whether they are enough."""
        is_complete, prompt = True, tr("Pick more, or press OK. A second click takes a pick back.")
        try:
            self.command.call(picks)
        except HermiteError as error:
            if picks and not isinstance(error, Incomplete):
                self.problem.say(str(error), error=True)
                return False
            is_complete, prompt = False, str(error)
        self._keep(picks)
        self._is_complete = is_complete
        self.open()
        self.prompt.say(prompt)
        self.problem.say("")
        return is_complete

    def _keep(self, picks: Sequence[Pick]) -> None:
        self.picks = list(picks)
        self.picked.setText(tr("Picked: {}").format(summary(picks)) if picks else "")
        self.picker.highlight(picks)

    def open(self) -> None:
        """Greys OK until the picks are enough. FreeCAD calls this once the buttons are there."""
        task_view.enable_ok(self.form, self._is_complete)

    def getStandardButtons(self) -> int:
        """Names the buttons that FreeCAD is to add."""
        box = QtGui.QDialogButtonBox
        return standard_buttons(box.Ok | box.Cancel if self._waits_for_ok else box.Cancel)

    def accept(self) -> bool:
        """Runs the command on the picks, and goes on to its result."""
        App.setActiveDocument(self.document.Name)
        try:
            result = _run(self.command, self.picks)
        except HermiteError as error:
            if not self._waits_for_ok:
                self._take(self.picks[:-1])
            self.problem.say("" if isinstance(error, Incomplete) else str(error), error=True)
            return False
        self.reject()
        # FreeCAD removes this panel only after its button's handler has returned.
        QtCore.QTimer.singleShot(0, lambda: _present(self.command, result, self.picks))
        return True

    def reject(self) -> bool:
        """Stops picking and closes."""
        self.picker.stop()
        App.removeDocumentObserver(self)
        task_view.close(self.document)
        return True

    # FreeCAD calls the following as a document observer.

    def slotDeletedDocument(self, document: App.Document) -> None:
        """Closes with the document."""
        if document is self.document:
            self.reject()

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        """Starts afresh if a picked object is deleted."""
        if any(pick.reference.owner is obj for pick in self.picks):
            self._take([])
