"""Clicks that mean nothing to an Edge Blend are refused, and change nothing."""

import Part
import pytest

import HermiteWorkbench as hw
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from HermiteWorkbench.gui.edge_blend_picks import BlendPicks
from support.bodies import plate
from support.documents import add, built
from support.solids import edge_through

POST = Part.makeCylinder(10, 20)


@pytest.mark.parametrize(
    ("element", "cause"),
    [
        ("Vertex1", "Post.Vertex1 is not an edge or a face"),
        (edge_through(POST, 10, 0, 10), "no sharp edge at Post"),
    ],
)
def test_the_cause_is_named(doc, element, cause):
    blend = hw.make_edge_blend(add(doc, POST, "Post"), "Edge1", radius=2)
    built(blend)
    before = blend.Edges
    with pytest.raises(hw.HermiteError, match=cause):
        BlendPicks(blend).toggle(Pick(Reference(doc.Post, element)))
    assert blend.Edges == before


def test_a_blend_in_a_body_takes_no_edge_of_another(doc):
    pad, other = plate(doc).Tip, plate(doc).Tip
    blend = hw.make_edge_blend(pad, "Edge1", radius=2)
    built(blend)
    with pytest.raises(hw.HermiteError, match="Edge3 is not on Pad"):
        BlendPicks(blend).toggle(Pick(Reference(other, "Edge3")))
