"""Ends Convert Fillet: closes its undo step, and lists the Fillets that had to stay."""

from typing import Any

import FreeCAD as App
from PySide import QtGui

from ..text import tr
from . import task_view
from .widgets import Message, on_escape, panel_form, plain_label, standard_buttons


def present(result: Any) -> None:
    """Takes what `convert_fillet` gave. One Fillet that has been converted needs no words."""
    document = App.ActiveDocument
    (document.commitTransaction if result else document.abortTransaction)()
    App.closeActiveTransaction()
    if isinstance(result, list):
        task_view.show(_ConversionsPanel(document, result))


class _ConversionsPanel:
    def __init__(self, document: App.Document, conversions: Any) -> None:
        self.document = document
        self.form = panel_form(tr("Convert Fillet"), "ConvertFillet")
        total = len(conversions) + len(conversions.kept)
        headline = tr("Fillets converted: {} of {}.").format(len(conversions), total)
        self.headline, self.reasons = plain_label(headline), [Message() for _ in conversions.kept]
        self.headline.setObjectName("Message")
        self.form.layout().addWidget(self.headline)
        for message, reason in zip(self.reasons, conversions.kept, strict=True):
            self.form.layout().addWidget(message)
            message.say(reason, error=True)
        on_escape(self.form, self.reject)
        App.addDocumentObserver(self)

    def getStandardButtons(self) -> int:
        return standard_buttons(QtGui.QDialogButtonBox.Close)

    def reject(self) -> bool:
        App.removeDocumentObserver(self)
        task_view.close(self.document)
        return True

    def slotDeletedDocument(self, document: App.Document) -> None:
        if document is self.document:
            self.reject()
