"""Matches the ends of edges, orders edges into chains, and joins them into wires."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..kernel.dependencies import scipy_module
from ..kernel.end import End
from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..kernel.vectors import CONFUSION, Array, norm
from .edges import end_at

# More edge ends than this at one point are not searched for a partner.
MAX_MEETING = 8
# OpenCASCADE ends an endless edge at 2e100.
LARGEST_COORDINATE = 1e50
# Compounds within compounds are read to this depth.
MAX_NESTING = 100
# `Part.Wire` takes quadratic time, but is the quicker up to about this many edges.
FEW_EDGES = 100
# Up to this many points, comparing all pairs is several times as quick as a tree.
FEW_POINTS = 40


class OrientedEdge(NamedTuple):
    """An edge with the way that a wire runs along it: `forward` is towards higher parameters.

    `origin` is set by `outlines.read_outlines`: the index of the source edge that it stands for.
    """

    edge: Part.Edge
    forward: bool
    origin: int = -1

    @property
    def parameters(self) -> tuple[float, float]:
        """Where travel enters the edge and where it leaves."""
        first, last = self.edge.ParameterRange
        return (first, last) if self.forward else (last, first)

    @property
    def start(self) -> App.Vector:
        """The point where travel enters."""
        edge = self.edge
        return edge.valueAt(edge.FirstParameter if self.forward else edge.LastParameter)

    @property
    def stop(self) -> App.Vector:
        """The point where travel leaves."""
        edge = self.edge
        return edge.valueAt(edge.LastParameter if self.forward else edge.FirstParameter)

    def end_at(self, u: float, order: int, *, behind: bool = True, label: str = "The edge") -> End:
        """The end for this direction of travel. At a knot, `behind` reads the side travelled."""
        end = end_at(self.edge, u, order, below=behind == self.forward, label=label)
        return end if self.forward else end.reversed()


class Chain(NamedTuple):
    """Edges that meet end to end, in order of travel."""

    edges: list[OrientedEdge]
    closed: bool

    def joints(self) -> list[tuple[OrientedEdge, OrientedEdge]]:
        """Pairs each edge with the next; the first follows the last if the chain is closed."""
        return list(pairwise(self.edges + self.edges[: self.closed]))

    def reversed(self) -> "Chain":
        """The same chain, travelled the other way."""
        return Chain(
            [oriented._replace(forward=not oriented.forward) for oriented in self.edges[::-1]],
            self.closed,
        )


def chains(shape: Part.Shape) -> list[Chain]:
    """Gives one chain for each wire, then those that the loose edges form, and mends nothing."""
    found = [chain for wire in shape.Wires for chain in link(wire.Edges, wire.getTolerance(1))]
    return found + link([each for each in leaves(shape) if each.ShapeType == "Edge"])


def leaves(shape: Part.Shape, depth: int = 0) -> list[Part.Shape]:
    """Lists the faces, the wires outside faces and the edges outside wires, in their order."""
    if shape.ShapeType in ("Face", "Wire", "Edge"):
        return [shape]
    if shape.ShapeType != "Compound" or depth > MAX_NESTING:
        return list(shape.Faces)
    return [leaf for child in shape.childShapes() for leaf in leaves(child, depth + 1)]


def link(edges: Sequence[Part.Edge], tolerance: float = 0.0) -> list[Chain]:
    """Chains edges that meet end to end. Each chain travels as its earliest edge is oriented."""
    oriented_edges = [
        OrientedEdge(edge, edge.Orientation != "Reversed") for edge in edges if not edge.Degenerated
    ]
    return link_oriented(oriented_edges, tolerance)


def link_oriented(oriented_edges: Sequence[OrientedEdge], tolerance: float = 0.0) -> list[Chain]:
    """Chains oriented edges whose ends meet within `GAP`, or within two vertices' `tolerance`."""
    return join_chains(
        [Chain([oriented], False) for oriented in oriented_edges], max(GAP, 2 * tolerance)
    )


def join_chains(
    parts: Sequence[Chain],
    distance: float,
    spare: int = 0,
    *,
    loops_first: bool = False,
    gaps_only: bool = False,
) -> list[Chain]:
    """Joins open chains whose ends lie within `distance`; closed ones keep their place.

    Where three ends meet, the last `spare` of the chains are left out, and with `loops_first`
    those that lead to a loose end. With `gaps_only`, ends that meet exactly are not joined.
    """
    open_rows = [row for row, part in enumerate(parts) if not part.closed]
    if not open_rows:
        return list(parts)
    ends = [(parts[row].edges[0].start, parts[row].edges[-1].stop) for row in open_rows]
    # Most wires are closed and in order, and telling so is several times as quick as matching.
    joints = (ends[k - 1][1].distanceToPoint(ends[k][0]) for k in range(len(ends)))
    is_plain = not spare and not gaps_only and len(ends) == len(parts)
    if is_plain and all(gap < CONFUSION for gap in joints):
        return [Chain([oriented for part in parts for oriented in part.edges], True)]
    points = np.array([(point.x, point.y, point.z) for pair in ends for point in pair])
    if not np.abs(points).max() < LARGEST_COORDINATE:
        raise HermiteError("An edge is endless, or has coordinates that are not finite.")
    own, other, gaps = meetings(points, distance)
    if gaps_only:
        own, other, gaps = (each[gaps > CONFUSION] for each in (own, other, gaps))
    last = np.arange(len(ends)) >= len(ends) - spare
    if loops_first:
        last |= _dead_ends(own, other, len(ends))
    partners = _partners(own, other, gaps, last)
    unused = [True] * len(open_rows)

    # End 2·n starts chain n, and end 2·n + 1 stops it; `end ^ 1` is the other one.
    def walk(end: int) -> list[int]:
        entered = []
        while (end := partners[end]) >= 0 and unused[end // 2]:
            unused[end // 2] = False
            entered.append(end)
            end ^= 1
        return entered

    found = {row: part for row, part in enumerate(parts) if part.closed}
    for number, row in enumerate(open_rows):
        if unused[number]:
            unused[number] = False
            ahead = walk(2 * number + 1)
            entries = [end ^ 1 for end in reversed(walk(2 * number))] + [2 * number, *ahead]
            oriented_edges = []
            for end in entries:
                part = parts[open_rows[end // 2]]
                oriented_edges += (part.reversed() if end % 2 else part).edges
            found[row] = Chain(oriented_edges, partners[entries[0]] == entries[-1] ^ 1)
    return [found[row] for row in sorted(found)]


def meetings(points: Array, distance: float) -> tuple[Array, Array, Array]:
    """Finds the pairs of points within `distance`: lower indices, higher indices and gaps."""
    if len(points) <= FEW_POINTS:
        gaps = norm(points[:, None] - points)
        own, other = np.nonzero(gaps < distance)
        return own[own < other], other[own < other], gaps[own, other][own < other]
    tree = scipy_module("spatial").cKDTree(points)
    gaps, others = tree.query(points, k=MAX_MEETING, distance_upper_bound=distance)
    own, column = np.nonzero((others > np.arange(len(points))[:, None]) & np.isfinite(gaps))
    return own, others[own, column], gaps[own, column]


def _dead_ends(own: Array, other: Array, count: int) -> Array:
    """Which chains lie on no loop, nor between loops. `own` and `other` are ends that meet."""
    met: list[list[int]] = [[] for _ in range(2 * count)]
    for a, b in zip(own.tolist(), other.tolist(), strict=True):
        met[a].append(b)
        met[b].append(a)
    dead, ways = np.zeros(count, bool), [len(each) for each in met]
    loose = [end for end, number in enumerate(ways) if not number]
    while loose:
        if not dead[(end := loose.pop()) // 2]:
            dead[end // 2] = True
            for neighbour in met[end ^ 1]:
                ways[neighbour] -= 1
                loose += [] if ways[neighbour] else [neighbour]
    return dead


def _partners(own: Array, other: Array, gaps: Array, last: Array) -> list[int]:
    """For each end the one that it meets, or -1.

    Nearer ends pair first, then adjacent chains; but the chains marked in `last` wait for the rest.
    """
    waits = last[own // 2] | last[other // 2]
    order = np.lexsort((np.abs(other // 2 - own // 2 - 1), gaps // CONFUSION, waits))
    partners = [-1] * (2 * len(last))
    for a, b in zip(own[order].tolist(), other[order].tolist(), strict=True):
        if partners[a] < 0 and partners[b] < 0:
            partners[a], partners[b] = b, a
    return partners


def wire_of(edges: Sequence[Part.Edge], gap: float = 0.0) -> Part.Wire:
    """Joins edges that are in order, and up to `gap` apart. A closed wire may begin at any."""
    wires = Part.Compound(edges).connectEdgesToWires(False, CONFUSION + 2 * gap).Wires
    if len(wires) == 1:
        return wires[0]
    # An outline that touches itself may have been closed early.
    return _add_edges(edges, len(edges))


def join_in_order(edges: Sequence[Part.Edge]) -> Part.Wire:
    """Joins edges that meet exactly into a wire that begins with the first."""
    if len(edges) <= FEW_EDGES:
        return _add_edges(edges, len(edges))
    return _add_edges([wire_of(edges[:-1]), edges[-1]], len(edges))


def _add_edges(parts: Sequence[Part.Shape], count: int) -> Part.Wire:
    with suppress(Part.OCCError):
        wire = Part.Wire(parts)
        # OpenCASCADE leaves out, without a word, an edge that it cannot connect.
        if wire.countElement("Edge") == count:
            return wire
    raise HermiteError(
        "OpenCASCADE could not join the result into one wire. Close the gaps in the source, or "
        "move it nearer to the origin."
    )
