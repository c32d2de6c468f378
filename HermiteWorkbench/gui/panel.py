"""The task panel of any feature, built from the properties that it declares."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore

from ..document.selection import Pick
from ..features.properties import RESULT, Property
from ..kernel.errors import HermiteError
from ..text import spaced, tr
from . import preferences, task_view
from .fields import Field, LinkField, field_for, main_field
from .handles import Handle, Handles
from .muting import messages_unreported
from .repicking import Repicking, apply_pick
from .sections import Sections
from .undo_step import UndoStep
from .visibility import TemporaryVisibility, uncover
from .widgets import Message, on_escape, panel_form, plain_label

# Milliseconds of rest before the figures that are too slow for a drag are brought up to date.
SETTLE = 120


class FeaturePanel:
    """Edits the object itself, inside one undo step, and recomputes it on every change.

    A subclass may override `field_for`, `handle_layout`, `hint`, `take_pick`, `refresh`, `settle`
    and `release`.
    """

    # The list of links that takes clicks as soon as the panel of a new feature opens.
    LIVE_LINK = ""
    # Whether the feature stays shown during picking; `take_pick` then gets its own elements too.
    PICKS_ON_PREVIEW = False
    # Whether the groups "Start" and "End" stand side by side.
    PAIRS_ENDS = False

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        self.obj, self.document, self.is_new = obj, obj.Document, is_new
        self.is_open, self._is_busy, self._is_ok_enabled = True, False, True
        self._repicking: Repicking | None = None
        self._visibility: TemporaryVisibility | None = None
        title = tr(spaced(obj.Proxy.NAME))
        self._step = UndoStep(obj, title, is_new)

        # What the command that made a new feature was given.
        self.command_picks: list[Pick] = []

        self.form = panel_form(title, obj.Proxy.NAME)
        self.message = Message()
        self.sections = Sections(self.form.layout(), self.PAIRS_ENDS)
        self.fields: list[Field] = []
        self._add_fields([each for each in obj.Proxy.PROPERTIES if not each.is_output])
        # Below the inputs, so that they do not jump under the mouse when it appears.
        self.form.layout().addWidget(self.message)
        self._add_fields([each for each in obj.Proxy.PROPERTIES if each.is_output])
        self._soon, self._settled = self._timer(0, self.preview), self._timer(SETTLE, self.settle)
        # A click or a drag moves the focus to the view, where digits turn the camera.
        self._focus_soon = self._timer(0, self.focus_size)
        self.handles = Handles(obj, self.preview, self._focus_soon.start)
        on_escape(self.form, self._escape)

    @property
    def opening_settings(self) -> dict[str, str]:
        """The feature's `recording.settings` as they were when the panel opened."""
        return self._step.settings

    def _timer(self, interval: int, slot: Any) -> QtCore.QTimer:
        timer = QtCore.QTimer(self.form)
        timer.setSingleShot(True)
        timer.setInterval(interval)
        timer.timeout.connect(slot)
        return timer

    def field_for(self, declared: Property) -> Field | None:
        """Makes the row of a property; None leaves it out."""
        return field_for(self.obj, declared)

    def handle_layout(self) -> list[Handle]:
        """Lists the handles for the present values. On `HermiteError` the last ones stay."""
        return []

    def hint(self) -> str:
        """Gives the line at the panel's foot, which explains the handles."""
        return ""

    def take_pick(self, field: LinkField, pick: Pick) -> None:
        """Changes a link for a click in the view, or raises `HermiteError`."""
        apply_pick(field, pick)

    def _add_fields(self, properties: Sequence[Property]) -> None:
        # FreeCAD's own group "Base" holds what suits the property view alone.
        shown = (each for each in properties if each.group != "Base")
        for field in filter(None, map(self.field_for, shown)):
            self.fields.append(field)
            self.sections.add_field(field)
            if isinstance(field, LinkField):
                field.button.toggled.connect(
                    lambda down, f=field: self._repick(f if down else None)
                )

    def start(self) -> None:
        """Shows the panel with a first preview."""
        if self.hint():
            self.form.layout().addWidget(plain_label(self.hint()))
        self.sections.align([each for each in self.fields if not each.declared.is_output])
        self._wheel_guard = task_view.WheelGuard(self.form)
        App.addDocumentObserver(self)
        task_view.show(self)
        self._first_preview()
        self.settle()
        for field in self.fields:
            if self.is_new and isinstance(field, LinkField):
                field.button.setChecked(field.declared.name == self.LIVE_LINK)
        self.focus_size()
        # FreeCAD hands the focus to the 3D view once the editing has begun.
        self._focus_soon.start()

    def _first_preview(self) -> None:
        """Previews a new feature with the remembered choices, if it can be built with them."""
        obj = self.obj
        last = preferences.last_choices(obj.Proxy.NAME, obj.Proxy.PROPERTIES) if self.is_new else {}
        usual = {name: getattr(obj, name) for name in last}
        for choices in last, usual:
            for name, choice in choices.items():
                setattr(obj, name, choice)
            self.preview(with_sources=True)
            if obj.isValid() or last == usual:
                break
        self._first_choices = {n: getattr(obj, n, None) for n in preferences.REMEMBERED}

    def focus_size(self) -> None:
        """Selects the main size, so that typing a number and Enter is enough."""
        field = main_field(self.fields, self.obj.Proxy.unused(self.obj))
        if field is not None:
            field.widget.setFocus()
            field.widget.selectAll()

    def preview(self, with_sources: bool = False) -> None:
        """Recomputes this object alone; what depends on it waits for OK."""
        self._soon.stop()
        if not self.is_open:
            return
        self._is_busy = True
        try:
            if self._visibility is None:
                self._step.ensure_open()
                self._visibility = uncover(self.obj)
            # FreeCAD would go on drawing the element under the mouse by its old number.
            Gui.Selection.clearPreselection()
            with messages_unreported():
                self.obj.recompute(with_sources)
            self.refresh()
        finally:
            self._is_busy = False
        self._settled.start()

    def refresh(self) -> None:
        """Shows the object's state. This runs on every step of a drag."""
        unused, is_valid = self.obj.Proxy.unused(self.obj), self.obj.isValid()
        self.sections.show_fields(self.fields, unused)
        if RESULT in self.sections.boxes:
            self.sections.boxes[RESULT].setEnabled(is_valid)
        if is_valid != self._is_ok_enabled:
            self._is_ok_enabled = is_valid
            task_view.enable_ok(self.form, is_valid)
        with suppress(HermiteError):
            is_in_the_way = self.is_picking and not self.PICKS_ON_PREVIEW
            handles = [] if is_in_the_way else self.handle_layout()
            self.handles.show([h for h in handles if h.write or h.property_name not in unused])
        lines = list(self.obj.Notes) if is_valid else [self.obj.getStatusString()]
        if self._repicking is not None:
            lines.append(self._repicking.prompt)
        self.message.say("\n".join(lines), error=not is_valid)

    def settle(self) -> None:
        """Shows what is too slow for every step of a drag."""

    def _repick(self, field: LinkField | None) -> None:
        if self._repicking is not None:
            ended, self._repicking = self._repicking, None
            ended.stop()
            ended.field.button.setChecked(False)
        if field is not None:
            self._repicking = Repicking(field, self._on_pick, self._complain, self.PICKS_ON_PREVIEW)
        if self.is_open:
            self.refresh()

    def _on_pick(self, field: LinkField, pick: Pick) -> None:
        self.take_pick(field, pick)
        self._focus_soon.start()

    def _complain(self, text: str) -> None:
        self.message.say(text, error=True)

    @property
    def is_picking(self) -> bool:
        """Whether a link's button is down."""
        return self._repicking is not None

    def _escape(self) -> None:
        """Ends a picking that the user began, and otherwise cancels."""
        if self._repicking is None or (
            self.is_new and self._repicking.field.declared.name == self.LIVE_LINK
        ):
            self.reject()
        else:
            self._repick(None)

    def accept(self) -> bool:
        """Keeps the changes, unless the feature has an error. FreeCAD calls this on OK."""
        if self._soon.isActive():
            self.preview()
        if not self.obj.isValid():
            return False
        choices = {name: getattr(self.obj, name, None) for name in self._first_choices}
        preferences.remember(
            self.obj.Proxy.NAME, dict(choices.items() - self._first_choices.items())
        )
        self.finish(keep=True)
        return True

    def reject(self) -> bool:
        """Takes the changes back. FreeCAD calls this on Cancel."""
        self.finish(keep=False)
        return True

    def finish(self, keep: bool) -> None:
        """Ends the undo step and the editing."""
        if not self.is_open:
            return
        self.release()
        (self._step.commit if keep else self._step.roll_back)()
        if not (keep or self.is_new) and self._visibility is not None:
            # Rolling back may have stopped at a step that was committed with the panel open.
            self._visibility.restore()
        task_view.close(self.document)
        Gui.getDocument(self.document.Name).resetEdit()
        self.document.recompute()

    def release(self) -> None:
        """Lets go of the document and the view."""
        self.is_open = False
        for timer in self._soon, self._settled, self._focus_soon:
            timer.stop()
        self._repick(None)
        for field in self.fields:
            field.freeze()
        if self._visibility is not None:
            self._visibility.restore()
        self.handles.remove()
        self._wheel_guard.deleteLater()
        App.removeDocumentObserver(self)

    def interrupt(self) -> None:
        """Closes the panel because FreeCAD has ended the editing. The changes stay."""
        if self.is_open:
            self.release()
            self._step.commit()
            task_view.close(self.document)

    def abandon(self) -> None:
        """Closes the panel because the object is going, through undo or with its document."""
        if self.is_open:
            self.release()
            task_view.close(self.document)

    # FreeCAD calls the following as a document observer.

    def slotBeforeChangeObject(self, obj: App.DocumentObject, name: str) -> None:
        """Makes a change from elsewhere part of the undo step."""
        if obj is self.obj:
            self._step.ensure_open()

    def slotChangedObject(self, obj: App.DocumentObject, name: str) -> None:
        """Follows a change of an input."""
        is_input = name in self._step.settings or name == "ExpressionEngine"
        if obj is self.obj and is_input and not self._is_busy:
            self._soon.start()

    def slotCommitTransaction(self, document: App.Document) -> None:
        """Notes that something else has closed the undo step."""
        if document is self.document:
            self._step.note_closed()

    def slotUndoDocument(self, document: App.Document) -> None:
        """Follows an Undo."""
        if document is self.document:
            self._step.note_undo()
            if not self.obj.Visibility and not self.is_picking:
                self._visibility = None
            self._soon.start()

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        """Closes with the feature."""
        if obj is self.obj:
            self.abandon()

    def slotDeletedDocument(self, document: App.Document) -> None:
        """Closes with the document."""
        if document is self.document:
            self.abandon()
