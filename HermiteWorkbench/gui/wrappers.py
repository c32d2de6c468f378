"""Safe access to widgets that FreeCAD made in C++.

PySide finds a widget's Python wrapper by its address. FreeCAD's wrappers stay registered after
their widgets have gone, so a new widget can inherit a dead one; and anybody's `findChildren` can
kill the wrapper of a living widget. So keep none: look the widget up through `live` at each use.
"""

import sys
from collections.abc import Callable
from typing import Any

from PySide import QtGui

_shiboken = sys.modules.get("shiboken6") or sys.modules["shiboken2"]
_last_frame: list[QtGui.QWidget] = []


def live(look_up: Callable[[], Any], kind: type = QtGui.QWidget) -> Any:
    """Gives a working wrapper of the widget that `look_up` finds, which is of this kind."""
    widget = look_up()
    if widget is None or _is_usable(widget, kind):
        return widget
    forget(widget)
    return look_up()


def live_children(parent: QtGui.QWidget, kind: type, *name: str) -> list[Any]:
    """Gives working wrappers of a widget's descendants of one kind, and optionally one name."""
    found = parent.findChildren(kind, *name)
    stale = [each for each in found if not _is_usable(each, kind)]
    for each in stale:
        forget(each)
    return list(parent.findChildren(kind, *name) if stale else found)


def _is_usable(wrapper: Any, kind: type) -> bool:
    """Tells whether a wrapper is alive, and not left over from a widget of another kind."""
    return bool(_shiboken.isValid(wrapper)) and isinstance(wrapper, kind)


def forget(wrapper: Any) -> None:
    """Unregisters a wrapper, so that the next look-up makes a new one. The widget stays."""
    _shiboken.invalidate(wrapper)


def viewport_of(view: Any) -> QtGui.QWidget:
    """Gives the widget of a 3D view that receives the mouse."""
    frame = live(view.graphicsView, QtGui.QGraphicsView)
    viewport = live(frame.viewport)
    # PySide kills a child's wrapper along with its parent's, so the frame must be kept. Not by the
    # viewport: in collecting that cycle PySide would take the widget for its own, and delete it.
    _last_frame[:] = [frame]
    return viewport
