"""The names of Corner Blend's and Offset's elements hold through edits."""

import Part
import pytest

import HermiteWorkbench as hw
from support import models
from support.documents import V, built, reopened

pytestmark = models.needs_names
MAKERS = {
    "corner blend": lambda sketch, body: hw.make_corner_blend(sketch, radius=3, container=body),
    "offset": lambda sketch, body: hw.make_offset(sketch, 3, container=body),
    "chamfered offset": lambda s, body: hw.make_offset(s, 3, join="Chamfer", container=body),
    "inset": lambda sketch, body: hw.make_offset(sketch, -3, container=body),
    "band": lambda sketch, body: hw.make_offset(sketch, 2, both_sides=True, container=body),
}


def add_hole(sketch):
    sketch.Geometry = [models.circle(30, 20, 6), *sketch.Geometry]


def add_notch(sketch):
    """The first side keeps its first 20 mm, and the rest is drawn anew."""
    geometry = sketch.Geometry
    geometry[0].EndPoint = V(20, 0)
    notch = models.polygon((20, 0), (20, 12), (40, 12), (40, 0), (60, 0))[:-1]
    sketch.Geometry = [*notch[::-1], *geometry]


@pytest.mark.parametrize("edit", [add_hole, add_notch])
@pytest.mark.parametrize("maker", MAKERS)
def test_sketches_on_a_pad_stay(doc, tmp_path, maker, edit):
    body, sketch = models.body_with(doc, *models.rectangle(0, 0, 60, 40))
    pad = models.feature_in(body, "Pad", MAKERS[maker](sketch, body), Length=10)
    walls = models.attach_to_flat_faces(body, pad)
    # The notch replaces the end of the first side, and with it the chamfer there.
    walls = [w for w in walls if w.Placement.Rotation.multVec(V(0, 0, 1)).dot(V(1, -1)) < 1.1]
    before, names = models.places(walls), [each.Name for each in walls]
    doc = reopened(doc, tmp_path)
    edit(doc.Sketch)
    built(doc.Pad)
    assert models.places([doc.getObject(name) for name in names]) == before


@pytest.mark.parametrize(
    "options", [{"fill": True}, {"both_sides": True, "caps": "Square"}, {"base_curve": True}]
)
def test_every_element_of_an_offset_keeps_its_name_at_another_distance(doc, options):
    arc = Part.ArcOfCircle(models.circle(40, 20, 10), -1.5707963267948966, 1)
    body, sketch = models.body_with(doc, *models.polygon((0, 0), (20, 0), (40, 10))[:2], arc)
    offset = hw.make_offset(sketch, 2, container=body, **options)
    names = dict(built(offset).ElementMap)
    assert len(names) == sum(map(offset.Shape.countElement, ("Face", "Edge", "Vertex")))
    offset.Distance = 3
    assert built(offset).ElementMap == names
