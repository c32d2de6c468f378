"""Edge Blend: G2 fillets on a solid; a dress-up in a Body, else a Part feature."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..brep.matching import EdgeFinder, Picked
from ..brep.topology import Numbering
from ..document.references import (
    Reference,
    check_container,
    containers,
    linked,
    reference,
    references,
    required,
    shape_of,
)
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..operations.edge_blend.blending import SIZE_WORDS, EdgeBlender
from ..progress import progress
from . import views
from .base import Feature, Result, create
from .properties import RESULT, Property, links, options

DRESS_UP_TYPE, PART_TYPE = "PartDesign::FeaturePython", "Part::FeaturePython"
EDGES = links(
    "Edges", "Source", "The edges to blend; a face stands for its sharp edges", ("Edge", "Face")
)
# The property that holds the size, for each choice of Sizing.
_SIZES = {"MinRadius": "Radius", "Setback": "Setback"}
_ELEMENT = re.compile(r"(Edge|Face)[1-9]\d{0,8}")


class EdgeBlend(Feature):
    NAME = "EdgeBlend"
    PROPERTIES = (
        EDGES,
        options("Sizing", "Size", "What the size measures", SIZE_WORDS, label="Size by"),
        Property(
            "Radius",
            "Length",
            "Size",
            "The smallest radius across the blend",
            1.0,
            label="Minimum radius",
        ),
        Property("Setback", "Length", "Size", "How far the blend reaches into each face", 1.0),
        Property("EdgeCount", "Integer", RESULT, "How many edges are blended", label="Edges"),
        Property("Length", "Length", RESULT, "The length of the blended edges"),
        Property(
            "MinRadius",
            "Distance",
            RESULT,
            "The smallest radius across any of the blends",
            label="Minimum radius",
        ),
    )

    def unused(self, obj: App.DocumentObject) -> set[str]:
        return set(_SIZES.values()) - {_SIZES[obj.Sizing]}

    def build(self, obj: App.DocumentObject) -> Result:
        name = _SIZES[obj.Sizing]
        size = arguments.length(getattr(obj, name).Value, name)
        elements = required(obj, EDGES.name)
        with progress("Blending edges") as report:
            blender = edge_blender(_base_of(obj, elements), elements, obj.Sizing, obj)
            shape, count, length, radius, notes = blender.blended(size, report)
        if obj.TypeId == PART_TYPE:
            # As with Part's own fillet, the feature's placement moves the result.
            shape.Placement = obj.Placement * shape.Placement
        return Result(
            shape, {"EdgeCount": count, "Length": length, "MinRadius": radius}, None, notes
        )

    def replaced(self, obj: App.DocumentObject) -> list[App.DocumentObject]:
        owners = [each.owner for each in self.sources(obj)[:1] if not body_of(each)]
        return owners if obj.TypeId == PART_TYPE else []

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        if picks:
            _base_of(obj, [pick.reference for pick in picks])
        super().repick(obj, link, picks)

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        super().onChanged(obj, name)
        if name == "BaseFeature" and self._is_complete(obj) and not obj.Document.Transacting:
            with suppress(HermiteError):
                _follow_base(obj)


def _base_of(obj: App.DocumentObject, elements: Sequence[Reference]) -> Reference:
    """In a Body the feature before this one, though the edges may be picked on any before it."""
    if obj.TypeId == PART_TYPE:
        return one_shape(elements)
    if obj.BaseFeature is None:
        raise HermiteError(f"No solid comes before {obj.Label} in its Body. Move it after one.")
    return Reference(obj.BaseFeature, "")


def _follow_base(obj: App.DocumentObject) -> None:
    """A Body gives us the previous base before it deletes one; our edges move there if they can."""
    elements, base = linked(obj, EDGES.name), obj.BaseFeature
    if base is None or not any(base in each.owner.OutList for each in elements):
        return
    shape = shape_of(Reference(base, ""), obj)
    finder, moved = EdgeFinder(shape.Edges), []
    for pick in _picked(elements, partial(shape_of, seen_from=obj)):
        found = finder.overlapping(pick.shape)
        if not found and not pick.face:
            return
        moved += found
    if moved:
        EDGES.assign(obj, [Reference(base, f"Edge{number + 1}") for number in dict.fromkeys(moved)])


def one_shape(elements: Sequence[Reference]) -> Reference:
    """The shape that all these elements belong to."""
    whole = elements[0].sibling()
    for each in elements:
        if each.sibling() != whole:
            raise HermiteError(
                f"{each.label} is not on {whole.label}. One Edge Blend works on one object."
            )
    return whole


def _picked(elements: Sequence[Reference], read: Callable[[Reference], Part.Shape]) -> list[Picked]:
    picks = []
    for source in dict.fromkeys(each.sibling() for each in elements):
        shape = read(source)
        edges = shape.Edges
        numbers, found = Numbering(edges), {"Edge": edges, "Face": shape.Faces}
        for each in dict.fromkeys(each for each in elements if each.sibling() == source):
            if each.kind not in found:
                raise HermiteError(f"{each.label} is not an edge or a face. Pick one of those.")
            index = int(each.element[4:]) - 1 if _ELEMENT.fullmatch(each.element) else None
            if index is None or index >= len(found[each.kind]):
                raise HermiteError(f"{each.label} does not exist. Pick it again.")
            face = each.label if each.kind == "Face" else ""
            for edge in found[each.kind][index].Edges:
                label = each.sibling(f"Edge{numbers[edge] + 1}").label
                if not edge.Degenerated:
                    picks.append(Picked(label, edge, face))
                elif not face:
                    raise HermiteError(f"{label} is a point, not an edge. Pick another.")
    return picks


def edge_blender(
    base: Reference,
    elements: Sequence[Reference],
    sizing: str,
    seen_from: App.DocumentObject | None = None,
) -> EdgeBlender:
    # Read once, the base holds the very edges that were picked on it.
    read = cache(partial(shape_of, seen_from=seen_from))
    return EdgeBlender(read(base), base.label, _picked(elements, read), sizing)


def body_of(source: Reference) -> App.DocumentObject | None:
    """The Body whose solid this is a stage of."""
    around = containers(source.owner)
    is_stage = source.owner.isDerivedFrom("PartDesign::Feature")
    return (
        around[0] if is_stage and around and around[0].isDerivedFrom("PartDesign::Body") else None
    )


def at_tip(element: Reference) -> Reference:
    """A Body's own element is that of its tip."""
    if not element.owner.isDerivedFrom("PartDesign::Body"):
        return element
    if element.owner.Tip is None:
        raise HermiteError(f"{element.owner.Label} has no solid yet. Add a Pad first.")
    return Reference(element.owner.Tip, element.path)


def _elements(source: Reference, edges: Any) -> list[Reference]:
    expected = 'names of edges or faces, such as ["Edge1", "Face3"]'
    is_list = isinstance(edges, list | tuple | set | frozenset)
    is_reference = is_list and any(isinstance(each, App.DocumentObject) for each in edges)
    items = edges if is_list and not is_reference else [edges]
    found = []
    for item in sorted(items, key=str) if isinstance(items, set | frozenset) else items:
        if isinstance(item, str):
            found.append(source.sibling(item))
        elif isinstance(item, list | tuple):
            found += [at_tip(each) for each in references(item, "edges")]
        else:
            raise arguments.refusal("edges", expected, item)
    for each in found:
        if not _ELEMENT.fullmatch(each.element):
            raise arguments.refusal("edges", expected, each.path)
    if not found:
        raise arguments.refusal("edges", expected, edges)
    one_shape([source, *found])
    return list(dict.fromkeys(found))


def _tip_of(container: App.DocumentObject, source: Reference) -> App.DocumentObject | None:
    """What a blend of `source` would follow in a Body; None for other containers."""
    if not container.isDerivedFrom("PartDesign::Body"):
        return None
    if container not in containers(source.owner)[:1] or body_of(source) is None:
        raise HermiteError(
            f"{source.label} is not a solid feature of {container.Label}. Pick edges of one."
        )
    if container.Tip is None or container.Tip in source.owner.OutListRecursive:
        raise HermiteError(
            f"{source.label} comes after the tip of {container.Label}. Make it the tip first."
        )
    return container.Tip


def make_edge_blend(
    source: Any,
    edges: Any,
    *,
    min_radius: Any = None,
    setback: Any = None,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds the solid `source` with G2 blends on `edges`, such as ["Edge1", "Face3"].

    Give one of `min_radius` and `setback`. Each edge takes its tangent chain with it. On a Body,
    or a feature of one, the blend becomes that Body's tip, unless `container` is another place.
    """
    whole = at_tip(reference(source, "source").sibling())
    elements = _elements(whole, edges)
    if (min_radius is None) == (setback is None):
        raise HermiteError("Give the size as either min_radius or setback.")
    values: dict[str, Any]
    if setback is None:
        values = {"Sizing": "MinRadius", "Radius": arguments.length(min_radius, "min_radius")}
    else:
        values = {"Sizing": "Setback", "Setback": arguments.length(setback, "setback")}

    body = body_of(whole)
    if container is None:
        container = body or next(iter(containers(whole.owner)), None)
    else:
        check_container(container)
    tip = None if container is None else _tip_of(container, whole)
    base = tip or whole.owner
    values[EDGES.name] = elements
    obj = create(EdgeBlend, values, container, DRESS_UP_TYPE if tip else PART_TYPE)
    if tip or body is None:
        base.Visibility = False
    views.notify("derived", obj, base)
    return obj
