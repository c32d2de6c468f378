"""Opens and closes every panel again and again. HERMITE_ROUNDS sets how often.

Run under glibc's MALLOC_CHECK_=3, a long trial finds memory that is freed twice.
"""

import gc
import os

import FreeCADGui as Gui
from PySide import QtGui

import HermiteWorkbench as hw
from support import gui
from support.documents import add
from support.outlines import polygon
from support.scenes import SCENES

ROUNDS = int(os.environ.get("HERMITE_ROUNDS", 2))
# Their scenes are slow to recompute, so small shapes stand in.
SLOW = "Offset", "EdgeBlend", "ConvertFillet"


def test_panels_give_back_all_that_they_take(doc):
    hw.make_offset(add(doc, polygon((0, 0), (9, 0), (9, 9))), 1, fill=True)
    box = doc.addObject("Part::Box", "Box")
    hw.make_edge_blend(box, "Edge1", radius=1)
    for word in (each for each in SCENES if each not in (*SLOW, "Continuity")):
        gui.select(*SCENES[word](doc))
        doc.recompute()
        gui.run(word)
        gui.press("Ok")
    features = [obj for obj in doc.Objects if hasattr(obj, "FormatVersion")]
    scene = gui.view().getSceneGraph()

    def held():
        gui.settle()
        assert not gui.widgets_in_garbage()
        gc.collect()
        return scene.getRefCount(), scene.getNumChildren(), len(gui.children(QtGui.QGroupBox))

    before = held()
    for turn in range(ROUNDS):
        for obj in features:
            obj.ViewObject.doubleClicked()
            panel = obj.ViewObject.Proxy.panel
            if hasattr(panel, "comb_switch"):
                panel.comb_switch.setChecked(True)
            gui.settle(0)
            if turn % 3 == 2:
                Gui.ActiveDocument.resetEdit()
            else:
                gui.button("Cancel" if turn % 3 else "Ok").click()
            assert not panel.is_open
            del panel
            gui.settle(0)
    assert held() == before and len(features) >= 10
