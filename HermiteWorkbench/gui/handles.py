"""Handles in the 3D view that set a feature's properties.

A panel lists its handles in `handle_layout`, in the coordinates that the feature lies in.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import numpy as np
from PySide import QtCore

from ..document.references import placement_between
from ..kernel.vectors import Array
from .overlay import BLUE, GREEN, RED, Colour, Overlay, view_of
from .projection import nearest_on_polyline, on_screen
from .wrappers import viewport_of

# Pixels within which a press takes a handle, and a slide snaps to the end of its track.
PICK_RADIUS = 9
# An arrow's track reaches this many decades to either side of its length, in so many points.
ARROW_DECADES, ARROW_POINTS = 3, 120
# The least length on the screen of a step that is seen end on.
LEAST_PIXELS = 1e-9

Look = tuple[Colour, str]
SLIDER: Look = GREEN, "CIRCLE"
ARROW: Look = BLUE, "SQUARE"
SWITCH: Look = RED, "TRIANGLE"
# Gives the points (n, 3) along which a handle moves, and the value at each.
Track = Callable[[], tuple[Array, Array]]


@dataclass(frozen=True, eq=False)
class Handle:
    """A marker that is dragged along its `track`; one without a track flips a Bool on a click.

    `write` takes the dragged value where setting the property is not enough. `stem` is the
    point from which a line leads to the marker.
    """

    property_name: str
    point: Array
    look: Look = SWITCH
    track: Track | None = None
    write: Callable[[float], None] | None = None
    stem: Array | None = None


def arrow(
    name: str,
    origin: Array,
    per_unit: Array,
    value: float,
    *,
    limits: tuple[float, float] = (0.0, math.inf),
    write: Callable[[float], None] | None = None,
) -> Handle:
    """Makes the handle of a length or a number, which lies at `origin + value * per_unit`.

    A drag stays within `limits`, and never gives zero.
    """

    def track() -> tuple[Array, Array]:
        sizes = (abs(value) or 1.0) * np.logspace(-ARROW_DECADES, ARROW_DECADES, ARROW_POINTS)
        values = np.concatenate([-sizes[::-1], sizes]) if limits[0] < 0 else sizes
        values = np.unique(values.clip(*limits))
        return origin + values[:, None] * per_unit, values

    return Handle(name, origin + value * per_unit, ARROW, track, write, origin)


class Handles(QtCore.QObject):
    """Draws handles and moves them. `changed` follows each step of a drag, `dropped` its end.

    It filters the view's mouse events, as Coin's callbacks cannot keep a press from selecting.
    """

    def __init__(
        self, obj: App.DocumentObject, changed: Callable[[], None], dropped: Callable[[], None]
    ) -> None:
        super().__init__()
        self.obj, self._changed, self._dropped = obj, changed, dropped
        self.handles: list[Handle] = []
        self._move: Callable[[complex], None] | None = None
        self._is_pointing = False
        self._overlay = Overlay(obj.Document)
        self._view = view_of(obj.Document)
        if self._view:
            viewport_of(self._view).installEventFilter(self)

    def remove(self) -> None:
        """Takes the handles out of the view for good."""
        self._overlay.remove()
        self.handles, self._move = [], None
        with suppress(RuntimeError, AttributeError):  # The view has been closed.
            viewport_of(self._view).removeEventFilter(self)
            self._point(False)

    def show(self, handles: Sequence[Handle]) -> None:
        """Replaces the handles. A property that an expression drives gets none."""
        driven = dict(self.obj.ExpressionEngine)
        self.handles = [each for each in handles if each.property_name not in driven]
        self._overlay.clear(placement_between(self.obj, None))
        stems = [[each.stem, each.point] for each in self.handles if each.stem is not None]
        self._overlay.lines(stems, BLUE)
        for look in dict.fromkeys(each.look for each in self.handles):
            self._overlay.markers([each.point for each in self.handles if each.look == look], *look)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """Takes the mouse events that are meant for a handle."""
        kinds, kind = QtCore.QEvent, event.type()
        is_press = kind in (kinds.MouseButtonPress, kinds.MouseButtonDblClick)
        if not is_press and kind not in (kinds.MouseMove, kinds.MouseButtonRelease):
            return False
        place = event.position() if hasattr(event, "position") else event.localPos()
        cursor = complex(place.x(), place.y())
        if self._move is not None:
            if kind == kinds.MouseMove and event.buttons() & QtCore.Qt.LeftButton:
                self._move(cursor)
            else:
                self._move = None
                self._dropped()
            return True
        handle = self._under(cursor)
        self._point(handle is not None)
        if handle is None or not is_press or event.buttons() != QtCore.Qt.LeftButton:
            return False
        if handle.track is None:
            self._set(handle, not getattr(self.obj, handle.property_name))
            self._move = lambda cursor: None
        else:
            self._move = self._drag(handle, *handle.track(), cursor)
        return True

    def _point(self, is_pointing: bool) -> None:
        if is_pointing:
            viewport_of(self._view).setCursor(QtCore.Qt.PointingHandCursor)
        elif self._is_pointing:
            viewport_of(self._view).unsetCursor()
        self._is_pointing = is_pointing

    def _pixels(self, points: Array) -> Array:
        return on_screen(self._view, placement_between(self.obj, None), points)

    def _under(self, cursor: complex) -> Handle | None:
        if not self.handles:
            return None
        distances = np.abs(self._pixels(np.array([each.point for each in self.handles])) - cursor)
        return self.handles[distances.argmin()] if distances.min() <= PICK_RADIUS else None

    def _drag(
        self, handle: Handle, points: Array, values: Array, press: complex
    ) -> Callable[[complex], None]:
        pixels = self._pixels(points)
        # The marker keeps its offset from the cursor, so that it does not jump at the press.
        offset = self._pixels(handle.point[None])[0] - press

        def move(cursor: complex) -> None:
            value = _value_at(pixels, values, cursor + offset, snaps=handle.look == SLIDER)
            if value is not None:
                self._set(handle, value)

        return move

    def _set(self, handle: Handle, value: Any) -> None:
        if handle.write is None:
            setattr(self.obj, handle.property_name, value)
        else:
            handle.write(value)
        self._changed()


def _value_at(pixels: Array, values: Array, cursor: complex, snaps: bool) -> float | None:
    """Gives the track's value at the cursor, with no more digits than a pixel tells apart.

    It gives None for a track that points at the viewer.
    """
    if np.abs(pixels - pixels[0]).max() < PICK_RADIUS:
        return None
    place = nearest_on_polyline(pixels, cursor)
    end = 0 if place < len(pixels) / 2 else -1
    if snaps and abs(pixels[end] - cursor) <= PICK_RADIUS:
        return float(values[end])
    first = min(int(place), len(pixels) - 2)
    step = values[first + 1] - values[first]
    value = values[first] + (place - first) * step
    per_pixel = abs(step) / max(abs(pixels[first + 1] - pixels[first]), LEAST_PIXELS)
    rounded = round(float(value), -math.floor(math.log10(2 * per_pixel)))
    return float(np.clip(rounded or value, values.min(), values.max()))
