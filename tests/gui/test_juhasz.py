import Part
from pytest import approx

from support.documents import V, add, add_line
from support.gui import (
    choose,
    fit,
    messages,
    press,
    run,
    select,
    type_into,
    widget,
    widgets,
)
from support.outlines import polygon


def test_corner_blend_is_resized_and_says_what_fits(doc):
    source = add(doc, polygon((0, 0), (40, 0), (40, 20), (0, 20)))
    fit()
    select((source, ""))
    run("CornerBlend")
    assert doc.CornerBlend.CornerCount == 4 and not widgets("Setback")
    widget("Shrink").click()
    choose("Sizing", "Setback")
    type_into("Setback", "12")
    assert "largest setback that fits is 10 mm" in messages()
    choose("Sizing", "MinRadius")
    type_into("Radius", "2")
    press("Ok")
    assert doc.CornerBlend.MinRadius.Value == approx(2)


def test_parallel_blend_takes_a_length(doc, lines):
    select(*lines)
    run("ParallelBlend")
    choose("Constraint", "Length")
    type_into("BlendLength", "50")
    press("Ok")
    assert doc.ParallelBlend.Shape.Length == approx(50)


def test_bend_takes_an_area(doc, lines):
    select(lines[0])
    run("Bend")
    type_into("Area", "30")
    press("Ok")
    assert doc.Bend.Opening.Value == approx(12)


def test_transition_joins_its_edges(doc):
    arc = add(doc, Part.makeCircle(10, V(0, 12), V(0, 0, 1), 120, 240))
    line = add_line(doc, (5, 0), (50, 0))
    fit()
    select(line, (arc, "Edge1"))
    run("Transition")
    assert widget("Reached").text() == "G2, G2"
    press("Ok")
    assert doc.Transition.Monotone and len(doc.Transition.Shape.Edges) == 3
