"""The edges of a selection with the faces that they bound, for the tools that make surfaces."""

from collections import Counter
from collections.abc import Sequence

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from ..occ.face_chains import FaceEdge, link_edges
from .element_names import source_names
from .references import Reference, check_edge, element_of, shape_of

# Each edge becomes a face or a side of a fit; more than this would take minutes.
MAX_EDGES = 500


def face_edges(
    sources: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[FaceEdge]:
    """Lists each picked edge once. A whole object stands for its free edges."""
    found: dict[tuple[str, str], FaceEdge] = {}
    for source in sources:
        if source.kind != "Object":
            element_of(source, ("Edge",), seen_from)
        whole = shape_of(source.sibling(), seen_from)
        picked = _edges_of(source)
        if len(found) + len(picked) > MAX_EDGES:
            raise HermiteError(f"With {source.label} there are over {MAX_EDGES} edges. Pick fewer.")
        for each in picked:
            edge = whole.getElement(each.element)
            check_edge(edge, each.label)
            faces = whole.ancestorsOfType(edge, Part.Face)
            read = FaceEdge(edge, faces, each.label, source_names(each)[0])
            found[each.owner.Name, each.path] = read
    return list(found.values())


def _edges_of(source: Reference) -> list[Reference]:
    edges = [source] if source.element else free_edges(source)
    if not edges:
        raise HermiteError(f"{source.label} has no free edge. Pick edges in the 3D view.")
    return edges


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
    """Lists a face's edges, and unlike `face.Edges` a seam twice."""
    return [*face.Edges, *(edge for edge in face.Edges if edge.isSeam(face))]


def edge_chains(sources: Sequence[Reference]) -> list[tuple[list[Reference], bool]]:
    """Sorts edges into chains, in the order of picking, and tells which chains are closed."""
    edges = [each for source in sources for each in _edges_of(source)]
    shapes = {each: element_of(each, ("Edge",)) for each in edges}
    by_shape = {id(shape): each for each, shape in shapes.items()}
    return [
        ([by_shape[id(oriented.edge)] for oriented in chain.edges], chain.closed)
        for chain in link_edges(list(shapes.values()))
    ]


def loop_through(edges: Sequence[Reference]) -> list[Reference] | None:
    """The loop of one shape to which these edges belong: of free edges, else a face's shortest."""
    source = edges[0].sibling()
    if any(each.sibling() != source for each in edges):
        return None
    whole = shape_of(source)
    names = {edge.hashCode(): source.sibling(f"Edge{n}") for n, edge in enumerate(whole.Edges, 1)}
    free = [whole.getElement(each.element) for each in free_edges(source)]
    loops = [
        [oriented.edge for oriented in chain.edges] for chain in link_edges(free) if chain.closed
    ]
    wires = [
        wire
        for face in whole.ancestorsOfType(whole.getElement(edges[0].element), Part.Face)
        for wire in face.Wires
        if not any(edge.Degenerated or edge.isSeam(face) for edge in wire.Edges)
    ]
    loops += [wire.Edges for wire in sorted(wires, key=lambda wire: wire.Length)]
    options = ([names[edge.hashCode()] for edge in loop] for loop in loops)
    return next((loop for loop in options if set(edges) <= set(loop)), None)
