"""One row of a panel for each kind of property."""

from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD as App
from PySide import QtGui

from ..document.references import linked
from ..document.selection import Pick
from ..features.properties import Property
from ..text import tr
from .captions import choice_caption
from .picking import summary
from .quantity_box import QuantityBox
from .widgets import plain_label, value_text

_UNITS = {"Length": "mm", "Distance": "mm", "Angle": "deg", "Area": "mm^2", "Float": ""}
_SPAN = ("minimum", "maximum", "singleStep")
# The span of a count that declares none; it must fit Qt's 32-bit integers.
_ANY_COUNT = 0, 10**9, 1


class Field:
    """A widget that writes its property as the user edits, and shows it again on `load`."""

    def __init__(self, obj: App.DocumentObject, declared: Property) -> None:
        self.obj, self.declared, self._loading = obj, declared, True
        self.widget = self._create()
        if not isinstance(self.widget, QuantityBox):
            self.widget.setObjectName(declared.name)
        self.widget.setToolTip(tr(declared.tip))
        self.label = QtGui.QLabel(tr(declared.caption))

    def _create(self) -> Any:
        return plain_label()

    def _show(self, value: Any) -> None:
        self.widget.setText(value_text(value))

    def load(self) -> None:
        """Shows the property's present value."""
        self._loading = True
        try:
            self._show(getattr(self.obj, self.declared.name))
        finally:
            self._loading = False

    def freeze(self) -> None:
        """Ends the writing: a number field reports its text once more as it closes."""
        self._loading = True

    def _write(self, value: Any) -> None:
        if not self._loading:
            setattr(self.obj, self.declared.name, value)

    def set_visible(self, visible: bool, with_label: bool = True) -> None:
        """Shows or hides the row."""
        self.label.setVisible(visible and with_label)
        self.widget.setVisible(visible)


class _Quantity(Field):
    def _create(self) -> Any:
        widget = QuantityBox(self.declared.name, _UNITS[self.declared.kind], self._write)
        if self.declared.kind in ("Length", "Area"):
            widget.limit(minimum=0)
        widget.limit(**dict(zip(_SPAN, self.declared.span or (), strict=False)))
        # Inside the Sketcher the values belong to no object.
        if isinstance(self.obj, App.DocumentObject):
            widget.bind(self.obj, self.declared.name)
        return widget

    def _show(self, value: Any) -> None:
        self.widget.show_value(float(getattr(value, "Value", value)))


class _Count(Field):
    def _create(self) -> Any:
        widget = QtGui.QSpinBox()
        for name, value in zip(_SPAN, self.declared.span or _ANY_COUNT, strict=True):
            widget.setProperty(name, int(value))
        # FreeCAD 0.20 cannot bind an expression to an integer field; the property view can.
        widget.setDisabled(self.declared.name in dict(self.obj.ExpressionEngine))
        widget.valueChanged.connect(self._write)
        return widget

    def _show(self, value: Any) -> None:
        if self.widget.value() != value:
            self.widget.setValue(value)


class _Choice(Field):
    def _create(self) -> Any:
        widget = QtGui.QComboBox()
        for choice in self.declared.choices:
            widget.addItem(choice_caption(self.declared.name, choice), choice)
        # A long caption must not widen the panel.
        widget.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        widget.currentIndexChanged.connect(lambda index: self._write(self.declared.choices[index]))
        return widget

    def _show(self, value: Any) -> None:
        self.widget.setCurrentIndex(self.declared.choices.index(value))


class _Switch(Field):
    def _create(self) -> Any:
        widget = QtGui.QCheckBox()
        widget.toggled.connect(self._write)
        return widget

    def _show(self, value: Any) -> None:
        self.widget.setChecked(value)


class _Text(Field):
    def _create(self) -> Any:
        widget = QtGui.QLineEdit()
        widget.editingFinished.connect(lambda: self._write(widget.text()))
        return widget


class LinkField(Field):
    """Names the sources. Its label is a button; while that is down, they are picked again."""

    def __init__(self, obj: App.DocumentObject, declared: Property) -> None:
        super().__init__(obj, declared)
        self.label = self.button = QtGui.QPushButton(f"{self.label.text()}…")
        self.button.setObjectName(f"Pick{declared.name}")
        self.button.setToolTip(tr("Pick again"))
        self.button.setCheckable(True)
        self.button.setAutoDefault(False)

    def _create(self) -> Any:
        widget = QtGui.QLineEdit()
        widget.setReadOnly(True)
        return widget

    def picks(self) -> list[Pick]:
        """Lists what the link holds."""
        return [Pick(each) for each in linked(self.obj, self.declared.name)]

    def _show(self, value: Any) -> None:
        self.widget.setText(summary(self.picks()))
        self.widget.setCursorPosition(0)


_EDITORS: dict[str, Callable[[App.DocumentObject, Property], Field]] = {
    **dict.fromkeys(_UNITS, _Quantity),
    "Integer": _Count,
    "Enumeration": _Choice,
    "Bool": _Switch,
    "String": _Text,
}


def field_for(obj: App.DocumentObject, declared: Property) -> Field | None:
    """Makes the row of a property. Lists get None: they are left to the property view."""
    if declared.picks:
        return LinkField(obj, declared)
    if declared.kind not in _EDITORS:
        return None
    return (Field if declared.is_output else _EDITORS[declared.kind])(obj, declared)


def main_field(fields: Sequence[Field], unused: set[str]) -> Field | None:
    """Finds the number that a user most likely types first: a size, else a factor, else a place."""
    numbers = [
        each for each in fields if isinstance(each, _Quantity) and each.declared.name not in unused
    ]

    def rank(field: Field) -> tuple[bool, bool]:
        declared = field.declared
        is_size = declared.kind in ("Length", "Distance", "Area")
        return declared.name.endswith(("Position", "Tolerance")), not is_size

    return min(numbers, key=rank, default=None)
