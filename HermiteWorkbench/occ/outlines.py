"""Reads the outlines of a drawing, and mends what lies below its precision.

Imported drawings have rounded coordinates. That leaves gaps, stubs that close them, and spans
that are a single point; and lines get drawn twice. Every repair is reported in a note.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..kernel.tolerances import GAP
from ..kernel.vectors import Array
from ..text import counted
from .duplicates import remove_duplicates, remove_overlaps
from .mending import mend_chain, split_at_kinks
from .wires import Chain, OrientedEdge, join_chains, leaves, link_oriented

# A drawing's precision as a fraction of its size. Icons are written with four or five digits,
# and the errors of their relative moves add up.
RELATIVE_PRECISION = 5e-4
# Anything larger, in millimetres, may be meant, unless it is an edge that folds back.
COARSEST_PRECISION = 4e-3
# A gap that stays open gets a note below this fraction of its outline's size, as it does not show.
UNSEEN_GAP = 2e-3


class Outlines(NamedTuple):
    """Chains, and for each the number of the face that it bounds, or -1.

    `moved` is how far the repairs moved any point.
    """

    chains: list[Chain]
    faces: list[int]
    moved: float
    notes: list[str]


def read_outlines(
    shapes: Sequence[Part.Shape],
    *,
    longest_stub: float = inf,
    split: bool = True,
    join_wires: bool = True,
) -> Outlines:
    """Reads shapes as chains of edges with no gaps, stubs or duplicates.

    Each edge's `origin` counts through the shapes' `Edges`. An edge is a stub up to the precision,
    but not beyond `longest_stub`. With `split`, a spline is divided at the corners inside it.
    Without `join_wires`, open wires that meet exactly stay apart.
    """
    bounding, free = _chains_by_face(shapes)
    size = _size([chain for _, chain, _ in bounding] + [chain for _, chain in free])
    precision = max(GAP, min(RELATIVE_PRECISION * size, COARSEST_PRECISION))

    # Outlines that nearly close are closed first, as closed ones may share sides.
    free_chains = [
        join_chains([each], precision)[0] if len(each.edges) > 2 else each for _, each in free
    ]
    free_chains, duplicates = remove_duplicates(free_chains, precision)
    joined, apart = join_chains(free_chains, precision, loops_first=True), 0
    # Single edges on their own have no corner, so they cannot be meant to stay apart.
    if not join_wires and any(len(each.edges) > 1 for each in free_chains):
        separate = join_chains(free_chains, precision, gaps_only=True)
        joined, apart = separate, _count_open(separate) - _count_open(joined)
    free_chains, overlaps = remove_overlaps(joined, precision)

    # Chains stay in the order of their sources, on which the numbers of a result's edges rest.
    places = {oriented.origin: place for place, chain in free for oriented in chain.edges}
    rows = [
        (min(places[oriented.origin] for oriented in each.edges), each, -1) for each in free_chains
    ]
    found, faces, stubs, gaps, moved, points = [], [], [], [], 0.0, 0
    for _, chain, face in sorted(bounding + rows, key=lambda row: row[0]):
        chain, count = split_at_kinks(chain) if split else (chain, 0)
        own_size = size if len(bounding) + len(rows) == 1 else _size([chain])
        longest_fold = max(precision, RELATIVE_PRECISION * own_size)
        repair = mend_chain(chain, min(precision, longest_stub), min(longest_fold, longest_stub))
        points, moved = points + count, max(moved, repair.moved)
        stubs += repair.stubs
        gaps += repair.gaps
        if repair.chain.edges:
            found.append(repair.chain)
            faces.append(face)

    notes = []
    if gaps:
        notes.append(f"Closed {counted(len(gaps), 'gap')} of up to {max(gaps):.2g} mm.")
    if stubs:
        notes.append(f"Removed {counted(len(stubs), 'stub')} of up to {max(stubs):.2g} mm.")
    if points:
        notes.append(f"Removed {counted(points, 'spline span')} of no length.")
    if duplicates:
        notes.append(f"Left out {counted(duplicates, 'duplicate edge')}, drawn twice.")
    if overlaps:
        notes.append(f"Merged {counted(overlaps, 'line')} drawn partly over another.")
    if apart:
        notes.append(
            f"Left {counted(apart, 'joint')} between separate wires untouched. To make them one "
            "outline, turn on Join wires."
        )
    if misses := _near_misses(found, size):
        notes.append(
            f"Left {counted(len(misses), 'outline')} open: a gap of {min(misses):.2g} mm or more "
            "may be meant. Close it in the source."
        )
    return Outlines(found, faces, moved, notes)


def _count_open(chains: Sequence[Chain]) -> int:
    return sum(not chain.closed for chain in chains)


def _near_misses(chains: Sequence[Chain], size: float) -> list[float]:
    """The gaps of the open chains that look closed, in a drawing of this size."""
    gaps = [((c.edges[0].start - c.edges[-1].stop).Length, c) for c in chains if not c.closed]
    return [
        gap
        for gap, chain in gaps
        if gap <= UNSEEN_GAP * size and gap <= UNSEEN_GAP * _size([chain])
    ]


def inner_points(face: Part.Face) -> Array:
    """Samples a curved face: a dome is not planar, though its rim is."""
    if isinstance(face.Surface, Part.Plane):
        return np.zeros((0, 3))
    limits = face.ParameterRange
    u, v = np.linspace(limits[::2], limits[1::2], 5).T.tolist()
    return np.array([tuple(face.valueAt(a, b)) for a in u for b in v])


def _chains_by_face(
    shapes: Sequence[Part.Shape],
) -> tuple[list[tuple[int, Chain, int]], list[tuple[int, Chain]]]:
    """The chains of faces with each face's number, and the others; all with their place."""
    bounding: list[tuple[int, Chain, int]] = []
    free: list[tuple[int, Chain]] = []
    first = face_count = 0
    for shape in shapes:
        edges = shape.Edges
        origins = {edge.hashCode(): number for number, edge in enumerate(edges, first)}
        first, loose = first + len(edges), []
        for leaf in leaves(shape):
            if leaf.ShapeType == "Edge":
                loose.append(leaf)
                continue
            for wire in leaf.Wires if leaf.ShapeType == "Face" else [leaf]:
                for chain in link_oriented(_orient(wire.Edges, origins), wire.getTolerance(1)):
                    if leaf.ShapeType == "Face":
                        bounding.append((len(bounding) + len(free), chain, face_count))
                    else:
                        free.append((len(bounding) + len(free), chain))
            face_count += leaf.ShapeType == "Face"
        singles = [Chain([oriented], False) for oriented in _orient(loose, origins)]
        free += enumerate(join_chains(singles, GAP, loops_first=True), len(bounding) + len(free))
    return bounding, free


def _orient(edges: Sequence[Part.Edge], origins: dict[int, int]) -> list[OrientedEdge]:
    return [
        OrientedEdge(edge, edge.Orientation != "Reversed", origins[edge.hashCode()])
        for edge in edges
        if not edge.Degenerated
    ]


def _size(chains: Sequence[Chain]) -> float:
    """Measures the drawing's diameter about its mean, which stays the same when it turns."""
    edges = [oriented.edge for chain in chains for oriented in chain.edges]
    places = [(edge, *edge.ParameterRange) for edge in edges]
    points = [edge.valueAt(u) for edge, first, last in places for u in (first, (first + last) / 2)]
    centre = sum(points, App.Vector()) / max(len(points), 1)
    return float(2 * max(map(centre.distanceToPoint, points), default=0))
