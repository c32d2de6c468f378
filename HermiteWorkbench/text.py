"""Translation of what the interface shows."""

import re

import FreeCAD as App

CONTEXT = "Hermite"


def tr(text: str) -> str:
    return str(App.Qt.translate(CONTEXT, text)) if App.GuiUp else text


def spaced(name: str) -> str:
    """The words of a name such as "CornerBlend"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
