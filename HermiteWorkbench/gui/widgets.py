"""Small widgets that the panels share. Their colours are the theme's own."""

import html
from collections.abc import Callable
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from ..text import tr
from .icons import icon_path


def plain_label(text: str = "") -> QtGui.QLabel:
    """Makes a label that never takes its text for markup."""
    label = QtGui.QLabel()
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setText(text)
    return label


def plain_tip(text: str) -> str:
    """Escapes a text that may hold a user's label, as tooltips always interpret markup."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def panel_form(title: str, icon: str) -> QtGui.QWidget:
    """Makes an empty task box with a vertical layout."""
    form = QtGui.QWidget()
    form.setWindowTitle(title)
    # QIcon itself needs an SVG plugin that some FreeCAD builds lack.
    form.setWindowIcon(Gui.getIcon(icon_path(icon)))
    QtGui.QVBoxLayout(form).setContentsMargins(4, 4, 4, 4)
    return form


def on_escape(form: QtGui.QWidget, cancel: Callable[[], object]) -> None:
    """Calls `cancel` on Esc. In the 3D view FreeCAD would end the editing but keep the changes."""
    QtGui.QShortcut(QtGui.QKeySequence("Esc"), form).activated.connect(lambda: cancel())


def standard_buttons(buttons: Any) -> int:
    """Converts button flags for `getStandardButtons`; Qt 6's flags are no integers."""
    return int(getattr(buttons, "value", buttons))


def value_text(value: Any) -> str:
    """Writes a property's value in the user's units and number format."""
    if isinstance(value, App.Units.Quantity):
        return "∞" if value.Value == float("inf") else value.UserString.replace("^2", "²")
    if isinstance(value, bool):
        return tr("Yes") if value else tr("No")
    if isinstance(value, float):
        return str(QtCore.QLocale().toString(value, "g", 4))
    return str(value)


def length_text(millimetres: float) -> str:
    """Writes a length in the user's units and number format."""
    return value_text(App.Units.Quantity(millimetres, App.Units.Length))


def comb_switch(is_on: bool, toggled: Callable[[], None]) -> QtGui.QCheckBox:
    """Makes the check box that shows a curvature comb on a preview."""
    switch = QtGui.QCheckBox(tr("Show curvature comb"))
    switch.setObjectName("ShowComb")
    switch.setChecked(is_on)
    switch.toggled.connect(lambda _: toggled())
    return switch


class Message(QtGui.QWidget):
    """A line of plain text with an icon; hidden while there is nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self.icon, self.label = QtGui.QLabel(), plain_label()
        self.label.setObjectName("Message")
        row = QtGui.QHBoxLayout(self)
        row.setContentsMargins(0, 2, 0, 2)
        row.addWidget(self.icon, 0, QtCore.Qt.AlignTop)
        row.addWidget(self.label, 1)
        self.hide()

    def say(self, text: str, *, error: bool = False) -> None:
        """Shows a text as a note or as an error; an empty one hides the line."""
        style = QtGui.QStyle
        icon = style.SP_MessageBoxWarning if error else style.SP_MessageBoxInformation
        self.icon.setPixmap(QtGui.QApplication.style().standardIcon(icon).pixmap(20, 20))
        self.label.setText(text)
        self.setVisible(bool(text))
