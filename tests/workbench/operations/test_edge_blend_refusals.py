"""Each step of laying out a blend refuses what it cannot build, with its own cause."""

import Part
import pytest

from HermiteWorkbench.brep.matching import Picked
from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.operations.edge_blend import solids
from HermiteWorkbench.operations.edge_blend.blending import EdgeBlender
from HermiteWorkbench.operations.edge_blend.settings import BlendSettings
from support.rolling import fuse, roll
from support.solids import V, bracket, edge_through, polygon, prism, pyramid

BOX = Part.makeBox(40, 30, 20)
SWEPT = {"sizing": "Setback", "profile": "Juhasz", "corners": "Mitre"}


def _flat():
    return Part.makeCylinder(10, 30).cut(Part.makeBox(20, 30, 40, V(-26, -15, -5))).Solids[0]


def _pyramid():
    return pyramid([(-15, -15, 0), (15, -15, 0), (15, 15, 0), (-15, 15, 0)], (3, 1, 25))


def _leaning_boss():
    return fuse(BOX, polygon((10, 10), (20, 10), (20, 20), (10, 20)).extrude(V(6, 3, 35)))


def _wedge():
    return prism([(0, 0), (50, 0), (10, 25)], 20)


def _hollow():
    return BOX.cut(Part.makeSphere(0.05, V(20, 0.15, 19.85))).Solids[0]


def _slanted_bracket():
    return bracket().cut(Part.makeCylinder(99, 30, V(0, 0, 20), V(0.1, 0, 1))).Solids[0]


RIDGES = [(-6, -7, 12.5), (-6, 8, 12.5), (9, 8, 12.5)]


@pytest.mark.parametrize(
    ("make", "points", "size", "options", "cause"),
    [
        (_leaning_boss, [(0, 15, 20), (0, 15, 0)], 14, {}, "needs more than the length"),
        (_pyramid, RIDGES, 2, {}, "three or more blends meet a sharp edge"),
        (_flat, [(0, -10, 30), (-6, 0, 30)], 9, {}, "misses the face or blend"),
        (_flat, [(-6, -8, 15)], 22, {}, "no room between its faces"),
        (bracket, [(5, 40, 20), (0, 20, 20)], 14, {}, "cut away from both ends"),
        (BOX.copy, [(0, 15, 0), (20, 0, 0)], 22, {}, "wider than its face"),
        (_wedge, [(50, 0, 10)], 22, {}, "larger than the solid"),
        (BOX.copy, [(20, 0, 0)], 1e-5, {}, "lost in the solid's tolerance"),
        (_flat, [(-6, 0, 30)], 22, SWEPT, "misses the face or blend"),
        (BOX.copy, [(0, 15, 0)], 22, SWEPT, "needs more than the length"),
        (bracket, [(40, 0, 10), (20, 0, 20)], 22, SWEPT, "cut away from both ends"),
        (_pyramid, [*RIDGES, (9, -7, 12.5)], 2, {"corners": "Mitre"}, "has no mitre"),
        (_slanted_bracket, [(10, 10, 5), (20, 10, 18), (10, 20, 19)], 1, SWEPT, "other way"),
        (_hollow, [(20, 0, 20)], 15, SWEPT, "breaks through"),
    ],
)
def test_the_cause_is_named(make, points, size, options, cause):
    solid = make()
    with pytest.raises((Misfit, HermiteError), match=cause):
        roll(solid, [edge_through(solid, *point) for point in points], size, **options)


def test_a_knife_edge_is_refused():
    horn = Part.makeBox(10, 10, 5).cut(Part.makeCylinder(10, 5)).Solids[0]
    with pytest.raises(HermiteError, match="knife edge"):
        roll(horn, [edge_through(horn, 10, 0, 2)], 1)


def test_loose_faces_are_not_dropped():
    shape = Part.Compound([BOX, Part.makePlane(5, 5, V(0, 0, 50))])
    with pytest.raises(HermiteError, match="loose faces"):
        EdgeBlender(shape, "Shape", [Picked("Edge1", shape.Edges[0])])


def test_an_edge_that_has_gone_is_not_passed_over():
    picks = [Picked("Edge1", BOX.Edges[0]), Picked("Edge2", Part.makeLine(V(1, 1, 1), V(2, 2, 2)))]
    with pytest.raises(HermiteError, match="Edge2 is no longer an edge"):
        EdgeBlender(BOX, "Box", picks)


def test_the_number_of_edges_is_bounded(monkeypatch):
    monkeypatch.setattr(solids, "MAX_EDGES", 3)
    with pytest.raises(HermiteError, match="up to 3 edges"):
        roll(BOX, ["Face1"], 1)


def test_no_largest_size_is_given_if_none_fits(monkeypatch):
    def refuse(*_):
        raise Misfit(0, "never fits")

    monkeypatch.setattr(solids.RollingPlan, "build", refuse)
    settings = BlendSettings("Radius", 2, profile="Round")
    blender = EdgeBlender(BOX, "Box", [Picked("Edge1", BOX.Edges[0])])
    with pytest.raises(HermiteError, match="never fits, and no smaller size fits"):
        blender.largest_size(settings, lambda _: None)
