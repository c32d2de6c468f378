"""The task panel of any feature, built from the properties that it declares."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore

from ..features.properties import RESULT, Property
from ..text import spaced, tr
from . import recording
from .fields import Field, LinkField, field_for
from .repicking import Repicking
from .widgets import Message, Sections, on_escape, panel_form

# Milliseconds of rest before the figures that are too slow for a drag are brought up to date.
SETTLE = 120
_REPORTERS = "ReportOutput", "StatusBar", "NotificationAreaObserver"


@contextmanager
def _errors_unreported() -> Iterator[None]:
    """The panel shows the message; the report view would pop up at each half-typed number."""
    console = App.Console
    muted = [name for name in _REPORTERS if console.GetStatus(name, "Err")]
    for name in muted:
        console.SetStatus(name, "Err", False)
    try:
        yield
    finally:
        for name in muted:
            console.SetStatus(name, "Err", True)


class FeaturePanel:
    """Edits the object itself, inside one undo step, and recomputes it on every change."""

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        self.obj, self.document, self.is_new = obj, obj.Document, is_new
        self.is_open, self._is_busy = True, False
        self._repicking: Repicking | None = None
        self._before = recording.settings(obj)
        title = tr(spaced(obj.Proxy.NAME))
        if not is_new:
            self.document.openTransaction(tr("Edit {}").format(title))

        self.form = panel_form(title, obj.Proxy.NAME)
        self.message = Message()
        self.sections = Sections(self.form.layout())
        self.fields: list[Field] = []
        self._add_fields([each for each in obj.Proxy.PROPERTIES if not each.is_output])
        # Below the inputs, so that they do not jump under the mouse when it appears.
        self.form.layout().addWidget(self.message)
        self._add_fields([each for each in obj.Proxy.PROPERTIES if each.is_output])
        self._soon, self._settled = self._timer(0), self._timer(SETTLE)
        self._soon.timeout.connect(self.preview)
        self._settled.timeout.connect(self.settle)
        on_escape(self.form, lambda: self._repick(None) if self.is_picking else self.reject())

    def _timer(self, interval: int) -> QtCore.QTimer:
        timer = QtCore.QTimer(self.form)
        timer.setSingleShot(True)
        timer.setInterval(interval)
        return timer

    def field_for(self, declared: Property) -> Field | None:
        return field_for(self.obj, declared)

    def _add_fields(self, properties: Sequence[Property]) -> None:
        for field in filter(None, map(self.field_for, properties)):
            self.fields.append(field)
            self.sections.add_row(field.declared.group, field.label, field.widget)
            if isinstance(field, LinkField):
                field.button.toggled.connect(
                    lambda down, f=field: self._repick(f if down else None)
                )

    def start(self) -> None:
        """Shows the panel with a first preview."""
        width = max(f.label.sizeHint().width() for f in self.fields if not f.declared.is_output)
        for box in self.sections.boxes.values():
            box.layout().setColumnMinimumWidth(0, width)
        App.addDocumentObserver(self)
        Gui.Control.showDialog(self)
        self.preview(with_sources=True)
        self.settle()

    def preview(self, with_sources: bool = False) -> None:
        """Recomputes this object alone; what depends on it waits for OK."""
        self._soon.stop()
        if not self.is_open:
            return
        self._is_busy = True
        try:
            with _errors_unreported():
                self.obj.recompute(with_sources)
            self.refresh()
        finally:
            self._is_busy = False
        self._settled.start()

    def refresh(self) -> None:
        """Shows the object's state. This runs on every step of a drag."""
        unused = self.obj.Proxy.unused(self.obj)
        for field in self.fields:
            applies = field.declared.name not in unused
            field.set_visible(applies)
            if applies:
                field.load()
        for name, box in self.sections.boxes.items():
            members = [field for field in self.fields if field.declared.group == name]
            box.setHidden(bool(members) and all(each.declared.name in unused for each in members))
        if RESULT in self.sections.boxes:
            self.sections.boxes[RESULT].setEnabled(self.obj.isValid())
        self._tell()

    def settle(self) -> None:
        """Shows what is too slow for every step of a drag."""

    def _tell(self) -> None:
        if self._repicking is not None:
            self.message.say(self._repicking.prompt)
        elif self.obj.isValid():
            self.message.say("\n".join(self.obj.Notes))
        else:
            self.message.say(self.obj.getStatusString(), error=True)

    def _repick(self, field: LinkField | None) -> None:
        if self._repicking is not None:
            ended, self._repicking = self._repicking, None
            ended.stop()
            ended.field.button.setChecked(False)
        if field is not None:
            self._repicking = Repicking(field, lambda text: self.message.say(text, error=True))
        if self.is_open:
            self.refresh()

    @property
    def is_picking(self) -> bool:
        return self._repicking is not None

    def accept(self) -> bool:
        if self._soon.isActive():
            self.preview()
        if not self.obj.isValid():
            return False
        self.finish(keep=True)
        return True

    def reject(self) -> bool:
        self.finish(keep=False)
        return True

    def finish(self, keep: bool) -> None:
        """Ends the undo step and the editing."""
        if not self.is_open:
            return
        self.release()
        if keep:
            recording.record_changes(self.obj, self._before)
            self.document.commitTransaction()
        else:
            if self.is_new:
                recording.record_removal(self.obj)
            self.document.abortTransaction()
        Gui.Control.closeDialog()
        Gui.getDocument(self.document.Name).resetEdit()
        self.document.recompute()

    def release(self) -> None:
        """Lets go of the document and the view."""
        self.is_open = False
        self._soon.stop()
        self._settled.stop()
        self._repick(None)
        App.removeDocumentObserver(self)
        # Once the widgets have gone: PySide6 crashes if their wrappers go first.
        QtCore.QTimer.singleShot(0, lambda: self.fields.clear())

    def slotChangedObject(self, obj: App.DocumentObject, name: str) -> None:
        is_input = name in self._before or name == "ExpressionEngine"
        if obj is self.obj and is_input and not self._is_busy:
            self._soon.start()

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        if obj is self.obj:
            self.abandon()

    def slotDeletedDocument(self, document: App.Document) -> None:
        if document is self.document:
            self.abandon()

    def interrupt(self) -> None:
        """FreeCAD has ended the editing, and will close the undo step itself."""
        if self.is_open:
            self.release()
            recording.record_changes(self.obj, self._before)
            Gui.Control.closeDialog()

    def abandon(self) -> None:
        """The object is going, through undo or with its document."""
        if self.is_open:
            self.release()
            Gui.Control.closeDialog()
