"""The corner of two lines that do not meet yet, and the wires that Corner Blend makes."""

from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ...kernel.errors import HermiteError
from ...kernel.tolerances import GAP, SHORTEST_EDGE
from ...kernel.vectors import CONFUSION, Array, cross, norm, unit
from ...occ.edges import trim_edge
from ...occ.mending import SHARP
from ...occ.shapes import array, to_edge, vector
from ...occ.straights import is_straight, line_between
from ...occ.wires import Chain, OrientedEdge, wire_of
from .rounding import RoundedCorner
from .sides import Side


def _crossing(first: Part.Edge, second: Part.Edge, labels: Sequence[str]) -> Array:
    """Where the lines of two straight edges meet."""
    (a, b), (c, d) = (
        [array(edge.valueAt(u)) for u in edge.ParameterRange] for edge in (first, second)
    )
    along, other = unit(b - a), unit(d - c)
    normal = cross(along, other)
    if norm(normal) < SHARP:
        raise HermiteError(
            f"{labels[0]} and {labels[1]} are parallel, so they have no corner. "
            "Join them with Parallel Blend."
        )
    miss = abs((c - a) @ unit(normal))
    if miss > GAP:
        raise HermiteError(
            f"The lines of {labels[0]} and {labels[1]} pass each other {miss:.6g} mm apart, so "
            "they have no corner. Join them with Curvature Blend."
        )
    return np.asarray(a + along * (cross(c - a, other) @ normal) / (normal @ normal))


def extend_to_corner(
    first: Part.Edge,
    second: Part.Edge,
    labels: Sequence[str],
    flips: Sequence[bool] = (False, False),
) -> Chain:
    """Extends or trims two straight edges to meet. The longer part stays unless flipped."""
    point, far_ends = vector(_crossing(first, second, labels)), []
    for edge, label, flip in zip((first, second), labels, flips, strict=True):
        near, far = _tips_from(edge, point)
        if flip and not _is_on_shorter_part(edge, point, near):
            raise HermiteError(f"{label} does not cross the other line, so it cannot be flipped.")
        far_ends.append(near if flip else far)
    lines = Part.makeLine(far_ends[0], point), Part.makeLine(point, far_ends[1])
    return Chain([OrientedEdge(line, True, origin) for origin, line in enumerate(lines)], False)


def clicked_flips(
    edges: Sequence[Part.Edge], labels: Sequence[str], clicks: Sequence[App.Vector | None]
) -> tuple[bool, ...]:
    """The flips with which the clicked parts of two straight edges stay."""
    corner = vector(_crossing(edges[0], edges[1], labels))
    return tuple(
        click is not None and _is_on_shorter_part(edge, corner, click)
        for edge, click in zip(edges, clicks, strict=True)
    )


def _tips_from(edge: Part.Edge, corner: App.Vector) -> list[App.Vector]:
    """The edge's ends, the nearer first."""
    tips = [edge.valueAt(u) for u in edge.ParameterRange]
    return sorted(tips, key=lambda tip: round((tip - corner).Length / CONFUSION))


def _is_on_shorter_part(edge: Part.Edge, corner: App.Vector, point: App.Vector) -> bool:
    """Whether the corner cuts a straight edge in two, with the point on the shorter part."""
    near, far = _tips_from(edge, corner)
    along = (far - corner).normalize()
    return all((each - corner).dot(along) < -GAP for each in (near, point))


class RoundedWire(NamedTuple):
    """A wire, and its edges in order with their sources: a side, or the two sides of a corner."""

    wire: Part.Wire
    edges: list[tuple[Part.Edge, tuple[OrientedEdge, ...]]]


def build_wires(chains: Sequence[Chain], corners: Sequence[RoundedCorner]) -> list[RoundedWire]:
    """Makes one wire for each chain. A side that its blends use up is left out."""
    blends = {(each.chain, each.joint): each for each in corners}
    wires = []
    for number, chain in enumerate(chains):
        oriented_edges = chain.edges
        edges: list[tuple[Part.Edge, tuple[OrientedEdge, ...]]] = []
        for index, oriented in enumerate(oriented_edges):
            behind, ahead = (
                blends.get((number, at % len(oriented_edges))) for at in (index, index + 1)
            )
            if behind is not None:
                edges.append((to_edge(behind.curve), (oriented_edges[index - 1], oriented)))
            edges += [(edge, (oriented,)) for edge in _remainder(oriented, behind, ahead)]
        gap = max(((a.stop - b.start).Length for a, b in chain.joints()), default=0.0)
        wires.append(RoundedWire(wire_of([edge for edge, _ in edges], gap), edges))
    return wires


def _remainder(
    oriented: OrientedEdge, behind: RoundedCorner | None, ahead: RoundedCorner | None
) -> list[Part.Edge]:
    if is_straight(oriented.edge):
        start = oriented.start if behind is None else vector(behind.curve.poles[-1])
        stop = oriented.stop if ahead is None else vector(ahead.curve.poles[0])
        return line_between(start, stop, oriented.stop - oriented.start)
    side = Side(oriented)
    first, last = behind.setbacks[1] if behind else 0.0, ahead.setbacks[0] if ahead else 0.0
    if side.length - first - last < SHORTEST_EDGE / 2:
        return []
    edge = trim_edge(
        oriented.edge, *sorted((side.parameter(first, False), side.parameter(last, True)))
    )
    return [edge if oriented.forward else edge.reversed()]
