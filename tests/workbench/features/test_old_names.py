"""What was built on an object of format 1 stays where it is, through the very first edit."""

import shutil
from pathlib import Path

import FreeCAD as App
import Part
import pytest
from pytest import approx

from HermiteWorkbench.features.base import FORMAT_VERSION
from support import models
from support.documents import V, built, reopened, tangents

FIXTURE = Path(__file__).resolve().parents[2] / "fixtures" / "format-1-attached.FCStd"
pytestmark = models.needs_names


@pytest.fixture
def old(doc, tmp_path):
    return App.openDocument(shutil.copy(FIXTURE, str(tmp_path)))


def attached(doc):
    return [each for each in doc.findObjects("Sketcher::SketchObject") if each.AttachmentSupport]


def test_opening_upgrades_without_a_recompute_and_keeps_the_axes_in_use(old):
    assert {obj.FormatVersion for obj in old.Objects if hasattr(obj, "Notes")} == {FORMAT_VERSION}
    assert not any("Touched" in obj.State for obj in old.Objects if hasattr(obj, "Notes"))
    volume = old.Revolution.Shape.Volume
    (unused,) = old.getObjectsByLabel("Unused")
    old.CornerBlend001.touch()
    unused.touch()
    assert built(old.Revolution).Volume == approx(volume)
    assert unused.Placement.isSame(models.YZ, 1e-12)
    old.CornerBlend001.SketchAxes = True
    assert built(old.Revolution).Volume == approx(47092, rel=1e-4)


@pytest.mark.parametrize("is_saved_first", [False, True])
def test_attachments_hold_when_the_first_edit_renumbers_everything(old, tmp_path, is_saved_first):
    before = models.places(attached(old))
    old = reopened(old, tmp_path) if is_saved_first else old
    for body in old.Body, old.Body001, old.Body002:
        outline = body.Group[0]
        outline.Geometry = [models.circle(15, 20, 5), *outline.Geometry]
    old.CornerBlend.Setback, old.EdgeBlend.Setback, old.Blend001.StartTension = 5, 3, 1.1
    old.recompute()
    assert [obj.Name for obj in old.Objects if not obj.isValid()] == []
    assert models.places(attached(old)) == before
    assert tangents(old.Blend.Shape)[0] == approx([0, 1, 0], abs=1e-9)
    for pad in old.Pad, old.Pad001, old.Pad002:
        assert any(isinstance(face.Surface, Part.Cylinder) for face in pad.Shape.Faces)
    assert not old.Pad002.Shape.isInside(V(15, 20, 5), 1e-7, True)


@pytest.mark.parametrize("is_saved_first", [False, True])
def test_what_an_edge_blend_left_untouched_keeps_its_name(doc, tmp_path, is_saved_first):
    old = App.openDocument(shutil.copy(FIXTURE.with_name("format-1-blends.FCStd"), str(tmp_path)))
    before = models.places(attached(old))
    old = reopened(old, tmp_path) if is_saved_first else old
    links = [old.EdgeBlend001.Edges, *(each.AttachmentSupport for each in attached(old))]
    assert "?" not in str(links)
    old.Sketch.addGeometry(models.circle(15, 20, 5))
    old.EdgeBlend.Setback = 3
    old.recompute()
    assert [obj.Name for obj in old.Objects if not obj.isValid()] == []
    assert models.places(attached(old)) == before
