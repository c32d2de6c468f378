"""What Blend Surface and Fill share: putting their faces together, and owning up to a miss.

The outer edges have the very curves of the edges that were picked, so a sheet sews to its
neighbours at any tolerance.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import Part

from ..document.element_names import derive_name, name_elements
from ..kernel.blend_surface import BlendStrips
from ..kernel.curve import Curve
from ..kernel.edge_blend.fit import refine
from ..kernel.errors import HermiteError
from ..kernel.surface import Basis, Surface
from ..kernel.surface_match import LIMITS, Mismatch
from ..kernel.vectors import Array, norm
from ..occ.face_chains import FaceChain, inner_knots
from ..occ.surface_shells import EdgeUse, TrimmedSurface, build_shell, curve_points

# How closely an edge's curve on a surface follows the edge, in mm. It adds to the tolerance.
TRACE_ACCURACY = 1e-5
TRACE_DEGREE, MOST_TRACE_SPANS = 5, 5000


class MeasuredSheet(NamedTuple):
    """A face or a shell, its elements' names, the worst mismatch with its neighbours, and notes."""

    shape: Part.Shape
    names: dict[str, str]
    mismatch: Mismatch
    pole_count: int
    notes: list[str]


class SheetBuilder:
    """Collects named edges and faces. Add the picked edges first: they place the vertices."""

    def __init__(self) -> None:
        self.curves: list[Curve | Part.Edge] = []
        self.faces: list[TrimmedSurface] = []
        self._edge_names: list[str] = []
        self._face_names: list[str] = []

    def add_edge(self, curve: Curve | Part.Edge, name: str) -> int:
        """Gives the edge's number."""
        self.curves.append(curve)
        self._edge_names.append(name)
        return len(self.curves) - 1

    def add_face(self, surface: Surface, loop: Sequence[EdgeUse], name: str) -> None:
        """The loop runs anticlockwise in (u, v)."""
        self.faces.append(TrimmedSurface(surface, loop))
        self._face_names.append(name)

    def trace(
        self, number: int, surface: Surface, locate: Callable[[Array, Array], Array]
    ) -> Curve:
        """An edge's curve on a surface. `locate(parameters, points)` gives its (u, v)."""
        curve = self.curves[number]
        if isinstance(curve, Curve):
            knots, smoothness = curve.knots, curve.degree - curve.multiplicities[1:-1]
        else:
            knots, multiplicities = inner_knots(curve, *curve.ParameterRange)
            knots = np.r_[curve.FirstParameter, knots, curve.LastParameter]
            smoothness = getattr(curve.Curve, "Degree", 0) - multiplicities

        def places(t: Array) -> Array:
            return np.c_[locate(t, curve_points(curve, t)), np.zeros(len(t))]

        speed = norm(surface.derivatives(places(knots)[:, :2])[1:3]).max()
        accuracy = TRACE_ACCURACY / speed
        inner = TRACE_DEGREE - np.clip(smoothness, 0, TRACE_DEGREE - 1)
        repeats = np.r_[TRACE_DEGREE + 1, inner, TRACE_DEGREE + 1].astype(int)
        # The nearest miss will do, as the edge's tolerance is measured afterwards.
        poles, basis, _ = refine(
            places,
            lambda t, found: norm(found - places(t)) / accuracy,
            Basis(knots, repeats, TRACE_DEGREE),
            MOST_TRACE_SPANS,
        )
        return basis.curve(poles)

    def add_strips(self, made: BlendStrips, chains: Sequence[FaceChain]) -> list[int]:
        """Adds a blend surface's faces. With only the start's chain, gives the edges at the end."""
        sides = [
            [self._add_side(strip, side, chain, made) for side, chain in enumerate(chains)]
            for strip in made.strips
        ]
        names = [derive_name("strip", *(self._edge_names[s[0].edge] for s in own)) for own in sides]
        sections = [
            self.add_edge(strip.curve_at_u(strip.u.knots[0]), derive_name("section", name))
            for strip, name in zip(made.strips, names, strict=True)
        ]
        if chains[0].closed:
            sections.append(sections[0])
        else:
            last = made.strips[-1].curve_at_u(made.strips[-1].u.knots[-1])
            sections.append(self.add_edge(last, derive_name("last section", names[-1])))
        free = []
        for k, (strip, own) in enumerate(zip(made.strips, sides, strict=True)):
            low, high = strip.u.knots[[0, -1]]
            if len(own) == 1:
                free.append(self.add_edge(strip.curve_at_v(1), derive_name("end", names[k])))
                own.append([EdgeUse(free[-1], 1, _line((low, 1), (high, 1), (low, high)))])
            loop = [
                *own[0],
                EdgeUse(sections[k + 1], 1, _line((high, 0), (high, 1), (0, 1))),
                *(use._replace(sense=-use.sense) for use in own[1][::-1]),
                EdgeUse(sections[k], -1, _line((low, 0), (low, 1), (0, 1))),
            ]
            self.add_face(strip, loop, names[k])
        return free

    def _add_side(
        self, strip: Surface, side: int, chain: FaceChain, made: BlendStrips
    ) -> list[EdgeUse]:
        """Adds the picked edges along one side of a strip, in the direction of u."""
        u = strip.u.even_parameters(2 * len(strip.u.knots) + 9)

        def locate(parameters: Array, indices: Array, t: Array, points: Array) -> Array:
            guess = np.interp(np.interp(t, parameters, indices), np.arange(len(u)), u)
            v = np.full(len(t), side)
            return np.c_[strip.parameters(points, np.c_[guess, v], 2)[:, 0], v]

        uses = []
        for edge, parameters, indices in chain.stretches(made.places(u)[:, side]):
            number = self.add_edge(edge.to_edge(), derive_name("rim", side, edge.source.name))
            trace = self.trace(number, strip, partial(locate, parameters, indices))
            uses.append(EdgeUse(number, edge.sense, trace))
        return uses

    def build(self) -> Part.Shape:
        """The face or the shell."""
        return build_shell(self.curves, self.faces)

    def finish(
        self, shape: Part.Shape, reverse: bool, mismatch: Mismatch, notes: list[str]
    ) -> MeasuredSheet:
        """Checks and names what `build` gave, and turns it over if `reverse`."""
        if not shape.isValid():
            raise HermiteError(
                "OpenCASCADE finds the surface invalid. Check the edges for gaps and slivers "
                "with Part's Check Geometry."
            )
        if reverse:
            shape.reverse()
        numbers = dict.fromkeys(use.edge for face in self.faces for use in face.loop)
        edges = [self._edge_names[number] for number in numbers]
        names = name_elements(shape, faces=self._face_names, edges=edges)
        poles = sum(face.surface.poles.size // 3 for face in self.faces)
        return MeasuredSheet(shape, names, mismatch, poles, notes)


def _line(start: Sequence[float], stop: Sequence[float], span: Sequence[float]) -> Curve:
    """A straight trace."""
    poles = np.array([(*start, 0), (*stop, 0)], float)
    return Curve(poles, np.array(span, float), np.array([2, 2]), 1)


def angle_text(angle: float) -> str:
    """An angle in radians, in degrees for a note."""
    return f"{round(math.degrees(angle), 1):g}°"


def shortfalls(mismatch: Mismatch, order: int, where: str) -> list[str]:
    """A note if a joint is worse than its continuity promises. `where` is as "At the start"."""
    faults = (
        f"a gap of {mismatch.gap:.2g} mm",
        f"an angle of {math.degrees(mismatch.angle):.3g}°",
        f"a jump in curvature of {mismatch.absolute_jump:.2g} /mm",
    )
    missed = [faults[k] for k in range(order + 1) if mismatch[k] > LIMITS[k]]
    if not missed:
        return []
    return [
        f"{where} the surface misses G{order} in places, with {' and '.join(missed)}. "
        "The faces there are not smooth enough, or do not agree with each other."
    ]
