"""PartDesign models with things attached to them, and where those things are."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from .documents import V, built

needs_names = pytest.mark.skipif(
    not hasattr(Part.Shape, "ElementMap"), reason="FreeCAD 0.20 links by number"
)
YZ = App.Placement(V(), App.Rotation(0.5, 0.5, 0.5, 0.5))


def polygon(*corners):
    """The sides of a closed polygon, for a sketch."""
    corners = [V(*corner) for corner in corners]
    return [Part.LineSegment(a, b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]


def rectangle(x, y, width, height):
    return polygon((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def circle(x, y, radius):
    return Part.Circle(V(x, y), V(0, 0, 1), radius)


def sketch_in(body, *geometry, placement=None):
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(list(geometry))
    if placement is not None:
        sketch.Placement = placement
    body.Document.recompute()
    return sketch


def body_with(doc, *geometry, placement=None):
    """A new Body, and a sketch in it."""
    body = doc.addObject("PartDesign::Body", "Body")
    return body, sketch_in(body, *geometry, placement=placement)


def feature_in(body, kind, profile, **values):
    feature = body.newObject(f"PartDesign::{kind}", kind)
    feature.Profile = profile
    for name, value in values.items():
        setattr(feature, name, value)
    built(feature)
    return feature


def support_of(sketch):
    return "AttachmentSupport" if hasattr(sketch, "AttachmentSupport") else "Support"


def attach(body, owner, face, *geometry):
    sketch = sketch_in(body, *geometry)
    setattr(sketch, support_of(sketch), [(owner, face)])
    sketch.MapMode = "FlatFace"
    body.Document.recompute()
    return sketch


def attach_to_flat_faces(body, owner):
    faces = enumerate(owner.Shape.Faces, 1)
    return [attach(body, owner, f"Face{n}") for n, f in faces if isinstance(f.Surface, Part.Plane)]


def element_at(owner, kind, *point):
    """The name of the "Face", "Edge" or "Vertex" nearest to a point."""
    elements = getattr(owner.Shape, "Vertexes" if kind == "Vertex" else f"{kind}s")
    return f"{kind}{1 + np.argmin([e.distToShape(Part.Vertex(V(*point)))[0] for e in elements])}"


def places(sketches):
    """Each sketch's placement, provided that it still has its face."""
    for sketch in sketches:
        ((_, (face,)),) = getattr(sketch, support_of(sketch))
        assert sketch.isValid() and "?" not in face, f"{sketch.Name} has lost {face}"
    return np.round([sketch.Placement.toMatrix().A for sketch in sketches], 6).tolist()
