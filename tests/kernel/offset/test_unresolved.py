"""A stage of the offset that goes wrong, or runs out of steps, gives no result."""

from dataclasses import replace

import numpy as np
import pytest

from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.offset import boundary, fit, paths, region, search, shortcut
from HermiteWorkbench.kernel.offset.search import Unresolved
from HermiteWorkbench.kernel.offset.settings import OffsetSettings
from HermiteWorkbench.kernel.offset.strokes import pieces_of
from support.strokes import HORSESHOE, SQUARE, bezier, circle, offset, path, polygon

ARCH = path([bezier(0, 10 + 15j, 35 + 10j, 40)], closed=False)
# Its hodograph is the square of (3 + 3j) (1 − t) + (3 − 3j) t.
PH_CUBIC = path([bezier(0, 6j, 6 + 6j, 6)], closed=False)


@pytest.fixture(autouse=True)
def one_attempt_by_the_general_method(monkeypatch):
    monkeypatch.setattr(shortcut, "MAX_PIECES", 0)
    monkeypatch.setattr(boundary, "ATTEMPTS", boundary.ATTEMPTS[:1])


@pytest.mark.parametrize(
    ("limit", "value", "source"),
    [
        ("crossings.MAX_ROUNDS", 0, polygon(*HORSESHOE)),
        ("exact.MAX_HALVINGS", 0, PH_CUBIC),
        ("fit.MAX_ROUNDS", 1, ARCH),
        ("fit.SHORTEST", 0.3, ARCH),
    ],
)
def test_a_search_that_ends_at_its_limit(monkeypatch, limit, value, source):
    assert offset([source], 2).paths
    monkeypatch.setattr(f"HermiteWorkbench.kernel.offset.{limit}", value)
    with pytest.raises(Unresolved):
        offset([source], 2)


def test_a_fit_that_stays_rough_is_given_up_before_it_runs_out_of_spans(monkeypatch):
    monkeypatch.setattr(fit, "TILT", -1)
    monkeypatch.setattr(fit, "MAX_SPANS", 20_000)
    with pytest.raises(Unresolved):
        offset([ARCH], 2)


def test_a_stretch_that_runs_backwards_is_not_fitted(monkeypatch):
    """Beyond the arch's least radius, its offset has a loop that trimming should have removed."""
    target_of = fit.target_of

    def further(evaluator, stretches, spans, distance, *rest):
        target_of(evaluator, stretches, spans, 20 * distance, *rest)
        pytest.fail("The loop went unnoticed.")

    monkeypatch.setattr(fit, "target_of", further)
    with pytest.raises(Unresolved):
        offset([ARCH], 2, method="Light")


def test_loops_that_are_all_absorbed_as_slivers(monkeypatch):
    remove = boundary.remove_slivers
    monkeypatch.setattr(boundary, "remove_slivers", lambda *given: remove(*given[:2], 99))
    with pytest.raises(Unresolved):
        offset([polygon(*SQUARE)], -1)


def test_a_short_edge_whose_vertices_fall_together(monkeypatch):
    place = boundary.place_vertices

    def collapse(*arguments):
        stretches, aside = place(*arguments)
        vertices = stretches.vertices.copy()
        start, stop = vertices[:, stretches.length.argmin()]
        vertices[vertices == stop] = start
        return replace(stretches, vertices=vertices), aside

    chamfered = polygon(0, 10 - 2e-4, 10 + 2e-4j, *SQUARE[2:])
    assert len(offset([chamfered], 1).paths[0].strokes) == 10
    monkeypatch.setattr(boundary, "place_vertices", collapse)
    with pytest.raises(Unresolved):
        offset([chamfered], 1)


def test_fits_that_still_cross_after_the_last_tightening(monkeypatch):
    (parallel,) = offset([ARCH], 4.0001, method="Light", tolerance=1e-6).paths
    sources = [ARCH, parallel.reversed()._replace(origins=ARCH.origins)]
    monkeypatch.setattr(boundary, "MAX_TIGHTENINGS", 0)
    with pytest.raises(Unresolved):
        offset(sources, -2, both_sides=True, method="Light", tolerance=1e-2)


def test_a_source_whose_own_error_leaves_no_room_for_the_offset():
    pieces, settings = pieces_of([polygon(*SQUARE)]), OffsetSettings(1, tolerance=1e-3)
    assert paths.offset(pieces, settings, deviation=9e-4).error <= 1e-3
    with pytest.raises(Unresolved):
        paths.offset(pieces, settings, deviation=9.9e-4)


@pytest.mark.parametrize(("caps", "attempts"), [("Flat", 2), ("Round", 1)])
def test_only_flat_caps_have_a_second_way_to_be_trimmed(monkeypatch, caps, attempts):
    done = []
    monkeypatch.setattr(fit, "MAX_ROUNDS", 0)
    settings = OffsetSettings(2, both_sides=True, caps=caps)
    with pytest.raises(Unresolved):
        paths.offset(pieces_of([ARCH]), settings, report=done.append)
    assert done.count(0.4) == attempts


def test_outlines_that_seem_to_bound_nothing(monkeypatch):
    sides = region._sides
    monkeypatch.setattr(region, "_sides", lambda *given: [each & False for each in sides(*given)])
    with pytest.raises(Unresolved):
        offset([circle(1), circle(1, 5)], 1)


def test_an_outline_that_is_lost_while_others_are_united(monkeypatch):
    loops_of = region.loops_of

    def only_the_first(*arguments):
        order, loop = loops_of(*arguments)
        return order[loop == 0], loop[loop == 0]

    sources = [circle(2), circle(2, 3), circle(1, 20)]
    assert len(offset(sources, 1).paths) == 2
    monkeypatch.setattr(region, "loops_of", only_the_first)
    with pytest.raises(Unresolved):
        offset(sources, 1)


def test_the_pairs_of_neighbours_are_bounded(monkeypatch):
    discs = np.linspace(0, 1, 200) + 0j, np.ones(200)
    monkeypatch.setattr(search, "MAX_PAIRS", 200**2 - 1)
    with pytest.raises(HermiteError, match="Too many edges lie near"):
        list(search.overlapping(*discs, *discs))
