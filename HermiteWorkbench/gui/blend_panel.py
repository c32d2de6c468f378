"""The blend's panel: it adds handles, and the minimum radius that each method would give."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import FreeCAD as App
import Part
from PySide import QtGui

from ..document.anchors import edges_at
from ..document.references import element_of, linked
from ..features.blend_methods import method_options
from ..features.edge_pair import SIDES
from ..features.properties import RESULT, Property
from ..kernel.blend import METHODS, TENSION_RANGE, blend
from ..kernel.errors import HermiteError
from ..kernel.measures import min_radius
from ..text import tr
from .captions import choice_caption
from .ends_panel import EndsPanel
from .fields import Field
from .handles import Handle, arrow
from .widgets import length_text, plain_label, plain_tip

# Where the handle of a tension of 1 lies along its end's tangent, in chords.
TENSION_ARM = 1 / 3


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


class BlendPanel(EndsPanel):
    """A click on a method's row chooses that method."""

    SHOWS_COMB = True

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        super().__init__(obj, is_new)
        table = tr("Minimum radius by method")
        self.rows = {method: (QtGui.QRadioButton(), plain_label()) for method in METHODS}
        for method, (button, radius) in self.rows.items():
            button.setText(choice_caption("Method", method))
            button.setObjectName(f"Use{method}")
            button.clicked.connect(partial(self._use, method))
            radius.setObjectName(f"Radius{method}")
            radius.setWordWrap(False)
            radius.mousePressEvent = partial(self._use, method)
            self.sections.add_row(table, button, radius)
        # All of it must show in a window 900 pixels high.
        self.sections.boxes[table].layout().setVerticalSpacing(0)
        shown = {field.declared.name: field.widget for field in self.fields}
        self.sections.fold(RESULT, shown["Length"], shown["PoleCount"])
        self.sections.fold(RESULT, shown["MinRadius"], self.reached)

    def _use(self, method: str, *_: Any) -> None:
        """Chooses a method, and lowers each end to the continuity that its row promises."""
        highest = f"G{METHODS[method].highest_continuity}"
        for name in (f"{side}Continuity" for side in SIDES):
            if getattr(self.obj, name) > highest:
                setattr(self.obj, name, highest)
        self.obj.Method = method

    def field_for(self, declared: Property) -> Field | None:
        """Makes a row; the method used is marked in the table of methods instead."""
        if declared.name in ("StartEdge", "EndEdge"):
            return _EdgeChoice(self.obj, declared)
        return None if declared.name == "MethodUsed" else super().field_for(declared)

    def neighbours(self) -> list[Part.Edge]:
        """Lists the edges that the ends continue."""
        return [anchor.approach.edge for anchor in self.anchors if anchor.approach]

    def hint(self) -> str:
        """Explains the handles."""
        return tr("Drag ● to slide an end and ■ for its tension. Click ▲ to flip.")

    def handle_layout(self) -> list[Handle]:
        """Lists the ends' handles, and one for each tension."""
        handles = super().handle_layout()
        for side, anchor in zip(SIDES, self.anchors, strict=False):
            if anchor.approach is not None:
                name, per_unit = f"{side}Tension", TENSION_ARM * self.chord * anchor.tangent
                tension = getattr(self.obj, name)
                handles.append(arrow(name, anchor.point, per_unit, tension, limits=TENSION_RANGE))
        return handles

    def refresh(self) -> None:
        """Shows the object's state, and marks the method in use."""
        super().refresh()
        method = self.obj.MethodUsed if self.obj.Method == "Auto" else self.obj.Method
        if method in self.rows:
            self.rows[method][0].setChecked(True)

    def settle(self) -> None:
        """Fills in the minimum radius that each method would give."""
        super().settle()
        for method, (_, label) in self.rows.items():
            try:
                text, reason = self._radius_with(method), ""
            except HermiteError as error:
                text, reason = tr("not possible"), str(error)
            label.setText(text)
            label.setToolTip(plain_tip(reason))

    def _radius_with(self, method: str) -> str:
        """Measures a method's blend, at the method's highest continuity if the ends ask more."""
        ends = self.obj.Proxy.ends(self.obj, self.obj.Proxy.anchors(self.obj))
        highest = METHODS[method].highest_continuity
        start, end = (replace(each, continuity=min(each.continuity, highest)) for each in ends)
        curve = blend(start, end, method, **method_options(self.obj, method))
        radius = length_text(min_radius(curve))
        if any(each.continuity > highest for each in ends):
            return tr("{radius}, only G{order}").format(radius=radius, order=highest)
        return radius
