"""The curves and surfaces of a solid, read once and only when needed."""

from functools import cache
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..kernel.edge_blend.spines import Circular, Path, Straight
from ..kernel.edge_blend.supports import FlatSupport, GridLocator, SphereSupport, Support
from ..kernel.plane import best_plane, normal_across
from ..kernel.vectors import CONFUSION, Array, cross
from ..occ.shapes import array
from ..occ.surfaces import FaceReader
from .topology import Topology

# Faces that differ by less than this, in radians, are tangent to the eye: 0.1°.
TANGENT = 1.75e-3
# A blend runs on over kinks up to this, about 0.3°. A mitre there would be ill conditioned.
SMOOTH = 5e-3
# It also runs over an edge that starts smooth and stays below this, about 3°, as a loft's often do.
FAINT = 0.05
# Where an edge is tested, as fractions of its range: off the middle, where symmetry may mislead.
PROBES = (0.47, 0.11, 0.86)
# A normal is taken this fraction of its edge's range inside it, as a pole or an apex has none.
INSET = 1e-7
# An edge between two of these is smooth everywhere, or at single points only.
ELEMENTARY = Part.Plane, Part.Cylinder, Part.Cone, Part.Sphere, Part.Toroid
_CACHED = (
    "surface", "support", "periods", "curve", "polyline", "trace", "normals", "_plane_normal",
    "turn", "smooth_edges",
)  # fmt: skip


class AnyCurve:
    """One of OpenCASCADE's curves as a `Path`. They all continue beyond their ends."""

    def __init__(self, curve: Any) -> None:
        self._curve = curve

    def derivatives(self, u: Array, order: int) -> list[Array]:
        """Gives the points and their derivatives up to `order`."""
        if not order:
            return [np.array([(p.x, p.y, p.z) for p in map(self._curve.value, u.tolist())])]
        values = [[(p.x, p.y, p.z) for p in self._curve.getD2(at)] for at in u.tolist()]
        return list(np.array(values).swapaxes(0, 1)[: order + 1])


class EdgeCurve(NamedTuple):
    """An edge's curve and range. A conic or a line is `is_analytic`: it extends without error."""

    path: Path
    span: tuple[float, float]
    is_analytic: bool
    knots: int


class SolidGeometry:
    """Evaluates the edges and faces of a `Topology` by their numbers."""

    def __init__(self, topology: Topology) -> None:
        self.topology = topology
        for name in _CACHED:
            setattr(self, name, cache(getattr(self, name)))

    def surface(self, face: int) -> Any:
        """Gives OpenCASCADE's surface of a face."""
        return self.topology.faces[face].Surface

    def support(self, face: int) -> Support:
        """Gives a face's surface. A flat spline becomes a plane, which goes on past its edges."""
        surface, shape = self.surface(face), self.topology.faces[face]
        sign = -1 if self.topology.uses["Fa"][face].sense == "-" else 1
        if isinstance(surface, Part.Plane):
            origin, *axes = (array(each) for each in (surface.Position, *surface.tangent(0, 0)))
            return FlatSupport(origin, np.array(axes), sign)
        if isinstance(surface, Part.BSplineSurface):
            poles = np.array([(p.x, p.y, p.z) for row in surface.getPoles() for p in row])
            if best_plane(poles).deviation(poles) <= CONFUSION:
                normal = array(shape.normalAt(*np.reshape(shape.ParameterRange, (2, 2)).mean(1)))
                x = normal_across(normal)
                return FlatSupport(poles[0], np.array([x, cross(normal, x)]), 1)
        reader = FaceReader(shape)
        if not isinstance(surface, ELEMENTARY):
            bounds = np.reshape(shape.ParameterRange, (2, 2))
            knots = (getattr(surface, name, 12) for name in ("NbUKnots", "NbVKnots"))
            u, v = (
                # Just inside, a place on a closed surface's seam tells which side it is on.
                low + (high - low) * np.linspace(0.002, 0.998, min(max(3 * count, 17), 97))
                for (low, high), count in zip(bounds, knots, strict=True)
            )
            return Support(reader.derivatives, sign, GridLocator(reader.derivatives, u, v))
        kind = SphereSupport if isinstance(surface, Part.Sphere) else Support
        return kind(reader.derivatives, sign, reader.project)

    def periods(self, face: int) -> tuple[float, float]:
        """Gives the periods of a face's surface in u and v; 0 where it has none."""
        surface = self.surface(face)
        return (
            surface.UPeriod() if surface.isUPeriodic() else 0,
            surface.VPeriod() if surface.isVPeriodic() else 0,
        )

    def curve(self, edge: int) -> EdgeCurve:
        """Gives an edge's curve, with the edge's own parameter."""
        shape = self.topology.edges[edge]
        curve, span = shape.Curve, shape.ParameterRange
        if isinstance(curve, Part.Line):
            return EdgeCurve(Straight(array(curve.Location), array(curve.Direction)), span, True, 2)
        if isinstance(curve, Part.Circle):
            start, y, inward = map(array, curve.getD2(0))
            return EdgeCurve(Circular(start + inward, -inward, y), span, True, 2)
        knots = getattr(curve, "NbKnots", 2)
        return EdgeCurve(AnyCurve(curve), span, isinstance(curve, Part.Conic), knots)

    def polyline(self, edge: int) -> tuple[Array, Array]:
        """Gives parameters and points that follow an edge."""
        path, span, _, knots = self.curve(edge)
        u = np.linspace(*span, 2 if isinstance(path, Straight) else min(max(33, 2 * knots), 257))
        return u, path.derivatives(u, 0)[0]

    def trace(self, edge: int, side: int) -> Any:
        """Gives OpenCASCADE's curve of an edge on its left (0) or right (1) face."""
        return self.trace_on(self.topology.sides[edge][side], edge, side)

    def trace_on(self, face: int, edge: int, side: int) -> Any:
        """As `trace`, also for a degenerate edge. None if the edge has no curve on the face."""
        shape = self.topology.edges[edge]
        found = self.topology.faces[face].curveOnSurface(shape.reversed() if side else shape)
        return found[0] if found else None

    def places(self, edge: int, side: int, u: Array) -> Array:
        """Gives (u, v) on the support of one side. A projection could land across a seam."""
        support = self.support(self.topology.sides[edge][side])
        if support.is_flat or (trace := self.trace(edge, side)) is None:
            return support.locate(self.curve(edge).path.derivatives(u, 0)[0])
        return np.array([(p.x, p.y) for p in map(trace.value, u.tolist())])

    def normals(self, edge: int, u: float) -> list[App.Vector]:
        """Gives the outward normals of the left and the right face at a place on an edge."""
        faces, shape = self.topology.sides[edge], self.topology.edges[edge]
        found = [self._plane_normal(number) for number in faces]
        for side in (each for each in (0, 1) if found[each] is None):
            face, (first, last) = self.topology.faces[faces[side]], shape.ParameterRange
            u = min(max(u, first + INSET * (last - first)), last - INSET * (last - first))
            if trace := self.trace(edge, side):
                place = trace.value(u)
                found[side] = face.normalAt(place.x, place.y)
            else:
                found[side] = face.normalAt(*self.surface(faces[side]).parameter(shape.valueAt(u)))
        return found

    def _plane_normal(self, face: int) -> App.Vector | None:
        is_plane = isinstance(self.surface(face), Part.Plane)
        return self.topology.faces[face].normalAt(0, 0) if is_plane else None

    def turn(self, edge: int) -> float:
        """Gives the angle between an edge's normals: positive if convex, 0 if it is smooth."""
        faces = self.topology.sides.get(edge)
        if faces is None:
            return 0.0
        shape, largest = self.topology.edges[edge], 0.0
        first, last = shape.ParameterRange
        is_plain = all(isinstance(self.surface(n), ELEMENTARY) for n in faces)
        for fraction in PROBES[: 1 if is_plain else None]:
            u = first + fraction * (last - first)
            left, right = self.normals(edge, u)
            if (angle := left.getAngle(right)) > max(abs(largest), TANGENT):
                largest = angle if left.cross(right) * shape.tangentAt(u) > 0 else -angle
            if abs(largest) > SMOOTH:
                break
        return largest

    def smooth_edges(self, face: int) -> list[int]:
        """Gives the edges over which a ball can roll off a face, seams included."""
        return [edge for edge in self.topology.edges_of[face] if self.is_passable(edge)]

    def is_passable(self, edge: int) -> bool:
        """Tells whether an edge is smooth enough for a ball to roll over it."""
        if not SMOOTH < (turn := abs(self.turn(edge))) <= FAINT:
            return turn <= SMOOTH
        ends = [self.normals(edge, u) for u in self.topology.edges[edge].ParameterRange]
        return any(left.getAngle(right) <= SMOOTH for left, right in ends)
