"""Draws a planned change over the sketch, and gives its figures."""

import FreeCAD as App
import FreeCADGui as Gui
import Part
from PySide import QtGui

from ..analysis.comb import comb_of
from ..analysis.continuity import grade_summary
from ..features.properties import CURVE_OUTPUTS
from ..kernel.comb import CombTeeth
from ..sketcher.change import Change
from ..text import tr
from .overlay import BLUE, Overlay
from .picking import polyline
from .widgets import comb_switch, length_text, plain_label


class SketchPreview:
    """`rows` are a label and a value for each figure."""

    def __init__(self, document: App.Document, shows_comb: bool) -> None:
        self._overlay = Overlay(document)
        self._placement = App.Placement(Gui.ActiveDocument.EditingTransform)
        self._lines: list[list[tuple[float, ...]]] = []
        self._comb: CombTeeth | None = None
        captions = {each.name: each.caption for each in CURVE_OUTPUTS} | {"Reached": "Continuity"}
        self.rows = [(QtGui.QLabel(tr(caption)), plain_label()) for caption in captions.values()]
        for name, (_, value) in zip(captions, self.rows, strict=True):
            value.setObjectName(name)
        self.comb_switch = comb_switch(shows_comb, self._draw)

    @property
    def is_shown(self) -> bool:
        """Whether a change is drawn."""
        return bool(self._lines)

    def show(self, change: Change) -> None:
        """Draws the change's new curves, and fills in their figures."""
        edges = [change.shape(index) for index in change.inserted]
        neighbours = [change.shape(index) for index in change.neighbours()]
        lengths = sum(edge.Length for edge in edges), comb_of(edges).min_radius
        figures = [
            *map(length_text, lengths),
            str(sum(getattr(change.geometry[index], "NbPoles", 0) for index in change.inserted)),
            grade_summary(Part.Compound(edges), neighbours),
        ]
        for (label, value), text in zip(self.rows, figures, strict=True):
            value.setText(text)
            for widget in label, value:
                widget.setVisible(text not in ("", "0"))
        self._lines = [polyline(edge) for edge in edges]
        self._comb = comb_of(edges + neighbours)
        self._draw()

    def _draw(self) -> None:
        self._overlay.clear(self._placement)
        if self._comb is not None and self.comb_switch.isChecked():
            self._overlay.comb(self._comb)
        self._overlay.lines(self._lines, BLUE, 3)

    def clear(self) -> None:
        """Draws nothing until the next `show`."""
        self._lines, self._comb = [], None
        self._draw()

    def remove(self) -> None:
        """Takes the preview out of the view for good."""
        self._overlay.remove()
