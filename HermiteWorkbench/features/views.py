"""The one hook through which features reach the GUI. FreeCAD loads this at start-up."""

from collections.abc import Callable

import FreeCAD as App

# Called with an event's name, the object, and what else that event carries.
Listener = Callable[..., None]

_listener: Listener | None = None


def register(listener: Listener) -> None:
    """Sends all later events to `listener`. The GUI calls this once, as it starts."""
    global _listener
    _listener = listener


def notify(event: str, obj: App.DocumentObject, *details: object) -> None:
    """Tells the GUI, if there is one, what has happened to a feature.

    The events are the keys of `HANDLERS` in `gui/appearance.py`.
    """
    if _listener is not None and App.GuiUp:
        _listener(event, obj, *details)
