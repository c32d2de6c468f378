"""Orders the edges of a changed face into loops, and groups the loops into faces."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..kernel.vectors import Array, norm
from .edit import NewEdge
from .graph import EdgeGraph
from .misfit import Misfit
from .topology import Wire

OFF_THE_FACE = "runs into a hole, another blend or the far side of a face"
_ENDS, _OUTLINE = np.array([0.0, 1.0]), np.linspace(0, 1, 12, endpoint=False)


class Coedge(NamedTuple):
    """An edge, old or new, as a face uses it: forward if the face is on its left `side`, 0."""

    edge: int | NewEdge
    side: int


Loop = list[Coedge]


class FaceLoops:
    """The `loops` of a face that are new, and the old `wires` that it keeps whole."""

    def __init__(self, graph: EdgeGraph, face: int) -> None:
        self._graph, self._face, topology = graph, face, graph.topology
        self._new = [
            Coedge(edge, side)
            for edge in graph.edges
            for side in (0, 1)
            if edge.sides[side] == face
        ]
        self.wires: list[Wire] = []
        used = graph.covered.union(*(self._ends(each) for each in self._new))
        coedges, self._opened = list(self._new), list[Wire]()
        for wire in topology.wires[face] if face < len(topology.wires) else ():
            ends = topology.vertices_of
            if any(edge in graph.gone or ends[edge][0] in used for edge, _ in wire.edges):
                self._opened.append(wire)
                coedges += [
                    Coedge(edge, side)
                    for edge, side in wire.edges
                    if edge not in graph.gone and ends[edge][0] not in graph.covered
                ]
            else:
                self.wires.append(wire)
        # A face that is used up leaves its degenerate edges behind.
        is_open = any(self._is_proper(each) for each in coedges)
        self.loops = self._trace(coedges) if is_open else []

    def misfit(self) -> Misfit:
        """Gives the failure of this face, blamed on a blend that changed it."""
        causes = [each.edge.cause for each in self._new if isinstance(each.edge, NewEdge)]
        return Misfit(min(causes or self._graph.edit.removed), OFF_THE_FACE)

    def regions(self) -> list[tuple[list[Loop], list[Wire]]]:
        """Gives the loops and wires of each face that remains: none if used up, or several."""
        if not (self.loops or self.wires):
            return []
        if (len(self.loops) == 1 and not self.wires) or self._has_loop_for_each_wire():
            return [(self.loops, self.wires)]
        loops = self.loops + [[Coedge(*each) for each in wire.edges] for wire in self.wires]
        if self._face in self._graph.edit.faces:
            raise self.misfit()
        outlines = [self._outline(loop) for loop in loops]
        areas = [(z.conj() * np.roll(z, -1)).imag.sum() for z in outlines]
        sign = self._graph.edit.geometry.support(self._face).sign
        order = sorted(range(len(loops)), key=lambda k: sign * areas[k])
        groups = {k: [k] for k in order if sign * areas[k] > 0}
        for hole in (k for k in order if k not in groups):
            around = next((k for k in groups if _encloses(outlines[k], outlines[hole][0])), None)
            if around is None:
                raise self.misfit()
            groups[around].append(hole)
        new = len(self.loops)
        return [
            ([loops[k] for k in group if k < new], [self.wires[k - new] for k in group if k >= new])
            for group in groups.values()
        ]

    def _has_loop_for_each_wire(self) -> bool:
        """Tells whether the face stays whole. A hole that grows across it keeps the count too."""
        if len(self.loops) != len(self._opened):
            return False
        wire_of = {edge: n for n, wire in enumerate(self._opened) for edge, _ in wire.edges}
        olds = (
            {edge.source if isinstance(edge, NewEdge) else edge for edge, _ in loop}
            for loop in self.loops
        )
        wires = [n for old in olds for n in {wire_of[edge] for edge in wire_of.keys() & old}]
        return len(wires) == len(set(wires))

    def _is_proper(self, coedge: Coedge) -> bool:
        if isinstance(coedge.edge, NewEdge):
            return min(coedge.edge.sides) >= 0
        return coedge.edge in self._graph.topology.sides

    def _ends(self, coedge: Coedge) -> tuple[int, int]:
        edge, side = coedge
        ends = edge.ends if isinstance(edge, NewEdge) else self._graph.topology.vertices_of[edge]
        return ends[side], ends[1 - side]

    def _trace(self, coedges: list[Coedge]) -> list[Loop]:
        leaving = defaultdict(list)
        for each in coedges:
            leaving[self._ends(each)[0]].append(each)
        loops = []
        for first in coedges:
            if first not in leaving[self._ends(first)[0]]:
                continue
            loop = [first]
            for _ in coedges:
                options = leaving[self._ends(loop[-1])[1]]
                if not options:
                    raise self.misfit()
                following = options[0] if len(options) == 1 else self._follow(loop[-1], options)
                options.remove(following)
                if following == first:
                    break
                loop.append(following)
            loops.append(loop)
        return loops

    def _follow(self, arriving: Coedge, options: list[Coedge]) -> Coedge:
        """A seam's vertex stands twice in (u, v): takes the coedge that starts where this ends."""
        end = self._places(arriving, _ENDS)[1]
        return min(options, key=lambda each: float(norm(self._places(each, _ENDS)[0] - end)))

    def _outline(self, loop: Loop) -> Array:
        return np.concatenate([self._places(each, _OUTLINE) for each in loop]) @ [1, 1j]

    def _places(self, coedge: Coedge, fractions: Array) -> Array:
        """The (u, v) at fractions of the way along a coedge."""
        (edge, side), geometry = coedge, self._graph.edit.geometry
        is_new = isinstance(edge, NewEdge)
        span = (
            edge.span if isinstance(edge, NewEdge) else geometry.topology.edges[edge].ParameterRange
        )
        t = span[side] + (span[1 - side] - span[side]) * fractions
        if isinstance(edge, NewEdge):
            if (trace := edge.traces[side]) is not None:
                return trace.derivatives(t, 0)[0][:, :2]
            if edge.source is None:
                return geometry.support(self._face).locate(edge.path.derivatives(t, 0)[0])
            edge = edge.source
        if is_new or edge in geometry.topology.sides:
            return geometry.places(edge, side, t)
        old = geometry.trace_on(self._face, edge, side)
        return np.array([(p.x, p.y) for p in map(old.value, t.tolist())])


def _encloses(outline: Array, point: complex) -> bool:
    spokes = outline - point
    return bool(abs(np.angle(np.roll(spokes, -1) * spokes.conj()).sum()) > np.pi)
