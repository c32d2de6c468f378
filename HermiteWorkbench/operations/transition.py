"""The G2 transition from a circular arc to a straight edge, placed in space."""

import math
from typing import Any, NamedTuple

import numpy as np
import Part

from ..document.anchors import Anchor
from ..document.straights import direction_of
from ..kernel.curve import Curve
from ..kernel.errors import HermiteError
from ..kernel.juhasz.cubic import in_space
from ..kernel.juhasz.transition import ArcAndLine
from ..kernel.plane import PARALLEL, Plane
from ..kernel.tolerances import GAP, SHORTEST_EDGE
from ..kernel.vectors import CONFUSION, Array, cross, norm, unit
from ..occ.edges import spread_points
from ..occ.shapes import array, to_edge, vector
from ..occ.straights import line_between
from ..occ.wires import wire_of

ADVICE = "Transition joins a circular arc to a line; Curvature Blend joins any two edges."
# Points by which a curve that is not stored as a circle must prove to be one.
CIRCLE_POINTS = 24


class Circle(NamedTuple):
    """A circle in space. The edge's parameter turns counter-clockwise about `axis`."""

    centre: Array
    axis: Array
    radius: float


def circle_of(edge: Part.Edge) -> Circle | None:
    """The circle on which an edge lies, if any; also for an arc stored as a B-spline."""
    curve = edge.Curve
    if isinstance(curve, Part.Circle):
        return Circle(array(curve.Location), array(curve.Axis), curve.Radius)
    points = spread_points([edge], CIRCLE_POINTS + 1)
    first, second = points[[CIRCLE_POINTS // 3, 2 * CIRCLE_POINTS // 3]] - points[0]
    normal = cross(first, second)
    if norm(normal) <= CONFUSION * norm(second):
        return None
    offset = cross(first @ first * second - second @ second * first, normal) / (2 * normal @ normal)
    rays = points - points[0] - offset
    errors = np.hypot(norm(rays) - norm(offset), rays @ unit(normal))
    is_round = errors.max() <= CONFUSION
    return Circle(points[0] + offset, unit(normal), float(norm(offset))) if is_round else None


class TransitionFrame:
    """An arc and a line in the kernel's frame, whose unit is the arc's radius."""

    def __init__(self, arc: Anchor, line: Anchor) -> None:
        circle = None if arc.approach is None else circle_of(arc.approach.edge)
        if arc.approach is None or circle is None:
            raise HermiteError(f"{arc.label} is not a circular arc. {ADVICE}")
        along = -direction_of(line, ADVICE)
        assert line.approach is not None
        self.circle, self.far_end, self.along = circle, line.approach.start, along
        axis, radius = circle.axis if arc.approach.forward else -circle.axis, circle.radius
        tips = np.array([line.point, array(line.approach.start), array(line.approach.stop)])
        off_plane = float(np.abs((tips - circle.centre) @ axis).max())
        if off_plane > GAP / 10:
            raise HermiteError(
                f"{line.label} lies up to {off_plane:.6g} mm off the plane of {arc.label}. "
                "Bring them into one plane, or use Curvature Blend."
            )
        foot = line.point + along * ((circle.centre - line.point) @ along)
        self.frame = Plane.facing(foot - axis * ((foot - circle.centre) @ axis), axis, along)
        height = self._flat(circle.centre).imag
        # A sketch's tangency is exact only to the solver's precision.
        height = 1.0 if abs(height - 1) * radius <= CONFUSION / 10 else height
        held, far = (
            1j * (self._flat(p) - 1j * height) for p in (arc.point, array(arc.approach.start))
        )
        sweep = (np.angle(held / far) + PARALLEL) % math.tau - PARALLEL
        if arc.approach.edge.isClosed():
            sweep = math.tau
        near_x, far_x = (self._flat(tip).real for tip in tips[:2])
        self.setting = ArcAndLine(
            radius, height, -float(np.angle(held)), float(sweep), near_x, far_x
        )

    def _flat(self, point: Array) -> Any:
        return complex(self.frame.flat_points(point)) / self.circle.radius

    def curve(self, poles: Array) -> Curve:
        """Takes a cubic from the kernel's frame back into space."""
        return in_space(self.circle.radius * poles[None], self.frame)

    def join(self, curve: Curve, turn: float) -> Part.Wire:
        """Joins the curve to the arc and the line, each trimmed or extended to meet it."""
        kept = self.setting.kept(turn)
        edges = [to_edge(curve)]
        if kept * self.circle.radius > SHORTEST_EDGE:
            start = self.frame.space_vectors(-1j * np.exp(-1j * (turn + kept)))
            circle = Part.Circle(
                vector(self.circle.centre), vector(self.frame.normal), self.circle.radius
            )
            first = circle.parameter(vector(self.circle.centre + self.circle.radius * start))
            edges.insert(0, circle.toShape(first, first + kept))
        edges += line_between(vector(curve.poles[-1]), self.far_end, vector(self.along))
        return wire_of(edges, CONFUSION)
