"""An edit whose edges bound no face is refused, before anything is written."""

import numpy as np
import Part
import pytest

from HermiteWorkbench.brep.edit import Edit, NewEdge, NewFace
from HermiteWorkbench.brep.geometry import SolidGeometry
from HermiteWorkbench.brep.graph import EdgeGraph
from HermiteWorkbench.brep.loops import FaceLoops
from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.brep.topology import Topology
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.edge_blend.spines import Circular, Straight

X, Y, Z = np.eye(3)
TOP, CAUSE = 5, 7


@pytest.fixture
def edit():
    """No change yet to a box whose top is the square of 10 mm at z = 1."""
    return Edit(SolidGeometry(Topology(Part.makeBox(10, 10, 1), str)), 1e-6, 1e-4)


def add_face(edit):
    return edit.add_face(NewFace("1 0 0 1 0 0 1 1 0 0 0 1 0", False, TOP, CAUSE))


def add_hole(edit, face, x):
    circle = Circular(np.array([x, 5, 1.0]), X, Y)
    edit.edges.append(NewEdge(circle, (0, 2 * np.pi), (face, TOP), CAUSE))


def regions(edit, face):
    return FaceLoops(EdgeGraph(edit), face).regions()


def assert_refused(edit, face):
    with pytest.raises(Misfit, match="far side of a face") as raised:
        regions(edit, face)
    assert raised.value.edge == CAUSE


def test_a_loop_must_close(edit):
    edit.edges.append(NewEdge(Straight(Z, 0.6 * X + 0.8 * Y), (0, 5), (TOP, add_face(edit)), CAUSE))
    assert_refused(edit, TOP)


def test_a_hole_must_lie_in_its_face(edit):
    add_hole(edit, add_face(edit), 5)
    assert len(regions(edit, TOP)) == 1
    add_hole(edit, add_face(edit), 15)
    assert_refused(edit, TOP)


def test_a_new_face_has_one_loop(edit):
    face = add_face(edit)
    add_hole(edit, face, 3)
    assert len(regions(edit, face)) == 1
    add_hole(edit, face, 7)
    assert_refused(edit, face)


@pytest.mark.parametrize("middle", [5, 4], ids=["evenly", "unevenly"])
def test_edges_that_cancel_must_run_at_one_speed(edit, middle):
    """One takes over the other's curve on a surface, which must then keep step with it."""
    trace = Straight(0 * X, X)
    for x, sides in (5, (TOP, add_face(edit))), (middle, (add_face(edit), TOP)):
        path = Curve.bezier([(2, 5, 1), (x, 5, 1), (8, 5, 1)])
        edit.edges.append(NewEdge(path, (0, 1), sides, CAUSE, [trace, trace]))
    if middle == 5:
        assert [edge.sides for edge in EdgeGraph(edit).edges] == [(7, 6)]
    else:
        with pytest.raises(Misfit, match="runs into another blend"):
            EdgeGraph(edit)
