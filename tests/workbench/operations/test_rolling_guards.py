"""A step of the rolling ball that fails, or runs out of attempts, ends in a named refusal."""

import numpy as np
import Part
import pytest

from HermiteWorkbench.brep import writing
from HermiteWorkbench.brep.matching import Picked
from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.kernel.edge_blend import surfaces
from HermiteWorkbench.kernel.edge_blend.supports import NoCrossing
from HermiteWorkbench.operations.edge_blend import (
    caps,
    checks,
    ends,
    faces,
    layout,
    marching,
    mitres,
    segments,
)
from HermiteWorkbench.operations.edge_blend.settings import BlendSettings
from HermiteWorkbench.operations.edge_blend.solids import PickedSolid
from support.rolling import junction, roll
from support.solids import V, bracket, edge_through, edges_at_height, edges_where, prism

BOX = Part.makeBox(40, 30, 20)
FRONT = [edge_through(BOX, 20, 0, 20)]
# The ellipse's least radius is 10² / 20.
OVAL = Part.Face(Part.Wire(Part.Ellipse(V(), 20, 10).toShape())).extrude(V(0, 0, 20))
# Its flat takes the seam away, so that one face is left of the cylinder.
SHAFT = Part.makeCylinder(10, 300).cut(Part.makeBox(20, 30, 400, V(6, -15, -5))).Solids[0]
NO_ROOM = "no room between its faces"


def refused(words):
    return pytest.raises(Misfit, match=words)


def not_converging(*_):
    raise NoCrossing


def plan_of(solid, names):
    picks = [Picked(name, solid.getElement(name)) for name in names]
    return PickedSolid(solid, picks, "Solid", str).rolling


def count_calls(monkeypatch, owner, name):
    calls, function = [], getattr(owner, name)

    def counted(*arguments):
        calls.append(arguments)
        return function(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


def split(solid, start, stop):
    """The solid with a line across a face, as a fusion leaves one."""
    return solid.generalFuse([Part.makeLine(V(*start), V(*stop))])[0].Solids[0]


@pytest.mark.parametrize(
    ("limit", "start", "stop"),
    [("MOST_FACES_ACROSS", (0, 1, 20), (40, 1, 20)), ("MOST_FACES_ALONG", (0, 1, 20), (40, 9, 20))],
)
def test_the_faces_that_a_contact_passes_are_bounded(monkeypatch, limit, start, stop):
    solid = split(BOX, start, stop)
    names = [edge_through(solid, 20, 0, 20)]
    assert roll(solid, names, 3).solid.isValid()
    monkeypatch.setattr(marching, limit, 1)
    with refused(NO_ROOM):
        roll(solid, names, 3)


def test_a_closed_chain_must_come_back_on_the_faces_that_it_left(monkeypatch):
    solid = split(Part.makeCylinder(10, 5), (-10, 0, 5), (10, 0, 5))
    names = edges_where(solid, lambda p: p.z == 5 and abs(p.y) > 1)
    assert roll(solid, names, 2).solid.isValid()
    find, homes = marching.Marcher._passages, []

    def only_the_way_out(self, segment, *rest):
        homes.append(segment.faces)
        return find(self, segment, *rest) if segment.faces == homes[0] else []

    monkeypatch.setattr(marching.Marcher, "_passages", only_the_way_out)
    with refused("runs off a face"):
        roll(solid, names, 2)


def test_a_ball_that_sticks_at_once_has_no_room(monkeypatch):
    monkeypatch.setattr(segments._BallContact, "derivatives", not_converging)
    with refused(NO_ROOM):
        roll(*junction(), 2)


def test_a_ball_that_sticks_before_a_joint_does_not_pass_it(monkeypatch):
    solid = BOX.makeFillet(10, [BOX.Edges[0]]).Solids[0]
    find = marching.Marcher._passages

    def stuck_at_the_joint(self, segment, start, stop, way):
        if np.abs(segment.route.spine.derivatives(np.array([stop]), 0)[0][0, 0] - 10) < 1e-3:
            raise NoCrossing
        return find(self, segment, start, stop, way)

    monkeypatch.setattr(marching.Marcher, "_passages", stuck_at_the_joint)
    with refused(NO_ROOM):
        roll(solid, [edge_through(solid, 20, 0, 20)], 2)


def test_a_segment_must_run_forwards(monkeypatch):
    march = marching.Marcher.segments

    def backwards(self):
        (segment,) = march(self)
        segment.span.reverse()
        return [segment]

    monkeypatch.setattr(marching.Marcher, "segments", backwards)
    with refused("runs off a face"):
        roll(BOX, FRONT, 2)


def test_a_ball_that_outgrows_its_faces_along_the_edge_has_no_room():
    plan = plan_of(SHAFT, [edge_through(SHAFT, 6, -8, 15)])
    (marcher,) = plan.marchers(BlendSettings("Radius", 2, 9), 1e-6, 1e-5)
    with refused(NO_ROOM):
        faces.make_surface(marcher.whole_edge(0), (0, 0), 1e-6)


def test_a_fold_is_found_before_any_surface_is_fitted():
    plan = plan_of(OVAL, edges_at_height(OVAL, 20))
    plan.try_ball(BlendSettings("Radius", 4.9))
    with refused("tightest radius"):
        plan.try_ball(BlendSettings("Radius", 5.1))


def test_a_fold_stops_the_march_and_the_loft_before_they_start(monkeypatch):
    plan = plan_of(OVAL, edges_at_height(OVAL, 20))
    (marcher,) = plan.marchers(BlendSettings("Radius", 5.1), 1e-6, 1e-5)
    lofts = count_calls(monkeypatch, faces, "loft")
    with refused("tightest radius"):
        marcher.segments()
    with refused("tightest radius"):
        faces.make_surface(marcher.whole_edge(0), (0, 0), 1e-6)
    assert lofts == []


@pytest.mark.parametrize(
    ("solid", "point", "size", "cause"),
    [(SHAFT, (6, -8, 15), 9, NO_ROOM), (BOX, (20, 0, 20), 60, "larger than the solid")],
)
def test_the_quickest_trial_finds_a_ball_that_is_too_large(solid, point, size, cause):
    plan = plan_of(solid, [edge_through(solid, *point)])
    plan.try_ball(BlendSettings("Radius", 2))
    with refused(cause):
        plan.try_ball(BlendSettings("Radius", size))


def test_a_surface_that_cannot_be_fitted_is_refused(monkeypatch):
    monkeypatch.setattr(surfaces, "HOPELESS", -1)
    with refused(NO_ROOM):
        roll(BOX, FRONT, 2, end_radius=3)


def test_a_fold_between_the_first_few_sections_is_found_on_the_surface(monkeypatch):
    def folded(*arguments):
        found = surfaces.loft(*arguments)
        poles = found.surface.poles.copy()
        poles[2:4, 4:7] = poles[2:4, 6:3:-1] + 9 * (poles[2:4, 6:3:-1] - poles[2:4, 4:7])
        return surfaces.Lofted(poles, found.surface.v)

    monkeypatch.setattr(faces, "loft", folded)
    with refused("tightest radius"):
        roll(BOX, FRONT, 2, end_radius=3)


def test_a_loft_that_falls_short_is_lengthened_once(monkeypatch):
    solid = prism([(0, 0), (40, 0), (50, 30), (0, 30)], 20)
    names = [edge_through(solid, 20, 0, 20)]
    volume = roll(solid, names, 2, end_radius=3).solid.Volume
    monkeypatch.setattr(ends, "MOST_OVERRUN", 0.01)
    assert roll(solid, names, 2, end_radius=3).solid.Volume == pytest.approx(volume)
    for limit, value in ("MOST_ATTEMPTS", 1), ("LONG_OVERRUN", 0.01):
        with monkeypatch.context() as patch, refused("misses the face or blend"):
            patch.setattr(layout, limit, value)
            roll(solid, names, 2, end_radius=3)


@pytest.mark.parametrize(
    ("solid", "points", "size", "cause"),
    [
        (BOX, [(20, 0, 20)], 21, "wider than its face"),
        (bracket(), [(5, 40, 20), (0, 20, 20)], 14, "cut away from both ends"),
    ],
)
def test_a_layout_that_cannot_change_is_not_tried_again(monkeypatch, solid, points, size, cause):
    chains = count_calls(monkeypatch, layout, "add_chain")
    with refused(cause):
        roll(solid, [edge_through(solid, *point) for point in points], size)
    assert len(chains) == len(points)


def test_an_end_curve_must_arrive_on_the_face_where_it_stops(monkeypatch):
    """The blend ends on two faces, with a line between them."""
    solid = split(BOX, (0, 0, 20), (0, 20, 0))
    names = [edge_through(solid, 20, 0, 20)]
    assert roll(solid, names, 3).solid.isValid()
    monkeypatch.setattr(caps, "pierce", lambda *_: None)
    with refused("misses the face or blend"):
        roll(solid, names, 3)


@pytest.mark.parametrize("hit", [None, (0.0, 1.2, 0.0)], ids=["nowhere", "beside it"])
def test_a_contact_must_pass_through_the_blend_that_it_meets_head_on(monkeypatch, hit):
    def square(half, z):
        return Part.makePolygon([V(half * x, half * y, z) for x, y in corners])

    corners = (1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)
    solid = Part.makeLoft([square(14, -10), square(15, 0), square(5, 12)], True, True)
    names = edges_where(solid, lambda p: p.x > 1 and abs(p.x - p.y) < 1e-6)
    assert roll(solid, names, 2).solid.isValid()
    monkeypatch.setattr(mitres, "pierce", lambda *_: hit)
    with refused("misses the face or blend"):
        roll(solid, names, 2)


def test_an_edge_without_a_curve_on_its_face_is_refused(monkeypatch):
    monkeypatch.setattr(writing, "trace_edge", not_converging)
    with refused("leaves the surface of a face"):
        roll(*junction(), 2)


def test_the_quick_trial_of_a_size_finds_a_contact_that_crosses_a_hole():
    solid = BOX.cut(Part.makeCylinder(2, 30, V(20, 6, -5))).Solids[0]
    plan = plan_of(solid, [edge_through(solid, 20, 0, 20)])
    plan.try_outline(BlendSettings("Radius", 3))
    with refused("hole"):
        plan.try_outline(BlendSettings("Radius", 5))


def test_a_face_that_is_inside_out_is_found_without_the_test_of_validity(monkeypatch):
    """The contacts on the end of a tube have passed each other."""
    tube = Part.makeCylinder(10, 20).cut(Part.makeCylinder(6, 20)).Solids[0]
    monkeypatch.setattr(checks, "check_solid", lambda *_: None)
    monkeypatch.setattr(checks, "check_clearance", lambda *_: None)
    with refused("another blend"):
        roll(tube, edges_at_height(tube, 20), 3)
