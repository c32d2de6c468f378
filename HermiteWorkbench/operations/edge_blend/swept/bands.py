"""The surface and the two borders of a band, as OpenCASCADE's geometry."""

import FreeCAD as App
import numpy as np
import Part

from ....brep.misfit import Misfit
from ....kernel.curve import Curve
from ....kernel.edge_blend.fit import fit
from ....kernel.edge_blend.sweep import NoCrossing
from ....kernel.errors import HermiteError
from ....kernel.measures import maximum
from ....kernel.vectors import Array, across, norm
from ....occ.shapes import array, to_bspline, vector
from .layout import ACCURACY, Band, Boundary, Layout

# An offset spline has a cusp at the rim's tightest radius, so it keeps to this share of it.
# An arc may shrink to a point.
TIGHTEST = 0.999
# The offset of a rim needs about a third of the poles that it would as a cubic.
RIM_DEGREE = 5
MOST_SPANS = 20_000
# The surface runs past what it must cover by this share, so that no end curve leaves it.
MARGIN = 0.02


def check_radius(band: Band) -> None:
    """Refuses a border that would fold over."""
    if isinstance(band.curve, Part.Line | Part.Circle):
        used = float(band.sweep.tightness(np.array(band.span[:1]))[0]) - 1e-9
    else:
        used = maximum(band.sweep.tightness, spine_samples(band, *band.span))[0] / TIGHTEST
    if used > 1:
        raise Misfit(band.edge, "is wider than the edge's tightest radius", 1 / used)


def check_length(layout: Layout, band: Band) -> None:
    """Refuses a border whose ends have passed each other."""
    for side, (first, last) in enumerate(band.limits):
        if last < first and norm(band.corner(side, 0) - band.corner(side, 1)) > layout.tolerance:
            room = band.span[1] - band.span[0]
            raise Misfit(band.edge, "is cut away from both ends", room / (room + first - last))


def add_borders(layout: Layout, band: Band) -> Part.Face:
    """Adds the band's borders, and returns an untrimmed face that looks out of the solid."""
    low, high = band.extent
    margin = MARGIN * (high - low)
    low, high = low - margin * bool(band.reached[0]), high + margin * bool(band.reached[1])
    if isinstance(band.curve, Part.Line):
        face, borders = _extruded(band, low, high)
    elif isinstance(band.curve, Part.Circle):
        face, borders = _revolved(band, low, high)
    else:
        try:
            face, borders = _swept(band, low, high, layout.tolerance)
        except NoCrossing:
            name = layout.topology.name(band.edge)
            raise HermiteError(f"{name} has a kink inside it. Split the curve there.") from None
    for side, (border, (first, last)) in enumerate(zip(borders, band.limits, strict=True)):
        if border is not None and border.length(first, last) > layout.tolerance and last > first:
            sides = (band.face, band.sides[1]) if side else (band.sides[0], band.face)
            layout.boundaries.append(Boundary(border.toShape(first, last), sides, band.edge))
    return face


def _section(band: Band, u: float) -> Array:
    return band.sweep.poles(np.array([u]))[0]


def _extruded(band: Band, low: float, high: float) -> tuple[Part.Face, list[Part.Line]]:
    poles, direction = _section(band, 0), band.curve.Direction
    surface = Part.SurfaceOfExtrusion(to_bspline(Curve.bezier(poles)), direction)
    borders = [band.curve.copy() for _ in range(2)]
    for border, pole in zip(borders, poles[::3], strict=True):
        border.translate(vector(pole - poles[1]))
    return surface.toShape(0, 1, low, high + 1), borders


def _revolved(band: Band, low: float, high: float) -> tuple[Part.Face, list[Part.Circle | None]]:
    circle = band.curve
    profile = to_bspline(Curve.bezier(_section(band, low)[::-1]))
    surface = Part.SurfaceOfRevolution(profile, circle.Center, circle.Axis)
    borders = []
    for pole in _section(band, 0)[::3]:
        outward = across(pole - array(circle.Center), array(circle.Axis))
        border = circle.copy()
        border.Center, border.Radius = vector(pole - outward), float(norm(outward))
        borders.append(border if border.Radius > ACCURACY else None)
    return surface.toShape(0, min(high - low, 2 * np.pi), 0, 1), borders


def _swept(
    band: Band, low: float, high: float, tolerance: float
) -> tuple[Part.Face, list[Part.BSplineCurve]]:
    degree = max(RIM_DEGREE, getattr(band.curve, "Degree", 0))
    knots, smoothness = _knots(band, low, high)
    # An offset follows the tangent, so it is one order less smooth than the spine.
    rows = fit(band.sweep.poles, knots, smoothness - 1, degree, ACCURACY, MOST_SPANS)
    surface = Part.BSplineSurface()
    surface.buildFromPolesMultsKnots(
        [[App.Vector(*pole) for pole in row.poles.tolist()] for row in rows],
        [4, 4],
        rows[0].multiplicities.tolist(),
        [0.0, 1.0],
        rows[0].knots.tolist(),
        False,
        False,
        3,
        degree,
    )
    if not any(band.reached) and all(
        norm(row.poles[0] - row.poles[-1]) <= tolerance for row in rows
    ):
        # Only a periodic surface is given a seam.
        surface.setVPeriodic()
    return surface.toShape(), [to_bspline(row) for row in rows[::3]]


def spine_samples(band: Band, low: float, high: float) -> Array:
    """Parameters that see every bend of the spine, in one row for each of its spans."""
    knots, _ = _knots(band, low, high)
    return np.linspace(knots[:-1], knots[1:], max(5, 64 // len(knots)), axis=1)


def _knots(band: Band, low: float, high: float) -> tuple[Array, Array]:
    """The spine's knots in a range, with its ends, and its continuity at the inner ones."""
    curve = band.curve
    if not isinstance(curve, Part.BSplineCurve):
        return np.array([low, high]), np.zeros(0)
    knots, orders = np.array(curve.getKnots()), curve.Degree - np.array(curve.getMultiplicities())
    if curve.isPeriodic():
        period = knots[-1] - knots[0]
        turns = np.floor((low - knots[0]) / period) + np.arange(3)[:, None]
        knots, orders = (knots[:-1] + period * turns).ravel(), np.tile(orders[:-1], 3)
    else:
        knots, orders = knots[1:-1], orders[1:-1]
    inner = np.abs(knots - (low + high) / 2) < (high - low) * (0.5 - 1e-7)
    return np.r_[low, knots[inner], high], orders[inner]
