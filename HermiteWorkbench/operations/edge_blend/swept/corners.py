"""How blends end at a vertex: running on, cut by a face, mitred, or rolling over each other."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import Part

from ....brep.misfit import Misfit
from ....brep.topology import EdgeEnd
from ....kernel.curve import Curve
from ....kernel.edge_blend.sweep import NoCrossing, Sweep, meet_sweep, mitre_depths
from ....kernel.errors import HermiteError
from ....kernel.vectors import Array, angle_between, norm
from ....occ.shapes import array, to_bspline
from .apexes import end_at_apex
from .creases import CONSTANT, NEGLIGIBLE, Crease, continues, evaluate
from .layout import Layout
from .network import parameter_on
from .paths import ROOT_ACCURACY, Tip, add_cut, add_path
from .topology import straightened


def end_bands(layout: Layout, creases: Mapping[int, Crease]) -> None:
    """Adds what ends each band, and moves the ends of the edges that stay sharp."""
    topology = layout.topology
    bands = {band.edge: band for band in layout.bands}
    vertices = {topology.vertex_of[EdgeEnd(edge, end)] for edge in bands for end in (0, 1)}
    for vertex in sorted(vertices):
        ends = topology.ends_at[vertex]
        tips = [Tip(bands[edge], end) for edge, end in ends if edge in bands]
        try:
            _end_at_vertex(layout, ends, tips, [creases[tip.band.edge].convex for tip in tips])
        except (NoCrossing, Part.OCCError):
            raise Misfit(tips[0].band.edge, "misses the face or blend at its end") from None
    _pass_splits(layout)
    _bridge_gaps(layout)


def _pass_splits(layout: Layout) -> None:
    """A sharp edge may come in pieces, as at a seam. A blend can take whole ones away."""
    topology = layout.topology
    for start, (point, _) in list(layout.moved.items()):
        tips = [start]
        for _ in topology.sides:
            onward = topology.others_at(EdgeEnd(tips[-1].edge, 1 - tips[-1].end))
            if len(onward) != 1:
                break
            tips += onward
            distance = topology.edges[onward[0].edge].distToShape(Part.Vertex(*point))[0]
            if distance <= layout.tolerance:
                layout.moved[onward[0]] = layout.moved.pop(start)
                layout.passed.update(tip.edge for tip in tips[:-1])
                break


def _bridge_gaps(layout: Layout) -> None:
    """An imported edge may lie beside its faces, as far as its vertex's tolerance says."""
    topology, leeway = layout.topology, layout.leeway
    for end, (point, _) in layout.moved.items():
        edge = straightened(topology.edges[end.edge])
        u = parameter_on(edge.Curve, point, edge.ParameterRange[end.end])
        gap = float(norm(array(edge.Curve.value(u)) - point))
        if gap <= min(2 * topology.vertices[topology.vertex_of[end]].Tolerance, leeway):
            layout.bridge(gap)


def _end_at_vertex(
    layout: Layout, ends: Sequence[EdgeEnd], tips: Sequence[Tip], convex: list[bool]
) -> None:
    topology = layout.topology
    blended = [EdgeEnd(tip.band.edge, tip.end) for tip in tips]
    if len(tips) == 2 and continues(topology, blended[0], blended[1], NEGLIGIBLE):
        _join(layout, *tips)
    elif len(ends) != 3 and not len(ends) == len(tips) == 2:
        end_at_apex(layout, ends, tips)
        return
    elif len(set(convex)) == 2:
        odd = convex.index(convex.count(True) == 1)
        _roll(layout, [tips[odd], *tips[:odd], *tips[odd + 1 :]])
    else:
        _mitre(layout, tips, {face for each in ends for face in topology.sides[each.edge]})
    for sharp in (each for each in ends if each not in blended):
        _move(layout, sharp, tips)


def _move(layout: Layout, sharp: EdgeEnd, tips: Sequence[Tip]) -> None:
    """An edge that stays sharp now ends on a border of the deepest blend beside it."""
    faces = layout.topology.sides[sharp.edge]
    beside = [(tip, side) for tip in tips for side in (0, 1) if tip.band.sides[side] in faces]
    if not beside:
        raise Misfit(tips[0].band.edge, f"cannot cross {layout.topology.name(sharp.edge)}")
    (band, end), side = max(beside, key=lambda each: each[0].band.sweep.height)
    layout.moved[sharp] = band.corner(side, end), band.edge


def _join(layout: Layout, first: Tip, second: Tip) -> None:
    """Two bands share a cross-section."""
    here, there = first.section(), second.section()
    layout.bridge(float(norm(here - (there[::-1] if first.end == second.end else there)).max()))
    if first.band is not second.band:
        layout.add_end(first.band, first.end, Curve.bezier(here), second.band.face)


def _roll(layout: Layout, tips: Sequence[Tip]) -> None:
    """The first tip is convex and the others concave, or the reverse.

    Its blend rounds the outline of the face opposite, and a new band follows that outline.
    """
    odd, first, second = tips
    section = odd.section()
    normal = layout.topology.heading(EdgeEnd(odd.band.edge, odd.end))
    headings = [layout.topology.heading(EdgeEnd(tip.band.edge, tip.end)) for tip in tips[1:]]
    square = np.abs(angle_between(np.array(headings), normal) - np.pi / 2).max() <= CONSTANT
    if not square or not all(isinstance(tip.band.curve, Part.Line) for tip in tips):
        names = [layout.topology.name(tip.band.edge) for tip in tips]
        raise HermiteError(
            f"{names[0]} bends the other way from {names[1]} and {names[2]}. Convex and concave "
            "blends can meet only where the edges are straight, and the odd one is square to "
            f"the other two. Leave out {names[0]}, or both of the others."
        )
    if odd.band.sides[0] not in first.band.sides:
        section = section[::-1]
    for tip, crossed in (odd, first), (first, odd), (second, odd):
        tip.band.limits[:, tip.end] += tip.inward * crossed.band.sweep.setback

    step = 1 if first.end else -1
    poles = first.section()[::step]
    curve = to_bspline(Curve.bezier(section))
    sweep = Sweep.through(partial(evaluate, curve), normal, 0.0, poles[::3] - poles[1])
    sides = [odd.band.face if each in odd.band.sides else each for each in first.band.sides[::step]]
    band = layout.add_band(first.band.edge, sides, curve, (0.0, 1.0), sweep)
    _join(layout, first, Tip(band, 0))
    _join(layout, second, Tip(band, 1))


def _mitre(layout: Layout, tips: Sequence[Tip], faces: set[int]) -> None:
    """Each pair of blends is mitred. What is left of the deepest ends on the face opposite."""
    heights = np.array([tip.band.sweep.height for tip in tips] + [0] * (3 - len(tips)))
    depths = mitre_depths(heights)
    # The part of each band's width, from its left and from its right, that mitres cover.
    covered = np.zeros((len(tips), 2))
    for a, b in [(0, 1), (0, 2), (1, 2)][: len(tips) * (len(tips) - 1) // 2]:
        pair = tips[a], tips[b]
        # At the tip of a drop's outline they share the wall too, which has a corner there.
        both = sorted(set(pair[0].band.sides) & set(pair[1].band.sides))
        shared = max(both, key=lambda n: isinstance(layout.topology.faces[n].Surface, Part.Plane))
        sides = [tip.band.sides.index(shared) for tip in pair]
        shares = depths[3 - a - b] / np.cbrt(heights[[a, b]])
        covered[[a, b], sides] = shares
        if shares[0] > 0:
            _add_mitre(layout, pair, sides, shares)
    for tip, (left, right) in zip(tips, covered, strict=True):
        if left + right < 1 - 1e-12:
            add_cut(layout, tip, left, 1 - right, min(faces - set(tip.band.sides)))


def _add_mitre(layout: Layout, pair: tuple[Tip, Tip], sides: Sequence[int], shares: Array) -> None:
    first, second = pair

    def places(x: Array) -> list[tuple[Array, Array]]:
        # The curve crosses the first band from left to right.
        x = 1 - x if sides[0] else x
        t = np.abs(sides[0] - shares[0] * x), np.abs(sides[1] - shares[1] * x)
        sweeps = first.band.sweep, second.band.sweep
        u = meet_sweep(sweeps, (first.u, second.u), t, ROOT_ACCURACY)
        return list(zip(u, t, strict=True))

    add_path(layout, pair, places, second.band.face)
