"""One smooth B-spline through stations, by any method."""

from dataclasses import replace
from math import dist, inf
from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..errors import HermiteError
from ..join import ROUNDING
from ..measures import has_loop
from ..plane import PARALLEL, best_plane
from ..vectors import CONFUSION, Array, across, cross, norm, unit
from . import convexity
from .cthi import cthi_pieces
from .piecewise import Pieces, circular_spline, ogh_spline, ph_spline, rational_hermite_spline
from .refit import POSITION, refit
from .stations import REPEAT, Stations, is_known
from .survey import Survey, survey
from .tangents import estimate_tangents
from .zero_tangents import survey_to_rest

_PIECEWISE = {"OGH": ogh_spline, "Circular": circular_spline, "PH": ph_spline}
METHODS = ("CTHI", *_PIECEWISE)
# A curve of more spans is not searched for crossings, which would take longer than making it.
MAX_SEARCHED_SPANS = 300
# A span below this fraction of all would be lost in the rounding of the knots.
SHORTEST_FRACTION = 1e-12
CROSSING_NOTE = "The spline crosses itself."


class Interpolant(NamedTuple):
    """A curve with its measures, and the parameters of its points and of a closed curve's end."""

    curve: Curve
    survey: Survey
    notes: list[str]
    parameters: Array


def check_takes_curvature(method: str, curvature_at: str) -> None:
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
    convex: bool = False,
    tolerance: float | None = None,
) -> Interpolant:
    """Builds a curve through the stations that is C1 or better by its knots, periodic if closed.

    `fairing` and the stations' shapes are for "CTHI", and `use_speeds` for "Circular" too. `normal`
    settles the plane where the data lie on one line. With `convex`, convex points give a convex
    curve, unless it is shaped by hand. Within `tolerance`, a curve of fewer poles stands in.
    """
    stations, notes = stations.merge_repeats(closed)
    for index in np.flatnonzero(is_known(stations.curvatures))[:1]:
        check_takes_curvature(method, stations.name(index))
    # About the first point, rounding is that of the curve's size and not of its place.
    origin = stations.points[0]
    stations = replace(stations, points=stations.points - origin, centres=stations.centres - origin)
    tangents, normal, is_planar = _tangents(stations, closed, normal)
    side = None
    if convex and is_planar and not use_speeds and not is_known(stations.shapes).any():
        side = convexity.convex_side(stations.points, closed, normal)
    if side is not None:
        curve = _convex_curve(stations, tangents, closed, method, fairing, side)
    elif method == "CTHI":
        curve = _join(
            cthi_pieces(stations, tangents, closed, fairing, use_speeds), closed, stations
        )
    elif method == "Circular" and use_speeds:
        curve = _join(rational_hermite_spline(stations, tangents, closed), closed, stations)
    else:
        curve = _join(_PIECEWISE[method](stations, tangents, closed, normal), closed, stations)

    stops = bool(stations.at_rest.any())
    found = survey_to_rest(curve, stations.at_rest) if stops else survey(curve)
    if found.cusp is not None:
        raise HermiteError(
            f"The spline stops and turns back near {_nearest(stations, found.cusp)}. Turn the "
            "tangent there the way that the points run, ease what shapes it, or add a point."
        )
    parameters = _parameters_of(stations.points, curve)
    if tolerance is not None and not stops:
        held = POSITION + is_known(stations.directions) + is_known(stations.curvatures)
        if fit := refit(curve, parameters, np.resize(held, len(parameters)), tolerance, side):
            curve, parameters = fit
            found = survey(curve)
    if curve.span_count <= MAX_SEARCHED_SPANS and has_loop(curve):
        notes.append(CROSSING_NOTE)
    return Interpolant(curve.with_poles(curve.poles + origin), found, notes, parameters)


def _convex_curve(
    stations: Stations, tangents: Array, closed: bool, method: str, fairing: str, side: Array
) -> Curve:
    tangents = convexity.limit_tangents(stations, tangents, closed, side)
    if method != "CTHI":
        stations, tangents = convexity.add_biarc_joints(stations, tangents, closed, side)
        return _join(_PIECEWISE[method](stations, tangents, closed, side), closed, stations)
    stations = convexity.straighten(stations, tangents, closed, side)
    curve = _join(cthi_pieces(stations, tangents, closed, fairing, False), closed, stations)
    pieces = convexity.replace_inflecting_pieces(curve, stations, side)
    return curve if pieces is None else _join(pieces, closed, stations)


def _parameters_of(points: Array, curve: Curve) -> Array:
    """The knots at the points, and the last. A method may have put other knots between them."""
    if curve.span_count == len(points) - (not curve.periodic):
        return curve.knots
    wanted = [*points.tolist(), [inf] * 3]
    found: list[float] = []
    for knot, place in zip(curve.knots[:-1], curve.points(curve.knots[:-1]).tolist(), strict=True):
        if dist(place, wanted[len(found)]) <= REPEAT:
            found.append(knot)
    return np.r_[found[: len(points) - (not curve.periodic)], curve.knots[-1]]


def _tangents(stations: Stations, closed: bool, hint: Array | None) -> tuple[Array, Array, bool]:
    """Unit tangents for all points, the normal of the nearest plane, and whether they lie in it."""
    points, given = stations.points, np.nan_to_num(stations.directions)
    probes = np.vstack([points, points + given * norm(np.diff(points, axis=0)).mean()])
    plane = best_plane(probes, hint)
    # Seen from here the points run anticlockwise, so a U-turn keeps its side when they are turned.
    area = cross(points[:-1], points[1:]).sum(axis=0) @ plane.normal
    normal = -plane.normal if area < -PARALLEL * np.abs(points).max() ** 2 else plane.normal
    if plane.deviation(probes) > CONFUSION:
        return estimate_tangents(points, given, closed, normal), normal, False
    # Over a short chord or round a hairpin, rounding would tip the tangents out of the plane.
    tangents = estimate_tangents(across(points, normal), given, closed, normal)
    level = unit(across(tangents, normal))
    return np.where(is_known(stations.directions)[:, None], given, level), normal, True


def _join(pieces: Pieces, closed: bool, stations: Stations) -> Curve:
    """Joins the pieces into one B-spline.

    The pieces are C1 by their spans, so the B-spline has their poles without the joints. Unlike
    `join`, this moves no pole to lower a knot further: PH pieces must stay exact.
    """
    poles, weights, spans = pieces
    degree = poles.shape[1] - 1

    def kept(values: Array) -> Array:
        inner = values[:, 1:-1].reshape(-1, *values.shape[2:])
        if closed:
            return np.roll(inner, 1, axis=0)
        return np.concatenate([values[0, :1], inner, values[-1, -1:]])

    if spans.min() > SHORTEST_FRACTION * spans.sum():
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
