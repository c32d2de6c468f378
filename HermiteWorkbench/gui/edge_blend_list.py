"""The rows of Edge Blend's panel that no other feature has."""

from collections.abc import Callable
from typing import Any

import FreeCAD as App
from PySide import QtCore, QtGui

from ..document.references import Reference
from ..document.selection import Pick
from ..features.properties import Property
from ..text import tr
from .fields import Field, LinkField
from .widgets import plain_tip

VISIBLE_ROWS = 5
# A radius that begins to vary ends at this multiple: plain to see, and it mostly fits.
FIRST_END_FACTOR = 1.5


def push_button(name: str, text: str, tip: str, clicked: Callable[[], None]) -> QtGui.QPushButton:
    """Makes a button that Enter does not press."""
    button = QtGui.QPushButton(text)
    button.setObjectName(name)
    button.setToolTip(tip)
    button.setAutoDefault(False)
    button.clicked.connect(lambda *_: clicked())
    return button


class EdgeListField(LinkField):
    """Lists the picks, beside the buttons that pick and remove them."""

    def __init__(
        self, obj: App.DocumentObject, declared: Property, remove: Callable[[], None]
    ) -> None:
        self._listed: list[Reference] = []
        super().__init__(obj, declared)
        self.button.setText(tr("Pick…"))
        self.button.setToolTip(tr("Click edges or faces in the 3D view"))
        self.remove = push_button(
            "RemoveEdges", tr("Remove"), tr("Take the selected rows off the list"), remove
        )
        self.label = QtGui.QWidget()
        column = QtGui.QVBoxLayout(self.label)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.button)
        column.addWidget(self.remove)
        column.addStretch()
        self.widget.itemSelectionChanged.connect(self._enable)
        self._keys = _DeleteKey(self.widget, remove)

    def _create(self) -> Any:
        widget = QtGui.QListWidget()
        widget.setSelectionMode(QtGui.QAbstractItemView.ExtendedSelection)
        widget.setFixedHeight(VISIBLE_ROWS * (widget.fontMetrics().height() + 3))
        return widget

    def picks(self) -> list[Pick]:
        """Lists the edges and faces that are in force."""
        picks = [] if self.obj.UseAllEdges else super().picks()
        return [each for each in picks if each.reference.element]

    def selected(self) -> list[Reference]:
        """Gives the elements of the selected rows."""
        return [self._listed[index.row()] for index in self.widget.selectedIndexes()]

    def _show(self, value: Any) -> None:
        elements = [each.reference for each in self.picks()]
        if elements != self._listed:
            self.widget.clear()
            self._listed = elements
            self.widget.addItems([each.element for each in elements])
            for row, each in enumerate(elements):
                self.widget.model().setData(
                    self.widget.model().index(row, 0), plain_tip(each.label), QtCore.Qt.ToolTipRole
                )
        self.widget.setEnabled(not self.obj.UseAllEdges)
        self._enable()

    def _enable(self) -> None:
        self.remove.setEnabled(bool(self.widget.selectedIndexes()))


class _DeleteKey(QtCore.QObject):
    """Makes Del remove rows, where FreeCAD would take it to delete objects."""

    def __init__(self, widget: QtGui.QWidget, remove: Callable[[], None]) -> None:
        super().__init__(widget)
        self._remove = remove
        widget.installEventFilter(self)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kinds = QtCore.QEvent.ShortcutOverride, QtCore.QEvent.KeyPress
        if event.type() not in kinds or event.key() != QtCore.Qt.Key_Delete:
            return False
        event.accept()
        if event.type() == QtCore.QEvent.KeyPress:
            self._remove()
        return True


def with_switch(field: Field) -> QtGui.QCheckBox:
    """Turns the label of the end radius into a check box that makes the radius vary."""
    obj, switch = field.obj, QtGui.QCheckBox(field.label.text())
    switch.setObjectName("VaryRadius")
    switch.setToolTip(tr("Vary the radius along each open chain of edges"))

    def vary(is_on: bool) -> None:
        obj.setExpression("EndRadius", None)
        obj.EndRadius = FIRST_END_FACTOR * obj.Radius.Value * is_on

    switch.clicked.connect(lambda *_: vary(switch.isChecked()))
    field.label = switch
    return switch
