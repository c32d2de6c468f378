from collections import Counter

import Part
from pytest import approx

from support import gui, tutorial
from support.documents import V, built
from support.sketches import resize
from support.tutorial import DEPTH, HEIGHT, WALL, WIDTH


def assert_enclosure(shape, width):
    """Lines through it cross walls of the right thickness at the right places."""

    def crossings(start, stop, axis):
        inside = shape.common(Part.makeLine(V(*start), V(*stop)))
        return sorted(vertex.Point[axis] for vertex in inside.Vertexes)

    along = crossings((-9, DEPTH / 2, 5), (200, DEPTH / 2, 5), 0)
    assert along == approx([0, WALL, width - WALL, width], abs=1e-3)
    assert crossings((30, 20, -9), (30, 20, 99), 2) == approx([HEIGHT - WALL, HEIGHT], abs=1e-3)


def test_the_tutorial_builds_a_hollow_enclosure_that_follows_its_sketch(doc):
    for step, body in tutorial.follow(doc):
        if step == "rim":
            gui.settle(0.3)
            assert gui.widget("Continuity").text() == "G2"
        if step == "hollow":
            assert_enclosure(built(body.Tip), WIDTH)
        if step == "seams":
            table = gui.widget("Joints", gui.QtGui.QTableWidget)
            grades = Counter(table.item(row, 0).text() for row in range(table.rowCount()))
            # Only the open foot has sharp edges: eight outside and eight inside.
            assert grades.pop("G0") == 16
            assert grades["G2"] >= 32
    assert doc.Sketch.FullyConstrained
    assert (doc.EdgeBlend.Radius.Value, doc.EdgeBlend.EdgeCount) == (tutorial.RIM, 8)
    resize(doc.Sketch, "Width", 100)
    assert_enclosure(built(body.Tip), 100)
