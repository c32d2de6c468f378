"""What the user is told when closing a sketch refits it."""

import FreeCADGui as Gui

import HermiteWorkbench as hw
from support import gui
from support.sketches import half_disc, padded, resize


def test_the_status_bar_says_how_to_keep_a_dragged_blend(doc):
    sketch = half_disc(doc)
    hw.sketch_corner_blend(sketch, radius=2)
    padded(sketch)
    Gui.ActiveDocument.setEdit(sketch)
    resize(sketch, "Radius", 15)
    Gui.ActiveDocument.resetEdit()
    gui.settle(0.3)
    assert "undo and block it" in Gui.getMainWindow().statusBar().currentMessage()
