"""Handles in the 3D view that slide a blend's ends, set their tension and flip them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
from PySide import QtCore

from ..document.anchors import Anchor
from ..document.references import placement_between
from ..features.edge_pair import SIDES
from ..kernel.blend import TENSION_RANGE
from ..kernel.errors import HermiteError
from ..kernel.vectors import Array, norm
from .overlay import BLUE, GREEN, RED, Overlay, view_of
from .projection import nearest_on_polyline, on_screen
from .wrappers import viewport_of

# Pixels within which a press takes a handle, and a slide snaps to the edge's end.
REACH = 9
# Where the handles lie along an end's tangent, in chords; the first at tension 1.
TENSION_ARM, FLIP_ARM = 1 / 3, -1 / 8
SLIDE_SEGMENTS = 400
_LOOKS = {"Position": (GREEN, "CIRCLE"), "Tension": (BLUE, "SQUARE"), "Flip": (RED, "TRIANGLE")}


class Handle(NamedTuple):
    side: str
    setting: str
    point: Array
    anchor: Anchor
    # From the end along its tangent, one chord long.
    arm: Array

    @property
    def property_name(self) -> str:
        return self.side + self.setting


class BlendHandles(QtCore.QObject):
    """Filters the view's mouse events: Coin's callbacks cannot keep a press from selecting."""

    def __init__(self, obj: App.DocumentObject, changed: Callable[[], None]) -> None:
        super().__init__()
        self.obj, self._changed = obj, changed
        self.handles: list[Handle] = []
        self._held: Sequence[Anchor] = []
        self._move: Callable[[complex], None] | None = None
        self._overlay = Overlay(obj.Document)
        self._view = view_of(obj.Document)
        if self._view:
            self._viewport.installEventFilter(self)

    @property
    def _viewport(self) -> Any:
        return viewport_of(self._view)

    def remove(self) -> None:
        self._overlay.remove()
        self.handles, self._move = [], None
        with suppress(RuntimeError, AttributeError):  # The view has been closed.
            self._viewport.removeEventFilter(self)
            self._viewport.unsetCursor()

    def show(self, held: Sequence[Anchor]) -> None:
        """Lays the handles on these anchors. A setting driven by an expression gets none."""
        self._held = held
        fixed = self.obj.Proxy.unused(self.obj) | set(dict(self.obj.ExpressionEngine))
        self.handles = [each for each in self._layout() if each.property_name not in fixed]
        self._overlay.clear(placement_between(self.obj, None))
        arms = [
            [each.anchor.point, each.point] for each in self.handles if each.setting == "Tension"
        ]
        self._overlay.lines(arms, BLUE)
        for setting, look in _LOOKS.items():
            points = [each.point for each in self.handles if each.setting == setting]
            self._overlay.markers(points, *look)

    def _layout(self) -> list[Handle]:
        handles = []
        for side, anchor in zip(SIDES, self._held, strict=False):
            if anchor.run is not None:
                with suppress(HermiteError):
                    arm = anchor.tangent * norm(self._held[1].point - self._held[0].point)
                    tension = getattr(self.obj, f"{side}Tension")
                    places = {"Position": 0, "Tension": TENSION_ARM * tension, "Flip": FLIP_ARM}
                    handles += [
                        Handle(side, setting, anchor.point + place * arm, anchor, arm)
                        for setting, place in places.items()
                    ]
        return handles

    def eventFilter(self, watched: Any, event: Any) -> bool:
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
            return True
        handle = self._under(cursor)
        if handle is None:
            self._viewport.unsetCursor()
            return False
        self._viewport.setCursor(QtCore.Qt.PointingHandCursor)
        if is_press and event.buttons() == QtCore.Qt.LeftButton:
            grab = {"Position": self._slide, "Tension": self._pull, "Flip": self._flip}
            self._move = grab[handle.setting](handle)
            return True
        return False

    def _pixels(self, points: Array) -> Array:
        return on_screen(self._view, placement_between(self.obj, None), points)

    def _under(self, cursor: complex) -> Handle | None:
        if not self.handles:
            return None
        distances = np.abs(self._pixels(np.array([each.point for each in self.handles])) - cursor)
        return self.handles[distances.argmin()] if distances.min() <= REACH else None

    def _flip(self, handle: Handle) -> Callable[[complex], None]:
        self._toggle_flip(handle.side)
        self._changed()
        return lambda cursor: None

    def _toggle_flip(self, side: str) -> None:
        setattr(self.obj, f"{side}Flip", not getattr(self.obj, f"{side}Flip"))

    def _pull(self, handle: Handle) -> Callable[[complex], None]:
        tensions = np.geomspace(*TENSION_RANGE, 64)
        pixels = self._pixels(handle.anchor.point + TENSION_ARM * tensions[:, None] * handle.arm)

        def move(cursor: complex) -> None:
            tension = np.interp(nearest_on_polyline(pixels, cursor), range(len(pixels)), tensions)
            setattr(self.obj, handle.property_name, round(float(tension), 2))
            self._changed()

        return move

    def _slide(self, handle: Handle) -> Callable[[complex], None]:
        assert handle.anchor.run is not None
        edge, before = handle.anchor.run.edge, self._held
        points = edge.Curve.discretize(
            Number=SLIDE_SEGMENTS + 1, First=edge.FirstParameter, Last=edge.LastParameter
        )
        pixels = self._pixels(np.array([tuple(point) for point in points]))

        def move(cursor: complex) -> None:
            position = nearest_on_polyline(pixels, cursor) / SLIDE_SEGMENTS
            if abs(pixels[-round(position)] - cursor) <= REACH:
                position = round(position)
            setattr(self.obj, handle.property_name, round(float(position), 4))
            self._changed()
            self._keep_directions(before)

        return move

    def _keep_directions(self, before: Sequence[Anchor]) -> None:
        """An end heads for the other one, and would turn round as it slides past it."""
        for side, old, new in zip(SIDES, before, self._held, strict=False):
            turned = old.run and new.run and old.run.forward != new.run.forward
            if turned and old.label == new.label:
                self._toggle_flip(side)
                self._changed()
