"""Finds the seams along which faces meet, and grades each by sampling both surfaces."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from math import nan

import FreeCAD as App
import numpy as np
import Part

from ..kernel.continuity import GRADES, Joint, Tolerances
from ..kernel.tolerances import GAP
from ..kernel.vectors import Array, across, angle_between, cross, dot, norm, unit
from ..occ.edges import parameter_near
from ..occ.surfaces import FaceReader

# Surfaces are fitted to their neighbours, where curves are exact, so they get more room.
SEAM_DEFAULTS = Tolerances(gap=1e-3, angle=0.1, curvature=0.05)
# Samples on a seam: two for each pole of its curve, within these bounds.
FEWEST_SAMPLES, MOST_SAMPLES = 7, 48
# A free edge was meant to meet a face if it stays within this fraction of its length of it.
NEAR_MISS = 0.02
# A free-form face counts as bending by at least this angle over its width, in radians.
# Otherwise the round-off of a flat spline would read as a jump.
LEAST_BEND = 0.01
# Below this sine of the angle between its derivatives a surface has no normal, as at a pole.
SINGULAR = 1e-9
_EXACT = Part.Plane, Part.Cylinder, Part.Cone, Part.Sphere, Part.Toroid

NamedFace = tuple[str, Part.Face]


@dataclass(frozen=True, eq=False)
class Seam(Joint):
    """How two faces meet along the `span` of `edge`: the worst of each value, and a grade to G2."""

    edge: Part.Edge
    span: tuple[float, float]


class _NamedReader(FaceReader):
    """A face under its name."""

    def __init__(self, name: str, face: Part.Face) -> None:
        super().__init__(face)
        self.name = name

    def along(self, edge: Part.Edge, places: Array, is_own: bool) -> Array:
        """The surface's derivatives at these parameters of an edge, which may be a foreign one."""
        if is_own:
            return self.derivatives(self.trace(edge, places))
        return self.derivatives(self.project(np.array([tuple(edge.valueAt(t)) for t in places])))

    @cached_property
    def curvature_scale(self) -> float:
        """What a fitting error in curvature is compared with: how much the face itself bends."""
        if isinstance(self.surface, _EXACT):
            return 0.0
        width = 2 * self.face.Area / self.face.Length
        u0, u1, v0, v1 = self.face.ParameterRange
        grid = [(u, v) for u in _midpoints(u0, u1, 5) for v in _midpoints(v0, v1, 5)]
        local = self.derivatives(np.array(grid))
        peak = max(np.abs(_normal_curvature(local, unit(local[k]))).max() for k in (1, 2))
        return float(np.clip(peak, LEAST_BEND / width, 1 / width))

    def distance(self, point: App.Vector) -> float:
        return float(Part.Vertex(point).distToShape(self.face)[0])


def seams_among(faces: Sequence[NamedFace], tolerances: Tolerances = SEAM_DEFAULTS) -> list[Seam]:
    """Grades every edge that two of the faces have, and every free edge that lies on another."""
    readers = [_NamedReader(*each) for each in faces]
    return _seams(readers, None, tolerances)


def seams_between(
    first: Sequence[NamedFace], second: Sequence[NamedFace], tolerances: Tolerances = SEAM_DEFAULTS
) -> list[Seam]:
    """Grades the seams between one set of faces and another, sewn together or not."""
    return _seams([_NamedReader(*each) for each in (*first, *second)], len(first), tolerances)


def grade_seam(
    edge: Part.Edge, first: Part.Face, second: Part.Face, tolerances: Tolerances = SEAM_DEFAULTS
) -> Seam | None:
    """Grades the seam along an edge of `first`. None if a surface is singular all along it."""
    own, other = (next(filter(edge.isSame, face.Edges), None) for face in (first, second))
    readers = _NamedReader("", first), _NamedReader("", second)
    return _grade(edge if own is None else own, other, edge.ParameterRange, *readers, tolerances)


def _seams(
    readers: Sequence[_NamedReader], split: int | None, tolerances: Tolerances
) -> list[Seam]:
    """Finds and grades the seams between faces.

    With a `split`, only seams between the faces before it and those from it on count.
    """

    def counts(a: int, b: int) -> bool:
        return a != b if split is None else (a < split) != (b < split)

    found, free, sewn = [], [], set()
    for uses in _edge_uses(readers):
        pairs = [(a, b) for a, b in combinations(uses, 2) if counts(a[0], b[0])]
        for (a, edge), (b, twin) in pairs:
            sewn |= {(a, b), (b, a)}
            found.append(
                _grade(edge, twin, edge.ParameterRange, readers[a], readers[b], tolerances)
            )
        if not pairs and (split is not None or len(uses) == 1):
            free += [
                (number, edge) for number, edge in uses if not edge.isSeam(readers[number].face)
            ]
    seams = [seam for seam in found if seam is not None]

    boxes = _boxes([reader.face for reader in readers]) if free else np.empty((0, 2, 3))
    loose: dict[tuple[int, int], list[Seam]] = {}
    for number, edge in sorted(free, key=lambda use: use[0]):
        low, high = _boxes([edge])[0]
        for other in np.flatnonzero(((boxes[:, 0] <= high) & (boxes[:, 1] >= low)).all(axis=1)):
            if not counts(number, other) or (number, other) in sewn:
                continue
            for span in _spans_near(edge, readers[other], tolerances.gap):
                seam = _grade(edge, None, span, readers[number], readers[other], tolerances)
                if seam and not any(_covers(s, seam) for s in loose.get((other, number), ())):
                    loose.setdefault((number, other), []).append(seam)
    return seams + [seam for group in loose.values() for seam in group]


def _edge_uses(readers: Sequence[_NamedReader]) -> list[list[tuple[int, Part.Edge]]]:
    """For each edge, the faces that it bounds, and the edge as each of them orients it."""
    buckets: dict[int, list[list[tuple[int, Part.Edge]]]] = {}
    for number, reader in enumerate(readers):
        for edge in reader.face.Edges:
            if not edge.Degenerated and edge.Length > GAP:
                bucket = buckets.setdefault(edge.hashCode(), [])
                uses = next((each for each in bucket if each[0][1].isSame(edge)), None)
                if uses is None:
                    bucket.append(uses := [])
                uses.append((number, edge))
    return [uses for bucket in buckets.values() for uses in bucket]


def _boxes(shapes: Sequence[Part.Shape]) -> Array:
    """The least and the greatest corners of bounding boxes, wide enough to hold near misses."""
    boxes = [shape.BoundBox for shape in shapes]
    corners = np.array([[(b.XMin, b.YMin, b.ZMin), (b.XMax, b.YMax, b.ZMax)] for b in boxes])
    margins = 2 * NEAR_MISS * norm(corners[:, 1] - corners[:, 0])
    return corners + margins[:, None, None] * [[-1], [1]]


def _spans_near(edge: Part.Edge, reader: _NamedReader, gap: float) -> Iterator[tuple[float, float]]:
    """The stretches of an edge, between the face's vertices, that run along the face."""
    cuts = set(edge.ParameterRange)
    near = max(gap, NEAR_MISS * min(edge.Length, reader.face.Length / 4))
    box = edge.BoundBox
    box.enlarge(near)
    for point in (vertex.Point for vertex in reader.face.Vertexes if box.isInside(vertex.Point)):
        place = parameter_near(edge, point)
        if (edge.valueAt(place) - point).Length <= near:
            cuts.add(place)
    for span in pairwise(sorted(cuts)):
        points = [edge.valueAt(place) for place in _midpoints(*span, 3)]
        length = 1.5 * sum((a - b).Length for a, b in pairwise(points))
        limit = max(gap, min(near, NEAR_MISS * length))
        if length > 2 * gap and all(reader.distance(point) <= limit for point in points):
            yield span


def _covers(known: Seam, seam: Seam) -> bool:
    """Whether `seam` is a part of the known one, seen from the other face."""
    middle = App.Vector(*seam.point)
    place = parameter_near(known.edge, middle)
    apart = (known.edge.valueAt(place) - middle).Length
    return known.span[0] <= place <= known.span[1] and apart <= 2 * (known.gap + seam.gap + GAP)


def _grade(
    edge: Part.Edge,
    twin: Part.Edge | None,
    span: tuple[float, float],
    first: _NamedReader,
    second: _NamedReader,
    tolerances: Tolerances,
) -> Seam | None:
    """Grades the continuity of two faces along a span of an edge.

    `edge` bounds the first face. `twin` is the same edge in the second, if they are sewn.
    """
    count = np.clip(2 * getattr(edge.Curve, "NbPoles", 0), FEWEST_SAMPLES, MOST_SAMPLES)
    places = _midpoints(*span, int(count))
    local = np.array(
        [
            reader.along(edge, places, is_own)
            for reader, is_own in ((first, True), (second, twin is not None))
        ]
    )
    normals = cross(local[:, 1], local[:, 2])
    regular = (norm(normals) > SINGULAR * (norm(local[:, 1]) + norm(local[:, 2])) ** 2).all(axis=0)
    if not regular.any():
        return None
    places, local, normals = places[regular], local[:, :, regular], unit(normals[:, regular])
    tangents = unit(np.array([tuple(edge.derivative1At(place)) for place in places]))

    # Each face lies to the left of its own edges, seen from the side that it faces.
    inward = unit(cross(normals, tangents))
    inward[0] *= first.sign * _sense(edge)
    gap = float(norm(across(local[1, 0] - local[0, 0], tangents)).max())
    if twin is None:
        points = [edge.valueAt(place) for place in places]
        # The surface may go on beyond its face, so the distance from it is not enough.
        gap = max(gap, *map(second.distance, points[:: len(points) // 5 + 1]))
        inward[1] *= _side_of(second, points, inward, gap)
    else:
        inward[1] *= second.sign * _sense(twin)
    angle = float(np.degrees(angle_between(-inward[0], inward[1]).max()))

    bends = [_normal_curvature(*each) for each in zip(local, inward, strict=True)]
    jumps = norm(bends[0][:, None] * normals[0] - bends[1][:, None] * normals[1])
    scales = np.abs(bends).max(axis=0)
    is_tangent = gap <= tolerances.gap and angle <= tolerances.angle
    excess = jumps[jumps > tolerances.curvature * scales + SINGULAR / edge.Length]
    is_fair = is_tangent and (
        not len(excess)
        or excess.max() <= tolerances.curvature * max(first.curvature_scale, second.curvature_scale)
    )
    grade = GRADES[(gap <= tolerances.gap) + is_tangent + bool(is_fair)]
    middle = np.array(tuple(edge.valueAt(sum(span) / 2)))
    jump = float(jumps.max())
    return Seam(first.name, second.name, middle, gap, angle, jump, nan, grade, edge, span)


def _side_of(reader: _NamedReader, points: Sequence[App.Vector], inward: Array, gap: float) -> int:
    """The sign of `inward[1]` that leads into a face; where both do, the one that goes straight."""
    row = len(points) // 2
    step = 4 * gap + NEAR_MISS**2 * min((points[0] - points[row]).Length, reader.face.Length) + GAP
    ahead, behind = (
        reader.distance(points[row] + App.Vector(*inward[1, row]) * sign * step) for sign in (1, -1)
    )
    if abs(ahead - behind) > step / 2:
        return 1 if ahead < behind else -1
    return 1 if dot(inward[0, row], inward[1, row]) < 0 else -1


def _sense(edge: Part.Edge) -> int:
    return -1 if edge.Orientation == "Reversed" else 1


def _midpoints(low: float, high: float, count: int) -> Array:
    """The middles of equal steps. They avoid the ends, where a surface may be singular."""
    return low + (high - low) * (np.arange(count) + 0.5) / count


def _normal_curvature(local: Array, directions: Array) -> Array:
    """II(d, d) for unit tangents d = a·Su + b·Sv, from the rows of `FaceReader.derivatives`."""
    _, du, dv, duu, duv, dvv = local
    normal = cross(du, dv)
    area = np.maximum(dot(normal, normal), np.finfo(float).tiny)
    a, b = dot(cross(directions, dv), normal) / area, dot(cross(du, directions), normal) / area
    normal = unit(normal)
    return a * a * dot(duu, normal) + 2 * a * b * dot(duv, normal) + b * b * dot(dvv, normal)
