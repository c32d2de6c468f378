"""Gives a spline's points the tangents and curvatures of the edges that end there."""

from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ...kernel.dependencies import scipy_module
from ...kernel.errors import HermiteError
from ...kernel.plane import PARALLEL
from ...kernel.spline.stations import REPEAT, Stations, check_points, is_known
from ...kernel.tolerances import GAP
from ...kernel.vectors import Array, norm, unit
from ...occ.shapes import array, vector
from ...occ.wires import OrientedEdge
from ..anchors import Anchor, edges_at
from ..references import Reference, element_of
from .points import PointSet, cloud_of


class EndCondition(NamedTuple):
    """What the first or the last point takes from its edge."""

    order: int
    flip: bool


def edge_ends(
    edges: Sequence[Reference],
    points: Array,
    seen_from: App.DocumentObject | None = None,
    must_meet: bool = True,
) -> dict[int, list[Anchor]]:
    """The ends of these edges that lie at points, by the point's index."""
    found: dict[int, list[Anchor]] = {}
    if not edges:
        return found
    check_points(points)
    tree = scipy_module("spatial").cKDTree(points)
    for source in edges:
        edge = element_of(source, ("Edge",), seen_from)
        gap, is_used = max(GAP, 2 * edge.getTolerance(1)), False
        for forward, u in enumerate(edge.ParameterRange):
            anchor = Anchor(
                array(edge.valueAt(u)), source.label, OrientedEdge(edge, bool(forward)), u
            )
            for index in tree.query_ball_point(anchor.point, gap):
                found.setdefault(index, []).append(anchor)
                is_used = True
        if must_meet and not is_used:
            raise HermiteError(
                f"{source.label} does not end at any of the points, so it cannot give one its "
                "tangent. Add the vertex at its end to the points."
            )
    return found


def follow_edges(
    stations: Stations,
    found: PointSet,
    edges: Sequence[Reference],
    conditions: Sequence[EndCondition],
    inner_order: int,
    closed: bool,
    seen_from: App.DocumentObject | None = None,
) -> None:
    """Gives the stations the tangents and curvatures of their edges.

    The first and last point may use their own shape's edges too.
    """
    candidates = edge_ends(edges, stations.points, seen_from)
    last = len(stations.points) - 1
    at_ends = dict(zip((0, last), conditions, strict=True))
    # An open spline carries on where an edge stops. Elsewhere it runs along the edge, as it does
    # with an edge of the very wire whose vertices it follows.
    carrying_on = set() if closed else set(at_ends)
    for index, condition in at_ends.items():
        if condition.order and index not in candidates:
            candidates[index] = own_edges(found, index, condition.order, seen_from)
            if (source := found.source(index)) and source.kind != "Vertex":
                carrying_on.discard(index)

    headings = _headings(stations.points, closed)
    for index, anchors in candidates.items():
        order, flip = at_ends.get(index, (inner_order, False))
        if not order:
            continue
        carries_on = index in carrying_on
        if not carries_on:
            anchors = [*anchors, *(anchor.flipped() for anchor in anchors)]
        sense = -1 if carries_on and index == last else 1
        anchor = max(anchors, key=lambda each: _aim(each, sense * headings[index]))
        if is_known(stations.directions[[index]])[0]:
            raise HermiteError(
                f"There are two tangents at {stations.name(index)}: a given one and that of "
                f"{anchor.label}. Remove one of them."
            )
        end = anchor.outward(order)
        stations.directions[index] = (-sense if flip else sense) * end.tangent
        if order == 2:
            stations.curvatures[index] = end.curvature


def _aim(anchor: Anchor, heading: Array) -> int:
    """Scores how nearly the anchor's tangent follows `heading`.

    It is rounded, so that a tie goes to the first edge wherever the model lies.
    """
    return round(float(anchor.outward().tangent @ heading) / PARALLEL)


def _headings(points: Array, closed: bool) -> Array:
    """Roughly which way the spline travels at each point. Repeats count as one point."""
    is_new = np.r_[True, norm(np.diff(points, axis=0)) > REPEAT]
    distinct = points[is_new]
    arriving = unit(distinct - np.roll(distinct, 1, axis=0))
    arriving[0] *= closed
    return unit(arriving + np.roll(arriving, -1, axis=0))[np.cumsum(is_new) - 1]


def own_edges(
    found: PointSet, index: int, order: int, seen_from: App.DocumentObject | None = None
) -> list[Anchor]:
    """The ends at a point of the edges of its source's shape; there must be one."""
    source, anchors = found.source(index), []
    if source is not None and cloud_of(source) is None:
        vertex = Part.Vertex(vector(found.points[index]))
        if source.kind == "Vertex":
            vertex = element_of(source, ("Vertex",), seen_from)
        meeting = edges_at(vertex, source, seen_from)
        anchors = [anchor for each in meeting.values() for anchor in each]
    if not anchors:
        raise HermiteError(
            f"No edge ends at {found.name(index)}, so there is none to continue with G{order}. "
            "Use G0 there, or pick a tangent edge."
        )
    return anchors
