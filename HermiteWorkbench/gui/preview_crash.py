"""Keeps FreeCAD 26.3 from crashing on an Edge Blend in a Body. FreeCAD loads this at start-up.

As it adds or opens any additive or subtractive Python feature, it colours a preview node that
exists only once the view has a proxy. A stand-in proxy, given just before, makes the node.
"""

from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

FIRST_AFFECTED = 26


class _Guard:
    def slotBeforeChangeObject(self, view_object: Any, name: str) -> None:
        if name == "PreviewColor" and getattr(view_object, "Proxy", 0) is None:
            view_object.Proxy = 0


def install() -> None:
    """Guards the versions that need it."""
    if int(App.Version()[0]) >= FIRST_AFFECTED:
        Gui.addDocumentObserver(_Guard())
