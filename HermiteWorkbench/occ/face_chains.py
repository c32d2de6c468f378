"""Orders edges into a chain, and reads the faces beside it for the kernel."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import Part

from ..kernel.errors import HermiteError
from ..kernel.surface import SurfacePoints
from ..kernel.surface_boundary import BoundaryPoints, SurfaceBoundary, midpoint_rule
from ..kernel.surface_match import LIMITS
from ..kernel.vectors import Array, across, cross, dot, norm, unit
from .surfaces import FaceReader
from .wires import Chain, link

# Edges of different objects are chained if their ends are within twice this, in mm.
CHAIN_TOLERANCE = 5e-4
# Steps in the table of an edge's arc length, besides its knots.
LENGTH_STEPS = 48
# An edge is read this fraction of its range inside its ends, to stay on its side of a knot.
SIDESTEP = 1e-10
# At a surface's pole, the normal and curvature are those this fraction of the edge away from it.
POLE_SIDESTEP = 1e-5
# A place this near to a vertex, in edges, lies on it.
AT_VERTEX = 1e-9
# Two faces that point at the other side equally, to this, keep their order.
TIE = 1e-9
# Two directions are the same if their cosine is this near to 1.
SAME_DIRECTION = 1e-9
# A knot within this fraction of an edge's end would only give a sliver.
KNOT_MARGIN = 1e-6
# A surface has no normal where its area element is this fraction of its squared speeds.
SINGULAR = 1e-8
# Speeds are read this fraction inside a step, as they may jump at its ends.
INSIDE_STEP = 1e-7


class FaceEdge(NamedTuple):
    """An edge with the faces that it bounds, its label for messages and its lasting name."""

    edge: Part.Edge
    faces: Sequence[Part.Face]
    label: str = "The edge"
    name: str = ""


class ChainEdge(NamedTuple):
    """A smooth stretch of an edge, travelled from the parameter `start` to `stop`."""

    source: FaceEdge
    start: float
    stop: float

    @property
    def sense(self) -> int:
        """+1 if the travel is towards higher parameters, else −1."""
        return 1 if self.start < self.stop else -1

    def to_edge(self) -> Part.Edge:
        """A new edge on the same curve."""
        return self.source.edge.Curve.toShape(*sorted((self.start, self.stop)))


def link_edges(edges: Sequence[Part.Edge]) -> list[Chain]:
    """Chains edges, also across the small gaps between different objects."""
    return link(edges, max([CHAIN_TOLERANCE, *(edge.getTolerance(1) for edge in edges)]))


class FaceChain:
    """Edges that meet end to end. `what` names them in messages, as in "The start side"."""

    def __init__(self, sources: Sequence[FaceEdge], what: str) -> None:
        chains = link_edges([each.edge for each in sources])
        by_edge = {id(each.edge): each for each in sources}
        if len(chains) > 1:
            first, second = (by_edge[id(chain.edges[0].edge)].label for chain in chains[:2])
            raise HermiteError(
                f"{what} is not one chain: {first} and {second} are not connected, or three edges "
                "meet. Pick edges that follow each other end to end."
            )
        self.closed = chains[0].closed
        self.edges = [
            ChainEdge(by_edge[id(oriented.edge)], *span)
            for oriented in chains[0].edges
            for span in pairwise(_kinks(oriented.edge)[:: 1 if oriented.forward else -1])
        ]
        self._curves = [_ArcLength(each) for each in self.edges]
        self._lengths = np.array([curve.length for curve in self._curves])

    def points(self) -> Array:
        """Points spread evenly along the chain."""
        bare = self._boundary([None] * len(self.edges))
        return bare.at(midpoint_rule(bare.breaks, 32)[0]).face.points

    def stretches(self, places: Array) -> list[tuple[ChainEdge, Array, Array]]:
        """The edges under a run of places that passes no joint: two if it passes a loop's vertex.

        With each comes a table from its parameters, in rising order, to fractional indices of
        `places`.
        """
        breaks = self._boundary([None] * len(self.edges)).breaks
        first, last = places[[0, -1]]
        vertex = round((first + last) / 2)
        is_passed = min(first, last) + AT_VERTEX < vertex < max(first, last) - AT_VERTEX
        order = np.argsort(places)
        found = []
        for a, b in pairwise([first, vertex, last] if is_passed else [first, last]):
            turns, middle = divmod((a + b) / 2, 1)
            k = int(np.searchsorted(breaks[1:-1], middle))
            steps = np.linspace(a, b, len(places))
            fractions = (steps - turns - breaks[k]) / (breaks[k + 1] - breaks[k])
            parameters = self._curves[k].parameters(fractions.clip(0, 1))
            edge = ChainEdge(self.edges[k].source, *parameters[[0, -1]].tolist())
            indices = np.interp(steps, places[order], order)
            found.append((edge, parameters[:: edge.sense], indices[:: edge.sense]))
        return found

    @property
    def has_two_sides(self) -> bool:
        """Whether there is a choice of faces to continue."""
        return any(len(each.source.faces) > 1 for each in self.edges)

    def require_faces(self, continuity: str) -> None:
        """Raises `HermiteError` if an edge has no face that could be continued."""
        for each in self.edges:
            if not each.source.faces:
                raise HermiteError(
                    f"{each.source.label} has no face to continue with {continuity}. "
                    "Use G0, or pick the edge of a face."
                )

    def boundary(
        self, towards: Callable[[Array], Array], other_face: bool = False
    ) -> SurfaceBoundary:
        """The chain with the faces on one side of it: those that point at `towards(points)`."""
        beside = [
            sorted((_Beside(each, face) for face in each.source.faces), key=lambda b: b.is_left)
            for each in self.edges
        ]
        sides = [self._boundary([faces[k] if faces else None for faces in beside]) for k in (0, -1)]
        if not self.has_two_sides:
            return sides[0]
        nodes, weights = midpoint_rule(sides[0].breaks, 32)
        found = [side.at(nodes) for side in sides]
        chords = unit(towards(found[0].face.points) - found[0].face.points)
        first, second = (weights @ dot(each.conormals, chords) for each in found)
        return sides[bool(second > first + TIE) != other_face]

    def faces_against(self, boundary: SurfaceBoundary) -> bool:
        """Whether the boundary's normals are opposite to those of its first face."""
        found = boundary.edges[0](np.full(1, 0.5))
        options = [_Beside(self.edges[0], face) for face in self.edges[0].source.faces]
        for each in options:
            conormals = self._curves[0].at(each, np.full(1, 0.5)).conormals
            if dot(conormals, found.conormals) > 1 - SAME_DIRECTION:
                return each.is_left
        return False

    def _boundary(self, beside: Sequence["_Beside | None"]) -> SurfaceBoundary:
        edges = tuple(partial(c.at, each) for c, each in zip(self._curves, beside, strict=True))
        return SurfaceBoundary(edges, self._lengths, self.closed)


def inner_knots(edge: Part.Edge, low: float, high: float) -> tuple[Array, Array]:
    """The knots of a B-spline edge that lie well within a range, and their multiplicities."""
    curve = edge.Curve
    if not isinstance(curve, Part.BSplineCurve):
        return np.zeros(0), np.zeros(0, int)
    knots, multiplicities = np.array(curve.getKnots()), np.array(curve.getMultiplicities())
    if curve.isPeriodic():
        knots, multiplicities = low + (knots[:-1] - low) % np.ptp(knots), multiplicities[:-1]
    margin = KNOT_MARGIN * (high - low)
    inside = np.flatnonzero((knots > low + margin) & (knots < high - margin))
    inside = inside[np.argsort(knots[inside])]
    return knots[inside], multiplicities[inside]


def _kinks(edge: Part.Edge) -> list[float]:
    """The parameters of an edge's ends and of the corners between them."""
    (first, last), curve = edge.ParameterRange, edge.Curve
    step = SIDESTEP * (last - first)
    inner = [
        knot
        for knot in inner_knots(edge, first, last)[0].tolist()
        if curve.getD1(knot - step)[1].getAngle(curve.getD1(knot + step)[1]) > LIMITS.angle
    ]
    return [first, *inner, last]


class _Beside:
    """One face of an edge."""

    def __init__(self, edge: ChainEdge, face: Part.Face) -> None:
        self.own = next(filter(edge.source.edge.isSame, face.Edges))
        self.reader = FaceReader(face)
        # A face lies to the left of its own edges, seen from where its normal points.
        self.is_left = (self.own.Orientation == "Reversed") == (edge.start > edge.stop)
        self.middle = (edge.start + edge.stop) / 2

    def at(self, parameters: Array) -> SurfacePoints:
        """The face at parameters of the edge, with normals that put it on the right."""
        derivatives = self.reader.derivatives(self.reader.trace(self.own, parameters))
        du, dv = derivatives[1:3]
        singular = norm(cross(du, dv)) < SINGULAR * (dot(du, du) + dot(dv, dv))
        if singular.any():
            aside = parameters[singular] + POLE_SIDESTEP * (self.middle - parameters[singular])
            uv = self.reader.trace(self.own, aside)
            derivatives[1:, singular] = self.reader.derivatives(uv)[1:]
        found = SurfacePoints.from_derivatives(derivatives)
        return found.flipped() if self.is_left == (self.reader.sign > 0) else found


class _ArcLength:
    """An edge by fractions of its length, through a table with cubic Hermite interpolation."""

    def __init__(self, edge: ChainEdge) -> None:
        self.curve: Any = edge.source.edge.Curve
        self.is_forward = edge.start < edge.stop
        low, high = sorted((edge.start, edge.stop))
        count = 1 if isinstance(self.curve, Part.Line | Part.Circle) else LENGTH_STEPS
        knots = np.r_[low, inner_knots(edge.source.edge, low, high)[0], high]
        nodes, steps = midpoint_rule((knots - low) / (high - low), count)
        self.steps = steps * (high - low)
        self.starts = low + nodes * (high - low) - self.steps / 2
        sites = self.starts[:, None] + self.steps[:, None] * [INSIDE_STEP, 0.5, 1 - INSIDE_STEP]
        speeds = norm(self._read(sites.ravel())[1]).reshape(-1, 3)
        means = speeds @ [1, 4, 1] / 6
        # Slopes up to 3 keep the cubic monotone, also where the curve's own parameter stalls.
        self.slopes = means[:, None] / np.maximum(speeds[:, ::2], means[:, None] / 3)
        self.length = float(means @ self.steps)
        self.table = np.r_[0, np.cumsum(means * self.steps)] / self.length
        self.limits = low + SIDESTEP * (high - low), high - SIDESTEP * (high - low)

    def _read(self, parameters: Array) -> Array:
        pairs = map(self.curve.getD1, parameters.tolist())
        values = np.array([(p.x, p.y, p.z, v.x, v.y, v.z) for p, v in pairs])
        return values.reshape(-1, 2, 3).swapaxes(0, 1)

    def parameters(self, fractions: Array) -> Array:
        """The edge's parameters at fractions of the travel."""
        lengths = fractions if self.is_forward else 1 - fractions
        k = np.searchsorted(self.table[1:-1], lengths)
        t = (lengths - self.table[k]) / (self.table[k + 1] - self.table[k])
        t = t + t * (1 - t) * ((self.slopes[k, 0] - 1) * (1 - t) - (self.slopes[k, 1] - 1) * t)
        return self.starts[k] + t * self.steps[k]

    def at(self, beside: _Beside | None, fractions: Array) -> BoundaryPoints:
        """The edge and one of its faces, at fractions of the travel."""
        parameters = self.parameters(fractions).clip(*self.limits)
        points, tangents = self._read(parameters)
        tangents = tangents if self.is_forward else -tangents
        if beside is None:
            nothing = np.zeros((len(points), 3, 3))
            return BoundaryPoints(SurfacePoints(points, nothing[:, 0], nothing), unit(tangents))
        face = beside.at(parameters)
        # Within its tolerance an edge may hover over its face, and it is the face that we meet.
        face = face._replace(points=face.points + across(points - face.points, face.normals))
        return BoundaryPoints(face, unit(across(tangents, face.normals)))
