"""Lasting names for the faces, edges and vertices that a feature makes.

From FreeCAD 1.0 on, a link follows an element's name; without one it keeps the element's number,
and moves when the numbering changes. A feature names its edges or faces after what they came
from, with `source_names` and `derive_name`. `name_elements` names the rest from those.

Pad names its caps after the profile's edge whose name sorts first. So a name begins with the
sketch's own ("g3") where there is one, and a new element's with "z" and its newest parent's id.
`element_map` stores them in that order.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import Part

from ..kernel.dependencies import scipy_module
from .element_map import is_derived, sketch_id
from .references import HAS_ELEMENT_NAMES, Reference

# 48 bits: two of a million names agree once in 500 shapes, and then get a counter.
DIGEST_BYTES = 6
# Equal names are told apart by position, rounded to this many decimals of a millimetre.
POSITION_DECIMALS = 4
# A Pad's names nest four deep. A deeper one keeps its innermost hashes, which mostly hold too.
MAX_HASH_DEPTH = 6

PLURALS = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}
_HASHED = re.compile(r"#([0-9a-f]+)")
_TAG = re.compile(r";:H[-0-9a-f]*(:[0-9a-f]+)?,[FEV]")
_LETTERS = str.maketrans("0123456789", "ghijklmnop")


def derive_name(role: str, *parents: object) -> str:
    """Names a new element by its `role` and the names it arises from, in this order."""
    ids = [each for parent in parents if (each := sketch_id(str(parent))) is not None]
    return f"z{max(ids, default='')}{_digest(role, *parents)}"


def source_names(source: Reference, kind: str = "Edge") -> list[str]:
    """Names each "Face", "Edge" or "Vertex" of `shape_of(source)`, in that shape's order.

    A name stands for the object that first made the element and what it was called there, so it
    holds when the source is renumbered or a feature is inserted. Pieces of one element share it.
    """
    whole_source = source.sibling()
    whole = Part.getShape(whole_source.owner, whole_source.path)
    holder = source.owner.getSubObject(whole_source.path, retType=1).getLinkedObject()
    if source.is_internal:
        return _internal_names(source, holder, whole, kind)
    return [_origin_name(holder, whole, each) for each in _elements(source, whole, kind)]


def has_name(source: Reference) -> bool:
    """Whether a link to this element follows it by name; else it keeps its number."""
    whole = Part.getShape(source.owner, source.sibling().path)
    return HAS_ELEMENT_NAMES and bool(whole.getElementMappedName(source.element))


def match_names(edges: Sequence[Part.Edge], named: Sequence[tuple[str, Part.Edge]]) -> list[str]:
    """Gives each of `edges` the name of the nearest in `named`, of which they are copies.

    Joining edges into a wire copies them, and may change their order.
    """
    return [named[index][0] for index in nearest_edges(edges, [edge for _, edge in named])]


def nearest_edges(edges: Sequence[Part.Edge], originals: Sequence[Part.Edge]) -> list[int]:
    """Finds for each of `edges` the index of the one in `originals` that lies nearest."""
    tree = scipy_module("spatial").cKDTree([_edge_key(edge) for edge in originals])
    return [int(index) for index in tree.query([_edge_key(edge) for edge in edges])[1]]


def name_elements(
    shape: Part.Shape, *, edges: Sequence[str | None] = (), faces: Sequence[str | None] = ()
) -> dict[str, str]:
    """Names every element of `shape`, as {"Face3": name}, from the names of some.

    `edges` and `faces` follow `shape.Edges` and `shape.Faces`. A face without a name is named
    after its first edge, an edge after its faces, and a vertex after its faces in a solid, else
    after its edges. Elements with equal names are told apart by their neighbours, then by place.
    """
    if not HAS_ELEMENT_NAMES:
        return {}
    all_faces, all_edges, vertices = shape.Faces, shape.Edges, shape.Vertexes
    face_edges = _members(all_faces, all_edges, "Edge")
    # Asking for each edge's two ends takes half the time of asking for its `Vertexes`.
    vertex_index = {vertex.hashCode(): number for number, vertex in enumerate(vertices)}
    edge_vertices = [
        [vertex_index[edge.firstVertex().hashCode()], vertex_index[edge.lastVertex().hashCode()]]
        for edge in all_edges
    ]
    given_edges = [*edges, *[None] * (len(all_edges) - len(edges))]
    given_faces = [*faces, *[None] * (len(all_faces) - len(faces))]

    face_names = [
        name or derive_name("face", min(filter(None, (given_edges[n] for n in own)), default=""))
        for name, own in zip(given_faces, face_edges, strict=True)
    ]
    face_names = _make_unique(face_names, all_faces)
    at_edge = _around(face_names, face_edges, len(all_edges))
    at_vertex: list[set[str]] = [set() for _ in vertices]
    for around, ends in zip(at_edge, edge_vertices, strict=True):
        for end in ends:
            at_vertex[end] |= around

    edge_names = [
        name or derive_name("edge", *sorted(around))
        for name, around in zip(given_edges, at_edge, strict=True)
    ]
    at_ends = [set().union(*(at_vertex[end] for end in ends)) for ends in edge_vertices]
    edge_names = _make_unique(edge_names, all_edges, at_ends)
    edges_at_vertex = _around(edge_names, edge_vertices, len(vertices))
    neighbours = at_vertex if shape.countElement("Solid") else edges_at_vertex
    vertex_names = [derive_name("vertex", *sorted(around)) for around in neighbours]
    # The two ends of a lone edge keep their order wherever they move.
    vertex_names = _make_unique(vertex_names, vertices if all_faces else None, edges_at_vertex)

    named = zip(PLURALS, (face_names, edge_names, vertex_names), strict=True)
    return {f"{kind}{n}": name for kind, names in named for n, name in enumerate(names, 1)}


def _digest(*parts: object) -> str:
    """Letters only: FreeCAD reads trailing digits as an element's number."""
    text = "\n".join(map(str, parts)).encode()
    return hashlib.blake2s(text, digest_size=DIGEST_BYTES).hexdigest().translate(_LETTERS)


def _elements(source: Reference, whole: Part.Shape, kind: str) -> list[str]:
    """What the elements of `source` are called in the whole shape, such as "Edge3"."""
    if not source.element:
        return [f"{kind}{number}" for number in range(1, whole.countElement(kind) + 1)]
    if source.kind == kind:
        return [source.element]
    (own,) = _members([whole.getElement(source.element)], getattr(whole, PLURALS[kind]), kind)
    return [f"{kind}{index + 1}" for index in own]


def _internal_names(
    source: Reference, sketch: Part.Feature, whole: Part.Shape, kind: str
) -> list[str]:
    """An element of a sketch's regions is named after the sketch's edges on which it lies."""

    def edges_under(edge_or_vertex: Part.Shape) -> list[str]:
        is_edge = edge_or_vertex.ShapeType == "Edge"
        point = Part.Vertex(*_edge_key(edge_or_vertex)[:3]) if is_edge else edge_or_vertex
        supports = whole.distToShape(point)[2]
        return [_origin_name(sketch, whole, f"{each[0]}{each[1] + 1}") for each in supports]

    part = Part.getShape(source.owner, source.path, needSubElement=True)
    return [
        min(name for each in element.Edges or [element] for name in edges_under(each))
        for element in getattr(part, PLURALS[kind])
    ]


def _origin_name(holder: Part.Feature, whole: Part.Shape, element: str) -> str:
    maker, name = holder, (HAS_ELEMENT_NAMES and whole.getElementMappedName(element)) or element
    if ";:" in name and hasattr(holder, "getElementHistory"):
        maker, name = holder.getElementHistory(name, recursive=True, sameType=True)[-1][:2]
    edge_id = sketch_id(name)
    prefix = ("z" if is_derived(name) else "" if edge_id is None else "g") + str(edge_id or "")
    return f"{prefix}h{_digest(getattr(maker, 'Name', ''), _plain_history(name, whole))}"


def _plain_history(name: str, shape: Part.Shape) -> str:
    """Spells out a name's hashed parts, and drops the tags of the steps that merely copied it.

    A sketch adds such a step when it gains a second wire, and so renames all that is made of it.
    """

    def spell(reference: re.Match[str]) -> str:
        entry = shape.Hasher.getID(int(reference[1], 16))
        return entry.Data if entry else ""

    for _ in range(MAX_HASH_DEPTH if "#" in name and shape.Hasher else 0):
        name, count = _HASHED.subn(spell, name)
        if not count:
            break
    return _TAG.sub("", name).replace(":", "")


def _edge_key(edge: Part.Edge) -> list[float]:
    """The middle of an edge and the middle of its chord, whichever way it runs."""
    first, last = edge.ParameterRange
    return [*edge.valueAt((first + last) / 2), *(edge.valueAt(first) + edge.valueAt(last)) / 2]


def _members(
    owners: Sequence[Part.Shape], elements: Sequence[Part.Shape], kind: str
) -> list[list[int]]:
    """For each owner, the indices in `elements` of its own elements of that kind."""
    index = {element.hashCode(): number for number, element in enumerate(elements)}
    return [[index[each.hashCode()] for each in getattr(owner, PLURALS[kind])] for owner in owners]


def _around(names: Sequence[str], members: Sequence[Sequence[int]], count: int) -> list[set[str]]:
    """For each of `count` elements, the names of those that it is a member of."""
    found: list[set[str]] = [set() for _ in range(count)]
    for name, own in zip(names, members, strict=True):
        for index in own:
            found[index].add(name)
    return found


def _make_unique(
    names: Sequence[str],
    elements: Sequence[Part.Shape] | None,
    neighbours: Sequence[set[str]] | None = None,
) -> list[str]:
    """Extends equal names by the `neighbours`, then by a count in order of position."""
    unique = list(names)
    if neighbours is not None:
        for group in _equal_names(unique):
            if len({frozenset(neighbours[index]) for index in group}) > 1:
                for index in group:
                    unique[index] += _digest(*sorted(neighbours[index]))
    for group in _equal_names(unique):
        if elements is not None:
            group.sort(key=lambda index: position_of(elements[index]))
        for count, index in enumerate(group[1:], 1):
            unique[index] += _digest(count)
    return unique


def _equal_names(names: Sequence[str]) -> list[list[int]]:
    groups = defaultdict(list)
    for index, name in enumerate(names):
        groups[name].append(index)
    return [group for group in groups.values() if len(group) > 1]


def position_of(element: Part.Shape) -> list[float]:
    """Gives a key that sorts elements by where they lie."""
    middle = np.mean([tuple(vertex.Point) for vertex in element.Vertexes], axis=0)
    if element.ShapeType == "Edge" and not element.Degenerated:
        middle = np.append(middle, _edge_key(element)[:3])
    return list(np.round(middle, POSITION_DECIMALS))
