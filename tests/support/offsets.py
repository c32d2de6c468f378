"""Outlines to offset, and a judge that knows only distances between OpenCASCADE's points."""

import glob
from functools import cache

import FreeCAD as App
import numpy as np
import Part
from scipy.spatial import cKDTree

V = App.Vector


def polygon(*corners, closed=True):
    points = [V(*corner) for corner in corners]
    return Part.makePolygon(points + points[:closed])


def rectangle(width, height, x=0, y=0):
    return polygon((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def circle(radius, x=0, y=0):
    return Part.Wire(Part.makeCircle(radius, V(x, y, 0)))


def ellipse(major, minor):
    return Part.Wire(Part.Ellipse(V(), major, minor).toShape())


def spline(*points, closed=False):
    curve = Part.BSplineCurve()
    curve.interpolate([V(*point) for point in points], PeriodicFlag=closed)
    return Part.Wire(curve.toShape())


def bezier(*poles):
    curve = Part.BezierCurve()
    curve.setPoles([V(*pole) for pole in poles])
    return curve.toShape()


@cache
def font(name):
    return glob.glob(f"/usr/share/fonts/**/{name}.ttf", recursive=True)[0]


def glyph(character, name="DejaVuSerif", height=100):
    """The wires of one character, scaled to a height."""
    wires = Part.Compound(Part.makeWireString(character, font(name), 10.0, 0)[0])
    matrix = App.Matrix()
    matrix.scale(*[height / wires.BoundBox.YLength] * 3)
    wires.transformShape(matrix, True)
    return wires


def faces(wires):
    return Part.makeFace(wires.Wires, "Part::FaceMakerBullseye")


def polyline(edge, accuracy):
    """Complex points of an edge in the XY plane, whose chords keep within `accuracy` of it."""
    curve, (first, last) = edge.Curve, edge.ParameterRange

    def at(places):
        return np.array([complex(p.x, p.y) for p in map(curve.value, places.tolist())])

    knots = np.array(curve.getKnots() if isinstance(curve, Part.BSplineCurve) else [])
    knots = np.r_[first, knots[(knots > first) & (knots < last)], last]
    u = np.interp(np.arange(9 * len(knots) - 8) / 9, np.arange(len(knots)), knots)
    points, rough = at(u), np.arange(len(u) - 1)
    for _ in range(12):
        thirds = np.array([at(u[rough] * k + u[rough + 1] * (1 - k)) for k in (0.3, 0.7)])
        sags = 1.2 * _to_chords(thirds, points[rough], points[rough + 1]).max(axis=0)
        counts = np.ceil(np.sqrt(2 * sags / accuracy)).astype(int) * (sags > accuracy)
        if not counts.any():
            break
        parts = zip(u[rough], u[rough + 1], counts, strict=True)
        new = np.concatenate([np.linspace(a, b, n + 1)[1:-1] for a, b, n in parts if n])
        order = np.argsort(np.r_[u, new])
        fresh = order >= len(u)
        u, points = np.r_[u, new][order], np.r_[points, at(new)][order]
        rough = np.flatnonzero(fresh[1:] | fresh[:-1])
    return points


def _to_chords(points, starts, stops):
    steps = stops - starts
    along = ((points - starts) * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-300)
    return np.abs(points - starts - np.clip(along, 0, 1) * steps)


def _plain(points):
    return np.column_stack([points.real, points.imag])


class Chords:
    """A shape as many short chords."""

    def __init__(self, shape, accuracy):
        lines = [polyline(edge, accuracy) for edge in shape.Edges]
        starts = np.concatenate([line[:-1] for line in lines])
        steps = np.concatenate([np.diff(line) for line in lines])
        self.coarse = starts, starts + steps
        counts = np.ceil(np.abs(steps) / np.abs(steps).sum() * 2000).astype(int)
        row = np.repeat(np.arange(len(steps)), counts)
        place = np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
        self.steps = steps[row] / counts[row]
        self.starts = starts[row] + place * self.steps
        self.middles = self.starts + self.steps / 2
        self.tree = cKDTree(_plain(self.middles))

    def distances(self, points, neighbours=12):
        rows = self.tree.query(_plain(points), neighbours)[1]
        starts = self.starts[rows]
        return _to_chords(points[:, None], starts, starts + self.steps[rows]).min(axis=1)

    def exact_distance(self, point):
        return _to_chords(point, *self.coarse).min()

    def encloses(self, points):
        """By the even-odd rule, along a slanted ray that meets no vertex."""
        starts, stops, points = (each * np.exp(0.4321j) for each in (*self.coarse, points))
        order = np.argsort(points.imag)
        low, high = np.searchsorted(points.imag[order], np.sort([starts.imag, stops.imag], axis=0))
        row = np.repeat(np.arange(len(starts)), high - low)
        which = order[np.arange(len(row)) - (np.cumsum(high - low) - high)[row]]
        steps = (stops - starts)[row]
        x = starts[row].real + (points[which].imag - starts[row].imag) * steps.real / steps.imag
        return np.bincount(which, x > points[which].real, len(points)) % 2 == 1


def _worst(chords, points, distance, limit):
    """The largest error in distance. A neighbour search can miss a chord, so doubts are redone."""
    errors = np.abs(chords.distances(points) - distance)
    for row in np.argsort(-errors):
        if errors[row] <= limit:
            break
        errors[row] = abs(chords.exact_distance(points[row]) - distance)
        if errors[row] > limit:
            return errors[row], points[row]
    return errors.max(), points[errors.argmax()]


def assert_offset(source, result, distance, tolerance=1e-3, both_sides=False):
    """Every point of `result` lies at the distance, and no part is missing.

    Both lie in the XY plane. A closed source has no overlaps; an open one needs `both_sides`.
    Returns the largest error.
    """
    accuracy, radius = tolerance / 40, abs(distance)
    given = Chords(source, accuracy)
    found = None if result is None else Chords(result, accuracy)
    error = 0.0
    if found is not None:
        points = np.r_[found.coarse[0], found.starts[::3]]
        error, place = _worst(given, points, radius, tolerance + accuracy)
        assert error <= tolerance + accuracy, f"{error:.3g} mm off at {place:.6f}"
        assert both_sides or (given.encloses(points) == (distance < 0)).all(), "on the wrong side"

    # Points that lie clearly beyond the distance, and clearly short of it, on every normal and
    # in fans round the ends of chords. The result must part the two kinds.
    normals = 1j * given.steps / np.abs(given.steps)
    step = len(normals) // 1500 + 1
    corners = np.array([complex(vertex.X, vertex.Y) for vertex in source.Vertexes])
    fan = np.exp(1j * (np.arange(24) * np.pi / 12 + 0.1))
    roots = np.r_[np.tile(given.middles[::step], 2), np.repeat(corners, len(fan))]
    rays = np.r_[normals[::step], -normals[::step], np.tile(fan, len(corners))]
    probes = np.concatenate([roots + rays * (radius + k * 1.5 * tolerance) for k in (-1, 1)])
    if not both_sides:
        probes = probes[given.encloses(probes) == (distance < 0)]
    beyond = given.distances(probes) - radius
    within = np.zeros(len(probes), bool) if found is None else found.encloses(probes)
    far = within if distance < 0 and not both_sides else ~within
    for row in np.flatnonzero((far != (beyond > 0)) & (np.abs(beyond) > 1.1 * tolerance)):
        exact = given.exact_distance(probes[row]) - radius
        right = far[row] == (exact > 0) or abs(exact) <= 1.1 * tolerance
        assert right, f"{exact:.3g} mm beyond the distance, {probes[row]:.6f} is on the wrong side"
    return error
