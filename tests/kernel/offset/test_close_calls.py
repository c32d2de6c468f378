"""What the shortcut leaves to the general method, each for one reason alone."""

from cmath import rect
from math import pi, tan

import pytest

from HermiteWorkbench.kernel.offset import shortcut
from HermiteWorkbench.kernel.offset.settings import OffsetSettings
from HermiteWorkbench.kernel.offset.shortcut import CloseCallError, offset_directly
from HermiteWorkbench.kernel.offset.strokes import Arc, Line, pieces_of
from support.strokes import SQUARE, bezier, circle, path, polygon

SIDES = polygon(*SQUARE).strokes


def arc(start, stop, sweep):
    return Arc(start, stop, start + (stop - start) * (0.5 + 0.5j / tan(sweep / 2)), sweep)


def decline(pieces, distance, **options):
    with pytest.raises(CloseCallError):
        offset_directly(pieces, OffsetSettings(distance, **options), 1e-12)


@pytest.mark.parametrize("option", ["both_sides", "fill", "base_curve"])
def test_options_that_it_lacks(option):
    decline(pieces_of([polygon(*SQUARE)]), 1, **{option: True})


def test_more_pieces_than_it_is_quick_for():
    count = shortcut.MAX_PIECES + 1
    decline(pieces_of([polygon(*(rect(99, 2 * pi * k / count) for k in range(count)))]), 1)


ROUNDED_TIP = [Line(0j, 9 + 0j), arc(9 + 0j, 10 + 1j, pi / 2), Line(10 + 1j, 10 + 10j), *SIDES[2:]]
CASES = {
    "a small distance": (polygon(*SQUARE), -1e-3),
    "open, with ends that meet": (path(SIDES, closed=False), 1),
    "a cubic": (path([bezier(0, 5 - 5j, 10, 10), *SIDES[1:]]), 1),
    "a parabola": (path([bezier(0, 5 - 2j, 10), *SIDES[1:]]), 1),
    "a gap": (path([Line(0j, 9.99999 + 0j), *SIDES[1:]]), 1),
    "an edge of no length": (polygon(0, *SQUARE), 1),
    "a faint corner": (polygon(0, 5 - 1e-3j, *SQUARE[1:]), 100),
    "a needle": (polygon(0, 100, 100 + 0.05j), 1),
    "an arc that vanishes at a corner": (
        path([Line(0j, 9 + 0j), arc(9 + 0j, 10 + 1j, 1), *ROUNDED_TIP[2:]]),
        -2,
    ),
    "parallels that miss": (path([Line(-5 + 0j, 5 + 0j), arc(5 + 0j, -5 + 0j, pi)]), -3),
    "a short join": (polygon(0, 5 - 0.01j, *SQUARE[1:]), 0.1),
    "a triangle that turns inside out": (polygon(0, 10, 5 + 8j), -4),
}


@pytest.mark.parametrize("name", CASES)
def test_outlines(name):
    source, distance = CASES[name]
    decline(pieces_of([source]), distance)


@pytest.mark.parametrize(
    "strokes",
    [SIDES, [arc(0j, 10 + 0j, 2.5), arc(10 + 0j, 0j, 2.5)]],
    ids=["lines", "arcs"],
)
def test_one_edge_of_pieces_that_are_not_one_arc(strokes):
    pieces = pieces_of([path(strokes)])
    assert len(offset_directly(pieces, OffsetSettings(1), 1e-12)[0]) == 1
    decline(pieces._replace(edge=0 * pieces.edge), 1)


def test_a_face_within_another_is_no_hole():
    pieces = pieces_of([circle(9), circle(3)])
    assert offset_directly(pieces, OffsetSettings(1), 1e-12)[1] == [-1, 0]
    decline(pieces._replace(face=pieces.chain), 1)
