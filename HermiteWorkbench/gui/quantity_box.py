"""FreeCAD's own field for numbers with units and expressions."""

from collections.abc import Callable
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from .wrappers import forget, live

# Stands for no limit, as FreeCAD's widget needs a finite one.
UNBOUNDED = 1e18


class QuantityBox(QtGui.QWidget):
    """Holds a `Gui::QuantitySpinBox`, and calls `changed` with millimetres or degrees."""

    def __init__(self, name: str, unit: str, changed: Callable[[float], None]) -> None:
        super().__init__()
        self._changed, self._is_filled = changed, False
        forget(Gui.UiLoader().createWidget("Gui::QuantitySpinBox", self, name))
        box = self.spin_box
        row = QtGui.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(box)
        self.setFocusProxy(box)
        box.setProperty("unit", unit)
        self.limit(minimum=-UNBOUNDED, maximum=UNBOUNDED)
        # `box.valueChanged` may be the overload with a Quantity, which PySide cannot deliver.
        QtCore.QObject.connect(box, QtCore.SIGNAL("valueChanged(double)"), self._report)

    @property
    def spin_box(self) -> Any:
        """FreeCAD's widget. Use it at once and do not keep it (see `wrappers`)."""
        return live(lambda: self.children()[0], QtGui.QAbstractSpinBox)

    def _report(self, value: float) -> None:
        self._changed(value)

    def limit(self, **limits: float) -> None:
        """Sets any of `minimum`, `maximum` and `singleStep`."""
        for name, value in limits.items():
            self.spin_box.setProperty(name, float(value))

    def bind(self, obj: App.DocumentObject, name: str) -> None:
        """Lets the user give this property an expression here."""
        self._binding = Gui.ExpressionBinding(self.spin_box)
        self._binding.bind(obj, name)

    def show_value(self, value: float) -> None:
        """Shows a value. If that is the present one, the text stays as the user has typed it."""
        box = self.spin_box
        if box.property("rawValue") != value or not self._is_filled:
            self._is_filled = True
            box.setProperty("rawValue", value)
            if box.hasFocus():
                box.selectAll()

    def selectAll(self) -> None:
        """Selects the text, so that typing replaces it."""
        self.spin_box.selectAll()
