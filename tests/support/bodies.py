"""PartDesign models as users build them, for the tests of Edge Blend in a Body."""

import FreeCAD as App
import Part

from .documents import V, built
from .models import rectangle, support_of


def add_profile(body, kind, place, length, *geometry):
    """A Pad or Pocket from a sketch at the height `place`, or on the face `(feature, name)`."""
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    if isinstance(place, tuple):
        attach(sketch, *place)
    else:
        sketch.Placement.Base = V(0, 0, place)
    sketch.addGeometry(list(geometry))
    feature = body.newObject(f"PartDesign::{kind}", kind)
    feature.Profile, feature.Length = sketch, length
    built(feature)
    return feature


def plate(doc, height=10):
    """A Body with a Pad of 60 × 40 about the origin."""
    body = doc.addObject("PartDesign::Body", "Body")
    add_profile(body, "Pad", 0, height, *rectangle(-30, -20, 60, 40))
    return body


def attach(sketch, feature, name, mode="FlatFace"):
    setattr(sketch, support_of(sketch), [(feature, name)])
    sketch.MapMode = mode
    return sketch


def face_through(shape, *point):
    distances = [face.distToShape(Part.Vertex(V(*point)))[0] for face in shape.Faces]
    assert min(distances) < 1e-6
    return f"Face{distances.index(min(distances)) + 1}"


def add_fillet(body, edges, radius):
    base = body.Tip
    fillet = body.newObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (base, edges), radius
    base.Visibility = False
    built(fillet)
    return fillet


def add_pattern(body, kind, originals):
    """Repeats features across x = 0: "Mirrored", "Linear" (by 30 mm) or "Polar" (a half turn)."""
    origin = {each.Role: each for each in body.Origin.OriginFeatures}
    type_id = "PartDesign::" + (kind if kind == "Mirrored" else f"{kind}Pattern")
    pattern = body.Document.addObject(type_id, kind)
    pattern.Originals, pattern.Refine = originals, True
    if kind == "Mirrored":
        pattern.MirrorPlane = origin["YZ_Plane"], [""]
    elif kind == "Linear":
        pattern.Direction, pattern.Length, pattern.Occurrences = (origin["X_Axis"], [""]), 30, 2
    else:
        pattern.Axis, pattern.Angle, pattern.Occurrences = (origin["Z_Axis"], [""]), 360, 2
    body.addObject(pattern)
    return pattern


def snapshot(doc):
    """What a user could tell of a document: its objects, links, expressions and shapes."""
    return [
        (
            obj.Name,
            obj.Label,
            obj.Visibility,
            obj.State,
            sorted(each.Name for each in obj.OutList),
            obj.ExpressionEngine,
            round(obj.Shape.Area, 6) if obj.isDerivedFrom("PartDesign::Feature") else None,
            getattr(getattr(obj, "Tip", None), "Name", None),
        )
        for obj in sorted(doc.Objects, key=lambda each: each.Name)
    ]


def same_place(first: App.Placement, second: App.Placement):
    return all((first.multVec(p) - second.multVec(p)).Length < 1e-5 for p in (V(), V(1), V(0, 1)))
