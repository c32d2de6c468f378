"""The edges of a selection with the faces that they bound, for the tools that make surfaces."""

from collections import Counter
from collections.abc import Sequence

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from ..occ.face_chains import FaceEdge
from .element_names import source_names
from .references import Reference, check_edge, element_of, shape_of

# Each edge becomes a face or a side of a fit; more than this would take minutes.
MAX_EDGES = 500


def face_edges(
    sources: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[FaceEdge]:
    """Each picked edge once. A whole object stands for its free edges."""
    found: dict[tuple[str, str], FaceEdge] = {}
    for source in sources:
        if source.kind != "Object":
            element_of(source, ("Edge",), seen_from)
        whole = shape_of(source.sibling(), seen_from)
        picked = [source] if source.element else free_edges(source)
        if not picked:
            raise HermiteError(f"{source.label} has no free edge. Pick edges in the 3D view.")
        if len(found) + len(picked) > MAX_EDGES:
            raise HermiteError(f"With {source.label} there are over {MAX_EDGES} edges. Pick fewer.")
        for each in picked:
            edge = whole.getElement(each.element)
            check_edge(edge, each.label)
            faces = whole.ancestorsOfType(edge, Part.Face)
            read = FaceEdge(edge, faces, each.label, source_names(each)[0])
            found[each.owner.Name, each.path] = read
    return list(found.values())


def free_edges(source: Reference) -> list[Reference]:
    """The edges of a reference's whole shape that have no face on one side, or on either."""
    whole = shape_of(source.sibling())
    uses = Counter(edge.hashCode() for face in whole.Faces for edge in _coedges(face))
    return [
        source.sibling(f"Edge{number}")
        for number, edge in enumerate(whole.Edges, 1)
        if uses[edge.hashCode()] < 2 and not edge.Degenerated
    ]


def _coedges(face: Part.Face) -> list[Part.Edge]:
    """Unlike `face.Edges`, this has a seam twice."""
    return [edge for wire in face.Wires for edge in wire.childShapes()]
