"""Which solid an Edge Blend works on, and which of its edges the references stand for."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..brep.matching import EdgeFinder, Picked
from ..brep.topology import Numbering
from ..document.references import Reference, containers, references, required, shape_of
from ..kernel.errors import HermiteError

PART_TYPE = "Part::FeaturePython"
_ELEMENT = re.compile(r"(Edge|Face)[1-9]\d{0,8}")

Reader = Callable[[Reference], Part.Shape]


def shape_reader(
    seen_from: App.DocumentObject | None, frame: App.Placement | None = None
) -> Reader:
    """Gives a function that reads each shape once, in the coordinates of `frame` if given.

    Read once, the base holds the very edges that were picked on it.
    """

    @cache
    def read(source: Reference) -> Part.Shape:
        shape = shape_of(source, seen_from)
        if frame is not None and frame != App.Placement():
            is_frame = shape.Placement == frame
            shape.Placement = App.Placement() if is_frame else frame.inverse() * shape.Placement
        return shape

    return read


def base_of(obj: App.DocumentObject) -> Reference:
    """Gives the shape that is blended: in a Body the feature before, wherever edges were picked."""
    if obj.TypeId == PART_TYPE:
        return one_shape(required(obj, "Edges"))
    if obj.BaseFeature is None:
        raise HermiteError(f"No solid comes before {obj.Label} in its Body. Move it after one.")
    return Reference(obj.BaseFeature, "")


def picked_elements(obj: App.DocumentObject) -> list[Reference]:
    """Gives the edges and faces that a blend refers to, or its whole base for all edges."""
    base = base_of(obj)
    if obj.UseAllEdges:
        return [base]
    elements = [each for each in required(obj, "Edges") if each.kind != "Object"]
    if not elements:
        raise HermiteError(f"No edge of {base.label} is picked. Pick edges or faces to blend.")
    return elements


def one_shape(elements: Sequence[Reference]) -> Reference:
    """Gives the shape that all these elements belong to."""
    whole = elements[0].sibling()
    for each in elements:
        if each.sibling() != whole:
            raise HermiteError(
                f"{each.label} is not on {whole.label}. One Edge Blend works on one object."
            )
    return whole


def picked_edges(
    elements: Sequence[Reference], read: Reader, swapped: Collection[Reference] = ()
) -> list[Picked]:
    """Gives the edges that the elements stand for; a face or a whole shape stands for its own.

    The chains of the elements in `swapped` run the other way.
    """

    @cache
    def numbering(source: Reference) -> Numbering:
        return Numbering(read(source).Edges)

    picks = []
    for each in dict.fromkeys(elements):
        source, is_swapped = each.sibling(), each in swapped
        shape = _element(each, read(source))
        if each.kind != "Edge":
            for edge in (edge for edge in shape.Edges if not edge.Degenerated):
                label = each.sibling(f"Edge{numbering(source)[edge] + 1}").label
                picks.append(Picked(label, edge, each.label, is_swapped))
        else:
            picks.append(Picked(each.label, shape, "", is_swapped))
    return picks


def _element(source: Reference, whole: Part.Shape) -> Part.Shape:
    if source.kind == "Object":
        return whole
    if source.kind not in ("Edge", "Face"):
        raise HermiteError(f"{source.label} is not an edge or a face. Pick one of those.")
    name = source.element
    if not _ELEMENT.fullmatch(name) or int(name[4:]) > whole.countElement(source.kind):
        raise HermiteError(f"{source.label} does not exist. Pick it again.")
    return whole.getElement(name)


def move_to(base: Reference, elements: Sequence[Reference], read: Reader) -> list[Reference]:
    """Gives the edges of `base` that lie where the elements do; none if an edge is not there."""
    finder, moved = EdgeFinder(read(base).Edges), []
    for pick in picked_edges(elements, read):
        found = finder.overlapping(pick.shape)
        if not found and not pick.face:
            return []
        moved += found
    return [base.sibling(f"Edge{number + 1}") for number in dict.fromkeys(moved)]


def body_of(source: Reference) -> App.DocumentObject | None:
    """Gives the Body whose solid this is a stage of."""
    around = containers(source.owner)
    is_stage = source.owner.isDerivedFrom("PartDesign::Feature")
    return (
        around[0] if is_stage and around and around[0].isDerivedFrom("PartDesign::Body") else None
    )


def at_tip(element: Reference) -> Reference:
    """Turns a Body's own element into that of its tip."""
    if not element.owner.isDerivedFrom("PartDesign::Body"):
        return element
    if element.owner.Tip is None:
        raise HermiteError(f"{element.owner.Label} has no solid yet. Add a Pad first.")
    return Reference(element.owner.Tip, element.path)


def checked_elements(source: Reference, edges: Any) -> list[Reference]:
    """Checks a macro's `edges`, and gives them as elements of `source`."""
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


def tip_to_follow(container: App.DocumentObject, source: Reference) -> App.DocumentObject | None:
    """Gives the feature that a blend of `source` would follow in a Body; None elsewhere."""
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
