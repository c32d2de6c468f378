"""How blends end at a vertex: running on, cut by a face, mitred, or rolling over each other."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import Part

from ....brep.analytic import parameter_on, straighten
from ....brep.misfit import Misfit
from ....brep.topology import EdgeEnd
from ....kernel.curve import Curve
from ....kernel.edge_blend.sweep import NoCrossing, Sweep, meet_sweep, mitre_depths
from ....kernel.errors import HermiteError
from ....kernel.vectors import Array, angle_between, norm
from ....occ.shapes import array, to_bspline
from .apexes import end_at_apex
from .layout import SweptLayout
from .paths import ROOT_ACCURACY, SweptEnd, add_cut, add_path
from .sharp_edges import CONSTANT, NEGLIGIBLE, SharpEdge, continues, evaluate

# Mitres that leave less than this fraction of a cross-section cover it.
SECTION_ROUND_OFF = 1e-12


def end_blends(layout: SweptLayout, sharp_edges: Mapping[int, SharpEdge]) -> None:
    """Adds what ends each blend, and moves the ends of the edges that stay sharp."""
    topology = layout.topology
    blends = {blend.edge: blend for blend in layout.blends}
    vertices = {topology.vertex_of[EdgeEnd(edge, end)] for edge in blends for end in (0, 1)}
    for vertex in sorted(vertices):
        ends = topology.ends_at[vertex]
        blend_ends = [SweptEnd(blends[edge], end) for edge, end in ends if edge in blends]
        try:
            convex = [sharp_edges[each.blend.edge].convex for each in blend_ends]
            _end_at_vertex(layout, ends, blend_ends, convex)
        except (NoCrossing, Part.OCCError):
            raise Misfit(blend_ends[0].blend.edge, "misses the face or blend at its end") from None
    _pass_splits(layout)
    _bridge_gaps(layout)


def _pass_splits(layout: SweptLayout) -> None:
    """Moves a cut on to a later piece of a split sharp edge, where the blend covers the first."""
    topology = layout.topology
    for start, (point, _) in list(layout.moved.items()):
        blend_ends = [start]
        for _ in topology.sides:
            onward = topology.others_at(EdgeEnd(blend_ends[-1].edge, 1 - blend_ends[-1].end))
            if len(onward) != 1:
                break
            blend_ends += onward
            distance = topology.edges[onward[0].edge].distToShape(Part.Vertex(*point))[0]
            if distance <= layout.tolerance:
                layout.moved[onward[0]] = layout.moved.pop(start)
                layout.passed.update(each.edge for each in blend_ends[:-1])
                break


def _bridge_gaps(layout: SweptLayout) -> None:
    """Allows for imported edges that lie beside their faces, within their vertices' tolerance."""
    topology, largest_gap = layout.topology, layout.largest_gap
    for end, (point, _) in layout.moved.items():
        edge = straighten(topology.edges[end.edge])
        u = parameter_on(edge.Curve, point, edge.ParameterRange[end.end])
        gap = float(norm(array(edge.Curve.value(u)) - point))
        if gap <= min(2 * topology.vertices[topology.vertex_of[end]].Tolerance, largest_gap):
            layout.bridge(gap)


def _end_at_vertex(
    layout: SweptLayout, ends: Sequence[EdgeEnd], blend_ends: Sequence[SweptEnd], convex: list[bool]
) -> None:
    topology = layout.topology
    blended = [EdgeEnd(each.blend.edge, each.end) for each in blend_ends]
    if len(blend_ends) == 2 and continues(topology, blended[0], blended[1], NEGLIGIBLE):
        _join(layout, *blend_ends)
    elif len(ends) != 3 and not len(ends) == len(blend_ends) == 2:
        end_at_apex(layout, ends, blend_ends)
        return
    elif len(set(convex)) == 2:
        odd = convex.index(convex.count(True) == 1)
        _roll(layout, [blend_ends[odd], *blend_ends[:odd], *blend_ends[odd + 1 :]])
    else:
        _mitre(layout, blend_ends, {face for each in ends for face in topology.sides[each.edge]})
    for sharp in (each for each in ends if each not in blended):
        _move(layout, sharp, blend_ends)


def _move(layout: SweptLayout, sharp: EdgeEnd, blend_ends: Sequence[SweptEnd]) -> None:
    """Ends an edge that stays sharp on a contact of the deepest blend beside it."""
    faces = layout.topology.sides[sharp.edge]
    beside = [
        (each, side) for each in blend_ends for side in (0, 1) if each.blend.sides[side] in faces
    ]
    if not beside:
        raise Misfit(blend_ends[0].blend.edge, f"cannot cross {layout.topology.name(sharp.edge)}")
    (blend, end), side = max(beside, key=lambda each: each[0].blend.sweep.height)
    layout.moved[sharp] = blend.corner(side, end), blend.edge


def _join(layout: SweptLayout, first: SweptEnd, second: SweptEnd) -> None:
    """Joins two blends at the cross-section that they share."""
    here, there = first.section(), second.section()
    layout.bridge(float(norm(here - (there[::-1] if first.end == second.end else there)).max()))
    if first.blend is not second.blend:
        layout.add_end(first.blend, first.end, Curve.bezier(here), second.blend.face)


def _roll(layout: SweptLayout, blend_ends: Sequence[SweptEnd]) -> None:
    """The first blend is convex and the others concave, or the reverse.

    Its blend rounds the outline of the face opposite, and a new blend follows that outline.
    """
    odd, first, second = blend_ends
    section = odd.section()
    normal = layout.topology.heading(EdgeEnd(odd.blend.edge, odd.end))
    headings = [
        layout.topology.heading(EdgeEnd(each.blend.edge, each.end)) for each in blend_ends[1:]
    ]
    square = np.abs(angle_between(np.array(headings), normal) - np.pi / 2).max() <= CONSTANT
    if not square or not all(isinstance(each.blend.curve, Part.Line) for each in blend_ends):
        names = [layout.topology.name(each.blend.edge) for each in blend_ends]
        raise HermiteError(
            f"{names[0]} bends the other way from {names[1]} and {names[2]}. Convex and concave "
            "blends can meet only where the edges are straight, and the odd one is square to "
            f"the other two. Leave out {names[0]}, or both of the others."
        )
    if odd.blend.sides[0] not in first.blend.sides:
        section = section[::-1]
    for blend_end, crossed in (odd, first), (first, odd), (second, odd):
        blend_end.blend.limits[:, blend_end.end] += blend_end.inward * crossed.blend.sweep.setback

    step = 1 if first.end else -1
    poles = first.section()[::step]
    curve = to_bspline(Curve.bezier(section))
    sweep = Sweep.through(partial(evaluate, curve), normal, 0.0, poles[::3] - poles[1])
    sides = [
        odd.blend.face if each in odd.blend.sides else each for each in first.blend.sides[::step]
    ]
    blend = layout.add_blend(first.blend.edge, sides, curve, (0.0, 1.0), sweep)
    _join(layout, first, SweptEnd(blend, 0))
    _join(layout, second, SweptEnd(blend, 1))


def _mitre(layout: SweptLayout, blend_ends: Sequence[SweptEnd], faces: set[int]) -> None:
    """Mitres each pair of blends, and ends what is left of the deepest on the face opposite."""
    heights = np.array(
        [each.blend.sweep.height for each in blend_ends] + [0] * (3 - len(blend_ends))
    )
    depths = mitre_depths(heights)
    # The part of each blend's width, from its left and from its right, that mitres cover.
    covered = np.zeros((len(blend_ends), 2))
    for a, b in [(0, 1), (0, 2), (1, 2)][: len(blend_ends) * (len(blend_ends) - 1) // 2]:
        pair = blend_ends[a], blend_ends[b]
        # On a closed edge with a corner they share the side too, which has a corner there.
        both = sorted(set(pair[0].blend.sides) & set(pair[1].blend.sides))
        shared = max(both, key=lambda n: isinstance(layout.topology.faces[n].Surface, Part.Plane))
        sides = [each.blend.sides.index(shared) for each in pair]
        fractions = depths[3 - a - b] / np.cbrt(heights[[a, b]])
        covered[[a, b], sides] = fractions
        if fractions[0] > 0:
            _add_mitre(layout, pair, sides, fractions)
    for blend_end, (left, right) in zip(blend_ends, covered, strict=True):
        if left + right < 1 - SECTION_ROUND_OFF:
            add_cut(layout, blend_end, left, 1 - right, min(faces - set(blend_end.blend.sides)))


def _add_mitre(
    layout: SweptLayout, pair: tuple[SweptEnd, SweptEnd], sides: Sequence[int], fractions: Array
) -> None:
    first, second = pair

    def places(x: Array) -> list[tuple[Array, Array]]:
        # The curve crosses the first blend from left to right.
        x = 1 - x if sides[0] else x
        t = np.abs(sides[0] - fractions[0] * x), np.abs(sides[1] - fractions[1] * x)
        sweeps = first.blend.sweep, second.blend.sweep
        u = meet_sweep(sweeps, (first.u, second.u), t, ROOT_ACCURACY)
        return list(zip(u, t, strict=True))

    add_path(layout, pair, places, second.blend.face)
