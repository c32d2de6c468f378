"""Translation of what the interface shows."""

import FreeCAD as App

CONTEXT = "Hermite"


def tr(text: str) -> str:
    return str(App.Qt.translate(CONTEXT, text)) if App.GuiUp else text
