"""Gives a patch its parameters: a central projection of space onto a plane.

In the chart's frame, (u, v) = ((x, y) − z · lean) / (1 + z · convergence). With no convergence
the patch is a height over the plane. With some, the eye lies behind the hole, and also sees walls
that stand square to the plane, as the stereographic projection sees a sphere's equator.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..curve import Curve
from ..dependencies import scipy_module
from ..surface import SurfacePoints
from ..vectors import Array, across, cross, dot, norm, unit

# The cosine between rays and normals below which a better eye is searched for, at some cost.
GOOD_VIEW = 0.35
# What a unit move of the eye must gain in that cosine. Without it a cap would be pressed flat.
RESTRAINT = 0.1
# No boundary point comes nearer to the eye than this fraction of the plane's distance.
LEAST_DEPTH = 0.3
# A hole whose faces rise at a smaller sine than this is nearly flat, and a bulge fades out.
LEAST_RISE = 0.2
# Between these mean sines of the faces' slope a hole turns into an open end that wants a cap.
CAP_SLOPES = (0.7, 0.95)
# Keeps the rays square to the plane where the normals spread by less than this, in radians.
LEAST_SPREAD = 0.1
# A loop has a long axis if its second moments differ by more than this factor.
ELONGATED = 1.02
# Of points that are equally far to this fraction the first is taken, whatever the round-off.
TIE = 1e-6
# Stands in for the area or width of a boundary that is seen edge on.
LEAST_EXTENT = 1e-12


@dataclass(frozen=True, eq=False)
class PatchChart:
    """A central projection. The rows of `frame` are its x, y and z; lengths count in `size`.

    v is then multiplied by `stretch`, which makes a narrow hole round.
    """

    origin: Array
    frame: Array
    size: float
    convergence: float
    stretch: float = 1.0
    lean: tuple[float, float] = (0.0, 0.0)

    def local(self, points: Array) -> Array:
        """Points in the chart's frame and unit."""
        return (points - self.origin) @ self.frame.T / self.size

    def project(self, points: Array) -> Array:
        """The parameters (u, v) of points."""
        local = self.local(points)
        plan, heights = local[..., :2], local[..., 2:]
        return (plan - heights * self.lean) * [1, self.stretch] / (1 + self.convergence * heights)

    def trace(self, curve: Curve) -> Curve:
        """A boundary curve in (u, v, 0): exact, and with the same parametrisation."""
        depths = 1 + self.convergence * self.local(curve.poles)[:, 2]
        poles = np.c_[self.project(curve.poles), np.zeros(len(depths))]
        weights = depths if curve.weights is None else depths * curve.weights
        return Curve(
            poles, curve.knots, curve.multiplicities, curve.degree,
            weights=weights, periodic=curve.periodic,
        )  # fmt: skip

    def rays(self, points: Array) -> Array:
        """The directions of projection through points, away from the eye."""
        return (
            np.array([*self.lean, 1]) @ self.frame
            + self.convergence * (points - self.origin) / self.size
        )

    def view(self, boundary: SurfacePoints) -> float:
        """The least cosine between rays and normals; not positive where the chart fails."""
        squeeze = np.array([self.stretch, 1, 1])
        rays = self.rays(boundary.points) @ self.frame.T / squeeze
        cosines = dot(unit(rays), unit(boundary.normals @ self.frame.T * squeeze))
        return float(min(cosines.min(), 3 * (rays[:, 2].min() - LEAST_DEPTH)))

    def derivatives(self, boundary: SurfacePoints, directions: Array) -> tuple[Array, Array]:
        """The first two derivatives of the surroundings along straight lines in (u, v).

        They are in the chart's frame and unit. With the depth w = 1 + z · convergence and the ray
        r, a point is (u·w, v·w, 0) + z·(lean, 1), so S' = w·d + z'·r and S'' = 2·w'·d + z''·r.
        The unknown z' and z'' follow from N · S' = 0 and N · S'' = II(S', S').
        """
        normals = boundary.normals @ self.frame.T
        rays = self.rays(boundary.points) @ self.frame.T
        depths = rays[:, 2:]
        rays = rays / depths
        facing = dot(normals, rays)[:, None]
        flat = np.c_[directions / [1, self.stretch], np.zeros(len(directions))]
        tilt = dot(normals, flat)[:, None]
        first = depths * (flat - tilt / facing * rays)
        spatial = first @ self.frame
        bending = self.size * boundary.form(spatial, spatial)[:, None]
        spreading = 2 * self.convergence * first[:, 2:]
        return first, spreading * flat + (bending - spreading * tilt) / facing * rays


def _frame(axis: Array, offsets: Array) -> Array:
    """A frame about an axis that turns with the input: x is the long axis, or the longest spoke."""
    flat = across(offsets, axis)
    moments, axes = np.linalg.eigh(flat.T @ flat)
    distances = norm(flat)
    spoke = flat[np.argmax(distances > (1 - TIE) * distances.max())]
    x = axes[:, 2] if moments[2] > ELONGATED * moments[1] else unit(spoke)
    return np.array([x, cross(axis, x), axis])


def flat_chart(points: Array) -> PatchChart:
    """The parallel projection in which a loop encloses most area, anticlockwise."""
    steps = np.roll(points, -1, 0) - points
    origin = np.average(points + steps / 2, 0, norm(steps))
    offsets = points - origin
    axis = unit(cross(offsets, steps).sum(0))
    return PatchChart(origin, _frame(axis, offsets), float(norm(offsets).max()), 0.0)


def facing_chart(boundary: SurfacePoints) -> PatchChart:
    """A chart whose rays cross the surroundings steeply all round a loop.

    Its rays converge half as much as the normals: on a sphere that is the stereographic
    projection. They lean so as to cross evenly. A narrow cap is charted as a round one squeezed:
    otherwise its ends would rise too steeply, and curl over.
    """
    flat = flat_chart(boundary.points)
    offsets, normals = flat.local(boundary.points), boundary.normals @ flat.frame.T
    deviations = normals - normals.mean(0)
    scatter = deviations.T @ deviations / len(deviations)
    lean = np.linalg.solve(scatter[:2, :2] + LEAST_SPREAD**2 * np.eye(2), -scatter[:2, 2])
    spread = dot(deviations, offsets).sum() / dot(offsets, offsets).sum()

    outward = cross(np.roll(offsets, -1, 0) - np.roll(offsets, 1, 0), np.array([0.0, 0.0, 1.0]))
    slope = dot(normals, outward).sum()
    cap = float(np.interp(abs(slope) / norm(outward).sum(), CAP_SLOPES, (0, 1)))
    spread += cap * (slope / max(dot(offsets, outward).sum(), LEAST_EXTENT) - spread)
    length, width = np.ptp(offsets[:, :2], axis=0).tolist()
    stretch = (length / max(width, LEAST_EXTENT)) ** cap

    def chart(values: Array) -> PatchChart:
        x, y, convergence = values.tolist()
        return replace(flat, convergence=convergence, stretch=stretch, lean=(x, y))

    start = np.r_[lean, spread / max(1 + normals[:, 2].mean(), 0.2)]
    if chart(start).view(boundary) >= GOOD_VIEW:
        return chart(start)
    best = scipy_module("optimize").minimize(
        lambda values: (
            RESTRAINT * norm(values - start) - min(chart(values).view(boundary), GOOD_VIEW)
        ),
        start,
        method="Nelder-Mead",
        options={"initial_simplex": start + 0.2 * np.eye(4, 3, -1), "maxfev": 150, "xatol": 0.02},
    )
    return chart(best.x)


def bulge_chart(chart: PatchChart, boundary: SurfacePoints, bulge: float) -> PatchChart:
    """Moves the eye so that the patch leaves its boundary `bulge` times as fast, and rises so.

    That speed is inversely proportional to N · ray, which is linear in the convergence.
    """
    facing = dot(boundary.normals, chart.rays(boundary.points)).mean()
    rise = dot(boundary.normals, boundary.points - chart.origin).mean() / chart.size
    change = (1 / bulge - 1) * facing * rise / max(rise**2, LEAST_RISE**2)
    return replace(chart, convergence=float(chart.convergence + change))
