"""One smooth B-spline through stations, by any method."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..errors import HermiteError
from ..join import ROUNDING
from ..measures import has_loop
from ..plane import PARALLEL, best_plane
from ..vectors import CONFUSION, Array, across, cross, norm, unit
from .cthi import cthi_pieces
from .piecewise import Pieces, circular_spline, ogh_spline, ph_spline
from .stations import REPEAT, Stations, is_known
from .survey import Survey, survey
from .tangents import estimate_tangents

_PIECEWISE = {"OGH": ogh_spline, "Circular": circular_spline, "PH": ph_spline}
METHODS = ("CTHI", *_PIECEWISE)
# A curve of more spans is not searched for crossings, which would take longer than making it.
MAX_SEARCHED_SPANS = 300
# A span below this share of all would be lost in the rounding of the knots.
SHORTEST_SHARE = 1e-12


class Interpolant(NamedTuple):
    curve: Curve
    survey: Survey
    notes: list[str]


def check_reach(method: str, curvature_at: str) -> None:
    """Refuses a method that cannot take a curvature."""
    if method != "CTHI":
        raise HermiteError(
            f'The method "{method}" reaches G1; G2 was asked for at {curvature_at}. '
            'Use "CTHI", or G1.'
        )


def interpolate(
    stations: Stations,
    *,
    closed: bool = False,
    method: str = "CTHI",
    fairing: str = "Round",
    use_speeds: bool = False,
    normal: Array | None = None,
) -> Interpolant:
    """The curve is C1 or better by its knots, and periodic if closed.

    `fairing`, `use_speeds` and the stations' shapes are for "CTHI". `normal` settles the plane
    where the data lie on one line.
    """
    stations, notes = stations.merged(closed)
    for index in np.flatnonzero(is_known(stations.curvatures))[:1]:
        check_reach(method, stations.name(index))
    # About the first point, rounding is that of the curve's size and not of its place.
    origin = stations.points[0]
    stations = replace(stations, points=stations.points - origin)
    tangents, normal = _tangents(stations, closed, normal)
    pieces: Pieces
    if method == "CTHI":
        pieces = cthi_pieces(stations, tangents, closed, fairing, use_speeds)
    else:
        pieces = _PIECEWISE[method](stations, tangents, closed, normal)

    curve = _joined(pieces, closed, stations)
    found = survey(curve)
    if found.cusp is not None:
        raise HermiteError(
            f"The spline stops and turns back near {_nearest(stations, found.cusp)}. Turn the "
            "tangent there the way that the points run, ease what shapes it, or add a point."
        )
    if curve.span_count <= MAX_SEARCHED_SPANS and has_loop(curve):
        notes.append("The spline crosses itself.")
    if not closed and norm(stations.points[-1]) <= REPEAT:
        notes.append(
            "The spline ends where it starts, but is open. Set Closed to join it smoothly. To keep "
            "a corner there, two splines are safer in booleans."
        )
    return Interpolant(curve.with_poles(curve.poles + origin), found, notes)


def _tangents(stations: Stations, closed: bool, hint: Array | None) -> tuple[Array, Array]:
    """Unit tangents for all points, and the normal of the plane that suits the data best."""
    points, given = stations.points, np.nan_to_num(stations.directions)
    probes = np.vstack([points, points + given * norm(np.diff(points, axis=0)).mean()])
    plane = best_plane(probes, hint)
    # Seen from here the points run anticlockwise, so a U-turn keeps its side when they are turned.
    area = cross(points[:-1], points[1:]).sum(axis=0) @ plane.normal
    normal = -plane.normal if area < -PARALLEL * np.abs(points).max() ** 2 else plane.normal
    if plane.deviation(probes) > CONFUSION:
        return estimate_tangents(points, given, closed, normal), normal
    # Over a short chord or round a hairpin, rounding would tip the tangents out of the plane.
    tangents = estimate_tangents(across(points, normal), given, closed, normal)
    level = unit(across(tangents, normal))
    return np.where(is_known(stations.directions)[:, None], given, level), normal


def _joined(pieces: Pieces, closed: bool, stations: Stations) -> Curve:
    """The pieces are C1 by their spans, so the B-spline has their poles without the joints.

    Unlike `join`, this moves no pole to lower a knot further: PH pieces must stay exact.
    """
    poles, weights, spans = pieces
    degree = poles.shape[1] - 1

    def kept(values: Array) -> Array:
        inner = values[:, 1:-1].reshape(-1, *values.shape[2:])
        if closed:
            return np.roll(inner, 1, axis=0)
        return np.concatenate([values[0, :1], inner, values[-1, -1:]])

    if spans.min() > SHORTEST_SHARE * spans.sum():
        knots = np.r_[0, np.cumsum(spans)]
        multiplicities = np.full(len(knots), degree - 1)
        if not closed:
            multiplicities[[0, -1]] = degree + 1
        weights = None if weights is None else kept(weights)
        curve = Curve(kept(poles), knots, multiplicities, degree, weights, closed)
        if norm(curve.points(knots[:-1]) - poles[:, 0]).max() <= max(
            CONFUSION, ROUNDING * knots[-1]
        ):
            return curve
    raise HermiteError(
        f"The gap at {_nearest(stations, poles[spans.argmin(), 0])} is too small beside the "
        "others to form one smooth B-spline. Remove a point there."
    )


def _nearest(stations: Stations, place: Array) -> str:
    return stations.name(int(norm(stations.points - place).argmin()))
