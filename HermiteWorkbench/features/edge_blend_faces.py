"""Traces each face of an Edge Blend to its base, for a lasting name and a colour."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import Part

from ..document.element_names import derive_name, source_names
from ..document.references import HAS_ELEMENT_NAMES, Reference, shape_of
from ..operations.edge_blend.settings import Blended

# Refining is trusted if it changes the volume by less than this fraction.
REFINE_VOLUME_TOLERANCE = 1e-6


class TracedFace(NamedTuple):
    """`base_face` is the index of the base's face that this one was; None if it is new."""

    name: str | None
    base_face: int | None


def trace_faces(blended: Blended, old: Sequence[str]) -> list[TracedFace]:
    """Names a face as the base did, in `old`, and a new one after the faces that it joins."""
    return [
        TracedFace(old[each.faces[0]], each.faces[0])
        if each.kind == "face"
        else TracedFace(derive_name(each.kind, *sorted(old[n] for n in each.faces)), None)
        for each in blended.origins
    ]


def name_supports(blended: Blended, old: Sequence[str]) -> dict[str, str]:
    """Gives, for each blended edge of the base such as "Edge3", the names of its two faces."""
    return {
        f"Edge{each.edges[0] + 1}": " ".join(old[number] for number in each.faces)
        for each in blended.origins
        if each.kind == "blend" and len(each.edges) == 1 and len(each.faces) == 2
    }


def edge_between(base: Reference, supports: str) -> Reference | None:
    """Finds the one edge between two faces that `name_supports` has named."""
    shape = shape_of(base)
    named = list(zip(source_names(base, "Face"), shape.Faces, strict=True))
    sides = [
        {edge.hashCode() for name, face in named if name == wanted for edge in face.Edges}
        for wanted in supports.split()
    ]
    found = [n for n, edge in enumerate(shape.Edges, 1) if all(edge.hashCode() in s for s in sides)]
    return base.sibling(f"Edge{found[0]}") if len(sides) == 2 and len(found) == 1 else None


def refine(shape: Part.Shape, faces: Sequence[TracedFace]) -> tuple[Part.Shape, list[TracedFace]]:
    """Merges faces that lie on one surface, where that is safe. The first name of them stays."""
    marked = shape.copy()
    if HAS_ELEMENT_NAMES:
        marked.ElementMap = {f"{face.name}X{n}X": f"Face{n + 1}" for n, face in enumerate(faces)}
    try:
        merged = marked.removeSplitter()
    except Part.OCCError:
        return shape, list(faces)
    count = merged.countElement("Face")
    is_simpler = count < len(faces) or merged.countElement("Edge") < shape.countElement("Edge")
    if not (is_simpler and merged.isValid() and _same_volume(merged, shape)):
        return shape, list(faces)
    traced = [TracedFace(None, None)] * count
    for n in range(count if HAS_ELEMENT_NAMES else 0):
        if mark := re.search(r"X(\d+)X", merged.getElementMappedName(f"Face{n + 1}")):
            traced[n] = faces[int(mark[1])]
    return merged.reversed().reversed(), traced


def _same_volume(first: Part.Shape, second: Part.Shape) -> bool:
    return bool(abs(first.Volume / second.Volume - 1) <= REFINE_VOLUME_TOLERANCE)
