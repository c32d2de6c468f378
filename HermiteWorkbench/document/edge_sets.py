"""All the edges of a selection, for the tools that inspect them."""

from collections.abc import Sequence

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from .references import Reference, check_edge, shape_of

MAX_EDGES = 20_000


def named_edges(
    sources: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[tuple[str, Part.Edge]]:
    """Each edge once, under its label. Those that a surface shrinks to a point are left out."""
    found: dict[str, Part.Edge] = {}
    for source in sources:
        edges = shape_of(source, seen_from).Edges
        if not edges:
            raise HermiteError(f"{source.label} has no edge. Pick an edge, a face or a wire.")
        if len(found) + len(edges) > MAX_EDGES:
            raise HermiteError(f"With {source.label} there are over {MAX_EDGES} edges. Pick fewer.")
        for number, edge in zip(_numbers(source, len(edges)), edges, strict=True):
            if source.kind == "Edge" or not edge.Degenerated:
                label = source.sibling(f"Edge{number}").label
                check_edge(edge, label)
                found[label] = edge
    return list(found.items())


def _numbers(source: Reference, count: int) -> Sequence[int]:
    """The numbers that an element's edges have in the whole shape."""
    if source.kind == "Object":
        return range(1, count + 1)
    if source.kind == "Edge":
        return [int(source.element.removeprefix("Edge"))]
    whole = shape_of(source.sibling())
    numbers = {edge.hashCode(): number for number, edge in enumerate(whole.Edges, 1)}
    return [numbers[edge.hashCode()] for edge in whole.getElement(source.element).Edges]
