"""Closed forms for single lines and arcs: places on them, crossings and distances."""

from cmath import exp, phase, sqrt
from math import copysign, cos, pi, tau

from .strokes import Arc, Line

Simple = Line | Arc
# Lines whose directions differ by less, in radians, do not cross.
PARALLEL = 1e-14


def length(stroke: Simple) -> float:
    """Gives the arc length."""
    if isinstance(stroke, Line):
        return abs(stroke.stop - stroke.start)
    return abs((stroke.start - stroke.centre) * stroke.sweep)


def tangent(stroke: Simple, point: complex) -> complex:
    """Gives the unit tangent at one of the stroke's points."""
    if isinstance(stroke, Line):
        direction = stroke.stop - stroke.start
    else:
        direction = 1j * stroke.sweep * (point - stroke.centre)
    return direction / abs(direction)


def fraction(stroke: Simple, point: complex) -> float:
    """Tells how far along the stroke a point's foot lies; it is on it from 0 to 1."""
    if isinstance(stroke, Line):
        return ((point - stroke.start) / (stroke.stop - stroke.start)).real
    angle = phase((point - stroke.centre) / (stroke.start - stroke.centre))
    return angle % copysign(tau, stroke.sweep) / stroke.sweep


def box(stroke: Simple) -> tuple[float, float, float, float]:
    """Gives bounds that hold the stroke: least x, minus the greatest x, and the same of y."""
    start, stop, margin = stroke.start, stroke.stop, 0.0
    if isinstance(stroke, Arc):
        margin = abs(start - stroke.centre)
        if abs(stroke.sweep) > pi:
            start = stop = stroke.centre
        else:
            margin *= 1 - cos(stroke.sweep / 2)
    left, right = (start.real, stop.real) if start.real < stop.real else (stop.real, start.real)
    low, high = (start.imag, stop.imag) if start.imag < stop.imag else (stop.imag, start.imag)
    return left - margin, -right - margin, low - margin, -high - margin


def crossings(first: Simple, second: Simple) -> list[complex]:
    """Finds the points that lie on both strokes."""
    return [
        point
        for point in _full_crossings(first, second)
        if 0 <= fraction(first, point) <= 1 and 0 <= fraction(second, point) <= 1
    ]


def _full_crossings(first: Simple, second: Simple) -> list[complex]:
    """Intersects the whole lines or circles on which two pieces lie."""
    if isinstance(first, Arc):
        if isinstance(second, Line):
            return _full_crossings(second, first)
        between = second.centre - first.centre
        if not between:
            return []
        own, other = (abs((each.start - each.centre) / between) ** 2 for each in (first, second))
        along = (1 + own - other) / 2
        return _either_side(first.centre + along * between, 1j * between, own - along**2)
    step = first.stop - first.start
    if isinstance(second, Arc):
        centre = (second.centre - first.start) / step
        square = abs((second.start - second.centre) / step) ** 2 - centre.imag**2
        return _either_side(first.start + centre.real * step, step, square)
    start, other_step = (second.start - first.start) / step, (second.stop - second.start) / step
    if abs(other_step.imag) <= PARALLEL * abs(other_step):
        return []
    return [first.start + step * (start.real - start.imag * other_step.real / other_step.imag)]


def _either_side(middle: complex, axis: complex, square: float) -> list[complex]:
    return [middle + axis * sqrt(square), middle - axis * sqrt(square)] if square >= 0 else []


def point_distance(stroke: Simple, point: complex) -> float:
    """Measures from a point to the stroke."""
    if not 0 <= fraction(stroke, point) <= 1:
        return min(abs(point - stroke.start), abs(point - stroke.stop))
    if isinstance(stroke, Line):
        step = stroke.stop - stroke.start
        return abs(((point - stroke.start) / step).imag * step)
    return abs(abs(point - stroke.centre) - abs(stroke.start - stroke.centre))


def distance(first: Simple, second: Simple) -> float:
    """Measures between two strokes. It is least at an end, a crossing or a common normal."""
    if crossings(first, second):
        return 0.0
    if isinstance(first, Line):
        first, second = second, first
    points = [first.start, first.stop]
    if isinstance(first, Arc):
        normal = (
            second.centre - first.centre
            if isinstance(second, Arc)
            else 1j * (second.stop - second.start)
        )
        ray = abs(first.start - first.centre) * exp(1j * phase(normal))
        points += [p for p in (first.centre + ray, first.centre - ray) if fraction(first, p) <= 1]
    least = min(point_distance(first, second.start), point_distance(first, second.stop))
    for point in points:
        least = min(least, point_distance(second, point))
    return least


def angle_seen(stroke: Simple, point: complex) -> float:
    """Gives the signed angle that the stroke sweeps as seen from a point."""
    angle = phase((stroke.stop - point) * (stroke.start - point).conjugate())
    if isinstance(stroke, Arc) and abs(point - stroke.centre) < abs(stroke.start - stroke.centre):
        # From inside its circle, an arc covers between half its sweep and half a turn more.
        middle = stroke.sweep / 2 + copysign(pi / 2, stroke.sweep)
        return angle + tau * round((middle - angle) / tau)
    return angle


def swept_area(stroke: Simple, point: complex) -> float:
    """Gives the signed area that a ray from the point sweeps along the stroke."""
    area = ((stroke.start - point).conjugate() * (stroke.stop - point)).imag / 2
    if isinstance(stroke, Arc):
        area += (
            abs(stroke.start - stroke.centre) ** 2
            * (stroke.sweep - exp(1j * stroke.sweep).imag)
            / 2
        )
    return area
