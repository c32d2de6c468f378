"""A spline with corners: one smooth B-spline from each corner to the next."""

from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ..curve import Curve
from ..errors import HermiteError
from ..measures import has_loop
from ..plane import best_plane
from ..vectors import Array, norm
from .corners import find_sharp_turns
from .interpolate import CROSSING_NOTE, MAX_SEARCHED_SPANS, interpolate
from .stations import REPEAT, Stations, is_known
from .survey import Survey
from .zero_tangents import find_centres

# Points of each span in the polygon that stands for a spline with corners in the search for a loop.
LOOP_SAMPLES = 4


class SmoothPart(NamedTuple):
    """A smooth part of the spline. `indices` are those of its points among the given ones.

    `parameters` tells where they lie on the curve. A closed part lists its first point twice.
    """

    curve: Curve
    indices: Array
    parameters: Array

    @property
    def is_closed(self) -> bool:
        """Whether it ends where it starts, smoothly or in a corner."""
        return self.curve.periodic or bool(norm(np.subtract(*self.curve.poles[[0, -1]])) <= REPEAT)


class Composite(NamedTuple):
    """The parts in order, and their measures together; `continuity` leaves out the corners."""

    parts: list[SmoothPart]
    survey: Survey
    corner_count: int
    notes: list[str]


def interpolate_between_corners(
    stations: Stations, *, closed: bool = False, find_corners: bool = False, **options: Any
) -> Composite:
    """Splits at the stations' corners, and at sharp turns if asked. The rest is `interpolate`'s."""
    stations, notes = stations.merge_repeats(closed)
    corners = locate_corners(stations, closed, find_corners)
    if stations.at_rest.any():
        normal = best_plane(stations.points, options.get("normal")).normal
        stations = find_centres(stations, closed, normal)
    count, breaks = len(corners), np.flatnonzero(corners)
    is_periodic = closed and not len(breaks)
    if is_periodic:
        breaks = np.array([0, count - 1])
    else:
        breaks = np.r_[breaks, breaks[0] + count] if closed else np.r_[0, breaks, count - 1]
    ends_meet = not closed and norm(stations.points[-1] - stations.points[0]) <= REPEAT
    if ends_meet and not (corners.any() or options.get("convex")):
        notes.append(
            "The spline ends where it starts, but is open. Set Closed to join it smoothly. To keep "
            'a corner there, set Corners to "Auto", which is safer in booleans.'
        )

    parts, surveys = [], []
    for first, last in pairwise(breaks):
        own = stations.rows(np.arange(first, last + 1) % count)
        curve, found, own_notes, parameters = interpolate(own, closed=is_periodic, **options)
        indices = own.indices[np.arange(len(parameters)) % len(own.indices)]
        part = SmoothPart(curve, indices, parameters)
        if corners.any() and found.min_radius == inf:
            part = SmoothPart(
                Curve.bezier(own.points[[0, -1]]), indices[[0, -1]], np.array([0.0, 1.0])
            )
        parts.append(part)
        surveys.append(found)
        notes += own_notes
    if len(parts) > 1 and _cross_each_other(parts):
        notes.append(CROSSING_NOTE)
    lengths, radii, grades, _ = zip(*surveys, strict=True)
    together = Survey(sum(lengths), min(radii), min(grades), None)
    return Composite(parts, together, int(corners.sum()), list(dict.fromkeys(notes)))


def locate_corners(stations: Stations, closed: bool, find_corners: bool) -> Array:
    """Tells for each point whether two parts meet there, and refuses tangents that do not suit."""
    corners, has_tangent = is_known(stations.corners), is_known(stations.directions)
    if find_corners:
        corners |= stations.at_rest | (find_sharp_turns(stations.points, closed) & ~has_tangent)
    is_inner = np.ones(len(corners), bool)
    is_inner[[0, -1]] = closed
    corners &= is_inner
    for index in np.flatnonzero(corners & has_tangent)[:1]:
        raise HermiteError(
            f"A corner has two tangents, so {stations.name(index)} cannot take the one that is "
            "given. Remove the tangent or the corner, or make two splines."
        )
    for index in np.flatnonzero(stations.at_rest & is_inner & ~corners)[:1]:
        raise HermiteError(
            f"The tangent at {stations.name(index)} is zero, which only an end or a corner may "
            "have. Make that point a corner, or give it a direction."
        )
    return corners


def _cross_each_other(parts: list[SmoothPart]) -> bool:
    if sum(part.curve.span_count for part in parts) > MAX_SEARCHED_SPANS:
        return False
    rows = [
        part.curve.points(part.curve.span_samples(LOOP_SAMPLES + 1)[:, :-1].ravel())
        for part in parts
    ]
    points = np.vstack([*rows, parts[-1].curve.poles[-1]])
    multiplicities = np.r_[2, np.ones(len(points) - 2, int), 2]
    return has_loop(Curve(points, np.arange(float(len(points))), multiplicities, 1))
