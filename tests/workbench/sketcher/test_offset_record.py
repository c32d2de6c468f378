"""An offset follows the corners that its source gets later, or says that it no longer follows."""

import pytest

import HermiteWorkbench as hw
from support.documents import reopened
from support.sketches import arch, assert_offset, half_disc, rectangle, resize


def outline(sketch):
    return [n for n in range(sketch.GeometryCount) if not sketch.getConstruction(n)]


@pytest.mark.parametrize(
    ("make", "distance", "size", "edit"),
    [
        (rectangle, 2, {"radius": 3}, ("Width", 55)),
        (rectangle, -2, {"setback": 10}, ("Width", 55)),
        (half_disc, -1, {"radius": 3}, ("Radius", 14)),
        (arch, 2, {"setback": 3}, ("Offset", 1)),
    ],
)
def test_an_offset_follows_corners_rounded_after_it(doc, tmp_path, make, distance, size, edit):
    sketch = make(doc)
    sides = outline(sketch)
    pieces = hw.sketch_offset(sketch, distance)
    hw.sketch_corner_blend(sketch, sides, **size)
    sources = [n for n in outline(sketch) if n not in pieces]
    name = sketch.Name
    sketch = reopened(doc, tmp_path).getObject(name)
    identities = {sketch.getGeometryId(n) for n in sources}
    for is_edited in False, True:
        if is_edited:
            resize(sketch, *edit)
        assert hw.refresh_sketch(sketch)
        sources = [n for n in outline(sketch) if sketch.getGeometryId(n) in identities]
        pieces = [n for n in outline(sketch) if n not in sources]
        assert_offset(sketch, sources, pieces, sketch.getDatum("Offset").Value, 1e-3)
        assert sketch.FullyConstrained


def test_rounding_an_offset_itself_says_that_it_is_no_longer_refitted(doc, notes):
    sketch = rectangle(doc)
    hw.sketch_offset(sketch, -2)
    hw.sketch_corner_blend(sketch, setback=3)
    assert "no longer refitted" in "".join(notes)
    resize(sketch, "Width", 55)
    assert hw.refresh_sketch(sketch) == [] and sketch.FullyConstrained


def test_an_offset_of_lines_says_once_that_its_source_was_filleted(doc, notes):
    sketch = rectangle(doc)
    hw.sketch_offset(sketch, -2)
    sketch.fillet(1, 2, 3.0, True, True)
    assert hw.refresh_sketch(sketch) == hw.refresh_sketch(sketch) == []
    assert "".join(notes).count("no longer refitted") == 1
