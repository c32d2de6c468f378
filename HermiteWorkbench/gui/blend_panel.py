"""The blend's panel: it adds handles, and the minimum radius that each method would give."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import FreeCAD as App
import Part
from PySide import QtGui

from ..document.anchors import Anchor, edges_at
from ..document.references import element_of, linked
from ..features.properties import Property
from ..kernel.blend import METHODS, blend
from ..kernel.errors import HermiteError
from ..kernel.measures import min_radius
from ..text import tr
from .curve_panel import CurvePanel
from .fields import Field
from .handles import BlendHandles
from .widgets import plain_label, plain_tip, value_text


class _EdgeChoice(Field):
    """The edges that meet at a vertex."""

    def _create(self) -> Any:
        widget = QtGui.QComboBox()
        widget.currentIndexChanged.connect(lambda index: self._write(widget.itemData(index)))
        return widget

    def _show(self, value: Any) -> None:
        numbers = {value} - {0}
        for source in linked(self.obj, self.declared.group):
            if source.kind == "Vertex":
                with suppress(HermiteError):
                    numbers |= set(edges_at(element_of(source, ("Vertex",)), source))
        self.widget.clear()
        for number in 0, *sorted(numbers):
            self.widget.addItem(f"Edge{number}" if number else tr("Automatic"), number)
        self.widget.setCurrentIndex(self.widget.findData(value))


class BlendPanel(CurvePanel):
    SHOWS_COMB = True

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        super().__init__(obj, is_new)
        self._held: list[Anchor] = []
        self.handles = BlendHandles(obj, self.preview)
        hint = plain_label(
            tr("In the view, drag ● to slide an end and ■ for its tension. Click ▲ to flip.")
        )
        self.form.layout().insertWidget(0, hint)
        self.radii = {method: plain_label() for method in METHODS}
        for method, label in self.radii.items():
            label.setObjectName(f"Radius{method}")
            self.sections.add_row(tr("Minimum radius by method"), QtGui.QLabel(tr(method)), label)

    def field_for(self, declared: Property) -> Field | None:
        if declared.name in ("StartEdge", "EndEdge"):
            return _EdgeChoice(self.obj, declared)
        return super().field_for(declared)

    def neighbours(self) -> list[Part.Edge]:
        return [anchor.run.edge for anchor in self._held if anchor.run]

    def refresh(self) -> None:
        try:
            self._held = self.obj.Proxy.anchors(self.obj)
        except HermiteError:
            self._held = []
        super().refresh()
        self.handles.show([] if self.is_picking else self._held)

    def settle(self) -> None:
        super().settle()
        for method, label in self.radii.items():
            try:
                text, reason = self._radius_with(method), ""
            except HermiteError as error:
                text, reason = tr("not possible"), str(error)
            label.setText(text)
            label.setToolTip(plain_tip(reason))

    def _radius_with(self, method: str) -> str:
        """At the ends' continuity, or at the method's highest if that is lower."""
        ends = self.obj.Proxy.ends(self.obj, self.obj.Proxy.anchors(self.obj))
        highest = METHODS[method].highest_continuity
        start, end = (replace(each, continuity=min(each.continuity, highest)) for each in ends)
        radius = App.Units.Quantity(min_radius(blend(start, end, method)), App.Units.Length)
        if any(each.continuity > highest for each in ends):
            return tr("{radius}, only G{order}").format(radius=value_text(radius), order=highest)
        return value_text(radius)

    def release(self) -> None:
        super().release()
        self.handles.remove()
