"""The topology read from BREP text agrees with FreeCAD's own, whatever the locations."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from HermiteWorkbench.brep.topology import Topology
from HermiteWorkbench.occ.brep_text import BrepText, compose, invert
from support.solids import V, bracket

PLACEMENT = App.Placement(V(3, -40, 7), App.Rotation(10, 20, 30))


def placed(solid):
    solid.Placement = PLACEMENT
    return solid


@pytest.mark.parametrize(
    "solid",
    [placed(bracket()), Part.makeSphere(3), placed(Part.makeTorus(9, 2)), Part.makeCone(3, 0, 5)],
)
def test_elements_have_freecads_numbers(solid):
    topology = Topology(solid, str)
    assert topology.points == pytest.approx(np.array([each.Point for each in solid.Vertexes]))
    assert len(topology.edges) == len(solid.Edges)
    for edge, faces in topology.sides.items():
        shape = solid.Edges[edge]
        assert all(any(shape.isSame(each) for each in solid.Faces[n].Edges) for n in faces)
        assert solid.Vertexes[topology.vertices_of[edge][0]].isSame(shape.firstVertex())


def test_text_read_back_is_the_same_solid():
    solid = placed(bracket())
    text = BrepText(solid)
    again = text.shape(text.root)
    assert again.isValid()
    assert (again.Solids[0].CenterOfMass - solid.CenterOfMass).Length < 1e-12


def test_a_location_and_its_inverse_cancel():
    location = ((1, 1), (2, -2))
    assert compose(location, invert(location)) == ()
    assert compose(((2, 1),), location) == ((1, 1), (2, -1))
