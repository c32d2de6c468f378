"""Lines and planes in place of straight and flat splines, which do not go on beyond their ends."""

import numpy as np
import Part

from ..document.straights import is_straight
from ..kernel.plane import best_plane
from ..kernel.vectors import CONFUSION, Array
from ..occ.shapes import vector


def flatten(face: Part.Face) -> Part.Face:
    """Gives a face on the plane of a flat spline face; any other face as it is."""
    surface = face.Surface
    if not isinstance(surface, Part.BSplineSurface):
        return face
    poles = np.array(surface.getPoles()).reshape(-1, 3)
    if best_plane(poles).deviation(poles) > CONFUSION:
        return face
    normal = face.normalAt(*np.reshape(face.ParameterRange, (2, 2)).mean(axis=1))
    return Part.Plane(vector(poles[0]), normal).toShape(0, 1, 0, 1)


def straighten(edge: Part.Edge) -> Part.Edge:
    """Gives a line for a straight spline edge; any other edge as it is."""
    if isinstance(edge.Curve, Part.Line) or not is_straight(edge):
        return edge
    return Part.makeLine(*map(edge.valueAt, edge.ParameterRange))


def parameter_on(curve: Part.BSplineCurve, point: Array, near: float) -> float:
    """Gives the parameter of the curve's nearest point, in the period round `near`."""
    try:
        u = float(curve.parameter(vector(point)))
    except Part.OCCError:
        # No point is nearest, as from a circle's axis.
        return near
    return u - curve.period() * round((u - near) / curve.period()) if curve.isPeriodic() else u
