"""The one undo step in which a panel edits its feature."""

from contextlib import suppress
from typing import Any

import FreeCAD as App

from ..text import tr
from . import recording


class UndoStep:
    """Keeps a panel's changes undoable, and takes them back on Cancel.

    Undo, or any other command, closes FreeCAD's transaction while the panel is still open. So
    this opens another before the next change, and knows the values to go back to.
    """

    def __init__(self, obj: App.DocumentObject, title: str, is_new: bool) -> None:
        self.obj, self.document, self._is_new = obj, obj.Document, is_new
        self._title = tr("Edit {}").format(title)
        self._was_closed = False
        self._remember()
        # A new object's transaction is open already.
        if not is_new:
            self.document.openTransaction(self._title)

    def _remember(self) -> None:
        self.settings = recording.settings(self.obj)
        self._values: dict[str, Any] = {name: getattr(self.obj, name) for name in self.settings}
        self._expressions = dict(self.obj.ExpressionEngine)
        self._earlier_steps = self.document.UndoCount - self.document.HasPendingTransaction

    def ensure_open(self) -> None:
        """Opens a transaction unless one is open. Call it before a change."""
        if not (self.document.HasPendingTransaction or self.document.Transacting):
            self.document.openTransaction(self._title)

    def note_closed(self) -> None:
        """Notes that FreeCAD has committed what was changed so far."""
        self._was_closed = True

    def note_undo(self) -> None:
        """Notes an Undo. One that reaches back before the panel is not for Cancel to take back."""
        if self.document.UndoCount <= self._earlier_steps:
            self._remember()

    def commit(self) -> None:
        """Records the changes as macro lines, and closes the step."""
        recording.record_changes(self.obj, self.settings)
        self.document.commitTransaction()

    def roll_back(self) -> None:
        """Leaves the feature as it was when the panel opened, or removes a new one."""
        if self._is_new and not self._was_closed and self.document.HasPendingTransaction:
            recording.record_removal(self.obj)
            self.document.abortTransaction()
            return
        self.document.abortTransaction()
        if self._is_new or recording.settings(self.obj) != self.settings:
            self.document.openTransaction(tr("Cancel"))
            (self._remove if self._is_new else self._restore)()
            self.document.commitTransaction()

    def _remove(self) -> None:
        for each in self.obj.Proxy.replaced(self.obj):
            each.Visibility = True
        container = self.obj.getParentGeoFeatureGroup()
        if container is not None:
            was_tip = getattr(container, "Tip", None) is self.obj
            # A Body mends its chain of features here.
            container.removeObject(self.obj)
            if was_tip and container.Tip is not None:
                container.Tip.Visibility = True
        recording.record_removal(self.obj)

    def _restore(self) -> None:
        for name, statement in recording.settings(self.obj).items():
            if statement != self.settings[name]:
                with suppress(ReferenceError, ValueError):  # A source has been deleted since.
                    self.obj.setExpression(name, self._expressions.get(name))
                    setattr(self.obj, name, self._values[name])
