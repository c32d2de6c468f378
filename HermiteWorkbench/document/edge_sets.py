"""All the edges of a selection, for the tools that inspect them."""

from collections.abc import Sequence

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from .references import Reference, check_edge, shape_of

MAX_EDGES = 20_000


def label_edges(
    sources: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[tuple[str, Part.Edge]]:
    """Lists each edge once, with its label, but none that a surface shrinks to a point."""
    found: dict[str, Part.Edge] = {}
    for source in sources:
        edges = shape_of(source, seen_from).Edges
        if not edges:
            raise HermiteError(f"{source.label} has no edge. Pick an edge, a face or a wire.")
        if len(found) + len(edges) > MAX_EDGES:
            raise HermiteError(f"With {source.label} there are over {MAX_EDGES} edges. Pick fewer.")
        for label, edge in zip(_labels(source, len(edges)), edges, strict=True):
            if source.kind == "Edge" or not edge.Degenerated:
                check_edge(edge, label)
                found[label] = edge
    return list(found.items())


def _labels(source: Reference, count: int) -> list[str]:
    if source.kind == "Edge":
        return [source.label]
    if source.is_internal:
        return [f"{source.label}, edge {number}" for number in range(1, count + 1)]
    return [source.sibling(f"Edge{number}").label for number in _numbers(source, count)]


def _numbers(source: Reference, count: int) -> Sequence[int]:
    """The numbers that an element's edges have in the whole shape."""
    if source.kind == "Object":
        return range(1, count + 1)
    whole = shape_of(source.sibling())
    numbers = {edge.hashCode(): number for number, edge in enumerate(whole.Edges, 1)}
    return [numbers[edge.hashCode()] for edge in whole.getElement(source.element).Edges]
