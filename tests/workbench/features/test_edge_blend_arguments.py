"""The sizes and shapes that `make_edge_blend` takes, and the first size that its command picks."""

import FreeCAD as App
import Part
import pytest

import HermiteWorkbench as hw
from HermiteWorkbench.commands.edge_blend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from HermiteWorkbench.features.edge_blend import edge_blender
from support.bodies import add_profile, plate
from support.documents import V, add, built, failure, run_call
from support.models import circle
from support.solids import edge_through, edges_where

BOX = Part.makeBox(40, 30, 20)


@pytest.mark.parametrize(
    ("size", "profile", "corners"),
    [
        ("radius", "Round", "Smooth"),
        ("setback", "Juhasz", "Mitre"),
        ("min_radius", "Juhasz", "Mitre"),
    ],
)
def test_the_defaults_go_with_the_size(doc, size, profile, corners):
    blend = hw.make_edge_blend(add(doc, BOX), "Edge1", **{size: 2})
    assert (blend.Profile, blend.Corners, blend.Fullness) == (profile, corners, 0.5)
    assert built(blend).Volume < BOX.Volume


def test_a_fuller_blend_takes_less_away_between_the_same_contacts(doc):
    source, volumes = add(doc, BOX), []
    for fullness in 0, 0.5, 1:
        shape = built(hw.make_edge_blend(source, "Edge1", radius=4, fullness=fullness))
        assert edge_through(shape, 4, 0, 10) != edge_through(shape, 0, 4, 10)
        volumes.append(shape.Volume)
    assert volumes[0] < volumes[1] - 1 < volumes[2] - 2


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"radius": 1, "setback": 1}, "one of radius"),
        ({"radius": 0}, "radius"),
        ({"setback": 1, "end_radius": 2}, "end_radius"),
        ({"radius": 1, "end_radius": 0}, "end_radius"),
        ({"radius": 1, "fullness": 1.5}, "fullness"),
        ({"radius": 1, "profile": "Oval"}, "profile"),
        ({"radius": 1, "corners": "Round"}, "corners"),
    ],
)
def test_bad_arguments_are_named_and_leave_no_object(doc, given, named):
    source = add(doc, BOX)
    with pytest.raises(hw.HermiteError, match=named):
        hw.make_edge_blend(source, "Edge1", **given)
    assert doc.Objects == [source]


def test_swapped_ends_outlast_the_feature_that_the_edge_was_picked_on(doc):
    body = plate(doc)
    pocket = add_profile(body, "Pocket", 10, 4, circle(0, 0, 3))
    name = edge_through(pocket.Shape, 0, -20, 10)
    blend = hw.make_edge_blend(pocket, name, radius=2, end_radius=5)
    (side,) = [each.X for each in built(blend).Vertexes if abs(each.Y + 15) < 1e-4]
    blend.SwappedEdges = [(pocket, name)]
    body.removeObject(pocket)
    doc.removeObject(pocket.Name)
    edge_through(built(blend), -side, -15, 10)


def test_a_closed_chain_cannot_vary(doc):
    source = add(doc, Part.makeCylinder(10, 20))
    message = failure(hw.make_edge_blend(source, "Edge1", radius=2, end_radius=3))
    assert "Source.Edge1" in message and "closed" in message


def test_both_halves_of_a_sliced_bar_are_rounded(doc):
    import BOPTools.SplitAPI

    knife = Part.makePlane(20, 20, V(-5, 3, -5), V(0, 1, 0), V(0, 0, 1))
    halves = BOPTools.SplitAPI.slice(Part.makeBox(3, 6, 1), [knife], "Split")
    uprights = edges_where(halves, lambda p: abs(p.y - 3) + abs(p.z - 0.5) < 1e-6)
    first, second = built(hw.make_edge_blend(add(doc, halves), uprights, radius=0.5)).Solids
    assert first.Volume == pytest.approx(second.Volume)
    assert first.Volume < 8.95


@pytest.mark.skipif(App.Version()[0] == "0", reason="A Body of FreeCAD 0.20 holds one solid")
def test_several_solids_in_a_body(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    body.AllowCompound = True
    pad = add_profile(body, "Pad", 0, 10, circle(0, 0, 5), circle(20, 0, 5), circle(40, 0, 5))
    rims = edges_where(pad.Shape, lambda p: p.z > 9 and p.x < 30)
    hw.make_edge_blend(body, rims, radius=2)
    assert sorted(len(each.Faces) for each in built(body).Solids) == [3, 4, 4]


@pytest.mark.parametrize("size", [(60, 40, 10), (400, 300, 2), (0.04, 0.03, 0.02), (10, 10, 10)])
def test_the_command_starts_within_a_quarter_of_the_thinnest_side(doc, size):
    turned = Part.makeBox(*size)
    turned.transformShape(App.Placement(V(), App.Rotation(10, 20, 30)).toMatrix(), True)
    blend = run_call(COMMAND.call([Pick(Reference(add(doc, turned), "Face6"))]))
    assert len(built(blend).Faces) == 10
    assert blend.Sizing == "Radius"
    assert size[2] / 12 < blend.Radius.Value <= size[2] / 4


def test_the_command_is_modest_on_a_thin_wall(doc):
    cup = BOX.cut(Part.makeBox(36, 26, 20, V(2, 2, 2)))
    pick = Pick(Reference(add(doc, cup), edge_through(cup, 20, 0, 20)))
    assert COMMAND.call([pick]).keywords["radius"] <= 0.5


def test_the_blender_of_the_first_release_still_works(doc):
    box = add(doc, BOX)
    blender = edge_blender(Reference(box, ""), [Reference(box, "Edge1")], "Setback")
    # The cubic cuts off a twentieth of the square on its setback.
    assert BOX.Volume - blender.blended(4, print).shape.Volume == pytest.approx(4**2 / 20 * 20)
    assert blender.largest_size(50, print) == 30
