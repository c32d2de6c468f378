"""The panels of Blend Surface and Fill."""

import numpy as np
from pytest import approx

from support import gui
from support.documents import built
from support.scenes import SCENES


def start(doc, word):
    selection = SCENES[word](doc)
    gui.view().viewFront()
    gui.select(*selection)
    gui.run(word)
    gui.fit(2)
    return doc.getObject(word)


def test_a_blend_surface_takes_a_dragged_tension_and_recovers_from_a_flip(doc):
    blend = start(doc, "BlendSurface")
    grip = gui.handles(blend)["StartTension"]
    gui.drag(grip, grip * np.array([1, 1, 1.2]), grip * np.array([1, 1, 1.4]))
    assert blend.StartTension == approx(1.4, abs=0.15) and blend.isValid()
    gui.click(gui.handles(blend)["EndFlip"])
    assert blend.EndFlip and "Flip" in gui.messages()
    gui.click(gui.handles(blend)["EndFlip"])
    assert not blend.EndFlip and blend.isValid()
    gui.choose("StartContinuity", "G0")
    assert set(gui.handles(blend)) == {"EndTension", "EndFlip"} and blend.Angle.Value > 5
    gui.press("Ok")
    assert built(blend).Faces


def test_a_cap_rises_to_where_its_handle_is_dragged(doc):
    fill = start(doc, "Fill")
    gui.drag(gui.handles(fill)["Bulge"], (0, 0, 22), (0, 0, 27))
    assert fill.Shape.optimalBoundingBox().ZMax == approx(27, abs=1.5)
    gui.type_into("Bulge", "0.5")
    gui.press("Ok")
    assert built(fill).optimalBoundingBox().ZMax == approx(9, abs=0.5)
