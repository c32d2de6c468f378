"""A step of overflow that goes wrong ends in a refusal, before a solid is made of it."""

from dataclasses import replace

import Part
import pytest

from HermiteWorkbench.brep.matching import Picked
from HermiteWorkbench.brep.misfit import Misfit
from HermiteWorkbench.operations.edge_blend.overflow import assembly, charts, trimming
from HermiteWorkbench.operations.edge_blend.overflow.layout import SheetLayout
from HermiteWorkbench.operations.edge_blend.settings import BlendSettings
from HermiteWorkbench.operations.edge_blend.solids import PickedSolid
from support.rolling import fuse
from support.solids import V, bracket, edge_through, edges_where

SETTINGS = BlendSettings("Radius", 6, profile="Round")
# The edge to blend runs along the x axis.
PLATE = Part.makeBox(30, 24, 4, V(0, 0, -4))
POST = Part.makeCylinder(2, 8, V(13, 5, 0))


def picked(solid, *others):
    names = edges_where(solid, lambda p: abs(p.y) + abs(p.z) < 1e-9)
    names += [edge_through(solid, *point) for point in others]
    return PickedSolid(solid, [Picked(n, solid.getElement(n)) for n in names], "Solid", str)


def assert_untrimmable(solid):
    with pytest.raises(Misfit, match="cannot be trimmed"):
        picked(solid).build(SETTINGS, lambda _: None)


def test_no_choice_of_edges_closes_the_faces(monkeypatch):
    """Without its contact curves, a blend has no boundary."""
    cut = trimming.cut_pieces
    monkeypatch.setattr(trimming, "cut_pieces", lambda *given: [p for p in cut(*given) if p.is_old])
    assert_untrimmable(PLATE)


def test_an_edge_that_is_chosen_twice(monkeypatch):
    merge = trimming.merge_pieces

    def doubled(chosen):
        pieces = merge(chosen)
        return [*pieces, replace(next(each for each in pieces if not each.is_old))]

    monkeypatch.setattr(trimming, "merge_pieces", doubled)
    assert_untrimmable(PLATE)


def test_a_loop_that_is_a_hole_in_nothing(monkeypatch):
    monkeypatch.setattr(assembly, "signed_area", lambda polygon: -charts.signed_area(polygon))
    assert_untrimmable(PLATE)


def test_a_curve_on_a_surface_that_strays_from_its_edge(monkeypatch):
    trace = charts.ParameterPlane.trace
    monkeypatch.setattr(charts.ParameterPlane, "trace", lambda *given: (trace(*given)[0], 0.05))
    assert_untrimmable(PLATE)


def test_a_loop_that_does_not_close_across_a_seam(monkeypatch):
    shifts = assembly._shifts

    def a_period_off(chart, loop, *rest):
        found = shifts(chart, loop, *rest)
        found[-1] += chart.periods
        return found

    monkeypatch.setattr(assembly, "_shifts", a_period_off)
    assert_untrimmable(fuse(PLATE, POST))


def test_a_spline_face_that_cannot_be_lengthened(monkeypatch):
    monkeypatch.setattr(assembly, "extend_face", lambda *_: None)
    assert_untrimmable(PLATE.fuse(POST.toNurbs()).Solids[0])


def test_a_tight_edge_that_nothing_covers_is_refused_before_any_trimming(monkeypatch):
    solid = fuse(PLATE, Part.makeCylinder(1, 0.5, V(13, 15, 0)))
    monkeypatch.setattr(trimming, "trace_crossings", lambda _: pytest.fail("It went on to trim."))
    with pytest.raises(Misfit, match="tightest radius"):
        picked(solid, (14, 15, 0.5)).build(SETTINGS, lambda _: None)


def test_a_mixed_corner_without_room_for_a_patch_is_not_mitred(monkeypatch):
    solid = bracket()
    names = [edge_through(solid, *point) for point in [(10, 10, 5), (20, 10, 20), (10, 20, 20)]]
    picks = [Picked(name, solid.getElement(name)) for name in names]
    plan = PickedSolid(solid, picks, "Solid", str).rolling
    layout = SheetLayout(plan, BlendSettings("Radius", 2, profile="Round", corners="Smooth"), False)
    monkeypatch.setattr(layout, "_has_room", lambda _: False)
    with pytest.raises(Misfit, match="no room for its corner"):
        layout.fill_corners()


@pytest.mark.parametrize(("depth", "is_bridged"), [(3, True), (9, False)])
def test_a_gap_is_bridged_only_if_a_contact_runs_past_it(depth, is_bridged):
    solid = PLATE.cut(Part.makeBox(3, depth, 4, V(11, 0, -4))).Solids[0]
    layout = SheetLayout(picked(solid).rolling, SETTINGS, False)
    assert bool(layout.bridge_gaps(1e-5)) == is_bridged
