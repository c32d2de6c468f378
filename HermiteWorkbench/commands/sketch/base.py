"""What the tools share."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import FreeCAD as App

from ...document.anchors import position_for_click
from ...features.properties import Property
from ...kernel.errors import HermiteError
from ...sketcher.elements import WHOLE, Element, SketchGeometry
from ...text import tr
from ..base import Call


class SketchPick(NamedTuple):
    """A selected curve or point, and the click in the sketch's coordinates."""

    element: Element
    point: App.Vector | None = None

    @property
    def argument(self) -> int | tuple[int, int]:
        """The picked element, as a macro names it."""
        geometry, part = self.element
        return geometry if part == WHOLE else (geometry, part)

    def position(self, drawing: SketchGeometry) -> float | None:
        """The end of a curve that the click picks; where it has none, the clicked place."""
        index = self.element.geometry
        if self.element.part != WHOLE or self.point is None or drawing.is_point(index):
            return None
        return position_for_click(drawing.edge(index), self.point, not drawing.has_ends(index))


class Tool:
    """A command's part inside a sketch. `settings` has an attribute for each of `PROPERTIES`."""

    PROPERTIES: tuple[Property, ...]
    SHOWS_COMB = False

    def prompt(self, picks: Sequence[SketchPick]) -> str:
        """Says what else the user may select."""
        return ""

    def suggest(self, drawing: SketchGeometry, picks: Sequence[SketchPick]) -> dict[str, Any]:
        """Settings that suit the picks. Raises `Incomplete` if there are too few."""
        raise NotImplementedError

    def call(self, drawing: SketchGeometry, picks: Sequence[SketchPick], settings: Any) -> Call:
        """Turns the picks and settings into a macro call."""
        raise NotImplementedError

    def unused(self, settings: Any) -> set[str]:
        """Names the settings that do not apply with the present choices."""
        return set()

    def unless_default(self, settings: Any, name: str) -> Any:
        """A setting, or None, which keeps it out of the macro line."""
        value = getattr(settings, name)
        return None if value == default_of(borrow_properties(self.PROPERTIES, name)[0]) else value


def borrow_properties(properties: Sequence[Property], *names: str) -> tuple[Property, ...]:
    """Takes some of a feature's properties, so that a sketch's panel reads like the feature's."""
    return tuple(each for each in properties if each.name in names)


def default_of(each: Property) -> Any:
    """The value that a property starts with."""
    if each.default is not None:
        return each.default
    return each.choices[0] if each.choices else {"Bool": False}.get(each.kind, 0.0)


def selected(drawing: SketchGeometry) -> list[SketchPick]:
    """The selection in edit mode, in picking order. Constraints are left out."""
    import FreeCADGui as Gui

    picks = []
    to_sketch = Gui.ActiveDocument.EditingTransform.inverse()
    for item in Gui.Selection.getCompleteSelection(1):
        name = next(iter(item.SubElementNames), "")
        if item.Object is not drawing.sketch or not name or name.startswith("Constraint"):
            continue
        if name.endswith("_Axis"):
            raise HermiteError(tr("An axis has no ends. Select a curve of the sketch."))
        # A selection from the list of elements reports the origin as its point.
        point = next((to_sketch.multVec(p) for p in item.PickedPoints if p.Length), None)
        picks.append(SketchPick(drawing.element(name, "The selection"), point))
    return picks
