"""Writes an edited solid: new records for what changed, after the old ones in its BREP text."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import Part

from ..kernel.curve import Curve
from ..kernel.edge_blend.spines import Circular, Path, Straight
from ..kernel.edge_blend.supports import FlatSupport
from ..kernel.vectors import CONFUSION, cross, norm, unit
from ..occ.brep_text import Location, Use, compose
from ..occ.geometry_text import curve_text, numbers_text
from .edit import NO_FACE, NewEdge
from .extension import copy_traces, lengthen_surface, needed_bounds
from .graph import EdgeGraph
from .loops import Coedge, FaceLoops, Loop
from .misfit import Misfit
from .topology import Wire
from .traces import keeps_trace, trace_edge

# The worst gap may lie between samples. So a tolerance is three times the gap measured while that
# costs less than `HARMLESS` millimetres; wider gaps are measured densely, and get `SAFETY` times.
SAFETY, HARMLESS = 1.2, 2e-5
# OpenCASCADE compares every two wires of a face, which is slow from about this many.
FEW_WIRES = 8
# A straight trace is written as a line if unit speed moves its ends by less than this.
LINE_DRIFT = 1e-11
_CURVE = re.compile(r"^1 +(\d+) (\d+) \S+ \S+\s*$", re.M)
_TRACES = re.compile(r"^[23] +(\d+) (?:(\d+) ?[CG]\w )?(\d+) (\d+) \S+ \S+\s*$", re.M)


class SolidWriter:
    """Writes the faces of an edit. `accuracy` is that of new curves on old faces.

    `loops` has those of each face that changes. With `only_old`, the new faces are left out.
    """

    def __init__(self, graph: EdgeGraph, accuracy: float, only_old: bool = False) -> None:
        self._graph, self._edit, self._topology = graph, graph.edit, graph.topology
        self._geometry, self._text = graph.edit.geometry, graph.topology.text.draft()
        faces = [n for n in sorted(graph.faces()) if not (only_old and n in graph.edit.faces)]
        self._surfaces = {face: self._add_surface(face) for face in faces}
        for edge in graph.edges:
            self._complete(edge, accuracy)
        for face in (each for each in faces if each not in graph.edit.faces):
            self._lengthen(face)
        self.loops = {face: FaceLoops(graph, face) for face in faces}
        self._vertices = self._add_vertices()
        self._edges = {edge: self._add_edge(edge) for edge in graph.edges}
        self._regions = {face: self.loops[face].regions() for face in faces}

    def changed_faces(self, is_near: Callable[[Wire], bool]) -> tuple[Part.Shape, list[int]]:
        """Gives a compound of the faces that change, and the number that each has in the edit.

        It is for checking: of many wires that stay as they are, only the near ones are kept.
        """
        uses, numbers = [], []
        for face, regions in self._regions.items():
            for loops, kept in regions:
                near = [wire for wire in kept if len(kept) < FEW_WIRES or is_near(wire)]
                uses.append(self._add_face(face, loops, near))
                numbers.append(face)
        return self._text.shape(self._text.add_compound(uses)), numbers

    def solid(self) -> tuple[Part.Solid, list[int]]:
        """Gives the whole solid, and the number that each of its faces has in the edit."""
        text, guests = self._text, defaultdict(list)
        for number, new in self._edit.faces.items():
            guests[new.host].append(number)
        shells, numbers = [], []
        for shell in text.children(text.root):
            uses = []
            for use in text.children(shell) if text.records[shell.record].text[:2] == "Sh" else ():
                old = self._topology.number(use)
                for face in old, *guests[old]:
                    found = [use]
                    if face in self._regions:
                        found = [self._add_face(face, *each) for each in self._regions[face]]
                    uses += found
                    numbers += [face] * len(found)
            shells.append(text.add_shell(uses) if uses else shell)
        return text.shape(text.add_solid(shells)).Solids[0], numbers

    def _add_surface(self, face: int) -> tuple[int, Location, bool]:
        """The number and location of a face's surface, and whether the face is reversed."""
        if new := self._edit.faces.get(face):
            return self._text.add_geometry("Surfaces", new.surface), (), new.is_reversed
        support = self._geometry.support(face)
        if isinstance(support, FlatSupport) and not isinstance(
            self._geometry.surface(face), Part.Plane
        ):
            plane = numbers_text(np.array([support.origin, support.normal, *support.axes]))
            return self._text.add_geometry("Surfaces", f"1 {plane}"), (), False
        use = self._topology.uses["Fa"][face]
        return *self._text.surface_of(use), use.sense == "-"

    def _complete(self, edge: NewEdge, accuracy: float) -> None:
        """Finds an edge's curves on old faces, and refuses it if it strays from them."""
        edge.traces = list(edge.traces)
        for side, face in enumerate(edge.sides):
            if face == NO_FACE or face in self._edit.faces:
                continue
            if edge.source is not None and (
                self._geometry.support(face).is_flat or keeps_trace(self._geometry, edge, side)
            ):
                continue
            edge.traces[side], gap = trace_edge(self._geometry, face, edge, accuracy)
            edge.gap = max(edge.gap, gap)
        if not edge.gap <= self._edit.largest_gap:
            raise Misfit(edge.cause, "leaves the surface of a face")

    def _lengthen(self, face: int) -> None:
        """Gives an old face a longer surface, if its new edges pass the end of its own."""
        bounds = needed_bounds(self._geometry, face, self._graph.edges, self._edit.tolerance)
        if bounds is None:
            return
        text, (old, location, is_reversed) = self._text, self._surfaces[face]
        matrix = np.linalg.inv(text.matrix(location))
        written = lengthen_surface(self._geometry.surface(face), bounds, matrix)
        if written is None:
            cause = min(edge.cause for edge in self._graph.edges if face in edge.sides)
            raise Misfit(cause, "leaves the surface of a face")
        self._surfaces[face] = text.add_geometry("Surfaces", written), location, is_reversed
        edges = (edge for wire in self._topology.wires[face] for edge, _ in wire.edges)
        records = {self._topology.uses["Ed"][edge].record for edge in edges}
        copy_traces(text, records, old, self._surfaces[face][0])

    def _tolerance(self, edge: NewEdge) -> float:
        old = CONFUSION if edge.source is None else self._topology.edges[edge.source].Tolerance
        return float(max(min(3 * edge.gap, SAFETY * edge.gap + HARMLESS), old))

    def _add_vertices(self) -> dict[int, Use]:
        """Adds the new vertices, and widens old ones to hold the new edges' ends."""
        points, text, old = self._graph.points, self._text, self._topology.uses["Ve"]
        needed: dict[int, float] = defaultdict(float)
        for edge in self._graph.edges:
            misses = norm(edge.path.derivatives(np.array(edge.span), 0)[0] - points[[*edge.ends]])
            for end, miss in zip(edge.ends, misses.tolist(), strict=True):
                if edge.source is None or end not in self._topology.vertices_of[edge.source]:
                    needed[end] = max(needed[end], self._tolerance(edge) + 1.01 * miss)
        uses = dict(enumerate(old))
        for number, tolerance in needed.items():
            if number >= len(old):
                uses[number] = text.add_vertex(points[number], tolerance)
            elif tolerance > self._topology.vertex_tolerances[number]:
                text.widen(old[number], tolerance)
        return uses

    def _add_edge(self, edge: NewEdge) -> Use:
        text, is_point = self._text, NO_FACE in edge.sides
        span = f"{float(edge.span[0])!r} {float(edge.span[1])!r}"
        lines = []
        if edge.source is not None:
            use = self._topology.uses["Ed"][edge.source]
            number, place = _CURVE.findall(text.records[use.record].text)[0]
            location = compose(use.location, text.locations[int(place)])
            lines.append(f"1 {number} {text.location_number(location)} {span}")
        elif not is_point:
            lines.append(f"1 {text.add_geometry('Curves', _path_text(edge.path))} 0 {span}")
        sides = [side for side in (0, 1) if edge.sides[side] in self._surfaces]
        surfaces = [self._surfaces[edge.sides[side]] for side in sides]
        places = [f"{number} {text.location_number(place)}" for number, place, _ in surfaces]
        traces = [self._add_trace(edge, side) for side in sides]
        if len(sides) == 2 and places[0] == places[1] and all(traces):
            forward, backward = traces[:: -1 if surfaces[0][2] else 1]
            continuity = "G1" if edge.is_smooth else "C0"
            lines.append(f"3 {forward} {backward} {continuity} {places[0]} {span}")
        else:
            pairs = zip(traces, places, strict=True)
            lines += [f"2 {trace} {place} {span}" for trace, place in pairs if trace]
            if edge.is_smooth and len(sides) == 2:
                # Drawings show such an edge as a smooth one, and Fillet does not stop at it.
                lines.append(f"4 G1 {places[0]} {places[1]}")
        ends = [self._vertices[end] for end in edge.ends]
        return text.add_edge(lines, ends, self._tolerance(edge), is_point)

    def _add_trace(self, edge: NewEdge, side: int) -> int:
        """The number of an edge's curve on one of its faces; 0 on a plane, which needs none."""
        face, text = edge.sides[side], self._text
        if (trace := edge.traces[side]) is not None:
            return text.add_geometry("Curve2ds", _trace_text(trace, edge.span))
        if edge.source is None or self._geometry.support(face).is_flat:
            return 0
        use = self._topology.uses["Ed"][edge.source]
        number, location, is_reversed = self._surfaces[face]
        for forward, backward, surface, place in _TRACES.findall(text.records[use.record].text):
            found = int(surface), compose(use.location, text.locations[int(place)])
            if found == (number, location):
                return int(backward if backward and side != is_reversed else forward)
        return 0

    def _add_face(self, face: int, loops: Sequence[Loop], kept: Sequence[Wire]) -> Use:
        text, (number, location, is_reversed) = self._text, self._surfaces[face]
        wires = []
        for loop in loops:
            uses = [self._use(each, is_reversed) for each in loop]
            wires.append(text.add_wire(uses[:: -1 if is_reversed else 1]))
        wires += [wire.use.reversed() if is_reversed else wire.use for wire in kept]
        use = text.add_face(number, location, wires)
        return use.reversed() if is_reversed else use

    def _use(self, coedge: Coedge, is_reversed: bool) -> Use:
        edge, side = coedge
        use = self._edges[edge] if isinstance(edge, NewEdge) else self._topology.uses["Ed"][edge]
        return Use(use.record, use.location, "+-"[side != is_reversed])


def _path_text(path: Path) -> str:
    if isinstance(path, Straight):
        return f"1 {numbers_text(np.array([path.origin, path.direction]))}"
    if isinstance(path, Circular):
        x, y = unit(np.array([path.x, path.y]))
        return (
            f"2 {numbers_text(np.array([path.centre, cross(x, y), x, y]))} {float(norm(path.x))!r}"
        )
    assert isinstance(path, Curve)
    return curve_text(path, 3)


def _trace_text(trace: Path, span: tuple[float, float]) -> str:
    if isinstance(trace, Curve):
        return curve_text(trace, 2)
    assert isinstance(trace, Straight)
    # OpenCASCADE's lines have unit speed.
    if abs(norm(trace.direction) - 1) * max(map(abs, span)) < LINE_DRIFT:
        return f"1 {numbers_text(np.array([trace.origin[:2], trace.direction[:2]]))}"
    knots = np.array(span, float)
    return curve_text(Curve(trace.derivatives(knots, 0)[0], knots, np.array([2, 2]), 1), 2)
