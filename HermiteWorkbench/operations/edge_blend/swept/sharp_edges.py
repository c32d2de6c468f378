"""Recognises the edges that can be blended, and follows them along their tangent chains."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
import Part

from ....brep.topology import EdgeEnd
from ....kernel.edge_blend.sweep import Sweep
from ....kernel.errors import HermiteError
from ....kernel.plane import best_plane, normal_across
from ....kernel.vectors import Array, across, angle_between, cross, norm, unit
from ....occ.edges import spread_points
from ....occ.shapes import array, vector
from .topology import SweptTopology, even_parameters

KINDS = (
    "A setback or a minimum radius takes straight edges between planes, circular edges between "
    "planes, cylinders and cones, and the rim of an extruded outline. Size it by its radius."
)
# Directions nearer than this, in radians, are tangent to the eye: 0.1°.
TANGENT = 1.75e-3
# A chain runs on over kinks up to this, about 1°; a blend could hardly end on such a face.
CHAINED = 0.02
# A kink or a step below this fraction of the setback is left to the tolerance. Less would give
# mitres between nearly equal surfaces, and edges too short to use.
NEGLIGIBLE = 3e-5
# How far a cross-section may turn along an edge, in radians. Imported faces are about this true.
CONSTANT = 1e-5
# The least and the most that an edge's own tolerance counts for, in millimetres.
GAP_TOLERANCES = (5e-7, 1e-4)
SAMPLES = 7
# An edge stands still where its speed falls to this fraction of the largest.
STALLED = 1e-6


@dataclass(frozen=True, eq=False)
class SharpEdge:
    """A sharp edge with a constant cross-section, between faces that are straight across it.

    `sweep` is its blend for a setback of 1. `span` is its range on `curve`. `origin` is the
    picked edge whose chain it belongs to.
    """

    edge: int
    origin: int
    curve: Part.Line | Part.Circle | Part.BSplineCurve
    span: tuple[float, float]
    sweep: Sweep
    convex: bool


def evaluate(curve: Part.BSplineCurve, u: Array) -> Array:
    """Evaluates one of OpenCASCADE's curves as a `Spine`. They all continue beyond their ends."""
    return np.array([[tuple(each) for each in curve.getD2(at)] for at in u.tolist()]).swapaxes(0, 1)


def is_sharp(topology: SweptTopology, edge: int) -> bool:
    """Tells whether the faces at an edge meet at an angle."""
    if edge not in topology.sides:
        return False
    places = even_parameters(topology.edges[edge], 5)[1:-1]
    return any(_turn(topology.legs(edge, u)) > TANGENT for u in places)


def closes_in_corner(topology: SweptTopology, edge: int) -> bool:
    """Tells whether an edge closes on itself with a corner."""
    if edge not in topology.sides or not topology.edges[edge].isClosed():
        return False
    return not continues(topology, EdgeEnd(edge, 0), EdgeEnd(edge, 1), NEGLIGIBLE)


def _turn(legs: Array) -> float:
    return float(angle_between(-legs[0], legs[1]))


def subject(topology: SweptTopology, edge: int, origin: int) -> str:
    """Gives the edge's name, and that of the pick which led to it."""
    name = topology.name(edge)
    return name if origin == edge else f"{name}, which continues {topology.name(origin)},"


def read_sharp_edge(topology: SweptTopology, number: int, origin: int) -> SharpEdge:
    """Reads an edge's cross-section, and refuses an edge that cannot be swept."""

    def refusal(cause: str) -> HermiteError:
        return HermiteError(f"{subject(topology, number, origin)} {cause}. {KINDS}")

    if not is_sharp(topology, number):
        raise refusal("is not a sharp edge: the surface is smooth across it")
    edge = topology.edges[number]
    gap = float(np.clip(edge.Tolerance, *GAP_TOLERANCES))
    places = even_parameters(edge, SAMPLES)
    points = spread_points([edge], SAMPLES)
    legs = np.array([topology.legs(number, u) for u in places])
    if _turn(legs[0]) > np.pi - TANGENT:
        raise refusal("is a knife edge: its faces lie on each other")

    curve, span = edge.Curve, edge.ParameterRange
    chord = points[-1] - points[0]
    dense = spread_points([edge], 4 * SAMPLES)
    if norm(across(dense - points[0], unit(chord))).max() <= gap:
        curve = Part.Line(vector(points[0]), vector(points[-1]))
        span, normal = (0.0, float(norm(chord))), normal_across(unit(chord))
        places = (points - points[0]) @ unit(chord)
    else:
        plane = best_plane(dense)
        normal = array(curve.Axis) if isinstance(curve, Part.Circle) else plane.normal
        if plane.deviation(dense) > gap:
            raise refusal("does not lie in a plane")
    spine = partial(evaluate, curve)
    speeds = norm(spine(places)[1])
    if speeds.min() <= STALLED * speeds.max():
        raise refusal("has a point of zero radius, where two of its poles coincide")

    sweeps = [Sweep.through(spine, normal, *each) for each in zip(places, legs, strict=True)]
    sweep = sweeps[SAMPLES // 2]
    if max(np.abs(each.legs - sweep.legs).max() for each in sweeps) > CONSTANT:
        raise refusal("lies between faces whose angle changes along it")
    for side, face in enumerate(topology.sides[number]):
        if not _holds_lines(topology.faces[face], points[1::2], legs[1::2, side], gap):
            raise refusal("lies on a face that curves away from it")
    convex = cross(legs[0, 1], legs[0, 0]) @ spine(places[:1])[1, 0] > 0
    return SharpEdge(number, origin, curve, span, sweep, bool(convex))


def _holds_lines(face: Part.Face, points: Array, directions: Array, gap: float) -> bool:
    """Whether the face's surface runs straight in these directions, for a part of its width."""
    surface = face.Surface
    if isinstance(surface, Part.Plane):
        return True
    extent = abs(face.Area) / face.Length / 2
    probes = [vector(each) for each in points + extent * directions]
    return all((surface.value(*surface.parameter(p)) - p).Length <= 2 * gap for p in probes)


def continues(topology: SweptTopology, first: EdgeEnd, second: EdgeEnd, within: float) -> bool:
    """Tells whether two edges run on through a vertex with the same cross-section."""
    if angle_between(topology.heading(first), -topology.heading(second)) > within:
        return False
    here, there = (
        topology.legs(each.edge, topology.edges[each.edge].ParameterRange[each.end])
        for each in (first, second)
    )
    return bool(norm(here - (there[::-1] if first.end == second.end else there)).max() <= within)


def follow_chains(
    topology: SweptTopology, picked: Iterable[int]
) -> tuple[dict[int, SharpEdge], list[str]]:
    """Gives the picked edges with all that continue them, and notes on surprises."""
    sharp_edges = {edge: read_sharp_edge(topology, edge, edge) for edge in picked}
    notes = []
    waiting = list(sharp_edges)
    while waiting:
        edge = waiting.pop()
        for blend_end in EdgeEnd(edge, 0), EdgeEnd(edge, 1):
            others = topology.others_at(blend_end)
            free = [each for each in others if each.edge not in sharp_edges]
            added = [each.edge for each in free if continues(topology, blend_end, each, CHAINED)]
            kinds = {
                sharp_edges[each.edge].convex for each in (blend_end, *others) if each not in free
            }
            if len(others) == 2 and len(free) == 1 and len(kinds) == 2:
                # One of the two blends rolls over the other, and on to the third edge.
                added = [free[0].edge]
                notes.append(
                    f"{topology.name(added[0])} is blended too, as a convex and a concave blend "
                    "meet at its end."
                )
            for each in dict.fromkeys(added):
                sharp_edges[each] = read_sharp_edge(topology, each, sharp_edges[edge].origin)
                waiting.append(each)
    return dict(sorted(sharp_edges.items())), notes
