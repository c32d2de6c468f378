"""Gives an Edge Blend the looks of the solid that it stands in for, face by face."""

from collections.abc import Sequence
from typing import Any

_LOOKS = "LineColor", "PointColor", "LineWidth", "PointSize", "Deviation", "AngularDeflection"


def _faces_property(view: Any) -> str:
    """From FreeCAD 1.0 on each face has a whole material, before that a colour."""
    return "ShapeAppearance" if "ShapeAppearance" in view.PropertiesList else "DiffuseColor"


def take_looks(obj: Any, model: Any) -> None:
    """Copies the colours, finish and line style of `model`, or of the object that it links to."""
    view, source = obj.ViewObject, model.getLinkedObject().ViewObject
    for name in ("ShapeColor", "Transparency", *_LOOKS):
        if hasattr(source, name):
            setattr(view, name, getattr(source, name))
    if hasattr(source, "ShapeAppearance"):
        view.ShapeAppearance = source.ShapeAppearance[:1]


def colour_faces(obj: Any, base: Any, base_faces: Sequence[int | None]) -> None:
    """Gives each face its colour in the base, if those differ, and new faces the commonest."""
    name = _faces_property(obj.ViewObject)
    looks = getattr(base.getLinkedObject().ViewObject, name, ())
    if len(looks) <= max((each for each in base_faces if each is not None), default=1):
        return
    colours = [getattr(each, "DiffuseColor", each) for each in looks]
    if len(set(colours)) > 1:
        usual = colours.index(max(dict.fromkeys(colours), key=colours.count))
        setattr(obj.ViewObject, name, [looks[usual if n is None else n] for n in base_faces])


def dress_complement(obj: Any, blend: Any) -> None:
    """Makes the feature that completes a blend in a pattern look like it, without a panel."""
    obj.ViewObject.Proxy = 0
    take_looks(obj, blend)
