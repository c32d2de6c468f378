"""The kernel's offset on its own, judged by closed forms and by distances between samples."""

from math import pi

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy.spatial import cKDTree

from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.offset import boundary, trim
from HermiteWorkbench.kernel.offset.search import Unresolved, clusters
from HermiteWorkbench.kernel.offset.settings import OffsetSettings
from HermiteWorkbench.kernel.offset.shortcut import CloseCallError, offset_directly
from HermiteWorkbench.kernel.offset.strokes import Arc, Line, pieces_of
from support.geometry import generators
from support.strokes import HORSESHOE, SQUARE, bezier, circle, offset, path, polygon


def samples(source, count=2001):
    t, found = np.linspace(0, 1, count), []
    for each in source.strokes:
        if isinstance(each, Line):
            found.append(each.start + t * (each.stop - each.start))
        elif isinstance(each, Arc):
            found.append(each.centre + (each.start - each.centre) * np.exp(1j * t * each.sweep))
        else:
            found.append(each.points(each.knots[0] + t * np.ptp(each.knots)) @ [1, 1j, 0])
    return np.concatenate(found)


def area(loop):
    points = samples(loop)
    return (points.conj() * np.roll(points, -1)).imag.sum() / 2


def distances(points, others):
    return cKDTree(np.c_[others.real, others.imag]).query(np.c_[points.real, points.imag])[0]


@pytest.fixture
def general(monkeypatch):
    """Makes the general method do what the shortcut would."""
    monkeypatch.setattr("HermiteWorkbench.kernel.offset.shortcut.MAX_PIECES", 0)


@pytest.mark.parametrize(
    ("distance", "join", "expected"),
    [(1, "Round", 140 + pi), (1, "Sharp", 144), (1, "Chamfer", 142), (-1, "Round", 64)],
)
def test_a_square(general, distance, join, expected):
    (loop,) = offset([polygon(*SQUARE[::-1])], distance, join=join).paths
    assert area(loop) == approx(expected, rel=1e-7)


@pytest.mark.parametrize("method", ["PH", "Light"])
def test_a_cubic_loses_its_loop_and_keeps_its_distance(method):
    source = path([bezier(0, 20 + 30j, 10 + 30j, 30)], closed=False)
    result = offset([source], 4, method=method)
    (found,) = result.paths
    assert len(found.strokes) == 2
    assert distances(samples(found, 200), samples(source)) == approx(4, abs=result.error + 2e-4)


def test_every_stroke_knows_its_source_edges(general):
    (loop,) = offset([polygon(*SQUARE)], 1).paths
    assert [origins[0] for origins in loop.origins[:4]] == [
        ("side", 0, -1),
        ("join", 0, 2),
        ("side", 2, -1),
        ("join", 2, 4),
    ]


def bulging_outline(random):
    angles = 2 * pi * (np.arange(6) + random.uniform(0, 0.5, 6)) / 6
    corners = (random.uniform(10, 20, 6) * np.exp(1j * angles * random.choice([-1, 1]))).tolist()
    strokes = []
    for line in polygon(*corners).strokes:
        sweep = random.choice([0, random.uniform(-2, 2)])
        centre = sweep and line.start + (line.stop - line.start) * (0.5 + 0.5j / np.tan(sweep / 2))
        strokes.append(Arc(*line, centre, sweep) if sweep else line)
    return path(strokes)


@settings(max_examples=60)
@given(generators)
def test_the_shortcut_declines_or_agrees_with_the_general_method(random):
    hole = circle(random.uniform(1, 4), complex(*random.normal(0, 5, 2)))
    sources = [bulging_outline(random), hole][: random.integers(1, 3)]
    distance, join = random.uniform(-3, 3), random.choice(["Round", "Sharp", "Chamfer"])

    def attempt():
        try:
            return offset(sources, distance, join=join).paths
        except HermiteError:
            return []

    quick = attempt()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("HermiteWorkbench.kernel.offset.shortcut.MAX_PIECES", 0)
        slow = attempt()
    assert len(quick) == len(slow)
    for ours, theirs in zip(quick, slow, strict=True):
        assert samples(ours, 3) == approx(samples(theirs, 3), abs=1e-7)


@pytest.mark.parametrize(
    ("sources", "distance"),
    [
        ([polygon(*HORSESHOE)], 2),
        ([polygon(*HORSESHOE)], 1),
        ([circle(5), circle(3)], -1.5),
        ([polygon(*SQUARE)], -5),
        ([polygon(*SQUARE), polygon(*(19.9 + 19.9j - z for z in SQUARE))], -1),
    ],
    ids=["collision", "touch", "swapped rings", "collapse", "overlapping tips"],
)
def test_the_shortcut_declines_what_neighbours_do_not_settle(sources, distance):
    offset_directly(pieces_of(sources[:1]), OffsetSettings(distance / 100), 1e-12)
    with pytest.raises(CloseCallError):
        offset_directly(pieces_of(sources), OffsetSettings(distance), 1e-12)


def test_clusters_are_linked_through_their_members():
    assert clusters(np.array([5, 0, 1.8, 5.5, 0.9, 9]) + 0j, 1).tolist() == [0, 1, 1, 0, 1, 5]


def test_a_missed_crossing_leaves_a_loose_end_and_is_refused(general, monkeypatch):
    monkeypatch.setattr(trim, "cut_at_contacts", lambda each, _: (each, np.arange(len(each))))
    with pytest.raises(Unresolved):
        offset([circle(1, 50), polygon(*HORSESHOE)], 2)


def test_a_fit_beyond_the_tolerance_is_refused(monkeypatch):
    monkeypatch.setattr(boundary, "FIT_FRACTION", 50)
    with pytest.raises(Unresolved):
        offset([path([bezier(0, 20 + 30j, 40 - 30j, 60)], closed=False)], 2)


def test_fits_that_would_cross_are_tightened():
    """Two offsets 1e-4 mm apart, with a tolerance of a hundred times that."""
    arch = path([bezier(0, 10 + 15j, 35 + 10j, 40)], closed=False)
    (parallel,) = offset([arch], 4.0001, method="Light", tolerance=1e-6).paths
    found = offset(
        [arch, parallel.reversed()._replace(origins=arch.origins)],
        -2,
        both_sides=True,
        method="Light",
        tolerance=1e-2,
    )
    middle = offset([arch], 2.00005, method="Light", tolerance=1e-6).paths[0]
    lines = [samples(each, 301)[60:-60] for each in found.paths]
    gaps = [distances(line, samples(middle, 400_001)) for line in lines]
    assert sorted(gap.max() < 3e-4 for gap in gaps) == [False, False, True, True]


def test_mitres_that_touch_in_a_vertex_do_not_give_loops_that_touch():
    pair = [polygon(*SQUARE), polygon(*(z + 12 + 12j for z in SQUARE))]
    starts = np.array([s.start for p in offset(pair, 1, join="Sharp").paths for s in p.strokes])
    assert np.sort(np.abs(starts[:, None] - starts))[:, 1].min() > 2e-7


@pytest.mark.parametrize(
    ("sources", "distance", "options", "words"),
    [
        ([polygon(0, 1e9, 1e9j)], 1, {}, "too few digits"),
        ([circle(1), polygon(5, 9, closed=False)], 1, {"fill": True}, "has both"),
        ([polygon(0, 1e-9, closed=False)], 1, {}, "no length"),
        ([circle(1)], -2, {}, "leaves nothing"),
        ([polygon(*HORSESHOE[2:10][::-1], closed=False)], -2, {"fill": True}, "cut into parts"),
    ],
)
def test_refusals(sources, distance, options, words):
    with pytest.raises(HermiteError, match=words):
        offset(sources, distance, **options)


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("paths.MAX_PIECES", "spans"),
        ("segments.MAX_SEGMENTS", "too many bends"),
        ("crossings.MAX_CLOSE", "cross too often"),
        ("fit.MAX_SPANS", "larger tolerance"),
    ],
)
def test_work_is_bounded(monkeypatch, limit, words):
    monkeypatch.setattr(f"HermiteWorkbench.kernel.offset.{limit}", 0)
    with pytest.raises(HermiteError, match=words):
        offset([path([bezier(0, 20 + 30j, 10 + 30j, 30)], closed=False)], 4)
