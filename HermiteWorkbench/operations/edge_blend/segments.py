"""A segment: the part of a chain's blend that rests on one pair of faces."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...brep.misfit import Misfit
from ...kernel.edge_blend.rolling_ball import RollingBall
from ...kernel.edge_blend.spines import Path
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.edge_blend.surfaces import SectionSurface, profile_points
from ...kernel.vectors import Array, dot
from .routes import Route

NO_ROOM = "has no room between its faces"
FOLDS = "is wider than the edge's tightest radius"
# Where a march starts and a segment is halved: the very middle is often on a seam.
OFF_MIDDLE = 0.47
# Where sections are searched for a fold.
_DENSE = np.linspace(0, 1, 65)
# Where a blend moves at less than this fraction of its edge's speed, it is searched more closely.
SUSPECT_STRETCH = 0.4
# The step of a finite difference, as a fraction of the radius.
_STEP = 1e-5


class Passage(NamedTuple):
    """At `t` the contact on one `side` leaves its face, on `edge_side` of `edge` at `u`."""

    t: float
    side: int
    edge: int
    edge_side: int
    u: float


@dataclass(eq=False)
class Segment:
    """A part of a chain's blend that rests on two `faces`, over the `span` of its route's spine.

    `exact` is its surface, if that is an extrusion or a revolution. `passages[end]` led to or from
    it; they stand with the segment that the march left. `seams` are crossed on its way. It may
    run on along pieces of the same line or circle, up to `last_route`.
    """

    route: Route
    faces: tuple[int, int]
    ball: RollingBall
    exact: SectionSurface | None
    setback: float
    span: list[float]
    passages: list[list[Passage]] = field(default_factory=lambda: [[], []])
    seams: list[Passage] = field(default_factory=list)
    last_route: Route | None = None

    def route_at(self, end: int) -> Route:
        """Gives the route at the start (0) or the end (1)."""
        return self.last_route if end and self.last_route else self.route

    def contact(self, side: int) -> Path:
        """Gives the curve of one contact."""
        return self.exact.contact(side) if self.exact else _BallContact(self, side)

    def section(self, t: float) -> Array:
        """Gives the poles of one cross-section."""
        return self.exact.section(t) if self.exact else self.ball.sections(np.array([t]))[0]

    def refuse_reversal(self) -> None:
        """Finds most folds from a few sections, before a fit spends its spans on them."""
        first, last = self.span
        for _ in range(2):
            t = first + (last - first) * _DENSE
            try:
                points = profile_points(self.ball.sections(t))
            except NoCrossing:
                raise Misfit(self.route.edge, NO_ROOM) from None
            steps = np.diff(self.route.spine.derivatives(t, 0)[0], axis=0)[:, None]
            stretch = (dot(np.diff(points, axis=0), steps) / dot(steps, steps)).min(axis=1)
            k = int(stretch.argmin())
            if not stretch[k] > 0:
                raise Misfit(self.route.edge, FOLDS, float(1 / (1 - stretch[k])))
            if stretch[k] > SUSPECT_STRETCH:
                break
            first, last = t[max(k - 1, 0)], t[min(k + 2, len(t) - 1)]

    def halves(self) -> list["Segment"]:
        """Gives the segment in two parts."""
        first, last = self.span
        middle = (1 - OFF_MIDDLE) * first + OFF_MIDDLE * last
        return [
            replace(self, span=[first, middle], passages=[self.passages[0], []]),
            replace(self, span=[middle, last], passages=[[], self.passages[1]]),
        ]


class _BallContact(NamedTuple):
    segment: Segment
    side: int

    def derivatives(self, u: Array, order: int) -> list[Array]:
        step = _STEP * self.segment.setback / self.segment.route.speed
        t = np.concatenate([u, u - step]) if order else u
        points = self.segment.ball.contacts(t).feet[self.side].points
        return (
            [points[: len(u)], (points[: len(u)] - points[len(u) :]) / step] if order else [points]
        )
