"""The panel of a command inside a sketch. It floats, as the Sketcher occupies the task panel."""

from functools import partial
from types import SimpleNamespace
from typing import Any, ClassVar

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

import HermiteWorkbench as hw

from ..commands.base import Call, Command, Incomplete
from ..commands.sketch import TOOLS
from ..commands.sketch.base import SketchPick, default_of, selected
from ..features.properties import RESULT, Property
from ..kernel.errors import HermiteError
from ..sketcher.applying import planner_of
from ..sketcher.elements import SketchGeometry
from ..text import tr
from . import preferences, recording, task_view
from .fields import field_for, main_field
from .icons import icon_path
from .sections import Sections
from .sketch_preview import SketchPreview
from .widgets import Message
from .wrappers import live, live_children

WIDTH = 300
_BLENDS = "TangentBlend", "CurvatureBlend"


class _Settings(SimpleNamespace):
    """Stands in for a feature: the fields read and write it."""

    def __init__(self, changed: Any, values: dict[str, Any]) -> None:
        super().__init__(_changed=changed, **values)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        self._changed()


class SketchPanel(QtGui.QDialog):
    """Follows the selection with a preview. The sketch is untouched until OK."""

    _open: ClassVar["SketchPanel | None"] = None

    @classmethod
    def open_for(cls, sketch: App.DocumentObject, command: Command) -> None:
        """Opens the panel, in place of any other."""
        if cls._open is not None:
            cls._open.reject()
        if not Gui.Selection.getSelection():
            # A drawing tool would take the clicks. Stopping it also clears the selection.
            Gui.runCommand("Sketcher_StopOperation")
        cls._open = cls(sketch, command)

    def __init__(self, sketch: App.DocumentObject, command: Command) -> None:
        super().__init__(Gui.getMainWindow(), QtCore.Qt.Tool)
        self.sketch, self.document, self.tool = sketch, sketch.Document, TOOLS[command.word]
        self.setObjectName("SketchPanel")
        self.setWindowTitle(tr(command.title))
        self.setWindowIcon(Gui.getIcon(icon_path(command.word)))
        self._soon = QtCore.QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self.refresh)
        self._picks: list[SketchPick] | None = None
        self._call: Call | None = None
        self._suggested = {each.name: default_of(each) for each in self.tool.PROPERTIES}
        self.settings = _Settings(self._schedule, self._suggested)
        # The two blends have one feature, and share what it remembers.
        self._feature = "Blend" if command.word in _BLENDS else command.word
        self._remembered = preferences.last_choices(self._feature, self.tool.PROPERTIES)
        vars(self.settings).update(self._remembered)
        self.preview = SketchPreview(self.document, self.tool.SHOWS_COMB)
        self._changed_choices: dict[str, str] = {}
        self._lay_out()
        self._wheel_guard = task_view.WheelGuard(self)
        # After a click the 3D view has the focus, and there Esc would close the sketch.
        escape = QtGui.QShortcut(QtGui.QKeySequence("Esc"), self)
        escape.setContext(QtCore.Qt.ApplicationShortcut)
        escape.activated.connect(self.reject)
        App.addDocumentObserver(self)
        Gui.addDocumentObserver(self)
        Gui.Selection.addObserver(self)
        self.refresh()
        self.move(_corner(self.sizeHint().width()))
        self.show()
        self.activateWindow()
        self._focus_size()

    def _focus_size(self) -> None:
        """Focuses the size's field, so that typing a size and Enter is enough."""
        self.buttons.setFocus()
        field = main_field(self.fields, self.tool.unused(self.settings))
        if field is not None and field.widget.isVisible():
            self.activateWindow()
            field.widget.setFocus()
            field.widget.selectAll()

    def _lay_out(self) -> None:
        layout = QtGui.QVBoxLayout(self)
        layout.setSizeConstraint(QtGui.QLayout.SetFixedSize)
        layout.addStrut(WIDTH)
        self.sections = Sections(layout)
        declared = self.tool.PROPERTIES
        self.fields = list(filter(None, (field_for(self.settings, each) for each in declared)))
        for field in self.fields:
            self.sections.add_field(field)
            if field.declared.name in preferences.REMEMBERED:
                field.widget.activated.connect(partial(self._note_choice, field.declared))
        for label, widget in self.preview.rows:
            self.sections.add_row(RESULT, label, widget)
        for section in self.sections.boxes.values():
            section.layout().setColumnMinimumWidth(0, WIDTH // 3)
        self.message = Message()
        box = QtGui.QDialogButtonBox
        self.buttons = box(box.Ok | box.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        for widget in self.preview.comb_switch, self.message, self.buttons:
            layout.addWidget(widget)

    def _note_choice(self, declared: Property, index: int) -> None:
        self._changed_choices[declared.name] = declared.choices[index]

    def refresh(self) -> None:
        """Plans the change anew, and shows it or what stands in its way."""
        self._soon.stop()
        self._call, has_picks, earlier_picks = None, False, self._picks
        try:
            drawing = SketchGeometry(self.sketch)
            picks = self._follow_selection(drawing)
            has_picks = True
            call = self.tool.call(drawing, picks, self.settings)
            keywords = {key: value for key, value in call.keywords.items() if value is not None}
            change = planner_of(getattr(hw, call.function))(*call.arguments, **keywords)
            self.preview.show(change)
            self.message.say("\n".join(filter(None, [*change.notes, self.tool.prompt(picks)])))
            self._call, self._remembered = call, {}
        except HermiteError as error:
            self.message.say(str(error), error=not isinstance(error, Incomplete))
        if not has_picks:
            self._picks = None
            self.preview.clear()
        elif self._call is None and self._forget_remembered():
            self.refresh()
        self._show_fields(has_picks)
        if has_picks and self._picks != earlier_picks:
            self._focus_size()

    def _forget_remembered(self) -> bool:
        """Drops remembered choices that the user has not confirmed; tells if there were any."""
        values, remembered, self._remembered = vars(self.settings), self._remembered, {}
        kept = [name for name, choice in remembered.items() if values[name] == choice]
        values.update({name: self._suggested[name] for name in kept})
        return bool(kept)

    def _follow_selection(self, drawing: SketchGeometry) -> list[SketchPick]:
        """Suggests values for new picks, but leaves what the user has set."""
        picks = selected(drawing)
        if picks != self._picks:
            self.preview.clear()
            values = vars(self.settings)
            for name, value in self.tool.suggest(drawing, picks).items():
                if values[name] == self._suggested[name] or name.endswith("Position"):
                    values[name] = value
                self._suggested[name] = value
            self._picks = picks
        return picks

    def _show_fields(self, has_picks: bool) -> None:
        unused, shown = self.tool.unused(self.settings), set()
        for field in self.fields:
            applies = has_picks and field.declared.name not in unused
            field.set_visible(applies)
            if applies:
                field.load()
                shown.add(field.declared.group)
        for name, box in self.sections.boxes.items():
            box.setVisible(self.preview.is_shown if name == RESULT else name in shown)
        self.preview.comb_switch.setVisible(self.preview.is_shown)
        self.sections.boxes[RESULT].setEnabled(self._call is not None)
        self.buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(self._call is not None)

    def accept(self) -> None:
        """Makes the change as one undo step, and closes."""
        if self._soon.isActive():
            self.refresh()
        if self._call is None:
            return
        App.setActiveDocument(self.document.Name)
        self.document.openTransaction(self.windowTitle())
        try:
            recording.run(self._call)
        except Exception as error:
            self.document.abortTransaction()
            self._soon.stop()
            self.message.say(str(error), error=True)
            return
        self.document.commitTransaction()
        preferences.remember(self._feature, self._changed_choices)
        super().accept()
        Gui.Selection.clearSelection()

    def done(self, result: int) -> None:
        """Stops observing, and removes the preview."""
        if SketchPanel._open is self:
            SketchPanel._open = None
            self._soon.stop()
            App.removeDocumentObserver(self)
            Gui.removeDocumentObserver(self)
            Gui.Selection.removeObserver(self)
            self.preview.remove()
            self.deleteLater()
        super().done(result)

    def _schedule(self, *_: Any) -> None:
        self._soon.start(0)

    addSelection = removeSelection = clearSelection = _schedule

    def slotChangedObject(self, obj: Any, name: str) -> None:
        """Follows edits of the sketch."""
        if obj is self.sketch and name in ("Geometry", "Constraints"):
            self._schedule()

    def slotResetEdit(self, view_object: Any) -> None:
        """Closes with the sketch."""
        self.reject()

    def slotDeletedDocument(self, document: Any) -> None:
        """Closes with the document."""
        if document is self.document:
            self.reject()


def _corner(width: int) -> QtCore.QPoint:
    """Places the panel over the Sketcher's task panel, so that the sketch stays in sight."""
    window = Gui.getMainWindow()
    names = "Tasks", "Combo View"
    docks = [dock for name in names for dock in live_children(window, QtGui.QDockWidget, name)]
    below = next((dock for dock in docks if dock.isVisible()), None) or live(window.centralWidget)
    corner = window.mapFromGlobal(below.mapToGlobal(QtCore.QPoint()))
    corner.setX(min(corner.x(), window.width() - width))
    return window.mapToGlobal(corner)
