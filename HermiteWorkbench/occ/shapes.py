"""Turns kernel geometry into OpenCASCADE's."""

import FreeCAD as App
import numpy as np
import Part

from ..kernel.curve import Curve
from ..kernel.errors import HermiteError
from ..kernel.plane import Plane
from ..kernel.vectors import CONFUSION, Array, across, norm, unit

# OpenCASCADE silently leaves out spans much shorter than this.
SHORTEST_SPAN = 1e-10
# Radians. With 2e-9 some sweeps along a U still failed; with 1e-8, none of 42.
HALF_TURN_MARGIN = 2e-8
# Radians. A plane that is fitted to a small curve far from the origin is tilted by round-off.
SAME_NORMAL = 1e-7


def array(vector: App.Vector) -> Array:
    """A FreeCAD vector as a numpy array."""
    return np.array((vector.x, vector.y, vector.z))


def vector(coordinates: Array) -> App.Vector:
    """A numpy array of three coordinates as a FreeCAD vector."""
    return App.Vector(*coordinates.tolist())


def to_bspline(curve: Curve) -> Part.BSplineCurve:
    """Builds OpenCASCADE's curve, and refuses NaN and collapsed poles, which it would accept."""
    weights = np.ones(1) if curve.weights is None else curve.weights
    if not all(np.isfinite(values).all() for values in (curve.poles, curve.knots, weights)):
        raise HermiteError("The curve is not finite: its sources are degenerate or too large.")
    if np.ptp(curve.poles, axis=0).max() <= CONFUSION:
        raise HermiteError(f"The curve would be shorter than {CONFUSION:g} mm.")
    if weights.min() <= 0 or np.diff(curve.knots).min() < SHORTEST_SPAN:
        raise HermiteError("The curve's pieces differ too much in size to form one B-spline.")
    spline = Part.BSplineCurve()
    spline.buildFromPolesMultsKnots(
        [App.Vector(x, y, z) for x, y, z in curve.poles.tolist()],
        curve.multiplicities.tolist(),
        curve.knots.tolist(),
        bool(curve.periodic),
        int(curve.degree),
        None if curve.weights is None else curve.weights.tolist(),
    )
    return spline


def to_edge(curve: Curve) -> Part.Edge:
    """Builds the edge of a whole curve."""
    return to_bspline(curve).toShape()


def to_path_edge(curve: Curve) -> Part.Edge:
    """Builds an edge that can serve as a Pipe's path.

    OpenCASCADE cannot sweep along a flat curve whose end tangents are exactly opposite, and
    FreeCAD's Pipe then ends the process. So such a U is opened by `HALF_TURN_MARGIN`.
    """
    first, second, third, last = curve.poles[[0, 1, -2, -1]]
    leaving, arriving = unit(np.array([second - first, last - third]))
    if curve.periodic or norm(leaving + arriving) > HALF_TURN_MARGIN / 2:
        return to_edge(curve)
    poles = curve.poles.astype(float)
    poles[-2] -= HALF_TURN_MARGIN * norm(last - third) * unit(across(last - first, leaving))
    return to_edge(curve.with_poles(poles))


def project_axes(axes: App.Placement, plane: Plane) -> App.Placement | None:
    """Moves the axes along their z into the plane; None unless they face the same way."""
    normal = axes.Rotation.multVec(App.Vector(0, 0, 1))
    if (normal - vector(plane.normal)).Length > SAME_NORMAL:
        return None
    height = (vector(plane.origin) - axes.Base).dot(normal)
    return App.Placement(axes.Base + normal * height * (abs(height) > CONFUSION), axes.Rotation)


def to_placement(plane: Plane) -> App.Placement:
    """The smallest move that takes the XY plane to this one."""
    normal = vector(plane.normal)
    # Quaternion of the shortest turn; App.Rotation(a, b) rounds small turns away.
    if normal.z > -0.5:
        turn = App.Rotation(-normal.y, normal.x, 0, 1 + normal.z)
    else:
        turn = App.Rotation(normal.y, -normal.x, 0, 1 - normal.z) * App.Rotation(1, 0, 0, 0)
    return App.Placement(normal * float(plane.origin @ plane.normal), turn)
