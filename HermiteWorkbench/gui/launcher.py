"""Runs a command: on the selection if that suits it, else on what the user goes on to pick."""

from collections.abc import Sequence
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from ..commands.base import Command, Incomplete
from ..document.selection import Pick, current_picks
from ..kernel.errors import HermiteError
from ..text import tr
from . import recording
from .picking import Picker, summary, toggled
from .widgets import Message, on_escape, panel_form, plain_label, standard_buttons


def launch(command: Command) -> None:
    picks: list[Pick] = []
    try:
        picks = current_picks()
        result = _run(command, picks)
    except Incomplete:
        Gui.Control.showDialog(PickPanel(command, picks))
    except HermiteError as error:
        Gui.Control.showDialog(PickPanel(command, [], str(error)))
    else:
        _present(result)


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


def _present(result: Any) -> None:
    Gui.Selection.clearSelection()
    if isinstance(result, App.DocumentObject):
        result.ViewObject.Proxy.edit(is_new=True)
    else:
        from .continuity_panel import show

        App.ActiveDocument.abortTransaction()
        show(result)


class PickPanel:
    """Says what to pick next, and runs the command as soon as it can."""

    def __init__(self, command: Command, picks: Sequence[Pick], problem: str = "") -> None:
        self.command, self.document = command, App.ActiveDocument
        self.form = panel_form(tr(command.title), command.word)
        self.prompt, self.problem, self.picked = Message(), Message(), plain_label()
        for widget in self.prompt, self.picked, self.problem:
            self.form.layout().addWidget(widget)
        self.picker = Picker(self.document, self._add)
        self.picks: list[Pick] = []
        self._take(picks)
        self.problem.say(problem, error=True)
        on_escape(self.form, self.reject)
        App.addDocumentObserver(self)

    def _add(self, pick: Pick) -> None:
        takes_more = self.command.takes_more
        is_complete = self._take(toggled(self.picks, pick) if takes_more else [*self.picks, pick])
        if is_complete and not takes_more:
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
        self.prompt.say(prompt)
        self.problem.say("")
        return is_complete

    def _keep(self, picks: Sequence[Pick]) -> None:
        self.picks = list(picks)
        self.picked.setText(tr("Picked: {}").format(summary(picks)) if picks else "")
        self.picker.highlight(picks)

    def getStandardButtons(self) -> int:
        box = QtGui.QDialogButtonBox
        return standard_buttons(box.Ok | box.Cancel if self.command.takes_more else box.Cancel)

    def accept(self) -> bool:
        App.setActiveDocument(self.document.Name)
        try:
            result = _run(self.command, self.picks)
        except HermiteError as error:
            if not self.command.takes_more:
                self._take(self.picks[:-1])
            self.problem.say("" if isinstance(error, Incomplete) else str(error), error=True)
            return False
        self.reject()
        # FreeCAD removes this panel only after its button's handler has returned.
        QtCore.QTimer.singleShot(0, lambda: _present(result))
        return True

    def reject(self) -> bool:
        self.picker.stop()
        App.removeDocumentObserver(self)
        Gui.Control.closeDialog()
        return True

    def slotDeletedDocument(self, document: App.Document) -> None:
        if document is self.document:
            self.picker.stop()
            QtCore.QTimer.singleShot(0, self.reject)

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        if any(pick.reference.owner is obj for pick in self.picks):
            self._take([])
