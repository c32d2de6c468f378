"""Reads a Spline's properties as the kernel's stations."""

import FreeCAD as App
import numpy as np

from ...arguments import CONTINUITIES
from ...kernel.errors import HermiteError
from ...kernel.spline.stations import Stations
from ...kernel.vectors import Array
from ..references import linked
from .edges import EndCondition, follow_edges
from .points import PointSet, coordinates_of
from .values import SHAPE_DEFAULTS, rows_of, shape_value

SIDES = ("Start", "End")
GRADES = CONTINUITIES[:3]
# The lists that shape single points.
SINGLES = ("ShapedPoints", "PointAlphas", "PointBetas")


def read_stations(obj: App.DocumentObject, found: PointSet) -> Stations:
    """Reads the points with all that the properties say about each."""
    count = len(found.points)
    stations = Stations.at(found.points, _tangents(obj, count), found.name)
    # Too few points are refused before an edge is looked for at the first and the last.
    stations.merge_repeats(obj.Closed)
    conditions = [
        EndCondition(GRADES.index(getattr(obj, f"{side}Continuity")), getattr(obj, f"{side}Flip"))
        for side in SIDES
    ]
    edges, inner_order = linked(obj, "TangentEdges"), GRADES.index(obj.InnerContinuity)
    follow_edges(stations, found, edges, conditions, inner_order, obj.Closed, obj)
    if obj.Corners == "Listed":
        stations.corners[rows_of(obj.CornerPoints, "A corner point", count)] = 1
    if obj.Method == "CTHI":
        _fill_shapes(obj, stations.shapes)
        rows = rows_of(obj.ZeroTangents, "A point with a zero tangent", count)
        if rows and not obj.UseTangentLengths:
            raise HermiteError("A zero tangent counts only with the tangents' lengths in use.")
        stations.directions[rows], stations.curvatures[rows] = np.nan, np.nan
        stations.speeds[rows] = 0
    return stations


def _tangents(obj: App.DocumentObject, count: int) -> Array | None:
    tangents = coordinates_of(obj.Tangents)
    if len(tangents) not in (0, count):
        raise HermiteError(
            f"Tangents has {len(tangents)} entries, but there are {count} points. Give one for "
            "each point, with (0, 0, 0) where it is to be estimated, or none at all."
        )
    return tangents if len(tangents) else None


def _fill_shapes(obj: App.DocumentObject, shapes: Array) -> None:
    if obj.Fairing == "Manual":
        shapes[:] = [shape_value(getattr(obj, name), name) for name in SHAPE_DEFAULTS]
    lists = [getattr(obj, name) for name in SINGLES]
    if len({len(each) for each in lists}) > 1:
        raise HermiteError("{}, {} and {} must be equally long.".format(*SINGLES))
    rows = rows_of(lists[0], "A shaped point", len(shapes))
    for row, *pair in zip(rows, *lists[1:], strict=True):
        shapes[row] = [shape_value(each, f"α or β of point {row + 1}") for each in pair]
