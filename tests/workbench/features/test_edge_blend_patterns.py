"""PartDesign's patterns repeat an Edge Blend with its feature."""

import pytest

import HermiteWorkbench as hw
from support.bodies import add_pattern, add_profile, plate
from support.documents import V, built, reopened
from support.models import circle, rectangle
from support.solids import edges_where

PLATE = 60 * 40 * 10
HEIGHTS = {"convex": [18], "concave": [10], "mixed": [10, 18]}
ROUND, SQUARE = [circle(-15, 0, 6)], rectangle(-21, -6, 12, 12)


def edges_of_boss(shape, heights):
    return edges_where(
        shape, lambda p: abs(p.x) < 25 and abs(p.y) < 15 and round(p.z, 6) in heights
    )


def blended_boss(doc, heights, outline=ROUND, **size):
    body = plate(doc)
    boss = add_profile(body, "Pad", 10, 8, *outline)
    blend = hw.make_edge_blend(boss, edges_of_boss(boss.Shape, heights), **size or {"radius": 2})
    return body, boss, blend


def assert_two_bosses(pattern, blend):
    shape, one = built(pattern), blend.Shape
    assert len(shape.Solids) == 1
    assert shape.Volume - PLATE == pytest.approx(2 * (one.Volume - PLATE), abs=0.2)
    assert len(shape.Faces) - 6 == 2 * (len(one.Faces) - 6)
    assert blend.Notes == []


@pytest.mark.parametrize(
    ("kind", "edges"), [("Mirrored", "convex"), ("Linear", "concave"), ("Polar", "mixed")]
)
def test_a_pattern_repeats_a_boss_with_its_blend(doc, kind, edges):
    body, boss, blend = blended_boss(doc, HEIGHTS[edges])
    built(blend)
    pattern = add_pattern(body, kind, [boss, blend])
    assert_two_bosses(pattern, blend)
    assert body.Tip is pattern
    assert len(pattern.Originals) == 2 + (edges == "mixed")
    assert pattern.Shape.isInside(V(15, 5.9, 17.9), 1e-7, True) == (edges == "concave")
    assert pattern.Shape.isInside(V(15, 6.1, 10.1), 1e-7, True) == (edges != "convex")


@pytest.mark.parametrize("size", [{"radius": 2}, {"setback": 2}])
def test_a_square_boss_with_corners(doc, size):
    body, boss, blend = blended_boss(doc, [14, 18], SQUARE, **size)
    assert_two_bosses(add_pattern(body, "Mirrored", [boss, blend]), blend)


def test_the_copy_follows_edits_also_after_reopening(doc, tmp_path):
    body, boss, blend = blended_boss(doc, HEIGHTS["convex"])
    built(add_pattern(body, "Mirrored", [boss, blend]))
    doc = reopened(doc, tmp_path)
    blend, boss = doc.EdgeBlend, doc.Pad001
    blend.Radius = 3
    blend.Edges = [(boss, edges_of_boss(boss.Shape, HEIGHTS["mixed"]))]
    assert_two_bosses(doc.Mirrored, blend)
    doc.Mirrored.Originals = [each for each in doc.Mirrored.Originals if each is not blend]
    assert doc.Mirrored.Originals == [boss]


def test_no_tool_is_built_without_a_pattern(doc):
    _, _, blend = blended_boss(doc, HEIGHTS["mixed"])
    built(blend)
    assert blend.AddSubShape.isNull()
    assert not doc.findObjects(Name="EdgeBlendCon.*")


def test_tools_that_do_not_account_for_the_volume_are_not_used(doc):
    """OpenCASCADE 7.9 gives back whole operands for this one, as valid solids."""
    body = plate(doc)
    pocket = add_profile(body, "Pocket", 10, 6, *rectangle(-21, -5, 11, 13))
    blend = hw.make_edge_blend(pocket, edges_of_boss(pocket.Shape, [4, 7, 10]), radius=1.3)
    pattern = add_pattern(body, "Linear", [pocket, blend])
    built(blend)
    if pattern.isValid():
        assert pattern.Shape.Volume == pytest.approx(2 * blend.Shape.Volume - PLATE, abs=1)
    else:
        assert "Blend after the pattern" in blend.Notes[0]


def test_the_blend_may_be_picked_before_its_boss(doc):
    body, boss, blend = blended_boss(doc, HEIGHTS["convex"])
    assert_two_bosses(add_pattern(body, "Linear", [blend, boss]), blend)


def test_the_copy_loses_its_concave_blend_with_the_original(doc):
    body, boss, blend = blended_boss(doc, HEIGHTS["mixed"])
    pattern = add_pattern(body, "Mirrored", [boss, blend])
    # FreeCAD 0.20 cannot suppress a feature.
    if hasattr(blend, "Suppressed"):
        blend.Suppressed = True
        assert_two_bosses(pattern, blend)
        blend.Suppressed = False
    blend.Edges = [(boss, edges_of_boss(boss.Shape, HEIGHTS["convex"]))]
    assert_two_bosses(pattern, blend)


def test_a_small_concave_blend_is_repeated_beside_a_large_convex_one(doc):
    body = plate(doc)
    boss = add_profile(body, "Pad", 10, 4, *rectangle(-24, -14, 20, 28))
    pin = add_profile(body, "Pad", 14, 4, circle(-15, 0, 0.2))
    blend = hw.make_edge_blend(pin, edges_of_boss(pin.Shape, [14]), radius=1)
    shape = built(add_pattern(body, "Mirrored", [boss, pin, blend]))
    assert shape.isInside(V(15, 0.25, 14.05), 1e-7, True)
