"""Refreshes sketches: at the button, and when one is closed. FreeCAD loads this at start-up."""

from collections.abc import Sequence
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore

from ..sketcher.recipes import has_recipes
from ..text import tr
from .sketch_editing import edited_sketch, is_sketch

# Milliseconds for which the status bar tells the outcome.
MESSAGE_TIME = 10000


def install() -> None:
    """Refreshes each sketch as it is closed."""
    Gui.addDocumentObserver(_ClosingWatcher())


class _ClosingWatcher:
    def slotResetEdit(self, view_object: Any) -> None:
        obj: Any = getattr(view_object, "Object", None)
        if is_sketch(obj) and has_recipes(obj):
            # The Sketcher has yet to finish, and the document may be about to close.
            names = obj.Document.Name, obj.Name
            QtCore.QTimer.singleShot(0, lambda: _refresh_closed(*names))


def _refresh_closed(document_name: str, name: str) -> None:
    document = App.listDocuments().get(document_name)
    sketch = None if document is None else document.getObject(name)
    if is_sketch(sketch):
        _refresh(document, [sketch])


def refresh_chosen() -> None:
    """Refreshes the sketch that is being edited, else the selected ones, else all."""
    document = App.ActiveDocument
    selected = [each for each in Gui.Selection.getSelection() if is_sketch(each)]
    sketches = list(filter(None, [edited_sketch()])) or selected
    sketches = sketches or [each for each in document.Objects if is_sketch(each)]
    if not _refresh(document, [each for each in sketches if has_recipes(each)]):
        _say(tr("Nothing needs refitting."))


def _refresh(document: App.Document, sketches: Sequence[App.DocumentObject]) -> bool:
    """Makes one undo step, or none if all is up to date; tells whether there was work to do."""
    from ..commands.base import Call
    from ..kernel.errors import HermiteError
    from ..sketcher.refresh import needs_refresh
    from . import recording

    stale = [each for each in sketches if needs_refresh(each)]
    if not stale:
        return False
    active = App.ActiveDocument
    App.setActiveDocument(document.Name)
    # A panel that is open, such as that of the Pad, keeps its own step.
    owns_step = not App.getActiveTransaction()
    if owns_step:
        document.openTransaction(tr("Refresh Sketch"))
    try:
        for sketch in stale:
            try:
                count = len(recording.run(Call("refresh_sketch", sketch)))
                done = tr("Curves refitted in {}: {}.").format(sketch.Label, count)
                hint = tr("To keep a blend as you dragged it, undo and block it.")
                outcome = f"{done} {hint}" if count else done
            except HermiteError as error:
                App.Console.PrintError(f"{sketch.Label}: {error}\n")
                outcome = f"{sketch.Label}: {error}"
            if edited_sketch() is None:
                Gui.doCommand("App.ActiveDocument.recompute()")
            # Not earlier, as a recompute clears the status bar.
            _say(outcome)
    finally:
        if owns_step:
            document.commitTransaction()
        App.setActiveDocument(active.Name)
    return True


def _say(message: str) -> None:
    Gui.getMainWindow().statusBar().showMessage(message, MESSAGE_TIME)
