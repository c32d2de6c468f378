"""The handles, moved by real mouse events."""

import FreeCADGui as Gui
import numpy as np
import Part
import pytest

import HermiteWorkbench as hw
from support import gui
from support.documents import V, add, built, points, tangents
from support.gui import handles
from support.outlines import polygon
from support.scenes import SCENES


def test_an_end_slides_along_its_edge_and_snaps_back(doc, blend):
    gui.reopen(blend)
    gui.drag((0, 0, 0), (-5, 2, 0), (-15, 3, 0))
    assert points(blend.Shape)[0] == pytest.approx((-15, 0, 0), abs=0.5)
    assert gui.widget("StartPosition").property("rawValue") == pytest.approx(0.5, abs=0.02)
    assert not Gui.Selection.getSelection()
    gui.drag(handles(blend)["StartPosition"], (-5, 0, 0), (-0.5, 0, 0))
    assert blend.StartPosition == 1


def test_a_slide_to_the_far_end_keeps_the_direction(doc, blend):
    gui.reopen(blend)
    gui.drag((0, 0, 0), (-15, 0, 0), (-30, 0, 0))
    assert np.allclose(points(blend.Shape)[0], (-30, 0, 0))
    assert np.allclose(tangents(blend.Shape)[0], (1, 0, 0))


def test_the_tension_is_dragged_in_one_undo_step(doc, blend):
    gui.reopen(blend)
    grip = handles(blend)["StartTension"]
    gui.drag(grip, 1.2 * grip, 1.5 * grip)
    gui.press("Ok")
    assert blend.StartTension == pytest.approx(1.5, abs=0.05)
    assert doc.UndoCount == 1


def test_after_a_drag_the_keys_go_to_the_panel(doc, blend):
    gui.reopen(blend)
    gui.focused()
    gui.live(gui.view().graphicsView).setFocus()
    gui.drag((0, 0, 0), (-15, 0, 0))
    gui.type_keys("2\n")
    assert blend.StartTension == 2 and not gui.panel_is_open()


def test_a_click_flips_an_end(doc, blend):
    gui.reopen(blend)
    gui.click(handles(blend)["EndFlip"])
    assert gui.widget("EndFlip").isChecked()
    assert np.allclose(tangents(built(blend))[1], (-1, 0, 0))


def test_handles_lie_on_the_curve_in_a_moved_part(doc, lines, blend):
    part = doc.addObject("App::Part", "Part")
    part.addObjects([lines[0][0], lines[1][0], blend])
    part.Placement.Base = V(100, 50, 0)
    gui.fit()
    gui.reopen(blend)
    gui.drag((100, 50, 0), (90, 50, 0), (85, 50, 0))
    assert blend.StartPosition == pytest.approx(0.5, abs=0.02)


def test_an_expression_has_no_handle_and_closing_removes_the_rest(doc, blend):
    blend.setExpression("StartTension", "1")
    doc.recompute()
    nodes = gui.view().getSceneGraph().getNumChildren()
    gui.reopen(blend)
    assert "StartTension" not in handles(blend) and "EndTension" in handles(blend)
    gui.press("Cancel")
    gui.drag((0, 0, 0), (-15, 0, 0))
    assert blend.StartPosition == 1
    assert gui.view().getSceneGraph().getNumChildren() == nodes


def start(doc, word):
    selection = SCENES[word](doc)
    gui.fit()
    gui.select(*selection)
    gui.run(word)
    gui.fit()
    return doc.getObject(word)


def pull(obj, name, step):
    """Drags a handle by a step, and gives the place that it was dragged to."""
    grip = handles(obj)[name]
    gui.drag(grip, grip + np.array(step) / 2, grip + step)
    assert obj.isValid(), obj.getStatusString()
    return grip + step


def test_a_parallel_blend_slides_and_takes_a_dragged_leg(doc):
    blend = start(doc, "ParallelBlend")
    pull(blend, "StartPosition", (-15, 0, 0))
    assert points(blend.Shape)[0] == pytest.approx((-15, 0, 0), abs=0.5)
    other = handles(blend)["EndHandle"]
    target = pull(blend, "StartHandle", (8, 0, 0))
    poles = built(blend).Edges[0].Curve.getPoles()
    assert tuple(poles[1]) == pytest.approx(target, abs=0.5)
    assert tuple(poles[2]) == pytest.approx(other)
    assert blend.Shaping == "Handles"


def test_a_transition_leaves_and_lands_where_it_is_dragged(doc):
    transition = start(doc, "Transition")
    transition.Output = "Blend"
    gui.settle()
    assert handles(transition)["Angle"] == pytest.approx(points(transition.Shape)[0])
    assert handles(transition)["BlendLength"] == pytest.approx(points(transition.Shape)[-1])
    on_arc = 20 * np.sin(np.radians(-50)), 22 - 20 * np.cos(np.radians(50)), 0
    gui.drag(handles(transition)["Angle"], on_arc)
    assert points(built(transition))[0] == pytest.approx(on_arc, abs=0.5)
    target = pull(transition, "BlendLength", (6, 0, 0))
    assert points(built(transition))[-1] == pytest.approx(target, abs=0.7)


def test_a_bend_is_moved_deepened_widened_and_flipped(doc):
    bend = start(doc, "Bend")
    depth, opening = bend.Depth.Value, bend.Opening.Value
    pull(bend, "Position", (-12, 0, 0))
    assert bend.Position == pytest.approx(0.4, abs=0.01)
    pull(bend, "Depth", (0, -5, 0))
    assert bend.Shape.BoundBox.YMin == pytest.approx(-depth - 5, abs=0.5)
    assert bend.Opening.Value == pytest.approx(opening)
    pull(bend, "Area", (4, 0, 0))
    assert bend.Opening.Value == pytest.approx(opening + 8, abs=1)
    gui.click(handles(bend)["Flip"])
    assert bend.Shape.BoundBox.YMax == pytest.approx(bend.Depth.Value)


def test_an_offset_is_dragged_to_either_side(doc):
    ring = add(doc, Part.makeCircle(20))
    offset = hw.make_offset(ring, 3)
    gui.fit()
    gui.reopen(offset)
    outward = handles(offset)["Distance"] / 23
    for radius in 27, 15:
        gui.drag(handles(offset)["Distance"], radius * outward)
        assert offset.Shape.Length / (2 * np.pi) == pytest.approx(radius, abs=0.3)


@pytest.mark.parametrize("size", [{"radius": 4}, {"setback": 4}, {"area": 3}], ids=str)
def test_a_corner_blend_meets_its_side_where_it_is_dragged(doc, size):
    outline = add(doc, polygon((0, 0), (60, 0), (45, 40), (0, 40)))
    blend = hw.make_corner_blend(outline, ["Vertex2"], **size)
    gui.fit()
    gui.reopen(blend)
    ((name, grip),) = handles(blend).items()
    target = pull(blend, name, grip - (60, 0, 0))
    assert min((each.Point - V(*target)).Length for each in blend.Shape.Vertexes) < 0.5


def test_shrunk_corners_are_marked(doc):
    outline = add(doc, polygon((0, 0), (60, 0), (60, 40), (4, 40), (0, 36)))
    blend = hw.make_corner_blend(outline, radius=12, shrink=True)
    gui.fit(margin=3)
    gui.reopen(blend)
    gui.keep_picture("shrunk-corners")
    *shrunk, whole = (gui.colour_at(at) for at in ((0, 36, 0), (4, 40, 0), (0, 0, 0)))
    assert np.allclose(shrunk, (255, 128, 0), atol=20), shrunk
    assert not np.allclose(whole, (255, 128, 0), atol=20)
