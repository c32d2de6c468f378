"""Blend surfaces before they are trimmed, and the wedges of material that they cut off or add."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import Part

from ....kernel.curve import Curve
from ....kernel.edge_blend.spines import Circular, Straight
from ....kernel.edge_blend.surfaces import Extruded, Lofted, Revolved, profile_curve
from ....kernel.tolerances import GAP
from ....kernel.vectors import TINY, Array, cross, norm, unit
from ....occ.shapes import to_bspline, vector
from ....occ.surfaces import to_bspline_surface
from ..faces import BlendFace
from .distances import Distance, Feet, Projector, grid_of
from .profiles import ProfileProjector

# A free end is continued by this many widths, to reach a slanted face or a sharp mitre.
OVERHANG = 2.5
# A point stands square over its foot to this angle, since far feet are found roughly.
SQUARE = 5e-3


class Cover(NamedTuple):
    """Which points lie in a wedge or on its boundary, and which of those lie in its core.

    The core is the part beside the edge itself, without the contact curves. Points that are also
    clear of the blend surface are `deep`.
    """

    touched: Array
    core: Array
    deep: Array


class BlendSheet:
    """A blend face before it is trimmed, over `domain` in t and from 0 to 1 in v.

    Its edge covers `span`, with any gap that it bridges. It runs on by `overruns` millimetres, as
    far as its surface does.
    `joined[end]` is the sheet that continues it at that end, if any.
    """

    def __init__(
        self, face: BlendFace, overruns: Sequence[float], span: Sequence[float] | None = None
    ) -> None:
        segment, route = face.segment, face.segment.route
        self.face, self.overruns = face, overruns
        self.surface, self.number, self.edge = face.surface, face.number, face.edge
        self.supports, self.edge_faces = segment.faces, route.faces
        # 1 if the wedge is material, −1 if it is air.
        self.sense = -route.sign
        first, last = span or segment.span
        self.span = first, last
        self.joined: list[BlendSheet | None] = [None, None]
        sections = self._poles(np.linspace(first, last, 9))
        self.ends = sections[[0, -1]]
        self.width = float(norm(sections[:, 0] - sections[:, -1]).max())
        # The length of a unit of t.
        self.speed = float(norm(np.diff(sections, axis=0)).sum(axis=0).mean() / (last - first))
        steps = np.array(overruns) / self.speed
        if isinstance(self.surface, Revolved):
            steps = np.minimum(steps, 0.49 * (2 * np.pi - last + first))
        low, high = self.surface.domain
        self.domain = max(first - steps[0], min(low, first)), min(last + steps[1], max(high, last))

    def _poles(self, t: Array) -> Array:
        return self.surface.rows(t, 0)[0]

    def section(self, t: float) -> Array:
        """Gives the poles of the profile at t."""
        return self._poles(np.array([t]))[0]

    def at(self, places: Array) -> Array:
        """Gives the points at places (t, v), and the derivatives by t and by v."""
        return np.array(self.surface.at(places[:, 0], places[:, 1]))

    def untrimmed_face(self) -> Part.Face:
        """Gives a face on the surface that looks out of the solid."""
        surface = self.surface
        if isinstance(surface, Lofted):
            return to_bspline_surface(surface.surface).toShape()
        if isinstance(surface, Revolved):
            profile = to_bspline(Curve.bezier(surface.poles))
            turned = Part.SurfaceOfRevolution(profile, vector(surface.centre), vector(surface.axis))
            return turned.toShape(*self.domain, 0, 1).reversed()
        assert isinstance(surface, Extruded)
        profile = to_bspline(profile_curve(surface.poles))
        return Part.SurfaceOfExtrusion(profile, vector(surface.direction)).toShape(
            0, 1, *self.domain
        )

    def locate(self, points: Array) -> Array:
        """Gives the (u, v) of points on that face."""
        places = self.projector.project(points).uv
        return places if isinstance(self.surface, Revolved) else places[:, ::-1]

    def contact(self, side: int) -> Any:
        """Gives OpenCASCADE's contact curve in the parameter t; None if it is a point."""
        path = self.surface.contact(side)
        if isinstance(path, Straight):
            return Part.Line(vector(path.origin), vector(path.origin + path.direction))
        if isinstance(path, Curve):
            return to_bspline(path)
        assert isinstance(path, Circular)
        if norm(path.x) <= GAP:
            return None
        axis = vector(unit(cross(path.x, path.y)))
        circle = Part.Circle(vector(path.centre), axis, float(norm(path.x)))
        circle.XAxis = vector(unit(path.x))
        return circle

    @cached_property
    def stations(self) -> Array:
        """Values of t that see every bend: about one for each width, within bounds."""
        count = (self.domain[1] - self.domain[0]) * self.speed / self.width
        return np.linspace(*self.domain, int(np.clip(2 * count, 17, 65)))

    @cached_property
    def projector(self) -> Projector | ProfileProjector:
        """Projects on the surface, which goes on a little beyond its contacts."""
        bounds = np.array([[self.domain[0], -0.2], [self.domain[1], 1.2]])
        if isinstance(self.surface, Extruded | Revolved):
            return ProfileProjector(self.surface, bounds)
        seeds = grid_of(self.stations, np.linspace(0, 1, 7))
        return Projector(self._derivatives, seeds, bounds, -1)

    def _derivatives(self, places: Array) -> Array:
        assert isinstance(self.surface, Lofted)
        return self.surface.surface.derivatives(places[:, ::-1])[[0, 2, 1, 5, 4, 3]]

    @cached_property
    def box(self) -> Array:
        """The least and the greatest coordinates of the wedge, with a margin."""
        poles = self._poles(self.stations)
        sag = norm(np.diff(poles, 2, axis=0)).max() / 4
        hull = np.concatenate([poles, self._apexes(poles)[:, None]], axis=1).reshape(-1, 3)
        return np.array([hull.min(axis=0), hull.max(axis=0)]) + (0.05 * self.width + sag) * _SIGNS

    @cached_property
    def depth(self) -> float:
        """A bound for the wedge's thickness."""
        poles = self._poles(self.stations)
        return float(1.5 * norm(self._apexes(poles) - poles.mean(axis=1)).max())

    def _apexes(self, poles: Array) -> Array:
        """Where the end tangents of each section meet: about where the sharp edge is."""
        leg, chord = poles[:, 1] - poles[:, 0], poles[:, -1] - poles[:, 0]
        steps = (chord**2).sum(axis=1) / np.maximum(2 * (leg * chord).sum(axis=1), TINY)
        return poles[:, 0] + leg * steps[:, None]

    def is_beside_edge(self, u: Array, tolerance: float) -> Array:
        """Which parameters belong to the edge itself, and not to an extension."""
        first, last = np.array(self.span) + tolerance / self.speed * _SIGNS[:, 0]
        return (u >= first) & (u <= last)

    def lies_beside(self, points: Array, feet: Feet, tolerance: float) -> Array:
        """Which points stand square over the sheet, and not beyond its ends or contacts."""
        place = self.at(np.c_[feet.uv[:, 0], np.clip(feet.uv[:, 1], 0, 1)])[0]
        aside = norm(points - place - feet.heights[:, None] * feet.normals)
        return aside <= tolerance + SQUARE * np.abs(feet.heights)

    def holds(self, points: Array, tolerance: float) -> tuple[Array, Array]:
        """The indices of the points that lie on the sheet, and their (t, v)."""
        rows = np.flatnonzero(in_box(points, self.box))
        if not len(rows):
            return rows, np.zeros((0, 2))
        feet = self.projector.project(points[rows])
        on = (np.abs(feet.heights) <= tolerance) & self.lies_beside(points[rows], feet, tolerance)
        return rows[on], feet.uv[on]

    def cover(
        self, points: Array, supports: Sequence[Sequence[Distance]], tolerance: float
    ) -> Cover:
        """Tests points against the wedge between the sheet and the faces on either side of it."""
        touched, (core, deep) = in_box(points, self.box), np.zeros((2, len(points)), bool)
        for side in supports:
            if touched.any():
                heights = [self.sense * distance(points[touched])[0] for distance in side]
                touched[touched] = np.min(heights, axis=0) <= 10 * tolerance
        if touched.any():
            near = points[touched]
            feet = self.projector.project(near)
            depths, (u, v) = self.sense * feet.heights, feet.uv.T
            inside = (depths >= -tolerance) & (depths <= self.depth)
            inside &= self.lies_beside(near, feet, tolerance)
            margin = 10 * tolerance / self.width
            along = self.is_beside_edge(u, tolerance)
            core[touched] = inside & along & (v > margin) & (v < 1 - margin)
            deep[touched] = core[touched] & (depths > tolerance)
            touched[touched] = inside
        return Cover(touched, core, deep)


_SIGNS = np.array([[-1.0], [1.0]])


def in_box(points: Array, box: Array) -> Array:
    """Which points lie between the least and the greatest coordinates."""
    return ((points >= box[0]) & (points <= box[1])).all(axis=-1)


def boxes_overlap(first: Array, second: Array) -> Array:
    """Tells which boxes, of shape (..., 2, 3), share a point."""
    apart = (first[..., 0, :] > second[..., 1, :]) | (second[..., 0, :] > first[..., 1, :])
    return ~apart.any(axis=-1)
