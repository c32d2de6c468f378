"""Every curve that might bound a face of the result, and the vertices where such curves meet."""

from collections.abc import Sequence

import numpy as np
import Part

from ....brep.analytic import flatten, straighten
from ....brep.geometry import SolidGeometry
from ....kernel.curve import Curve
from ....kernel.vectors import Array, norm
from ....occ.shapes import to_bspline
from ....occ.surfaces import to_bspline_surface
from ..corners import CornerPatch
from .curves import LOOSEST_VERTEX, CurveSamples, KnownCurve
from .distances import Distance, distance_from, is_on_face
from .extension import extend_edge, stop_at_poles
from .sheets import OVERHANG, BlendSheet, Cover, boxes_overlap

# Within this many tolerances two vertices are one, and a vertex lies on a curve or a surface.
SNAP = 4
NO_FACE = -1


class Untrimmable(Exception):
    """No sound boundary was found for this face or sheet."""

    def __init__(self, face: int, cause: str = "cannot be trimmed by the faces in its way") -> None:
        self.face, self.cause = face, cause


class Arrangement:
    """The solid's edges and the sheets' boundaries, with the points where they cross the sheets.

    Faces are numbered as in the topology, and the sheets after them. `pairs` lists each sheet with
    the faces that it may cross. `pinches` are vertices where a curve just touches a contact curve.
    `untrimmed` has a face on the surface of each number; `faces` are the solid's own.
    """

    def __init__(
        self,
        geometry: SolidGeometry,
        sheets: Sequence[BlendSheet],
        patches: Sequence[CornerPatch],
        removed: set[int],
        tolerance: float,
    ) -> None:
        self.topology = topology = geometry.topology
        self.tolerance, self.removed = tolerance, removed
        self.snap = SNAP * tolerance
        self.flipped: dict[int, int] = {}
        self.sheets = {sheet.number: sheet for sheet in sheets}
        self.patches = {patch.number: patch for patch in patches}
        self.points = topology.points
        self.tolerances = np.maximum(
            np.minimum(topology.vertex_tolerances, LOOSEST_VERTEX), self.snap
        )
        self.pinches: set[int] = set()
        self.pairs: set[tuple[int, int]] = set()
        self.faces = topology.solid.Faces
        self.untrimmed = dict(enumerate(self.faces))
        self._distances: dict[int, Distance] = {n: s.projector for n, s in self.sheets.items()}
        self.poles = {
            ends[0] for n, ends in enumerate(topology.vertices_of) if n not in topology.sides
        }
        self.curves = self._old_curves(removed)
        for sheet in sheets:
            self.curves += self._boundaries(sheet)
        near = [curve for curve in self.curves if curve.is_near]
        boxes = np.array([[c.boxes[:, 0].min(axis=0), c.boxes[:, 1].max(axis=0)] for c in near])
        for sheet in sheets:
            self._cross(sheet, [near[k] for k in np.flatnonzero(boxes_overlap(boxes, sheet.box))])
        for patch in patches:
            self.curves += self._rim(patch)

    def distance(self, face: int) -> Distance:
        """The signed distance from the surface of a face or sheet."""
        if face not in self._distances:
            self._distances[face] = distance_from(self.untrimmed[face])
        return self._distances[face]

    def cover(self, sheet: BlendSheet, points: Array) -> Cover:
        """Tests points against a sheet's wedge."""
        sides = zip(sheet.supports, sheet.edge_faces, strict=True)
        supports = [[self.distance(face) for face in set(faces)] for faces in sides]
        return sheet.cover(points, supports, self.tolerance)

    def is_on_face(self, face: int, point: Array) -> bool:
        """Whether a point of an old face's surface lies within that face."""
        return is_on_face(self.faces[face], point)

    def host_of(self, face: int) -> int:
        """The face itself, or an old one in the same shell as a new one."""
        if face in self.flipped:
            return self.flipped[face]
        if face in self.patches:
            return self.patches[face].ring[0].support(0)
        return self.sheets[face].supports[0] if face in self.sheets else face

    def flip_caps(self) -> dict[int, int]:
        """Adds a reversed copy of each flat face at a blend's end, and gives the copies' numbers.

        A blend that is wider than such a face leaves a ledge there, which looks the other way.
        """
        topology, caps = self.topology, set()
        for sheet in self.sheets.values():
            ends = [end for v in topology.vertices_of[sheet.edge] for end in topology.ends_at[v]]
            caps |= {n for end in ends for n in topology.sides[end.edge]} - set(sheet.edge_faces)
        for cap in sorted(caps):
            if isinstance(self.untrimmed[cap].Surface, Part.Plane):
                number = max(self.untrimmed) + 1
                plane = self.untrimmed[cap].Surface.toShape(0, 1, 0, 1)
                is_reversed = self.untrimmed[cap].Orientation == "Reversed"
                self.untrimmed[number] = plane if is_reversed else plane.reversed()
                self.flipped[number] = cap
        return {cap: number for number, cap in self.flipped.items()}

    def vertex_at(self, point: Array) -> int:
        """The number of the vertex there, which is added if need be."""
        excess = norm(self.points - point) / self.tolerances
        if excess.min() > 1:
            self.points = np.vstack([self.points, point])
            self.tolerances = np.r_[self.tolerances, self.snap]
            return len(excess)
        return int(excess.argmin())

    def touch(self, first: int, second: int) -> bool:
        """Whether two faces are one, or are tangent by construction."""
        for sheet, other in (self.sheets.get(first), second), (self.sheets.get(second), first):
            if sheet and (other in sheet.supports or self.sheets.get(other, 0) in sheet.joined):
                return True
        return first == second

    def add_pair(self, sheet: int, other: int) -> None:
        """Notes that a sheet may cross a face. Two sheets are listed in the order of number."""
        if other != NO_FACE and not self.touch(sheet, other):
            self.pairs.add(
                (other, sheet) if other in self.sheets and other < sheet else (sheet, other)
            )

    def _old_curves(self, removed: set[int]) -> list[KnownCurve]:
        topology, sheets = self.topology, self.sheets.values()
        boxes, shapes = np.array([sheet.box for sheet in sheets]), topology.solid.Edges
        kept = [number for number in topology.sides if number not in removed]
        near = {n for n in kept if boxes_overlap(boxes, bounds_of(shapes[n])).any()}
        for face in {face for n in near | removed for face in topology.sides[n]}:
            self.untrimmed[face] = flatten(self.faces[face])
        lengths, curves = np.zeros(len(self.points)), []
        for sheet in sheets:
            touched = self.cover(sheet, self.points).touched
            lengths = np.maximum(lengths, touched * OVERHANG * sheet.width)
        for number in kept:
            shape, pair, ends = shapes[number], topology.sides[number], topology.vertices_of[number]
            shape = shape.reversed() if shape.Orientation == "Reversed" else shape
            edge, curve, span = shape, None, shape.ParameterRange
            if number in near:
                edge = straighten(shape)
                curve, span = extend_edge(edge, lengths[list(ends)])
                if pair[0] == pair[1]:
                    span = stop_at_poles(edge, span, self.faces[pair[0]].Surface)
            curves.append(KnownCurve(curve, span, pair, shape, ends, edge.ParameterRange, number))
        return curves

    def _rim(self, patch: CornerPatch) -> list[KnownCurve]:
        assert patch.patch is not None
        self.untrimmed[patch.number] = to_bspline_surface(patch.patch.surface).toShape()
        curves = []
        for edge in patch.edges:
            assert isinstance(edge.path, Curve)
            curves.append(KnownCurve(to_bspline(edge.path), edge.span, edge.sides))
            for point in curves[-1].points(np.array(edge.span)):
                self.vertex_at(point)
        return curves

    def _boundaries(self, sheet: BlendSheet) -> list[KnownCurve]:
        number = sheet.number
        self.untrimmed[number] = sheet.untrimmed_face()
        sides = (sheet.supports[0], number), (number, sheet.supports[1])
        boundaries = [
            KnownCurve(contact, sheet.domain, pair, sheet=sheet)
            for side, pair in enumerate(sides)
            if (contact := sheet.contact(side)) is not None
        ]
        for end, other in enumerate(sheet.joined):
            if other is None and sheet.domain[end] != sheet.span[end]:
                continue
            for corner in sheet.ends[end, [0, -1]]:
                self.vertex_at(corner)
            is_point = np.ptp(sheet.ends[end], axis=0).max() <= self.tolerance
            if not is_point and (other is None or other.number > number):
                beyond = other.number if other else NO_FACE
                pair = (beyond, number) if end else (number, beyond)
                section = to_bspline(Curve.bezier(sheet.ends[end]))
                boundaries.append(KnownCurve(section, (0.0, 1.0), pair, sheet=sheet))
        return boundaries

    def _cross(self, sheet: BlendSheet, curves: Sequence[KnownCurve]) -> None:
        """Adds the vertices where curves meet a sheet, and the faces that enter its wedge."""
        curves = [
            curve
            for curve in curves
            if not any(n in self.sheets and self.touch(n, sheet.number) for n in curve.sides)
        ]
        samples = CurveSamples(curves, sheet, self.snap)
        met = set(samples.owners[self.cover(sheet, samples.points).touched].tolist())
        for owner, point in samples.crossings():
            self.vertex_at(point)
            met.add(owner)
        self.pinches.update(map(self.vertex_at, samples.touches()))
        for face in {face for k in met for face in curves[k].sides}:
            self.add_pair(sheet.number, face)


def bounds_of(shape: Part.Shape) -> Array:
    """The least and the greatest coordinates."""
    box = shape.BoundBox
    return np.array([(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)])
