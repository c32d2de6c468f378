"""Follows picked edges along their tangent chains, and puts each chain in order."""

from collections.abc import Mapping
from typing import NamedTuple

from ...brep.geometry import SMOOTH, SolidGeometry
from ...brep.topology import EdgeEnd

# A pick runs on over kinks up to this, about 1°; a blend could hardly end on such a face.
CHAINED = 0.02
# Between the same faces edges must be tangent; their curves may miss that by this, in radians.
LOOSE_HEADING = 0.3


class EdgeChain(NamedTuple):
    """Edges in order, each as the end at which the chain enters it."""

    entries: list[EdgeEnd]
    is_closed: bool


def exit_of(entry: EdgeEnd) -> EdgeEnd:
    """Gives the other end of an edge."""
    return EdgeEnd(entry.edge, 1 - entry.end)


def kink(geometry: SolidGeometry, first: EdgeEnd, second: EdgeEnd) -> float:
    """Gives the largest angle between the faces of two edges that run on through a vertex."""
    edges = geometry.topology.edges
    u = [edges[edge].ParameterRange[end] for edge, end in (first, second)]
    here, there = geometry.normals(first.edge, u[0]), geometry.normals(second.edge, u[1])
    pairs = zip(here, there[:: -1 if first.end == second.end else 1], strict=True)
    return float(max(a.getAngle(b) for a, b in pairs))


def is_mitred(geometry: SolidGeometry, first: EdgeEnd, second: EdgeEnd) -> bool:
    """Tells whether a ball cannot roll from one edge of a chain on to the next.

    The faces have a kink there, or an edge between them grows sharp, as at the rim of a loft from
    a circle to a square.
    """
    return kink(geometry, first, second) > SMOOTH or any(
        each != second and not geometry.is_passable(each.edge) and fades(geometry, each)
        for each in geometry.topology.others_at(first)
    )


def fades(geometry: SolidGeometry, end: EdgeEnd) -> bool:
    """Tells whether an edge's faces become tangent at one of its ends."""
    u = geometry.topology.edges[end.edge].ParameterRange[end.end]
    left, right = geometry.normals(end.edge, u)
    return bool(left.getAngle(right) < min(CHAINED, abs(geometry.turn(end.edge)) / 10))


def _continues(geometry: SolidGeometry, first: EdgeEnd, second: EdgeEnd) -> bool:
    topology = geometry.topology
    if geometry.turn(first.edge) * geometry.turn(second.edge) <= 0:
        return False
    if kink(geometry, first, second) > CHAINED:
        return False
    if first.edge == second.edge and geometry.curve(first.edge).is_analytic:
        return True
    return bool(topology.heading(first) @ topology.heading(second) < LOOSE_HEADING**2 / 2 - 1)


def find_chains(
    geometry: SolidGeometry, picked: Mapping[int, bool]
) -> tuple[list[EdgeChain], dict[int, int], list[str]]:
    """Gives the chains, the pick that led to each of their edges, and notes on surprises.

    A chain runs the way of its first edge in `picked`, or against it if that maps to True.
    """
    topology, origins, notes = geometry.topology, {edge: edge for edge in picked}, []
    following: dict[EdgeEnd, EdgeEnd] = {}
    waiting = list(picked)
    while waiting:
        edge = waiting.pop()
        for end in EdgeEnd(edge, 0), EdgeEnd(edge, 1):
            sharp = [each for each in topology.others_at(end) if geometry.turn(each.edge)]
            onward = [each for each in sharp if _continues(geometry, end, each)][:1]
            following.update((end, each) for each in onward)
            free = [each for each in sharp if each.edge not in origins]
            kinds = {geometry.turn(each.edge) > 0 for each in (end, *sharp) if each not in free}
            if len(sharp) == 2 and len(free) == 1 and len(kinds) == 2 and not fades(geometry, end):
                # One of the two blends rolls over the other, and on to the third edge.
                onward = free
                notes.append(
                    f"{topology.name(free[0].edge)} is blended too, as a convex and a concave "
                    "blend meet at its end."
                )
            for each in (each.edge for each in onward if each.edge not in origins):
                origins[each] = origins[edge]
                waiting.append(each)

    def is_joint(end: EdgeEnd, other: EdgeEnd) -> bool:
        blended = sum(each.edge in origins for each in topology.others_at(end))
        return blended == 1 and following.get(other) == end and not fades(geometry, end)

    joints = {end: other for end, other in following.items() if is_joint(end, other)}
    chains, seen = [], set[int]()
    for edge in origins:
        if edge not in seen:
            chains.append(_order(EdgeEnd(edge, int(picked.get(edge, False))), joints))
            seen.update(entry.edge for entry in chains[-1].entries)
    return chains, origins, notes


def _order(first: EdgeEnd, joints: Mapping[EdgeEnd, EdgeEnd]) -> EdgeChain:
    """The chain through an edge. Joints pair ends off, so each walk stops or comes back."""
    entries = [first]
    while (entry := joints.get(exit_of(entries[-1]))) not in (None, first):
        entries.append(entry)
    while entry is None and entries[0] in joints:
        entries.insert(0, exit_of(joints[entries[0]]))
    return EdgeChain(entries, entry is not None)
