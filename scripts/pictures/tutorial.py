"""The tutorial's pictures, one after each of its steps."""

from pathlib import Path

import FreeCAD as App
from screens import arrange_window, make_room_for_panel, new_document, save_window

from support import gui, tutorial

TOOLBARS = {"corners": "HermiteSketcher", "rim": "HermitePartDesign", "hollow": "HermitePartDesign"}


def draw(path: Path) -> None:
    """Follows the tutorial, and saves each step beside `path`."""
    document = new_document()
    arrange_window("Workbench")
    for step, _ in tutorial.follow(document):
        arrange_window("Workbench", TOOLBARS.get(step, "Hermite"))
        if step == "rim":
            make_room_for_panel()
        gui.fit(1.0)
        save_window(path.with_stem(f"{path.stem}-{step}"))
    App.closeDocument(document.Name)
