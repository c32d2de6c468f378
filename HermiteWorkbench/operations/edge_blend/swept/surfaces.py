"""The surface and the two contacts of a blend, as OpenCASCADE's geometry."""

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
from .layout import ACCURACY, SweptEdge, SweptFace, SweptLayout

# An offset spline has a cusp at the rim's tightest radius, so it keeps to this fraction of it.
# An arc may shrink to a point.
TIGHTEST = 0.999
# The offset of a rim needs about a third of the poles that it would as a cubic.
RIM_DEGREE = 5
MOST_SPANS = 20_000
# The surface runs past what it must cover by this fraction, so that no end curve leaves it.
MARGIN = 0.02
# A blend may use up a radius exactly, to this fraction.
RADIUS_ROUND_OFF = 1e-9
# A knot within this fraction of a blend's end would only give a sliver.
KNOT_MARGIN = 1e-7


def check_radius(blend: SweptFace) -> None:
    """Refuses a contact that would fold over."""
    if isinstance(blend.curve, Part.Line | Part.Circle):
        used = float(blend.sweep.tightness(np.array(blend.span[:1]))[0]) - RADIUS_ROUND_OFF
    else:
        used = maximum(blend.sweep.tightness, spine_samples(blend, *blend.span))[0] / TIGHTEST
    if used > 1:
        raise Misfit(blend.edge, "is wider than the edge's tightest radius", 1 / used)


def check_length(layout: SweptLayout, blend: SweptFace) -> None:
    """Refuses a contact whose ends have passed each other."""
    for side, (first, last) in enumerate(blend.limits):
        if last < first and norm(blend.corner(side, 0) - blend.corner(side, 1)) > layout.tolerance:
            room = blend.span[1] - blend.span[0]
            raise Misfit(blend.edge, "is cut away from both ends", room / (room + first - last))


def add_contacts(layout: SweptLayout, blend: SweptFace) -> Part.Face:
    """Adds the blend's contacts, and returns an untrimmed face that looks out of the solid."""
    low, high = blend.extent
    margin = MARGIN * (high - low)
    low, high = low - margin * bool(blend.reached[0]), high + margin * bool(blend.reached[1])
    if isinstance(blend.curve, Part.Line):
        face, contacts = _extrude(blend, low, high)
    elif isinstance(blend.curve, Part.Circle):
        face, contacts = _revolve(blend, low, high)
    else:
        try:
            face, contacts = _swept(blend, low, high, layout.tolerance)
        except NoCrossing:
            name = layout.topology.name(blend.edge)
            raise HermiteError(f"{name} has a kink inside it. Split the curve there.") from None
    for side, (contact, (first, last)) in enumerate(zip(contacts, blend.limits, strict=True)):
        if contact is not None and contact.length(first, last) > layout.tolerance and last > first:
            sides = (blend.face, blend.sides[1]) if side else (blend.sides[0], blend.face)
            layout.boundaries.append(SweptEdge(contact.toShape(first, last), sides, blend.edge))
    return face


def _section(blend: SweptFace, u: float) -> Array:
    return blend.sweep.poles(np.array([u]))[0]


def _extrude(blend: SweptFace, low: float, high: float) -> tuple[Part.Face, list[Part.Line]]:
    poles, direction = _section(blend, 0), blend.curve.Direction
    surface = Part.SurfaceOfExtrusion(to_bspline(Curve.bezier(poles)), direction)
    contacts = [blend.curve.copy() for _ in range(2)]
    for contact, pole in zip(contacts, poles[::3], strict=True):
        contact.translate(vector(pole - poles[1]))
    return surface.toShape(0, 1, low, high + 1), contacts


def _revolve(
    blend: SweptFace, low: float, high: float
) -> tuple[Part.Face, list[Part.Circle | None]]:
    circle = blend.curve
    profile = to_bspline(Curve.bezier(_section(blend, low)[::-1]))
    surface = Part.SurfaceOfRevolution(profile, circle.Location, circle.Axis)
    contacts = []
    for pole in _section(blend, 0)[::3]:
        outward = across(pole - array(circle.Location), array(circle.Axis))
        contact = circle.copy()
        contact.Location, contact.Radius = vector(pole - outward), float(norm(outward))
        contacts.append(contact if contact.Radius > ACCURACY else None)
    return surface.toShape(0, min(high - low, 2 * np.pi), 0, 1), contacts


def _swept(
    blend: SweptFace, low: float, high: float, tolerance: float
) -> tuple[Part.Face, list[Part.BSplineCurve]]:
    degree = max(RIM_DEGREE, getattr(blend.curve, "Degree", 0))
    knots, smoothness = _knots(blend, low, high)
    # An offset follows the tangent, so it is one order less smooth than the spine.
    rows = fit(blend.sweep.poles, knots, smoothness - 1, degree, ACCURACY, MOST_SPANS)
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
    if not any(blend.reached) and all(
        norm(row.poles[0] - row.poles[-1]) <= tolerance for row in rows
    ):
        # Only a periodic surface is given a seam.
        surface.setVPeriodic()
    return surface.toShape(), [to_bspline(row) for row in rows[::3]]


def spine_samples(blend: SweptFace, low: float, high: float) -> Array:
    """Gives parameters that see every bend of the spine, in one row for each of its spans."""
    knots, _ = _knots(blend, low, high)
    return np.linspace(knots[:-1], knots[1:], max(5, 64 // len(knots)), axis=1)


def _knots(blend: SweptFace, low: float, high: float) -> tuple[Array, Array]:
    """The spine's knots in a range, with its ends, and its continuity at the inner ones."""
    curve = blend.curve
    if not isinstance(curve, Part.BSplineCurve):
        return np.array([low, high]), np.zeros(0)
    knots, orders = np.array(curve.getKnots()), curve.Degree - np.array(curve.getMultiplicities())
    if curve.isPeriodic():
        period = knots[-1] - knots[0]
        turns = np.floor((low - knots[0]) / period) + np.arange(3)[:, None]
        knots, orders = (knots[:-1] + period * turns).ravel(), np.tile(orders[:-1], 3)
    else:
        knots, orders = knots[1:-1], orders[1:-1]
    inner = np.abs(knots - (low + high) / 2) < (high - low) * (0.5 - KNOT_MARGIN)
    return np.r_[low, knots[inner], high], orders[inner]
