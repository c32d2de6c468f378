"""Reads an edge: places along it, and the kernel's ends.

Parameters ignore an edge's Orientation, and so does everything here.
"""

from collections.abc import Sequence

import FreeCAD as App
import numpy as np
import Part

from ..kernel.differential import curvature_rate, curvature_vector
from ..kernel.end import End
from ..kernel.errors import HermiteError
from ..kernel.vectors import Array, across, norm, unit
from .shapes import array

# Derivatives are read this fraction of the parameter range to one side, to get that side of a knot.
SIDESTEP = 2e-12
# A derivative, over the whole parameter range, below this fraction of the length is zero.
VANISHING = 1e-8


def parameter_at(edge: Part.Edge, fraction: float) -> float:
    """The parameter at a fraction of the arc length; exact at 0 and 1."""
    first, last = edge.ParameterRange
    if fraction in (0, 1):
        return float(last if fraction else first)
    # Length and getParameterByLength integrate differently, so the far end can be overshot.
    try:
        return float(min(edge.getParameterByLength(fraction * edge.Length), last))
    except ValueError:
        return float(last)


def parameter_near(edge: Part.Edge, point: App.Vector) -> float:
    """The parameter of the edge's nearest point; unlike `Curve.parameter`, within its range."""
    _, pairs, places = edge.distToShape(Part.Vertex(point))
    if places[0][0] == "Edge":
        return float(places[0][2])
    return float(min(edge.ParameterRange, key=lambda u: (edge.valueAt(u) - pairs[0][0]).Length))


def fraction_near(edge: Part.Edge, point: App.Vector) -> float:
    """The fraction of the arc length at which the edge's nearest point lies."""
    first, last = edge.ParameterRange
    u = parameter_near(edge, point)
    if u <= first or u >= last:
        return float(u >= last)
    return float(min(edge.Curve.length(first, u) / edge.Length, 1))


def trim_edge(edge: Part.Edge, first: float, last: float) -> Part.Edge:
    """The stretch of an edge's curve between two parameters, as a new edge."""
    return edge.Curve.toShape(first, last)


def spread_points(edges: Sequence[Part.Edge], count: int = 7) -> Array:
    """A few points of each edge: enough to find their plane, not to prove that they lie in it."""
    places = [
        (edge, u)
        for edge in edges
        for u in np.linspace(edge.FirstParameter, edge.LastParameter, count)
    ]
    return np.array([tuple(edge.valueAt(u)) for edge, u in places])


def end_at(
    edge: Part.Edge, u: float, order: int, *, below: bool = True, label: str = "The edge"
) -> End:
    """The edge's point and `order` derivatives, for travel towards higher parameters.

    At a knot, `below` chooses the side that is read. At the edge's ends it is the inside.
    """
    first, last = edge.ParameterRange
    step = SIDESTEP * max(last - first, abs(u))
    below = u + step > last or (below and u - step >= first)
    beside = u - step if below else u + step
    point = array(edge.valueAt(u))
    readers = edge.derivative1At, edge.derivative2At, edge.derivative3At
    velocity = array(readers[0](beside))
    if norm(velocity) * (last - first) <= VANISHING * _size(edge):
        scaled = [array(readers[k](beside)) * (last - first) ** (k + 1) for k in (1, 2)]
        return _stationary_end(point, scaled, VANISHING * _size(edge), below, order, label)

    higher = [array(reader(beside)) for reader in readers[1:order]]
    curvature = curvature_vector(velocity, higher[0]) if order >= 2 else np.zeros(3)
    rate = curvature_rate(velocity, *higher) if order >= 3 else np.zeros(3)
    return End(point, unit(velocity), curvature, rate, continuity=order)


def _size(edge: Part.Edge) -> float:
    """A cheap stand-in for the length, which takes long on a large spline."""
    first, last = edge.ParameterRange
    origin = edge.valueAt(first)
    return float(max((edge.valueAt(u) - origin).Length for u in ((first + last) / 2, last)))


def _stationary_end(
    point: Array, higher: list[Array], zero: float, below: bool, order: int, label: str
) -> End:
    """Reads an end at which the curve stops: a higher derivative gives its direction."""
    second, third = higher
    tangent = unit(third) if norm(second) <= zero else unit(-second if below else second)
    if order >= 1 and max(norm(second), norm(third)) <= zero:
        raise HermiteError(f"{label} has no tangent there. Move the end along the edge.")
    if order >= 2 and norm(across(third, tangent)) > zero:
        raise HermiteError(
            f"{label} has unbounded curvature there, as two of its poles coincide. "
            "Use G1 at that end, or move the end along the edge."
        )
    return End(point, tangent, continuity=order)
