"""An Edge Blend that lacks its solid or its edges says which."""

import FreeCAD as App
import Part
import pytest

import HermiteWorkbench as hw
from HermiteWorkbench.features.base import FORMAT_VERSION
from support.bodies import add_pattern, add_profile, plate
from support.documents import V, add, built, failure
from support.models import circle
from support.solids import edges_where


@pytest.fixture
def box(doc):
    return add(doc, Part.makeBox(40, 30, 20), "Box")


@pytest.mark.parametrize(
    ("element", "cause"), [("", "No edge of Box is picked"), ("Vertex1", "not an edge or a face")]
)
def test_picks_that_are_no_edges(box, element, cause):
    blend = hw.make_edge_blend(box, "Edge1", radius=2)
    blend.Edges = [(box, element)]
    assert cause in failure(blend)


def test_a_number_among_the_names_is_not_passed_over(box):
    with pytest.raises(hw.HermiteError, match="names of edges or faces"):
        hw.make_edge_blend(box, ["Edge1", 2], radius=2)


def test_a_container_that_is_no_object(box):
    with pytest.raises(hw.HermiteError, match="a Body, a Part or a group"):
        hw.make_edge_blend(box, "Edge1", radius=2, container="Body")


def test_an_empty_body(doc):
    with pytest.raises(hw.HermiteError, match="Body has no solid yet"):
        hw.make_edge_blend(doc.addObject("PartDesign::Body", "Body"), "Edge1", radius=2)


def test_a_body_that_does_not_hold_the_solid(doc, box):
    with pytest.raises(hw.HermiteError, match="Box is not a solid feature of Body"):
        hw.make_edge_blend(box, "Edge1", radius=2, container=plate(doc))


def test_a_blend_and_its_complement_with_nothing_before_them(doc):
    body = plate(doc)
    boss = add_profile(body, "Pad", 10, 8, circle(-15, 0, 6))
    rims = edges_where(boss.Shape, lambda p: p.x < -20 and abs(p.y) < 1 and p.x > -25)
    blend = hw.make_edge_blend(boss, rims, radius=2)
    built(blend)
    complement = add_pattern(body, "Mirrored", [boss, blend]).Originals[-1]
    for each in complement, blend:
        each.BaseFeature = None
        assert f"No solid comes before {each.Label}" in failure(each)


def test_a_blend_from_a_newer_workbench_is_not_even_moved(doc):
    pad = plate(doc).Tip
    blend = hw.make_edge_blend(pad, "Edge1", radius=2)
    built(blend)
    blend.FormatVersion = FORMAT_VERSION + 1
    pad.Profile[0].Placement.Base = V(0, 0, 5)
    assert "newer Hermite workbench" in failure(blend)
    assert pad.Placement != App.Placement()
    assert blend.Placement == App.Placement()
