"""The panel of a feature that makes curves: it adds the continuity reached and a comb."""

from contextlib import suppress

import FreeCAD as App
import Part
from PySide import QtGui

from ..analysis.comb import comb_of
from ..analysis.continuity import MAX_GRADED, grade_summary
from ..document.references import placement_between, shape_of
from ..features.properties import MIN_RADIUS, RESULT
from ..kernel.errors import HermiteError
from ..text import tr
from .overlay import Overlay
from .panel import FeaturePanel
from .widgets import comb_switch, length_text, plain_label


def _radius_text(edges: list[Part.Edge]) -> str:
    """Measures the minimum radius of a feature that does not report it itself."""
    with suppress(HermiteError):
        if len(edges) <= MAX_GRADED:
            return length_text(comb_of(edges).min_radius)
    return tr("Use the Comb command")


class CurvePanel(FeaturePanel):
    """Adds the minimum radius, the continuity as measured, and a curvature comb in the view."""

    SHOWS_COMB = False

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        super().__init__(obj, is_new)
        self._overlay = Overlay(self.document)
        self.radius = None if hasattr(obj, MIN_RADIUS.name) else plain_label()
        if self.radius is not None:
            self.radius.setObjectName(MIN_RADIUS.name)
            self.radius.setToolTip(tr("The smallest radius of curvature, corners aside"))
            self.sections.add_row(RESULT, QtGui.QLabel(tr(MIN_RADIUS.caption)), self.radius)
        self.reached = plain_label()
        self.reached.setObjectName("Reached")
        self.reached.setToolTip(tr("The continuity measured at the joints"))
        self.reached_label = QtGui.QLabel(tr("Continuity"))
        self.sections.add_row(RESULT, self.reached_label, self.reached)
        self.comb_switch = comb_switch(self.SHOWS_COMB, self._draw_comb)

    def start(self) -> None:
        """Shows the panel, with the comb's switch below what a subclass has added."""
        self.form.layout().addWidget(self.comb_switch)
        super().start()

    def neighbours(self) -> list[Part.Edge]:
        """Lists the source edges that the curve continues."""
        edges = [source for source in self.obj.Proxy.sources(self.obj) if source.kind == "Edge"]
        return [shape_of(source, self.obj) for source in edges[:MAX_GRADED]]

    def refresh(self) -> None:
        """Shows the object's state, and draws the comb."""
        super().refresh()
        if self.obj.isValid():
            self._draw_comb()

    def _draw_comb(self) -> None:
        self._overlay.clear(placement_between(self.obj, None))
        if self.comb_switch.isChecked() and not self.obj.Shape.isNull():
            with suppress(HermiteError):
                edges = self.obj.Shape.Edges
                # A result of several edges already holds what it keeps of its sources.
                neighbours = self.neighbours() if len(edges) == 1 else []
                self._overlay.comb(comb_of([*edges, *neighbours]))

    def settle(self) -> None:
        """Measures the continuity at the joints."""
        if self.obj.isValid():
            text = grade_summary(self.obj.Shape, self.neighbours())
            self.reached.setText(text)
            self.reached.setVisible(bool(text))
            self.reached_label.setVisible(bool(text))
            if self.radius is not None:
                self.radius.setText(_radius_text(self.obj.Shape.Edges))

    def release(self) -> None:
        """Lets go of the object, and takes the comb away."""
        super().release()
        self._overlay.remove()
