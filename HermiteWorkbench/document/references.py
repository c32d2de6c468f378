"""Turns references into geometry. Nothing else knows about containers, links or placements.

A reference is stored as the object that owns the element, not as a path from the top. So
objects can move in and out of Parts and Bodies, and a feature can share a container with its
sources without a cycle. `features/tracking.py` recomputes features when a container moves.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import FreeCAD as App
import Part

from ..arguments import refusal
from ..kernel.errors import HermiteError

# FreeCAD 1.0 puts "?" before the name of an element that it has lost. "Internal" elements are
# the regions that a sketch encloses, with their edges and vertices.
_ELEMENT = re.compile(r"\??(Internal)?(Vertex|Edge|Face|Wire|Solid)\d+")
_EXPECTED = 'an object, or an object and an element such as (sketch, "Edge3")'
MAX_NESTING = 100
# Millimetres. OpenCASCADE gives an unbounded line a length of about 4e100.
ENDLESS = 1e50
# False on FreeCAD 0.20, where links go by number whatever we do.
HAS_ELEMENT_NAMES = hasattr(Part.Shape, "ElementMap")


class Reference(NamedTuple):
    """An object and an element's name: "" for all of it, a dotted path only below a Link."""

    owner: App.DocumentObject
    path: str

    @property
    def element(self) -> str:
        """The element's own name, such as "Edge3"."""
        return self.path.rpartition(".")[2]

    @property
    def kind(self) -> str:
        """One of "Vertex", "Edge" and "Face", or "Object" for a whole object."""
        return self.element.strip("?0123456789").removeprefix("Internal") or "Object"

    @property
    def is_internal(self) -> bool:
        """Whether this belongs to a sketch's regions, which are numbered apart from its shape."""
        return self.element.lstrip("?").startswith("Internal")

    @property
    def label(self) -> str:
        """What a message calls it: "Sketch.Edge3"."""
        return f"{self.owner.Label}.{self.path}".rstrip(".")

    def sibling(self, element: str = "") -> "Reference":
        """Refers to another element of the same shape; by default to the whole shape."""
        return Reference(self.owner, self.path.removesuffix(self.element) + element)


def references(value: Any, name: str) -> list[Reference]:
    """Reads an object, `(object, "Edge3")`, `(object, ["Edge3", ...])`, or a list of these."""
    if _is_one_object(value):
        value = [value]
    if not isinstance(value, tuple | list) or not value:
        raise refusal(name, _EXPECTED, value)
    found = []
    for item in value:
        if not _is_one_object(item):
            raise refusal(name, _EXPECTED, item)
        top, paths = (item, "") if isinstance(item, App.DocumentObject) else item
        _check_alive(top, name)
        # So a macro can build on what it has just made.
        if "Touched" in top.State and top.isValid() and not top.Document.Recomputing:
            top.recompute(True)
        found += [_to_owner(top, path) for path in _as_list(paths) or [""]]
    return found


def reference(value: Any, name: str) -> Reference:
    """Reads the argument `name`, which must be exactly one object or element."""
    found = references(value, name)
    if len(found) != 1:
        raise HermiteError(f"{name} takes one element; {len(found)} were given.")
    return found[0]


def check_container(value: Any) -> None:
    """Refuses what cannot hold a feature."""
    if isinstance(value, App.DocumentObject):
        _check_alive(value, "container")
    if not isinstance(value, App.DocumentObject) or not hasattr(value, "addObject"):
        raise refusal("container", "a Body, a Part or a group", value)


def _as_list(paths: Any) -> list[Any]:
    return list(paths) if isinstance(paths, tuple | list) else [paths]


def _is_one_object(value: Any) -> bool:
    return isinstance(value, App.DocumentObject) or (
        isinstance(value, tuple | list)
        and len(value) == 2
        and isinstance(value[0], App.DocumentObject)
        and all(isinstance(path, str) for path in _as_list(value[1]))
    )


def _check_alive(obj: App.DocumentObject, name: str) -> None:
    try:
        alive = bool(obj.Name) and obj.Document.getObject(obj.Name) is obj
    except (ReferenceError, AttributeError):
        alive = False
    if not alive:
        raise HermiteError(f"{name} is an object that has been deleted.")


def _to_owner(owner: App.DocumentObject, path: str) -> Reference:
    # FreeCAD 1.0 puts a mapped name, which starts with ";", before the plain one.
    steps = [step for step in path.split(".") if not step.startswith(";")] or [path]
    while steps[0] and owner.hasExtension("App::GroupExtension"):
        if len(steps) == 1 and _ELEMENT.fullmatch(steps[0]):
            break
        child = owner.getSubObject(steps[0] + ".", retType=1)
        if child is None or child is owner:
            break
        owner, steps = child, steps[1:] or [""]
    return Reference(owner, ".".join(steps))


def linked(obj: App.DocumentObject, name: str) -> list[Reference]:
    """Lists what a link property holds, in picking order; nothing if the sources are deleted."""
    value = getattr(obj, name) or []
    pairs = [value] if isinstance(value, tuple) else value
    return [Reference(owner, path) for owner, paths in pairs for path in paths or [""]]


def required(obj: App.DocumentObject, name: str) -> list[Reference]:
    """Lists what a link property holds, and refuses one that is empty."""
    found = linked(obj, name)
    if not found:
        raise HermiteError(f"{name} refers to nothing; it may have been deleted. Pick it again.")
    return found


def containers(obj: App.DocumentObject | None) -> list[App.DocumentObject]:
    """The Parts and Bodies around an object, innermost first."""
    found: list[App.DocumentObject] = []
    while obj is not None and len(found) < MAX_NESTING:
        obj = obj.getParentGeoFeatureGroup()
        if obj is not None:
            found.append(obj)
    return found


def placement_between(
    source: App.DocumentObject | None, target: App.DocumentObject | None
) -> App.Placement:
    """Maps the coordinates that `source` lies in to those of `target`; None is the global ones."""
    up, down = containers(source), containers(target)
    while up and down and up[-1] is down[-1]:
        del up[-1], down[-1]
    placement = App.Placement()
    for container in up:
        placement = container.Placement * placement
    for container in reversed(down):
        placement = container.Placement.inverse() * placement
    return placement


def shape_of(source: Reference, seen_from: App.DocumentObject | None = None) -> Part.Shape:
    """The shape in the coordinates that the feature `seen_from` lies in, else the global ones."""
    shape = None
    if not source.element or _ELEMENT.fullmatch(source.element):
        try:
            # Asked for a subelement, FreeCAD 1.0 would reduce a whole compound to its one wire.
            shape = Part.getShape(source.owner, source.path, needSubElement=bool(source.element))
        except (App.Base.FreeCADError, ValueError, IndexError):
            shape = None
    if shape is None or shape.isNull():
        if source.element:
            raise HermiteError(f"{source.label} does not exist. Pick it again.")
        raise HermiteError(f"{source.label} has no shape. Recompute it, or pick another object.")
    if HAS_ELEMENT_NAMES:
        # This drops the element names, also those that FreeCAD hands down lazily. Without them
        # every later step is faster, and none warns of a "hasher mismatch".
        shape = shape.reversed().reversed()
    placement = placement_between(source.owner, seen_from)
    if placement != App.Placement():
        shape.Placement = placement * shape.Placement
    return shape


def element_of(
    source: Reference, kinds: Sequence[str], seen_from: App.DocumentObject | None = None
) -> Part.Shape:
    """A "Vertex" or an "Edge". A whole object serves if it is just one of them."""
    shape = shape_of(source, seen_from)
    if source.kind == "Object":
        parts = shape.Edges or shape.Vertexes
        shape = parts[0] if len(parts) == 1 else shape
    if shape.ShapeType not in kinds:
        wanted = " or ".join({"Edge": "an edge", "Vertex": "a vertex"}[kind] for kind in kinds)
        raise HermiteError(f"{source.label} is not {wanted}. Select {wanted} in the 3D view.")
    if shape.ShapeType == "Edge":
        check_edge(shape, source.label)
    return shape


def check_edge(edge: Part.Edge, label: str) -> None:
    """Refuses an edge that is a point, or endless."""
    if edge.Degenerated or not Part.Precision.confusion() < edge.Length < ENDLESS:
        raise HermiteError(f"{label} has no length, or no end. Pick another edge.")


def axes_of(source: Reference, seen_from: App.DocumentObject | None = None) -> App.Placement | None:
    """The origin and axes of the sketch, or other flat object, that owns the element."""
    path = source.sibling().path
    holder = source.owner.getSubObject(path, retType=1)
    if holder is None or not holder.getLinkedObject().isDerivedFrom("Part::Part2DObject"):
        return None
    return placement_between(source.owner, seen_from) * source.owner.getSubObject(path, retType=3)


def normal_of(source: Reference, seen_from: App.DocumentObject | None = None) -> App.Vector | None:
    """The normal of the sketch, or other flat object, that owns the element."""
    axes = axes_of(source, seen_from)
    return None if axes is None else axes.Rotation.multVec(App.Vector(0, 0, 1))


def active_container(sources: Sequence[Reference]) -> App.DocumentObject | None:
    """The GUI's active Body, else its active Part, provided that it holds every source."""
    if not App.GuiUp or not sources:
        return None
    import FreeCADGui as Gui

    view = Gui.getDocument(sources[0].owner.Document.Name).ActiveView
    if not hasattr(view, "getActiveObject"):
        return None
    for key in "pdbody", "part":
        active = view.getActiveObject(key)
        if active is not None and all(active in containers(each.owner) for each in sources):
            return active
    return None
