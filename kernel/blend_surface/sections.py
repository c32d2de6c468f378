"""The ideal blend surface: a fair Bézier section for every pair of places on two boundaries."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..errors import HermiteError
from ..surface import Basis
from ..surface_boundary import BoundaryPoints, SmoothField, SurfaceBoundary, midpoint_rule
from ..vectors import TINY, Array, across, dot, norm, unit
from .departure import DepartureField, Departures
from .fairing import fair_speeds, section_poles
from .pairing import pair_boundaries

# Boundaries touch where they are nearer than this fraction of their greatest distance.
TOUCHING = 1e-3
# Speeds are blurred over at least this fraction of the length. Less costs time and poles.
LEAST_BLUR = 1 / 48
# Sections stay this fraction as far apart as they are at their ends, so that two cones get a waist
# and not a knot. More bends the sections harder.
LEAST_WAIST = 0.5
# The factors on their speeds that are tried for it. Where even the best leaves less room, this
# fraction of that room will do.
SHORTENINGS, ENOUGH = np.geomspace(1, 0.2, 9), 0.6
# Sides nearer than this, in millimetres, touch however small they are.
LEAST_WIDTH = 1e-6
_SURVEY = np.linspace(0, 1, 257)


@dataclass(frozen=True)
class Rim:
    """One side of a blend surface: its boundary, order of continuity and tension."""

    boundary: SurfaceBoundary
    order: int = 2
    tension: float = 1.0


class BlendSections:
    """The sections between two rims, along a parameter u that runs over `pairing.breaks`.

    `rims` holds the second one reversed if `end_reversed`. `width` is the longest chord.
    """

    def __init__(self, start: Rim, end: Rim) -> None:
        if start.boundary.closed != end.boundary.closed:
            raise HermiteError(
                "One side is closed and the other is open. Pick two loops or two open chains."
            )
        tangent = start.order > 0, end.order > 0
        self.end_reversed, self.pairing = pair_boundaries(start.boundary, end.boundary, tangent)
        if self.end_reversed:
            end = replace(end, boundary=end.boundary.reversed())
        self.rims, self.orders = (start, end), (start.order, end.order)
        self._survey, found = self._boundaries(self.pairing.breaks[0] + _SURVEY)
        spans = found[1].face.points - found[0].face.points
        chords = norm(spans)
        self.width = float(chords.max())
        if chords.min() <= TOUCHING * self.width + LEAST_WIDTH:
            raise HermiteError(
                "The two sides touch. Pick edges with a gap between them, or use Fill."
            )
        leaning = dot(spans, found[0].tangents + found[1].tangents)
        shear = float(np.abs(leaning / chords).max()) / 2
        self._fields = [
            DepartureField(rim.boundary, partial(self._partners, side), self.width, shear)
            for side, rim in enumerate(self.rims)
        ]
        blur = max(LEAST_BLUR, min(field.blur for field in self._fields))
        nodes, weights = midpoint_rule(self.pairing.breaks, 2 / blur)
        ends = self.departures(nodes)[0]
        speeds = fair_speeds(ends, self.orders)
        fair = SmoothField(nodes, weights, speeds, blur, start.boundary.closed)
        factor = self._shortening(fair, ends)
        tensions = np.log([factor * start.tension, 1, factor * end.tension, 1])
        self._speeds = fair._replace(values=speeds + tensions)

    def departures(self, u: Array) -> tuple[list[Departures], list[BoundaryPoints]]:
        """Gives how the sections at u leave each side, and the boundaries there."""
        places, found = self._boundaries(u)
        ends = [
            field.at(places[:, side], found[side], found[1 - side].face.points)
            for side, field in enumerate(self._fields)
        ]
        return ends, found

    def at(self, u: Array) -> tuple[Array, list[BoundaryPoints]]:
        """The poles of the sections at u, and the boundaries there."""
        ends, found = self.departures(u)
        return section_poles(ends, self.orders, self._speeds(u)), found

    def given_places(self, u: Array) -> Array:
        """The places on both boundaries, (n, 2), with the second in its own direction."""
        places = self.pairing.places(u)
        return np.c_[places[:, 0], 1 - places[:, 1]] if self.end_reversed else places

    def _shortening(self, speeds: SmoothField, ends: list[Departures]) -> float:
        """The factor on all speeds, at most 1, that keeps neighbouring sections from pinching."""
        beside = speeds.nodes + speeds.weights / 100
        changes = np.log(SHORTENINGS)[:, None, None] * [1, 0, 1, 0]
        here = section_poles(ends, self.orders, speeds(speeds.nodes) + changes)
        there = section_poles(self.departures(beside)[0], self.orders, speeds(beside) + changes)
        basis = Basis.clamped(np.array([0.0, 1.0]), sum(self.orders) + 1)
        values, slopes = basis.matrices(basis.even_parameters(25), 1)
        spacings = norm(across(values @ (there - here), unit(slopes @ here)))
        waists = (spacings.min(2) / spacings[..., [0, -1]].min(2).clip(TINY)).min(1)
        wanted = min(LEAST_WAIST, ENOUGH * waists.max())
        k = int(np.argmax(waists >= wanted))
        near = slice(max(k - 1, 0), k + 1)
        return float(np.interp(wanted, waists[near], SHORTENINGS[near]))

    def _boundaries(self, u: Array) -> tuple[Array, list[BoundaryPoints]]:
        places = self.pairing.places(u)
        return places, [rim.boundary.at(places[:, side]) for side, rim in enumerate(self.rims)]

    def _partners(self, side: int, places: Array) -> Array:
        """The points on the other side to which places on this one are joined."""
        own, other = self._survey[:, side], self._survey[:, 1 - side]
        if self.rims[side].boundary.closed:
            places = own[0] + (places - own[0]) % 1
        return self.rims[1 - side].boundary.at(np.interp(places, own, other)).face.points
