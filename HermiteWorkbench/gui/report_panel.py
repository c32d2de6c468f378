"""A task panel that only tells something."""

import FreeCAD as App
from PySide import QtGui

from . import task_view
from .widgets import Message, on_escape, panel_form, standard_buttons


class ReportPanel:
    """Closes at its one button, at Esc, and with its document."""

    def __init__(self, document: App.Document, title: str, icon: str) -> None:
        self.document, self.form = document, panel_form(title, icon)
        self._messages: list[Message] = []
        on_escape(self.form, self.reject)
        App.addDocumentObserver(self)

    def add_line(self, text: str, *, error: bool) -> None:
        """Adds a note or an error."""
        self._messages.append(message := Message())
        self.form.layout().addWidget(message)
        message.say(text, error=error)

    def getStandardButtons(self) -> int:
        """Names the button that FreeCAD is to add."""
        return standard_buttons(QtGui.QDialogButtonBox.Close)

    def reject(self) -> bool:
        """Closes the panel."""
        App.removeDocumentObserver(self)
        task_view.close(self.document)
        return True

    def slotDeletedDocument(self, document: App.Document) -> None:
        """Closes with the document."""
        if document is self.document:
            self.reject()
