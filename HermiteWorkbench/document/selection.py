"""What the user has selected."""

from typing import NamedTuple

import FreeCAD as App

from .references import Reference, reference


class Pick(NamedTuple):
    """A selected element or object, and the clicked point in global coordinates."""

    reference: Reference
    point: App.Vector | None = None


def clicked(top: App.DocumentObject, path: str, point: App.Vector | None) -> Pick:
    """Reads one entry of FreeCAD's selection."""
    # A selection from the tree or a macro reports the origin as its point.
    return Pick(reference((top, path), "The selection"), point if point and point.Length else None)


def current_picks() -> list[Pick]:
    """The selection in picking order."""
    import FreeCADGui as Gui

    picks = []
    # getSelectionEx would group the elements by object, and so lose the order.
    for item in Gui.Selection.getCompleteSelection(0):
        if item.Document is not App.ActiveDocument:
            continue
        path = item.SubElementNames[0] if item.SubElementNames else ""
        picks.append(clicked(item.Object, path, next(iter(item.PickedPoints), None)))
    return picks
