"""FreeCAD's own macro recorder, and users' labels on their way through the interface."""

import re

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import pytest
from PySide import QtCore, QtGui

from support import gui
from support.documents import built, points

LABELS = ['it\'s "odd"\\', "Côté 曲线", "<b>bold</b> &amp; <img src=x>", "{0} %s"]


@pytest.mark.parametrize("label", LABELS)
def test_a_recorded_blend_replays_and_its_labels_stay_text(doc, lines, label, tmp_path):
    lines[0][0].Label = label

    def work():
        gui.select((*lines[0], (-29, 0, 0)), lines[1])
        gui.run("CurvatureBlend")
        assert gui.widget("Start").text() == f"{lines[0][0].Label}.Edge1"
        gui.type_into(gui.widget("EndTension"), "1.25")
        doc.Blend.setExpression("StartTension", "0.5 + 0.4")
        gui.press("Ok")

    macro = gui.record(tmp_path, work)
    assert "hw.make_blend(" in macro
    assert set(re.findall(r"^import (\w+)", macro, re.M)) == {"FreeCAD", "HermiteWorkbench"}
    before = points(built(doc.Blend))
    doc.undo()
    exec(macro, {"App": App, "Gui": Gui})
    assert np.allclose(points(built(doc.Blend)), before)
    assert doc.Blend.ExpressionEngine == [("StartTension", "0.5 + 0.4")]


def test_a_cancelled_command_replays_to_nothing(doc, lines, tmp_path):
    def work():
        gui.select(*lines)
        gui.run("TangentBlend")
        gui.press("Cancel")

    exec(gui.record(tmp_path, work), {"App": App, "Gui": Gui})
    assert doc.getObject("Blend") is None


@pytest.mark.parametrize("label", LABELS)
def test_a_message_shows_a_label_as_plain_text(doc, label):
    box = doc.addObject("Part::Box", "Box")
    box.Label = label
    doc.recompute()
    gui.select((box, "Face1"), (box, "Face2"))
    gui.run("TangentBlend")
    (shown,) = (each for each in gui.widgets("Message", QtGui.QLabel) if box.Label in each.text())
    assert shown.textFormat() == QtCore.Qt.PlainText
    gui.press("Cancel")
