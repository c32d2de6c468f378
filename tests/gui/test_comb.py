from collections import Counter

import FreeCAD as App
import Part

from support.documents import add
from support.gui import fit, press, run, select, type_into, widget
from support.sketches import spline


def test_the_marks_have_their_own_colours_through_an_edit(doc):
    wave = add(doc, spline((0, 0), (5, 9), (12, -4), (20, 6), (24, 5), (33, -8)).toShape())
    fit()
    select((wave, "Edge1"))
    run("Comb")
    type_into(widget("Teeth"), "40")
    assert widget("InflectionCount").text() == "2"
    press("Ok")
    # Teeth with their outline, the three rings, and a diamond for each inflection.
    assert list(Counter(doc.Comb.ViewObject.LineColorArray).values()) == [41, 3, 2]
    doc.Comb.Marks = False
    doc.recompute()
    assert len(set(doc.Comb.ViewObject.LineColorArray)) == 1


def test_the_scale_is_told_as_a_tooth_at_a_radius(doc):
    select((add(doc, Part.makeCircle(20)), "Edge1"))
    run("Comb")
    widget("AutoScale").click()
    # FreeCAD 0.20 takes no typed unit of area, and reads a number in the one shown: cm².
    type_into("Scale", "0.6" if App.Version()[0] == "0" else "60 mm^2")
    assert widget("ScaleUsed").text() == "3.00 mm at radius 20.00 mm"
    press("Ok")
    assert round(doc.Comb.Shape.BoundBox.XMax) == 23
