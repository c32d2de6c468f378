"""The curves that are known before any tracing, and where they cross or touch a sheet.

No two tangent surfaces are intersected. Where a blend touches its support, a vertex is where the
contact curve crosses an edge of that support, or another contact curve.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import Part

from ....kernel.roots import find_root
from ....kernel.vectors import TINY, Array, across, cross, dot, norm, unit
from .sheets import BlendSheet, boxes_overlap

# A curve that meets a blend at less than this angle, in radians, runs along it.
GRAZING = 1e-3
# Curves are searched for crossings at this many points for each width of the blend.
SAMPLES_PER_WIDTH = 10
# Old vertices stand for new ones within their own tolerance, up to this many millimetres.
LOOSEST_VERTEX = 1e-3
# A curve that turns back this near a contact curve touches it, in millimetres.
TOUCHING = 1e-5
# In place of a contact's number, 0 or 1: anywhere between the two.
BETWEEN = 2
# Values that turn back by less than this, in millimetres, are level but for round-off.
LEAST_BEND = 1e-6
# Newton's method takes no step along a direction that is singular to this fraction.
RANK_TOLERANCE = 1e-9
# Newton's method ends at a step this short, in millimetres.
LAST_STEP = 1e-9


@dataclass(eq=False)
class KnownCurve:
    """An old edge, a contact curve or the end of a sheet, with its left and right face.

    An old one has its `shape` and `vertices`, and may be used over `span` beyond its own range.
    `edge` is its number. A new one belongs to `sheet`.
    """

    curve: Any
    span: tuple[float, float]
    sides: tuple[int, int]
    shape: Part.Edge | None = None
    vertices: tuple[int, ...] = ()
    own_span: tuple[float, float] = (0.0, 0.0)
    edge: int = -1
    sheet: BlendSheet | None = None

    @property
    def is_near(self) -> bool:
        """Whether it comes near a blend. The curves of other edges are not read."""
        return self.curve is not None

    def points(self, parameters: Array) -> Array:
        """The points at these parameters."""
        return np.array([(p.x, p.y, p.z) for p in map(self.curve.value, parameters.tolist())])

    @cached_property
    def samples(self) -> tuple[Array, Array]:
        """Parameters and points of a polyline that follows the curve."""
        count = 2 if isinstance(self.curve, Part.Line) else 4 * getattr(self.curve, "NbPoles", 0)
        parameters = np.linspace(*self.span, 2 if count == 2 else int(np.clip(count, 33, 400)))
        return parameters, self.points(parameters)

    @cached_property
    def boxes(self) -> Array:
        """A box round each segment of the polyline, and the curve beside it."""
        points = self.samples[1]
        margin = LOOSEST_VERTEX + (len(points) > 2) * norm(np.diff(points, axis=0))[:, None] / 4
        ends = points[:-1], points[1:]
        return np.stack([np.minimum(*ends) - margin, np.maximum(*ends) + margin], axis=1)


class CurveSamples:
    """`points` along curves near a sheet, each on the curve that `owners` numbers."""

    def __init__(self, curves: Sequence[KnownCurve], sheet: BlendSheet, tolerance: float) -> None:
        self._curves, self._sheet, self._tolerance = curves, sheet, tolerance
        found = [_sample_near(curve, sheet) for curve in curves]
        self.owners = np.repeat(np.arange(len(curves)), [len(each) for each in found])
        self._parameters = np.concatenate([[], *found])
        parts = [curve.points(s) for curve, s in zip(curves, found, strict=True) if len(s)]
        self.points = np.vstack([np.zeros((0, 3)), *parts])
        self._places, self._heights, _ = sheet.projector.project(self.points)
        steps = norm(np.diff(self.points, axis=0))
        self._is_close = np.abs(self._heights[:-1]) <= 2 * (steps + tolerance)

    def crossings(self) -> Iterator[tuple[int, Array]]:
        """Gives the number of each curve that crosses the sheet or a contact, and the point."""
        sheet, owners, v = self._sheet, self.owners, self._places[:, 1]
        guesses = np.c_[self._parameters, self._places]
        for contact, values in enumerate((v, v - 1, self._heights)):
            changes = (values[:-1] > 0) != (values[1:] > 0)
            for k in np.flatnonzero(changes & self._is_close & (owners[:-1] == owners[1:])):
                curve, fraction = self._curves[owners[k]], values[k] / (values[k] - values[k + 1])
                if contact == BETWEEN and set(curve.sides) & set(sheet.supports):
                    continue
                guess = guesses[k] + fraction * (guesses[k + 1] - guesses[k])
                if (point := _crossing(curve, sheet, guess, contact, self._tolerance)) is not None:
                    yield owners[k], point

    def touches(self) -> Iterator[Array]:
        """Gives the points where a curve is tangent to a contact curve."""
        for contact in 0, 1:
            for k in _near_misses(self._places[:, 1] - contact, self.owners, self._is_close):
                curve, bracket = self._curves[self.owners[k]], self._parameters[[k - 1, k + 1]]
                point = _touching(curve, self._sheet, bracket, contact)
                if point is not None and len(self._sheet.holds(point[None], self._tolerance)[0]):
                    yield point
        # A closed edge may touch at its own vertex, where the samples do not turn back.
        for curve in (each for each in self._curves if len(set(each.vertices)) == 1):
            point, tangent = np.array(
                [tuple(each) for each in curve.curve.getD1(curve.own_span[0])]
            )
            places = self._sheet.holds(point[None], self._tolerance)[1]
            if len(places) and abs(abs(places[0, 1] - 0.5) - 0.5) * self._sheet.width <= TOUCHING:
                along = self._sheet.at(places)[1, 0]
                if norm(cross(unit(tangent), unit(along))) <= GRAZING:
                    yield point


def _sample_near(curve: KnownCurve, sheet: BlendSheet) -> Array:
    """Parameters on the part of a curve that passes through a sheet's box."""
    (parameters, points), step = curve.samples, sheet.width / SAMPLES_PER_WIDTH
    if len(parameters) == 2:
        chord = points[1] - points[0]
        fractions = np.sort((sheet.box - points[0]) / np.where(chord == 0, TINY, chord), axis=0)
        low, high = max(fractions[0].max(), 0), min(fractions[1].min(), 1)
        count = int(np.clip((high - low) * norm(chord) / step, 5, 120)) * (low < high)
        return parameters[0] + np.linspace(low, high, count) * np.diff(parameters)
    near = np.flatnonzero(boxes_overlap(curve.boxes, sheet.box))
    counts = np.clip(norm(points[near + 1] - points[near]) / step, 2, 30).astype(int)
    parts = [
        np.linspace(parameters[k], parameters[k + 1], n) for k, n in zip(near, counts, strict=True)
    ]
    return np.unique(np.concatenate([[], *parts]))


def _near_misses(values: Array, owners: Array, close: Array) -> Array:
    """The samples about which a curve's values turn back at nearly zero."""
    before, after = np.diff(values)[:-1], np.diff(values)[1:]
    turns = (before * after <= 0) & (
        np.abs(after - before) > np.maximum(np.abs(values[1:-1]), LEAST_BEND)
    )
    return 1 + np.flatnonzero(turns & close[1:] & (owners[:-2] == owners[2:]))


def _touching(curve: KnownCurve, sheet: BlendSheet, bracket: Array, contact: int) -> Array | None:
    """The point at which a curve runs parallel to a contact curve, if it lies on that."""

    def lean(s: float) -> float:
        point, tangent = np.array([tuple(each) for each in curve.curve.getD1(s)])
        _, du, dv = sheet.at(sheet.projector.project(point[None]).uv)[:3, 0]
        return float(tangent @ across(dv, unit(du)))

    if lean(bracket[0]) * lean(bracket[1]) >= 0:
        return None
    point = curve.points(np.array([find_root(lean, 0, *bracket)]))
    miss = abs(sheet.projector.project(point).uv[0, 1] - contact) * sheet.width
    return point[0] if miss <= TOUCHING else None


def _crossing(
    curve: KnownCurve, sheet: BlendSheet, guess: Array, contact: int, tolerance: float
) -> Array | None:
    """Solves C(s) = S(u, v) from a guess of (s, u, v); on contact 0 or 1, v is that number."""
    s, u, v = guess[0], guess[1], guess[2] if contact == BETWEEN else contact
    for _ in range(12):
        point, tangent = np.array([tuple(each) for each in curve.curve.getD1(s)])
        place, du, dv = sheet.at(np.array([[u, v]]))[:3, 0]
        columns = np.array([-tangent, du, dv * (contact == BETWEEN)]).T
        steps = np.linalg.lstsq(columns, point - place, rcond=RANK_TOLERANCE)[0]
        if np.abs(steps * norm(columns.T)).max() < LAST_STEP:
            break
        s, u = np.clip(s + steps[0], *curve.span), np.clip(u + steps[1], *sheet.domain)
        v = np.clip(v + steps[2], 0, 1)
    sine = norm(cross(unit(tangent), unit(du)))
    if contact == BETWEEN:
        sine = abs(dot(unit(tangent), unit(cross(du, dv))))
    return point if sine > GRAZING and norm(point - place) <= tolerance else None
