"""Lays a panel's rows out in titled boxes."""

from collections.abc import Sequence

from PySide import QtCore, QtGui

from ..text import tr
from .fields import Field, LinkField

_SIDES = "Start", "End"


class Sections:
    """Rows of a label and a widget, in a titled box for each group.

    With `pairs_ends` the groups "Start" and "End" are two columns of one box, headed by their
    links' buttons.
    """

    def __init__(self, layout: QtGui.QLayout, pairs_ends: bool = False) -> None:
        self._layout, self._pairs_ends = layout, pairs_ends
        self.boxes: dict[str, QtGui.QGroupBox] = {}
        self._rows: dict[QtGui.QWidget, int] = {}
        self._labels: dict[QtGui.QWidget, QtGui.QWidget] = {}
        self._paired_rows: dict[str, int] = {}
        # For each of the end's fields, the start's field whose label lies in the same cell.
        self._partners: dict[Field, Field] = {}
        self._labelled: dict[int, Field] = {}

    def _grid(self, group: str, title: str) -> QtGui.QGridLayout:
        if group not in self.boxes:
            self.boxes[group] = box = QtGui.QGroupBox(title)
            # Unlike a form layout, a grid closes up over hidden rows.
            grid = QtGui.QGridLayout(box)
            grid.setContentsMargins(6, 4, 6, 4)
            grid.setVerticalSpacing(3)
            grid.setHorizontalSpacing(10)
            grid.setColumnStretch(1, 1)
            self._layout.addWidget(box)
        return self.boxes[group].layout()

    def add_row(self, group: str, label: QtGui.QWidget, widget: QtGui.QWidget) -> None:
        """Adds a row at the foot of a group's box, and makes that box if need be."""
        grid = self._grid(group, tr(group))
        self._rows[widget] = row = grid.rowCount()
        self._labels[widget] = label
        grid.addWidget(label, row, 0)
        grid.addWidget(widget, row, 1)

    def fold(self, group: str, left: QtGui.QLabel, right: QtGui.QLabel) -> None:
        """Saves a line: moves the row of the widget `right` to stand beside that of `left`."""
        grid = self.boxes[group].layout()
        grid.addWidget(self._labels[right], self._rows[left], 2)
        grid.addWidget(right, self._rows[left], 3)
        grid.setColumnStretch(3, 1)
        for label in left, right:
            label.setWordWrap(False)

    def add_field(self, field: Field) -> None:
        """Adds the row of a property."""
        group = field.declared.group
        if not self._is_paired(group):
            self.add_row(group, field.label, field.widget)
            return
        grid, column = self._grid(_SIDES[0], ""), 1 + _SIDES.index(group)
        grid.setColumnStretch(column, 1)
        # The two columns share the width equally, whatever their fields ask for.
        field.widget.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)
        if isinstance(field, LinkField):
            field.button.setText(f"{tr(group)}…")
            field.button.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)
            grid.addWidget(field.button, 0, column)
            grid.addWidget(field.widget, 1, column)
            if column == 1:
                grid.addWidget(QtGui.QLabel(tr("Source")), 1, 0)
            return
        row = self._paired_rows.setdefault(field.declared.caption, len(self._paired_rows) + 2)
        grid.addWidget(field.label, row, 0, QtCore.Qt.AlignVCenter)
        grid.addWidget(field.widget, row, column)
        if self._labelled.setdefault(row, field) is not field:
            self._partners[field] = self._labelled[row]

    def _is_paired(self, group: str) -> bool:
        return self._pairs_ends and group in _SIDES

    def align(self, fields: Sequence[Field]) -> None:
        """Gives the labels' column the same width in every box."""
        labels = [each.label for each in fields if not self._is_paired(each.declared.group)]
        width = max((label.sizeHint().width() for label in labels), default=0)
        for group, box in self.boxes.items():
            if not self._is_paired(group):
                box.layout().setColumnMinimumWidth(0, width)

    def show_fields(self, fields: Sequence[Field], unused: set[str]) -> None:
        """Loads the fields that apply, and hides the others and any box that is left empty."""
        used: dict[str, bool] = {}
        for field in fields:
            applies, partner = field.declared.name not in unused, self._partners.get(field)
            field.set_visible(applies, partner is None or partner.declared.name in unused)
            if applies:
                field.load()
            group = _SIDES[0] if self._is_paired(field.declared.group) else field.declared.group
            used[group] = applies or used.get(group, False)
        for group, is_used in used.items():
            self.boxes[group].setVisible(is_used)
