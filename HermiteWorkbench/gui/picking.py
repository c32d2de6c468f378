"""Takes the user's clicks as picks, without Ctrl, and shows what has been picked."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import FreeCAD as App
import FreeCADGui as Gui
import Part
from PySide import QtCore

from ..document.references import shape_of
from ..document.selection import Pick, clicked
from ..kernel.errors import HermiteError
from .overlay import GREEN, Overlay

# Highlighting more edges than this would make each click slow.
MAX_HIGHLIGHTED = 2000
# Radians between the segments that highlight a curve.
HIGHLIGHT_TURN = 0.05
# A shorter edge is drawn no finer than one of this length, in millimetres.
LEAST_LENGTH = 1e-3


class Picker:
    """Calls `picked` for each element that the user selects, until `stop`.

    It keeps FreeCAD's selection empty: a second click on a selected edge would select its owner.
    """

    def __init__(self, document: App.Document, picked: Callable[[Pick], None]) -> None:
        self._document_name, self._picked = document.Name, picked
        self._overlay = Overlay(document)
        self._active = True
        Gui.Selection.clearSelection()
        Gui.Selection.addObserver(self, 0)

    def stop(self) -> None:
        """Stops taking picks, and erases the highlight."""
        if self._active:
            self._active = False
            Gui.Selection.removeObserver(self)
            self._overlay.remove()

    def highlight(self, picks: Sequence[Pick]) -> None:
        """Draws these picks in green, in place of the earlier ones."""
        edges, points = [], []
        for pick in picks:
            with suppress(HermiteError):
                shape = shape_of(pick.reference)
                edges += [edge for edge in shape.Edges if not edge.Degenerated]
                points += [tuple(shape.Point)] if shape.ShapeType == "Vertex" else []
        self._overlay.clear()
        lines = [polyline(edge) for edge in edges[:MAX_HIGHLIGHTED]]
        self._overlay.lines(lines, GREEN, 3)
        self._overlay.markers(points, GREEN)

    def addSelection(self, document: str, name: str, path: str, point: Sequence[float]) -> None:
        """Takes a click. FreeCAD calls this as a selection observer."""
        if document == self._document_name:
            pick = clicked(App.getDocument(document).getObject(name), path, App.Vector(*point))
            # FreeCAD is still inside its selection, which must not change or open a panel now.
            QtCore.QTimer.singleShot(0, lambda: self._deliver(pick))

    def _deliver(self, pick: Pick) -> None:
        if self._active:
            Gui.Selection.clearSelection()
            self._picked(pick)


def polyline(edge: Part.Edge) -> list[tuple[float, ...]]:
    """Gives points along an edge that are close enough for it to look smooth."""
    points = edge.discretize(Angular=HIGHLIGHT_TURN, Curvature=max(edge.Length, LEAST_LENGTH) / 500)
    return [tuple(point) for point in points]


def toggle_pick(picks: Sequence[Pick], pick: Pick) -> list[Pick]:
    """Gives the picks with this one added, or without it if it was there."""
    others = [each for each in picks if each.reference != pick.reference]
    return others if len(others) < len(picks) else [*others, pick]


def summary(picks: Sequence[Pick]) -> str:
    """Names the first few picks in plain text."""
    labels = [pick.reference.label for pick in picks[:6]]
    return ", ".join(labels) + (f", … ({len(picks)})" if len(picks) > len(labels) else "")
