"""Reads the outlines and vertices that Corner Blend refers to, and names things after them."""

from collections.abc import Callable, Sequence
from functools import cache

import FreeCAD as App
import numpy as np
import Part

from ..document.element_names import derive_name, match_names, source_names
from ..document.references import (
    Reference,
    element_of,
    shape_of,
)
from ..kernel.errors import HermiteError
from ..kernel.plane import best_plane
from ..kernel.tolerances import GAP
from ..kernel.vectors import Array, norm
from ..occ.edges import spread_points
from ..occ.outlines import Outlines, inner_points, read_outlines
from ..occ.shapes import array
from ..occ.straights import is_straight
from ..occ.wires import OrientedEdge
from ..operations.corner_blend.finding import MAX_EDGES, place_name
from ..operations.corner_blend.outlines import RoundedWire, extend_to_corner


def source_outlines(
    sources: Sequence[Reference],
    flips: Sequence[bool] = (False, False),
    seen_from: App.DocumentObject | None = None,
    join_wires: bool = True,
) -> Outlines:
    """Reads the outlines. Two straight edges on their own are extended to their corner."""
    shapes = [shape_of(source, seen_from) for source in sources]
    for source, shape in zip(sources, shapes, strict=True):
        _check_source(shape, source.label)
    if sum(shape.countElement("Edge") for shape in shapes) == 2:
        edges = [edge for shape in shapes for edge in shape.Edges]
        if all(is_straight(edge) for edge in edges):
            labels = [source.label for source in sources]
            if len(labels) == 1:
                labels = [sources[0].sibling(f"Edge{number}").label for number in (1, 2)]
            return Outlines([extend_to_corner(edges[0], edges[1], labels, flips)], [-1], 0.0, [])
    outlines = read_outlines(shapes, join_wires=join_wires or len(shapes) > 1)
    if not outlines.chains:
        raise HermiteError(f"{sources[0].label} has no length. Pick an outline.")
    # A face and the one that fills its hole share a wire.
    distinct = {
        frozenset(oriented.origin for oriented in each.edges): each
        for each in outlines.chains[::-1]
    }
    kept = {id(chain) for chain in distinct.values()}
    return outlines._replace(chains=[chain for chain in outlines.chains if id(chain) in kept])


def _is_flat(shape: Part.Shape) -> bool:
    points = np.vstack([spread_points(shape.Edges), *map(inner_points, shape.Faces)])
    return best_plane(points).deviation(points) <= GAP


def _check_source(shape: Part.Shape, label: str) -> None:
    if not 0 < shape.countElement("Edge") <= MAX_EDGES:
        raise HermiteError(f"{label} must have between 1 and {MAX_EDGES} edges.")
    shells = (shell for shell in shape.Shells if len(shell.Faces) > 1)
    if shape.Solids or any(not _is_flat(shell) for shell in shells):
        raise HermiteError(
            f"{label} is a solid or a shell. Pick one of its faces, or round its edges with "
            "Edge Blend."
        )
    if any(edge.isSeam(face) for face in shape.Faces for edge in face.Edges):
        raise HermiteError(f"{label} closes on itself, so it has no one outline. Pick its edges.")


def vertex_points(
    vertices: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[Array]:
    """Reads the points of the picked vertices."""
    return [array(element_of(each, ("Vertex",), seen_from).Point) for each in vertices]


def corner_namer(
    sources: Sequence[Reference], seen_from: App.DocumentObject
) -> Callable[[Array], str]:
    """Makes the function that names a corner in messages: by its vertex, else by its place."""

    @cache
    def vertices(whole: Reference) -> Array:
        return np.reshape(
            [tuple(each.Point) for each in shape_of(whole, seen_from).Vertexes], (-1, 3)
        )

    def name(point: Array) -> str:
        for whole in dict.fromkeys(source.sibling() for source in sources):
            for number in np.flatnonzero(norm(vertices(whole) - point) <= GAP)[:1]:
                return whole.sibling(f"Vertex{number + 1}").label
        return place_name(point)

    return name


def name_edges(sources: Sequence[Reference], wires: Sequence[RoundedWire]) -> list[str]:
    """Names the result's edges: a side as its source, a blend after the two ends that it joins."""
    given = [name for source in sources for name in source_names(source)]

    def name(oriented_edges: tuple[OrientedEdge, ...]) -> str:
        if len(oriented_edges) == 1:
            return given[oriented_edges[0].origin]
        before, after = oriented_edges
        ends = (given[before.origin], before.forward), (given[after.origin], not after.forward)
        return derive_name("corner", *sorted(ends))

    return [
        each
        for wire, edges in wires
        for each in match_names(
            wire.Edges, [(name(oriented_edges), edge) for edge, oriented_edges in edges]
        )
    ]
