"""Zebra's controls. They float over the view, so that a task panel can be open too."""

from __future__ import annotations

from typing import Any, ClassVar

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from ...document.selection import current_picks
from ...text import tr
from ..icons import icon_path
from ..widgets import Message
from ..wrappers import live
from .stripes import Stripes

PREFERENCES = "User parameter:BaseApp/Preferences/Mod/Hermite/Zebra"
# In degrees: the least, the usual and the most. Oblique stripes cross most joints of a box.
WIDTHS, DIRECTIONS = (1, 7, 30), (0, 60, 180)
MARGIN = 12


def toggle() -> None:
    """Stripes the selection, or all that is visible; if stripes are shown, takes them away."""
    if ZebraWindow.current is not None:
        ZebraWindow.current.reject()
        return
    chosen = [pick.reference.owner for pick in current_picks()]
    Gui.Selection.clearSelection()
    ZebraWindow.current = ZebraWindow(Stripes(App.ActiveDocument, chosen))


class ZebraWindow(QtGui.QDialog):
    """Width, direction and edges of the stripes, which go when it closes."""

    current: ClassVar[ZebraWindow | None] = None

    def __init__(self, stripes: Stripes) -> None:
        super().__init__(Gui.getMainWindow(), QtCore.Qt.Tool)
        self.stripes, self._saved = stripes, App.ParamGet(PREFERENCES)
        self.setObjectName("Zebra")
        self.setWindowTitle(tr("Zebra"))
        self.setWindowIcon(Gui.getIcon(icon_path("Zebra")))
        # Typing goes on in the panel that is open.
        self.setAttribute(QtCore.Qt.WA_ShowWithoutActivating)
        self._width = self._slider("Width", WIDTHS)
        self._direction = self._slider("Direction", DIRECTIONS)
        self._edges, message = QtGui.QCheckBox(tr("Show edges")), Message()
        self._edges.setObjectName("ZebraEdges")
        self._edges.setChecked(self._saved.GetBool("Edges", False))
        self._edges.toggled.connect(self._restyle)
        close = QtGui.QPushButton(tr("Close"))
        close.setObjectName("ZebraClose")
        close.clicked.connect(self.reject)
        form = QtGui.QFormLayout(self)
        form.addRow(tr("Stripe width"), self._width)
        form.addRow(tr("Direction"), self._direction)
        form.addRow(self._edges, close)
        form.addRow(message)
        if not len(stripes):
            message.say(tr("Nothing here has a visible face. Stripes need a solid or a surface."))
        self._restyle()
        area = live(Gui.getMainWindow().centralWidget)
        self.move(area.mapToGlobal(QtCore.QPoint(MARGIN, MARGIN)))
        self.show()
        self._watcher = _Watcher(self)
        App.addDocumentObserver(self._watcher)

    def _slider(self, name: str, values: tuple[int, int, int]) -> QtGui.QSlider:
        slider = QtGui.QSlider(QtCore.Qt.Horizontal)
        slider.setObjectName(f"Zebra{name}")
        slider.setRange(values[0], values[2])
        slider.setValue(self._saved.GetInt(name, values[1]))
        slider.setMinimumWidth(120)
        slider.valueChanged.connect(self._restyle)
        return slider

    def _restyle(self, *_: Any) -> None:
        width, direction = self._width.value(), self._direction.value()
        self.stripes.set_style(width, direction, self._edges.isChecked())
        self._saved.SetInt("Width", width)
        self._saved.SetInt("Direction", direction)
        self._saved.SetBool("Edges", self._edges.isChecked())

    def reject(self, *_: Any) -> None:
        """Takes the stripes away and closes."""
        if ZebraWindow.current is self:
            ZebraWindow.current = None
            App.removeDocumentObserver(self._watcher)
            self.stripes.remove()
            self.hide()
            self.deleteLater()


class _Watcher:
    def __init__(self, window: ZebraWindow) -> None:
        self._window = window

    def slotDeletedDocument(self, document: App.Document) -> None:
        if document is self._window.stripes.document:
            self._window.reject()
