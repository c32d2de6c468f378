"""Temporary lines, markers and labels on top of the 3D view; nothing enters the document."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
from numpy.typing import ArrayLike
from pivy import coin

from ..kernel.comb import CombTeeth

Colour = tuple[float, float, float]
# Saturated mid-tones, which stand out on white, on black and on FreeCAD's blue gradient.
BLUE: Colour = (0.0, 0.6, 0.9)
GREEN: Colour = (0.1, 0.7, 0.2)
ORANGE: Colour = (1.0, 0.5, 0.0)
MAGENTA: Colour = (0.9, 0.15, 0.6)
RED: Colour = (0.95, 0.15, 0.1)


def view_of(document: App.Document) -> Any:
    """Finds the document's active 3D view, else its first, else None."""
    gui_document = Gui.getDocument(document.Name)
    views = [gui_document.ActiveView, *gui_document.mdiViewsOfType("Gui::View3DInventor")]
    return next((view for view in views if hasattr(view, "getSceneGraph")), None)


class Overlay:
    """A drawing in a document's view, in global coordinates unless `clear` gets a placement."""

    def __init__(self, document: App.Document, on_top: bool = True) -> None:
        view = view_of(document)
        self._root = coin.SoAnnotation() if on_top else coin.SoSeparator()
        # The reference keeps the scene alive, so `remove` is safe after the view has closed.
        self._scene = coin.SoGroup() if view is None else view.getSceneGraph()
        self._scene.ref()
        self._scene.addChild(self._root)
        self.clear()

    def clear(self, placement: App.Placement | None = None) -> None:
        """Erases the drawing. `placement` applies to what is drawn next."""
        self._root.removeAllChildren()
        self._root.addChild(_node(coin.SoPickStyle, style=coin.SoPickStyle.UNPICKABLE))
        self._root.addChild(_node(coin.SoLightModel, model=coin.SoLightModel.BASE_COLOR))
        if placement is not None:
            move = {"translation": tuple(placement.Base), "rotation": placement.Rotation.Q}
            self._root.addChild(_node(coin.SoTransform, **move))

    def remove(self) -> None:
        """Takes the overlay out of the view for good."""
        if self._scene.findChild(self._root) >= 0:
            self._scene.removeChild(self._root)
            self._scene.unref()

    def lines(self, lines: Sequence[Any] | np.ndarray, colour: Colour, width: float = 1) -> None:
        """Draws polylines, each of shape (points, 3)."""
        if len(lines):
            strips = coin.SoLineSet()
            strips.numVertices.setValues(0, len(lines), [len(line) for line in lines])
            points = lines if isinstance(lines, np.ndarray) else np.concatenate(lines)
            style = _node(coin.SoDrawStyle, lineWidth=width)
            self._add(colour, style, _coordinates(points), strips)

    def comb(self, comb: CombTeeth) -> None:
        """Draws the teeth and the outline of a curvature comb."""
        self.lines(np.stack([comb.roots, comb.tips], axis=1), ORANGE)
        self.lines(comb.outlines, MAGENTA, 2)

    def markers(self, points: ArrayLike, colour: Colour, shape: str = "CIRCLE") -> None:
        """Draws a "CIRCLE", "SQUARE" or "TRIANGLE" with a dark rim at each point."""
        if np.size(points):
            places = _coordinates(points)
            for shade, style in (colour, "FILLED"), ((0.1, 0.1, 0.1), "LINE"):
                index = _marker_index(f"{shape}_{style}")
                self._add(shade, places, _node(coin.SoMarkerSet, markerIndex=index))

    def label(self, point: ArrayLike, text: str, colour: Colour) -> None:
        """Writes a text beside a point."""
        place = _node(coin.SoTranslation, translation=tuple(np.asarray(point, float).tolist()))
        font = _node(coin.SoFont, name="Sans:Bold", size=15)
        self._add(colour, place, font, _node(coin.SoText2, string=f"  {text}"))

    def _add(self, colour: Colour, *nodes: Any) -> None:
        group = coin.SoSeparator()
        for node in _node(coin.SoBaseColor, rgb=colour), *nodes:
            group.addChild(node)
        self._root.addChild(group)


def _marker_index(name: str) -> int:
    # FreeCAD adds larger circles and squares to Coin's markers, but no triangles.
    if name.startswith("TRIANGLE"):
        return int(getattr(coin.SoMarkerSet, f"{name}_9_9"))
    return int(Gui.getMarkerIndex(name, 13))


@lru_cache(256)
def _node(kind: Any, **fields: Any) -> Any:
    """Makes a node, once: setting fields takes most of a drag step. Do not alter it.

    Coin counts references, and the cache and each parent hold their own.
    """
    node = kind()
    for name, value in fields.items():
        getattr(node, name).setValue(value)
    return node


def _coordinates(points: ArrayLike) -> Any:
    rows = np.reshape(points, (-1, 3)).astype(float).tolist()
    node = coin.SoCoordinate3()
    node.point.setValues(0, len(rows), rows)
    return node
