"""Building and judging things in the real FreeCAD."""

import FreeCAD as App
import numpy as np
import Part
import pytest

import HermiteWorkbench as hw

V = App.Vector


@pytest.fixture
def doc():
    """A new document. It and any others that the test opens are closed afterwards."""
    document = App.newDocument("Test")
    document.UndoMode = 1
    yield document
    for name in list(App.listDocuments()):
        App.closeDocument(name)


def add(doc, shape, name="Source"):
    obj = doc.addObject("Part::Feature", name)
    obj.Shape = shape
    return obj


def add_line(doc, start, stop):
    """A reference to a new straight edge."""
    return add(doc, Part.makeLine(V(*start), V(*stop))), "Edge1"


def add_sketch(doc, *geometry, placement=None):
    sketch = doc.addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(list(geometry))
    if placement is not None:
        sketch.Placement = placement
    doc.recompute()
    return sketch


def built(obj):
    """The shape after a recompute that must succeed."""
    obj.Document.recompute()
    assert "Up-to-date" in obj.State, obj.getStatusString()
    assert obj.Shape.isValid()
    return obj.Shape


def failure(obj):
    """The message of a recompute that must fail."""
    obj.Document.recompute()
    assert "Invalid" in obj.State
    return obj.getStatusString()


def reopened(doc, folder):
    path = str(folder / "saved.FCStd")
    doc.saveAs(path)
    App.closeDocument(doc.Name)
    return App.openDocument(path)


def run_call(call):
    """Runs a command's call as a recorded macro would."""
    return eval(str(call), {"App": App, "hw": hw})


def points(edge, count=21):
    """Points at even parameters, by OpenCASCADE. A wire of one edge serves as that edge."""
    (edge,) = edge.Edges
    return np.array([tuple(edge.valueAt(u)) for u in np.linspace(*edge.ParameterRange, count)])


def tangents(edge):
    (edge,) = edge.Edges
    return np.array([tuple(edge.tangentAt(u)) for u in edge.ParameterRange])


def curvature_vector(edge, u):
    first, second = (np.array(read(u)) for read in (edge.derivative1At, edge.derivative2At))
    return np.cross(np.cross(first, second), first) / (first @ first) ** 2
