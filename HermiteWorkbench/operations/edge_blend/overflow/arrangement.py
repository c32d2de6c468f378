"""Every curve that might bound a face of the result, and the vertices where such curves meet.

No two tangent surfaces are intersected to find a vertex. Where a blend touches its support, the
vertex is where the contact curve crosses an edge of that support, or another contact curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import Part

from ....brep.geometry import SolidGeometry
from ....kernel.curve import Curve
from ....kernel.roots import find_root
from ....kernel.vectors import Array, across, cross, dot, norm, unit
from ....occ.shapes import to_bspline, vector
from ....occ.surfaces import to_bspline_surface
from ..corners import CornerPatch
from ..swept.topology import flattened, straightened
from .distances import Distance, distance_from
from .extension import extend_edge, stop_at_poles
from .sheets import OVERHANG, Cover, Sheet, boxes_overlap

# A curve that meets a blend at less than this angle, in radians, runs along it.
GRAZING = 1e-3
# Curves are searched for crossings at this many points for each width of the blend.
SAMPLES_PER_WIDTH = 10
# Old vertices stand for new ones within their own tolerance, up to this many millimetres.
LOOSEST_VERTEX = 1e-3
# A curve that turns back this near a contact curve touches it, in millimetres.
TOUCHING = 1e-5
# Within this many tolerances two vertices are one, and a vertex lies on a curve or a surface.
SNAP = 4
NO_FACE = -1


class Untrimmable(Exception):
    """No sound boundary was found for this face or sheet."""

    def __init__(self, face: int, cause: str = "cannot be trimmed by the faces in its way") -> None:
        self.face, self.cause = face, cause


@dataclass(eq=False)
class KnownCurve:
    """An old edge, a contact curve or the end of a sheet, with its left and right face.

    An old one has its `shape` and `vertices`, and may be used over `span` beyond its own range.
    `edge` is its number. A new one belongs to `sheet`.
    """

    curve: Any
    span: tuple[float, float]
    sides: tuple[int, int]
    shape: Part.Edge | None = None
    vertices: tuple[int, ...] = ()
    own_span: tuple[float, float] = (0.0, 0.0)
    edge: int = -1
    sheet: Sheet | None = None

    @property
    def is_near(self) -> bool:
        """Whether it comes near a blend. The curves of other edges are not read."""
        return self.curve is not None

    def points(self, parameters: Array) -> Array:
        """The points at these parameters."""
        return np.array([(p.x, p.y, p.z) for p in map(self.curve.value, parameters.tolist())])

    @cached_property
    def samples(self) -> tuple[Array, Array]:
        """Parameters and points of a polyline that follows the curve."""
        count = 2 if isinstance(self.curve, Part.Line) else 4 * getattr(self.curve, "NbPoles", 0)
        parameters = np.linspace(*self.span, 2 if count == 2 else int(np.clip(count, 33, 400)))
        return parameters, self.points(parameters)

    @cached_property
    def boxes(self) -> Array:
        """A box round each segment of the polyline, and the curve beside it."""
        points = self.samples[1]
        margin = LOOSEST_VERTEX + (len(points) > 2) * norm(np.diff(points, axis=0))[:, None] / 4
        ends = points[:-1], points[1:]
        return np.stack([np.minimum(*ends) - margin, np.maximum(*ends) + margin], axis=1)


class Arrangement:
    """The solid's edges and the sheets' borders, with the points where they cross the sheets.

    Faces are numbered as in the topology, and the sheets after them. `pairs` lists each sheet with
    the faces that it may cross. `pinches` are vertices where a curve just touches a contact curve.
    """

    def __init__(
        self,
        geometry: SolidGeometry,
        sheets: Sequence[Sheet],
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
        self.carriers = dict(enumerate(self.faces))
        self._distances: dict[int, Distance] = {n: s.projector for n, s in self.sheets.items()}
        self.poles = {
            ends[0] for n, ends in enumerate(topology.vertices_of) if n not in topology.sides
        }
        self.curves = self._old_curves(removed)
        for sheet in sheets:
            self.curves += self._borders(sheet)
        near = [curve for curve in self.curves if curve.is_near]
        boxes = np.array([[c.boxes[:, 0].min(axis=0), c.boxes[:, 1].max(axis=0)] for c in near])
        for sheet in sheets:
            self._cross(sheet, [near[k] for k in np.flatnonzero(boxes_overlap(boxes, sheet.box))])
        for patch in patches:
            self.curves += self._rim(patch)

    def distance(self, face: int) -> Distance:
        """The signed distance from the surface of a face or sheet."""
        if face not in self._distances:
            self._distances[face] = distance_from(self.carriers[face])
        return self._distances[face]

    def cover(self, sheet: Sheet, points: Array) -> Cover:
        """Tests points against a sheet's wedge."""
        sides = zip(sheet.supports, sheet.edge_faces, strict=True)
        supports = [[self.distance(face) for face in set(faces)] for faces in sides]
        return sheet.cover(points, supports, self.tolerance)

    def is_on_face(self, face: int, point: Array) -> bool:
        """Whether a point of an old face's surface lies within that face."""
        shape = self.faces[face]
        try:
            return bool(shape.isPartOfDomain(*shape.Surface.parameter(vector(point))))
        except (Part.OCCError, RuntimeError):
            return False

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
            if isinstance(self.carriers[cap].Surface, Part.Plane):
                number = max(self.carriers) + 1
                plane = self.carriers[cap].Surface.toShape(0, 1, 0, 1)
                is_reversed = self.carriers[cap].Orientation == "Reversed"
                self.carriers[number] = plane if is_reversed else plane.reversed()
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
            self.carriers[face] = flattened(self.faces[face])
        lengths, curves = np.zeros(len(self.points)), []
        for sheet in sheets:
            touched = self.cover(sheet, self.points).touched
            lengths = np.maximum(lengths, touched * OVERHANG * sheet.width)
        for number in kept:
            shape, pair, ends = shapes[number], topology.sides[number], topology.vertices_of[number]
            shape = shape.reversed() if shape.Orientation == "Reversed" else shape
            edge, curve, span = shape, None, shape.ParameterRange
            if number in near:
                edge = straightened(shape)
                curve, span = extend_edge(edge, lengths[list(ends)])
                if pair[0] == pair[1]:
                    span = stop_at_poles(edge, span, self.faces[pair[0]].Surface)
            curves.append(KnownCurve(curve, span, pair, shape, ends, edge.ParameterRange, number))
        return curves

    def _rim(self, patch: CornerPatch) -> list[KnownCurve]:
        assert patch.patch is not None
        self.carriers[patch.number] = to_bspline_surface(patch.patch.surface).toShape()
        curves = [KnownCurve(to_bspline(e.path), e.span, e.sides) for e in patch.edges]  # type: ignore[arg-type]
        for curve in curves:
            for point in curve.points(np.array(curve.span)):
                self.vertex_at(point)
        return curves

    def _borders(self, sheet: Sheet) -> list[KnownCurve]:
        number = sheet.number
        self.carriers[number] = sheet.carrier()
        sides = (sheet.supports[0], number), (number, sheet.supports[1])
        borders = [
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
                borders.append(KnownCurve(section, (0.0, 1.0), pair, sheet=sheet))
        return borders

    def _cross(self, sheet: Sheet, curves: Sequence[KnownCurve]) -> None:
        """Adds the vertices where curves cross a sheet, and the faces that reach into its wedge."""
        curves = [
            curve
            for curve in curves
            if not any(n in self.sheets and self.touch(n, sheet.number) for n in curve.sides)
        ]
        found = [_sample_near(curve, sheet) for curve in curves]
        owners = np.repeat(np.arange(len(curves)), [len(each) for each in found])
        if not len(owners):
            return
        s = np.concatenate(found)
        points = np.vstack([c.points(at) for c, at in zip(curves, found, strict=True) if len(at)])
        met = set(owners[self.cover(sheet, points).touched].tolist())
        uv, heights, _ = sheet.projector.project(points)
        close = np.abs(heights[:-1]) <= 2 * norm(np.diff(points, axis=0)) + 10 * self.tolerance
        for contact, values in enumerate((uv[:, 1], uv[:, 1] - 1, heights)):
            changes = (values[:-1] > 0) != (values[1:] > 0)
            for k in np.flatnonzero(changes & close & (owners[:-1] == owners[1:])):
                fraction = values[k] / (values[k] - values[k + 1])
                guess = [1 - fraction, fraction] @ np.c_[s[k : k + 2], uv[k : k + 2]]
                curve = curves[owners[k]]
                if contact == 2 and set(curve.sides) & set(sheet.supports):
                    continue
                point = _crossing(curve, sheet, guess, contact, self.tolerance)
                if point is not None:
                    self.vertex_at(point)
                    met.add(owners[k])
        for contact in 0, 1:
            for k in _near_misses(uv[:, 1] - contact, owners, close):
                point = _touching(curves[owners[k]], sheet, s[[k - 1, k + 1]], contact)
                if point is not None and len(sheet.holds(point[None], self.tolerance)[0]):
                    self.pinches.add(self.vertex_at(point))
        for face in {face for k in met for face in curves[k].sides}:
            self.add_pair(sheet.number, face)


def bounds_of(shape: Part.Shape) -> Array:
    """The least and the greatest coordinates."""
    box = shape.BoundBox
    return np.array([(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)])


def _sample_near(curve: KnownCurve, sheet: Sheet) -> Array:
    """Parameters on the part of a curve that passes through a sheet's box."""
    (parameters, points), step = curve.samples, sheet.width / SAMPLES_PER_WIDTH
    if len(parameters) == 2:
        chord = points[1] - points[0]
        fractions = np.sort((sheet.box - points[0]) / np.where(chord == 0, 1e-100, chord), axis=0)
        low, high = max(fractions[0].max(), 0), min(fractions[1].min(), 1)
        count = int(np.clip((high - low) * norm(chord) / step, 5, 120)) * (low < high)
        return parameters[0] + np.linspace(low, high, count) * np.diff(parameters)
    near = np.flatnonzero(boxes_overlap(curve.boxes, sheet.box))
    counts = np.clip(norm(points[near + 1] - points[near]) / step, 2, 30).astype(int)
    parts = [np.linspace(*parameters[k : k + 2], n) for k, n in zip(near, counts, strict=True)]
    return np.unique(np.concatenate([[], *parts]))


def _near_misses(values: Array, owners: Array, close: Array) -> Array:
    """The samples about which a curve's values turn back at nearly zero."""
    before, after = np.diff(values)[:-1], np.diff(values)[1:]
    turns = (before * after <= 0) & (
        np.abs(after - before) > np.maximum(np.abs(values[1:-1]), 1e-6)
    )
    return 1 + np.flatnonzero(turns & close[1:] & (owners[:-2] == owners[2:]))


def _touching(curve: KnownCurve, sheet: Sheet, bracket: Array, contact: int) -> Array | None:
    """The point at which a curve runs parallel to a contact curve, if it lies on that."""

    def lean(s: float) -> float:
        point, tangent = np.array([tuple(each) for each in curve.curve.getD1(s)])
        _, du, dv = sheet.at(sheet.projector.project(point[None]).uv)[:3, 0]
        return float(tangent @ across(dv, unit(du)))

    if lean(bracket[0]) * lean(bracket[1]) >= 0:
        return None
    point = curve.points(np.array([find_root(lean, 0, *bracket)]))
    miss = abs(sheet.projector.project(point).uv[0, 1] - contact) * sheet.width
    return point[0] if miss <= TOUCHING else None


def _crossing(
    curve: KnownCurve, sheet: Sheet, guess: Array, contact: int, tolerance: float
) -> Array | None:
    """Solves C(s) = S(u, v) from a guess of (s, u, v); on contact 0 or 1, v is that number."""
    s, u, v = guess[0], guess[1], guess[2] if contact == 2 else contact
    for _ in range(12):
        point, tangent = np.array([tuple(each) for each in curve.curve.getD1(s)])
        place, du, dv = sheet.at(np.array([[u, v]]))[:3, 0]
        columns = np.array([-tangent, du, dv * (contact == 2)]).T
        steps = np.linalg.lstsq(columns, point - place, rcond=1e-9)[0]
        if np.abs(steps * norm(columns.T)).max() < 1e-9:
            break
        s, u = np.clip(s + steps[0], *curve.span), np.clip(u + steps[1], *sheet.domain)
        v = np.clip(v + steps[2], 0, 1)
    sine = norm(cross(unit(tangent), unit(du)))
    if contact == 2:
        sine = abs(dot(unit(tangent), unit(cross(du, dv))))
    return point if sine > GRAZING and norm(point - place) <= SNAP * tolerance else None
