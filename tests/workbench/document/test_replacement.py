"""Putting one object in the place of another finds its elements again, or refuses."""

import Part
import pytest
import Sketcher

import HermiteWorkbench as hw
from HermiteWorkbench.document.replacement import Replacement
from support.documents import V, add, add_sketch, built
from support.models import circle, needs_names

START, STOP = V(0, 0, 0), V(10, 0, 5)


def replace(old, shape):
    old.Document.recompute()
    new = add(old.Document, shape)
    Replacement(old, 0.1).apply(new, lambda later: None)
    return new


@pytest.fixture
def line(doc):
    return add(doc, Part.makeLine(START, STOP))


@pytest.fixture
def extrusion(doc, line):
    made = doc.addObject("Part::Extrusion", "Extrusion")
    made.Base, made.LengthFwd = add(doc, Part.makePlane(3, 3)), 5
    made.DirMode, made.DirLink = "Edge", (line, "Edge1")
    return made


def test_a_piece_stands_for_an_edge_that_has_been_split(line, extrusion):
    edges = [Part.makeLine(V(0, 9, 0), V(9, 9, 9)), Part.makeLine(START, STOP * 0.4)]
    new = replace(line, Part.Compound(edges))
    assert extrusion.DirLink == (new, ["Edge2"])


def test_an_element_without_a_counterpart_is_refused(line, extrusion):
    with pytest.raises(hw.HermiteError, match="nothing would take its place"):
        replace(line, Part.makeLine(START, V(0, 10, 5)))


def test_a_later_shape_that_would_turn_round_is_refused(line, extrusion):
    with pytest.raises(hw.HermiteError, match="Extrusion would change its shape"):
        replace(line, Part.makeLine(STOP, START))


@needs_names
def test_a_constraint_keeps_its_end_of_a_line_that_runs_the_other_way(doc, line):
    sketch = add_sketch(doc, circle(0, 0, 1))
    sketch.addExternal(line.Name, "Edge1")
    sketch.addConstraint(Sketcher.Constraint("Coincident", 0, 3, -3, 2))
    sketch.addConstraint(Sketcher.Constraint("Radius", 0, 1))
    sketch.setExpression("Constraints[1]", "1 mm + 1 mm")
    replace(line, Part.makeLine(STOP, START))
    assert built(sketch).Edges[0].CenterOfMass.isEqual(V(10, 0, 0), 1e-6)
    assert len(sketch.ExpressionEngine) == 1
