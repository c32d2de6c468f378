"""Outlines to round, and measures of edges that rest on OpenCASCADE's evaluation alone."""

import re
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from .documents import V, curvature_vector

SKEW = App.Placement(V(300, -200, 100), App.Rotation(V(1, 2, 3), 50))


def polygon(*corners, closed=True):
    return Part.makePolygon([V(*each) for each in corners + corners[:1] * closed])


def moved(shape, placement=SKEW):
    shape = shape.copy()
    shape.transformShape(placement.toMatrix(), True)
    return shape


def splines(shape):
    return [edge for edge in shape.Edges if isinstance(edge.Curve, Part.BSplineCurve)]


def integral(edge, density):
    first, last = edge.ParameterRange
    knots = edge.Curve.getKnots() if isinstance(edge.Curve, Part.BSplineCurve) else []
    breaks = [first, *(u for u in knots if first < u < last), last]
    return sum(quad(density, *span, epsabs=1e-13, epsrel=1e-10)[0] for span in pairwise(breaks))


def arc_length(edge):
    return integral(edge, lambda u: edge.derivative1At(u).Length)


def area_under(edge):
    """∫ y dx, towards higher parameters."""
    return integral(edge, lambda u: edge.valueAt(u).y * edge.derivative1At(u).x)


def extreme(edge, function):
    """The largest value of a function of the edge's parameter."""
    samples = np.linspace(*edge.ParameterRange, 301)
    values = [function(u) for u in samples]
    at = int(np.argmax(values))
    bounds = samples[max(at - 1, 0)], samples[min(at + 1, 300)]
    found = minimize_scalar(
        lambda u: -function(u), bounds=bounds, method="bounded", options={"xatol": 1e-12}
    )
    return max(values[at], -found.fun)


def min_radius(edge):
    return 1 / extreme(edge, edge.curvatureAt)


def jumps(wire):
    """The largest kink, in radians, and the largest jump of curvature at a wire's joints."""
    ends = [(edge, u) for edge in wire.Edges for u in edge.ParameterRange]
    places = np.array([tuple(edge.valueAt(u)) for edge, u in ends])
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    pairs = np.argwhere(np.triu(distances < 2e-7, 1))
    assert len(pairs) == len(wire.Edges) - (not wire.isClosed())
    kinks, steps = [], []
    for a, b in pairs:
        first, second = (ends[at][0].tangentAt(ends[at][1]) * (-1) ** int(at) for at in (a, b))
        kinks.append((first + second).Length)
        steps.append(np.linalg.norm(curvature_vector(*ends[a]) - curvature_vector(*ends[b])))
    return max(kinks), max(steps)


def is_g2(wire):
    kink, step = jumps(wire)
    return kink < 1e-7 and step * wire.Length < 1e-5


def figure(message, words):
    """The number that follows these words."""
    return float(re.search(rf"{words} ([-+.e\d]+)", message).group(1))
