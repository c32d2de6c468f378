"""Translation of what the interface shows."""

import os
import re

import FreeCAD as App

CONTEXT = "Hermite"
TRANSLATIONS = os.path.join(os.path.dirname(__file__), "translations")


def tr(text: str) -> str:
    """Translates a text into the language of the interface."""
    return str(App.Qt.translate(CONTEXT, text)) if App.GuiUp else text


def spaced(name: str) -> str:
    """The words of a name such as "CornerBlend"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)


def counted(count: int, noun: str) -> str:
    """A number with its noun, such as "1 gap" or "3 gaps"."""
    return f"{count} {noun}" + "s" * (count != 1)
