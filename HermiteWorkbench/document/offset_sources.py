"""The shape that references stand for in an offset."""

from collections.abc import Sequence

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from ..kernel.vectors import Array
from ..occ.shapes import array
from .element_names import source_names
from .references import Reference, normal_of, shape_of


def gather_sources(
    sources: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> tuple[Part.Shape, Array | None, str]:
    """Gathers the sources in one shape, with the normal of its front and its name in messages."""
    sources = list(dict.fromkeys(sources))
    shapes = [shape_of(source, seen_from) for source in sources]
    for source, shape in zip(sources, shapes, strict=True):
        if not shape.countElement("Edge"):
            raise HermiteError(f"{source.label} has no edge. Pick an edge, a wire or a face.")
    normal = normal_of(sources[0], seen_from)
    if normal is None and shapes[0].countElement("Face"):
        face = shapes[0].Faces[0]
        if isinstance(face.Surface, Part.Plane):
            normal = face.normalAt(0, 0)
    label = sources[0].label + (f" and {len(sources) - 1} more" if len(sources) > 1 else "")
    shape = shapes[0] if len(shapes) == 1 else Part.Compound(shapes)
    return shape, None if normal is None else array(normal), label


def gather_names(sources: Sequence[Reference], seen_from: App.DocumentObject) -> list[str]:
    """Names each edge of the gathered shape, in which an edge that sources share occurs once."""
    if len(sources) == 1:
        return source_names(sources[0])
    names: dict[int, str] = {}
    shapes = {source: shape_of(source, seen_from) for source in sources}
    for source, shape in shapes.items():
        for edge, name in zip(shape.Edges, source_names(source), strict=True):
            names.setdefault(edge.hashCode(), name)
    return list(names.values())
