"""Makes edges of the chosen pieces, and bounds the faces that change by them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import Part

from ....brep.geometry import TANGENT
from ....brep.writing import HARMLESS
from ....kernel.curve import Curve
from ....kernel.vectors import CONFUSION, Array, norm
from ....occ.brep_text import Use
from .arrangement import Arrangement, Untrimmable
from .charts import ParameterPlane, encloses, points_on, signed_area
from .curves import KnownCurve
from .extension import bounds_for, extend_face
from .pieces import Candidate
from .records import PlacedSurface, Records
from .sections import fit_section

# Tolerances exceed the gaps measured at a few points by this factor; by 3 while that is `HARMLESS`.
SAFETY = 1.5
# Two tangent curves stay within round-off of each other for a while. So a pinch has a tolerance of
# this fraction of the blend's width; with less, OpenCASCADE may see its two loops cross.
PINCH_TOLERANCE = 1e-4
# The points on each edge of the polygons that tell holes from outer loops.
POLYGON_POINTS = 12
# A step along a pole of less than this, in the parameter, stands for a whole period.
NO_TURN = 1e-6


@dataclass(eq=False)
class _ResultEdge:
    """An edge of the result. One that is kept has its `reference` from the start.

    The `shape` of one that is degenerate is None.
    """

    shape: Part.Edge
    ends: tuple[int, int]
    gap: float = 0.0
    reference: Use | None = None
    traces: dict[PlacedSurface, dict[bool, Curve]] = field(default_factory=dict)
    smooth_between: tuple[int, ...] = ()


class _SidedEdge(NamedTuple):
    """An edge as one face uses it, with the face `beyond` it."""

    edge: _ResultEdge
    forward: bool
    beyond: int = -1

    @property
    def ends(self) -> tuple[int, int]:
        return self.edge.ends if self.forward else self.edge.ends[::-1]


def assemble(
    arrangement: Arrangement, pieces: Sequence[Candidate], widest_gap: float
) -> tuple[Part.Solid, list[int]]:
    """Gives the solid, and for each of its faces the number of the face or sheet that it is of."""
    return _Assembly(arrangement, widest_gap).build(pieces)


class _Assembly:
    def __init__(self, arrangement: Arrangement, widest_gap: float) -> None:
        self.arrangement, self.widest_gap = arrangement, widest_gap
        self.topology = topology = arrangement.topology
        self.records = Records(topology)
        self.points = list(arrangement.points)
        self.vertices = dict(enumerate(topology.uses["Ve"]))
        self.untrimmed = dict(arrangement.untrimmed)
        self.kept: set[KnownCurve | None] = set()
        self.surfaces: dict[int, PlacedSurface] = {}
        self.coedges: dict[int, list[_SidedEdge]] = defaultdict(list)

    def build(self, pieces: Sequence[Candidate]) -> tuple[Part.Solid, list[int]]:
        arrangement, topology = self.arrangement, self.topology
        longer = self._extend_surfaces(pieces)
        self.kept = kept = {p.curve for p in pieces if p.is_kept and not longer & set(p.sides)}
        changed = {n for piece in pieces if piece.curve not in kept for n in piece.sides}
        changed |= {n for c in arrangement.curves if c.shape and c not in kept for n in c.sides}
        changed |= {n for edge in arrangement.removed for n in topology.sides[edge]}
        for piece in pieces:
            for edge in self._edges(piece):
                self.coedges[piece.sides[0]].append(_SidedEdge(edge, True, piece.sides[1]))
                self.coedges[piece.sides[1]].append(_SidedEdge(edge, False, piece.sides[0]))
        # An edge is written once it has its traces on both faces.
        laid = {number: self._lay(number) for number in sorted(changed) if self.coedges[number]}
        groups = [[] if n in changed else [(n, face)] for n, face in enumerate(topology.uses["Fa"])]
        for number, (surface, regions) in laid.items():
            forward = self.untrimmed[number].Orientation != "Reversed"
            for loops in regions:
                wires = [
                    [self._write(e)._replace(sense="-+"[ahead]) for e, ahead, _ in loop]
                    for loop in loops
                ]
                face = self.records.add_face(surface, wires, forward)
                groups[arrangement.host_of(number)].append((number, face))
        width = min(sheet.width for sheet in arrangement.sheets.values())
        for vertex in arrangement.pinches & {end for piece in pieces for end in piece.ends}:
            self.records.widen(self.vertices[vertex], PINCH_TOLERANCE * width)
        solid = self.records.solid([[face for _, face in group] for group in groups])
        return solid, [number for group in groups for number, _ in group]

    def _extend_surfaces(self, pieces: Sequence[Candidate]) -> set[int]:
        """Lengthens the surfaces that end before their new edges do, and gives their numbers."""
        arrangement, new, longer = self.arrangement, defaultdict(list), set()
        for piece in (each for each in pieces if not each.is_old):
            for number in (each for each in piece.sides if each < len(arrangement.faces)):
                new[number].append(piece.points)
        for number, points in new.items():
            face = arrangement.untrimmed[number]
            if (bounds := bounds_for(face, np.vstack(points), arrangement.tolerance)) is not None:
                if (extended := extend_face(face, bounds)) is None:
                    raise Untrimmable(number)
                self.untrimmed[number] = extended
                longer.add(number)
        return longer

    def _edges(self, piece: Candidate) -> list[_ResultEdge]:
        """The edge of a piece. A closed trace gives two."""
        curve = piece.curve
        if curve in self.kept:
            assert curve is not None
            return [
                _ResultEdge(curve.shape, piece.ends, reference=self.topology.uses["Ed"][curve.edge])
            ]
        distances = [self.arrangement.distance(n) for n in piece.sides]
        if curve is not None:
            shape: Part.Edge = curve.shape if piece.is_kept else curve.curve.toShape(*piece.span)
            piece = replace(piece, points=points_on(shape, _parameters(shape, 9)))
            gap = max(float(np.abs(each(piece.points)[0]).max()) for each in distances)
            inherited = curve.shape.Tolerance if curve.shape else 0.0
        elif piece.ends[0] == piece.ends[1]:
            k, middle = len(piece.points) // 2, len(self.points)
            self.points.append(piece.points[k])
            first = Candidate((piece.ends[0], middle), piece.sides, piece.points[: k + 1])
            second = Candidate((middle, piece.ends[1]), piece.sides, piece.points[k:])
            return self._edges(first) + self._edges(second)
        else:
            (shape, gap), inherited = fit_section(piece.points, (distances[0], distances[1])), 0.0
        if gap > max(self.widest_gap, inherited):
            raise Untrimmable(max(piece.sides))
        # Drawings show a smooth edge as such, and Fillet does not stop at it.
        left, right = (
            each(piece.points[1:-1] if len(piece.points) > 2 else piece.points)[1]
            for each in distances
        )
        is_smooth = piece.sides[0] != piece.sides[1] and norm(left - right).max() <= TANGENT
        return [
            _ResultEdge(shape, piece.ends, gap, smooth_between=piece.sides if is_smooth else ())
        ]

    def _write(self, edge: _ResultEdge) -> Use:
        if edge.reference is None:
            tolerance = max(min(3 * edge.gap, SAFETY * edge.gap + HARMLESS), CONFUSION)
            ends = np.array([self.points[n] for n in edge.ends])
            if edge.shape:
                ends -= points_on(edge.shape, np.array(edge.shape.ParameterRange))
            for number, miss in zip(edge.ends, norm(ends) * bool(edge.shape), strict=True):
                if number not in self.vertices:
                    self.vertices[number] = self.records.add_vertex(self.points[number])
                self.records.widen(self.vertices[number], float(tolerance + 1.01 * miss))
            traces = {
                surface: [curves[forward] for forward in (True, False) if forward in curves]
                for surface, curves in edge.traces.items()
            }
            vertices = [self.vertices[number] for number in edge.ends]
            smooth = [self.surfaces[number] for number in edge.smooth_between]
            edge.reference = self.records.add_edge(edge.shape, vertices, traces, tolerance, smooth)
        return edge.reference

    def _lay(self, number: int) -> tuple[PlacedSurface, list[list[list[_SidedEdge]]]]:
        """A face's surface, and its regions, each as an outer loop and the holes in it."""
        face, faces = self.untrimmed[number], self.arrangement.faces
        if number < len(faces) and face is faces[number]:
            surface = self.records.old_surface(number)
        else:
            surface = self.records.add_surface(face)
        sheet, self.surfaces[number] = self.arrangement.sheets.get(number), surface
        chart, loops = (
            ParameterPlane(face, sheet.locate if sheet else None),
            _loops(number, self.coedges[number]),
        )
        sign = -1 if face.Orientation == "Reversed" else 1
        laid = [self._lay_loop(number, chart, surface, loop) for loop in loops]
        laid.sort(key=lambda each: abs(signed_area(each[1])))
        regions = [([loop], polygon) for loop, polygon in laid if sign * signed_area(polygon) > 0]
        for hole, polygon in (each for each in laid if sign * signed_area(each[1]) <= 0):
            around = [found for found, outer in regions if encloses(outer, polygon[1])]
            if len(regions) == 1:
                around = [regions[0][0]]
            if not around:
                raise Untrimmable(number)
            around[0].append(hole)
        return surface, [found for found, _ in regions]

    def _lay_loop(
        self, number: int, chart: ParameterPlane, surface: PlacedSurface, loop: list[_SidedEdge]
    ) -> tuple[list[_SidedEdge], Array]:
        """Gives new edges their traces, each in the period where the last one ended."""
        if chart.is_flat:
            points = np.vstack([_polygon_points(coedge) for coedge in loop])
            return loop, chart.places(points)
        start = next((k for k, each in enumerate(loop) if each.edge.reference), 0)
        loop, sign = loop[start:] + loop[:start], chart.reader.sign
        polygons: list[Array] = []
        traces: list[Curve | None] = []
        for edge, forward, _ in loop:
            s = _parameters(edge.shape, POLYGON_POINTS, forward)
            if edge.reference:
                traces.append(None)
                polygons.append(
                    chart.reader.trace(edge.shape if forward else edge.shape.reversed(), s)
                )
                continue
            curve, gap = chart.trace(edge.shape)
            if gap > max(self.widest_gap, 2 * edge.gap):
                raise Untrimmable(number)
            edge.gap = max(edge.gap, gap)
            traces.append(curve)
            polygons.append(curve.points(s)[:, :2])
        shifts = _shifts(chart, loop, polygons, traces, self.widest_gap)
        polygons = [polygon + shift for polygon, shift in zip(polygons, shifts, strict=True)]
        laid = []
        for k, ((edge, forward, _), trace) in enumerate(zip(loop, traces, strict=True)):
            if trace is not None:
                moved = replace(trace, poles=trace.poles + np.r_[shifts[k], 0])
                edge.traces.setdefault(surface, {})[forward == (sign > 0)] = moved
            laid.append(loop[k])
            here, there = polygons[k][-1], polygons[(k + 1) % len(loop)][0]
            if chart.is_pole(here, there, self.widest_gap):
                vertex, line = loop[k].ends[1], Curve.bezier(np.c_[[here, there], [0, 0]])
                gap = float(norm(chart.reader.derivatives(here[None])[0, 0] - self.points[vertex]))
                pole = _ResultEdge(None, (vertex, vertex), gap, None, {surface: {True: line}})
                laid.append(_SidedEdge(pole, True))
            elif chart.whole_periods(there - here).any():
                raise Untrimmable(number)
        return laid, np.vstack(polygons)


def _shifts(
    chart: ParameterPlane,
    loop: Sequence[_SidedEdge],
    polygons: Sequence[Array],
    traces: Sequence[Curve | None],
    tolerance: float,
) -> Array:
    """The whole periods by which each new trace moves to join the others."""
    shifts = np.zeros((len(loop), 2))
    for k in range(1, len(loop)):
        if traces[k] is not None:
            here = polygons[k - 1][-1] + shifts[k - 1]
            shifts[k] = chart.whole_periods(here - polygons[k][0])
            for axis, step in enumerate(np.diag(chart.periods)):
                if chart.is_pole(here, here + step, tolerance):
                    # The loop turns left along a pole, by up to a period.
                    heading = (polygons[k - 1][-1] - polygons[k - 1][-2])[1 - axis]
                    left = chart.reader.sign * np.sign(heading) * (2 * axis - 1)
                    turn = left * (polygons[k][0] + shifts[k] - here)[axis]
                    shifts[k] += left * step * (turn <= NO_TURN)
    if traces[0] is not None:
        moved = np.vstack([each + shift for each, shift in zip(polygons, shifts, strict=True)])
        shifts += chart.whole_periods(chart.centre - (moved.min(axis=0) + moved.max(axis=0)) / 2)
    return shifts


def _polygon_points(coedge: _SidedEdge) -> Array:
    shape = coedge.edge.shape
    count = 3 if isinstance(shape.Curve, Part.Line) else 2 * POLYGON_POINTS
    return points_on(shape, _parameters(shape, count, coedge.forward))


def _parameters(edge: Part.Edge, count: int, forward: bool = True) -> Array:
    return np.linspace(edge.FirstParameter, edge.LastParameter, count)[:: 1 if forward else -1]


def _loops(number: int, coedges: Sequence[_SidedEdge]) -> list[list[_SidedEdge]]:
    """The closed loops round a face. They turn into each seam, and pass each other at a pinch."""
    uses, leaving = Counter(coedge.edge for coedge in coedges), defaultdict(list)
    for coedge in coedges:
        leaving[coedge.ends[0]].append(coedge)

    def follow(last: _SidedEdge) -> _SidedEdge:
        return min(
            leaving[last.ends[1]],
            key=lambda each: (
                each.edge is last.edge and each.forward != last.forward,
                uses[each.edge] == uses[last.edge],
                each.beyond != last.beyond,
            ),
        )

    loops, waiting = [], dict.fromkeys(sorted(coedges, key=lambda each: uses[each.edge]))
    while waiting:
        loop, coedge = [], next(iter(waiting))
        while coedge in waiting:
            del waiting[coedge]
            loop.append(coedge)
            coedge = follow(coedge)
        if coedge != loop[0]:
            raise Untrimmable(number)
        loops.append(loop)
    return loops
