"""Puts a panel into FreeCAD's task view, and reaches the buttons that FreeCAD adds to it."""

from functools import partial
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from .wrappers import live, live_children

# Python would delete the widgets of a panel that it collects, even while FreeCAD is deleting
# them too. So each panel is kept until its form has gone.
_kept: dict[int, Any] = {}


def show(panel: Any) -> None:
    """Shows a panel, whose widget is its `form`."""
    key = id(panel)
    _kept[key] = panel
    panel.form.destroyed.connect(
        lambda *_: QtCore.QTimer.singleShot(0, lambda: _kept.pop(key, None))
    )
    Gui.Control.showDialog(panel)


def close(document: App.Document) -> None:
    """Closes the panel of a document. FreeCAD 26 keeps one for each, and closes the active's."""
    active = App.ActiveDocument
    is_elsewhere = active is not None and active is not document
    if is_elsewhere:
        App.setActiveDocument(document.Name)
    Gui.Control.closeDialog()
    if is_elsewhere:
        App.setActiveDocument(active.Name)


def enable_ok(form: QtGui.QWidget, is_enabled: bool) -> None:
    """Enables or greys the OK button above a form."""
    kind = QtGui.QDialogButtonBox
    for box in live_children(Gui.getMainWindow(), kind):
        button = live(partial(box.button, kind.Ok), QtGui.QPushButton)
        if button is None:
            continue
        # Held together: PySide kills a widget's wrapper along with its parent's.
        row = live(box.parentWidget)
        view = live(row.parentWidget)
        if row.inherits("Gui::TaskView::TaskEditControl") and view.isAncestorOf(form):
            button.setEnabled(is_enabled)


class WheelGuard(QtCore.QObject):
    """Leaves the wheel to the panel's scroll area, where a field would take it for a step."""

    def __init__(self, form: QtGui.QWidget) -> None:
        super().__init__(form)
        for kind in QtGui.QComboBox, QtGui.QAbstractSpinBox:
            for field in live_children(form, kind):
                field.setFocusPolicy(QtCore.Qt.StrongFocus)
                field.installEventFilter(self)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """Passes a wheel event on to the field's parent."""
        if event.type() != QtCore.QEvent.Wheel:
            return False
        event.ignore()
        return True
