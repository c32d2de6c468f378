"""Documents of every released format open whole; those of a newer one keep their shapes."""

import shutil
from pathlib import Path

import FreeCAD as App
import numpy as np
import pytest
import translate

from HermiteWorkbench.features.base import FORMAT_VERSION
from support.documents import built, failure, reopened

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
VERSIONS = range(1, FORMAT_VERSION + 1)


def opened(version, folder):
    """A copy of the fixture, and its features."""
    doc = App.openDocument(shutil.copy(FIXTURES / f"format-{version}.FCStd", str(folder)))
    return doc, [obj for obj in doc.Objects if hasattr(obj, "FormatVersion")]


def outline(shape):
    """Each edge's length and middle, whatever the order and sense of the edges."""
    rows = [[edge.Length, *edge.discretize(3)[1]] for edge in shape.Edges]
    return shape.ShapeType, len(shape.Faces), np.sort(rows, axis=0)


def assert_same(shape, expected, name):
    *kind, rows = outline(shape)
    assert kind == list(expected[:2]), name
    np.testing.assert_allclose(rows, expected[2], atol=1e-3, err_msg=name)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_released_format_recomputes_to_its_saved_shapes(doc, version, tmp_path):
    _, features = opened(version, tmp_path)
    saved = {obj.Name: outline(obj.Shape) for obj in features}
    for obj in features:
        for each in obj.Proxy.PROPERTIES:
            assert hasattr(obj, each.name)
            assert tuple(obj.getEnumerationsOfProperty(each.name) or ()) == each.choices
        obj.touch()
    for obj in features:
        assert_same(built(obj), saved[obj.Name], obj.Name)


def test_the_newest_fixture_has_every_feature_and_option(doc, tmp_path):
    _, features = opened(FORMAT_VERSION, tmp_path)
    missing = []
    for kind in translate.features():
        objects = [obj for obj in features if type(obj.Proxy) is kind]
        for each in (each for each in kind.PROPERTIES if not each.is_output):
            seen = {str(getattr(obj, each.name)) for obj in objects}
            if len(seen) < max(len(each.choices), 1 if each.picks else 2):
                missing.append(f"{kind.NAME}.{each.name}")
    assert missing == []


def test_a_newer_format_keeps_its_shapes_and_says_why(doc, tmp_path):
    doc, features = opened(FORMAT_VERSION, tmp_path)
    newer = {obj.Proxy.NAME: obj for obj in features[::-1] if not obj.InList}.values()
    saved = {obj.Name: outline(obj.Shape) for obj in newer}
    for obj in newer:
        obj.FormatVersion = FORMAT_VERSION + 1
        obj.removeProperty(obj.Proxy.PROPERTIES[1].name)
    doc = reopened(doc, tmp_path)
    for name in saved:
        obj = doc.getObject(name)
        obj.touch()
        assert "saved by a newer Hermite workbench" in failure(obj)
        assert_same(obj.Shape, saved[name], name)
        assert not hasattr(obj, obj.Proxy.PROPERTIES[1].name)


def test_a_property_that_a_file_lacks_gets_its_default(doc, tmp_path):
    doc, _ = opened(FORMAT_VERSION, tmp_path)
    doc.Blend.removeProperty("EndTension")
    doc = reopened(doc, tmp_path)
    doc.Blend.touch()
    assert doc.Blend.EndTension == 1
    assert built(doc.Blend).Length > 0
