"""Spline: a smooth curve through points and tangents, with corners where they are wanted."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import FreeCAD as App
import numpy as np

from .. import arguments
from ..document.references import linked, normal_of
from ..document.selection import Pick
from ..document.spline.edges import edge_ends, own_edges
from ..document.spline.points import PointSet, coordinates_of, point_set, split_points
from ..document.spline.stations import GRADES, SIDES, SINGLES, read_stations
from ..document.spline.values import (
    SHAPE_DEFAULTS,
    check_edges,
    corner_values,
    shape_values,
    split_tangents,
)
from ..kernel.errors import HermiteError
from ..kernel.plane import plane_containing
from ..kernel.spline.composite import interpolate_between_corners, locate_corners
from ..kernel.spline.interpolate import METHODS, check_takes_curvature
from ..kernel.spline.stations import Stations
from ..kernel.vectors import Array
from ..occ.shapes import array
from ..operations.spline import build_shape
from .base import Feature, Result, create
from .properties import Property
from .spline_properties import SPLINE_PROPERTIES

_TAKE_LENGTHS = ("CTHI", "Circular")


class Spline(Feature):
    """A curve through points that follow their sources."""

    NAME = "Spline"
    PROPERTIES = SPLINE_PROPERTIES

    def build(self, obj: App.DocumentObject) -> Result:
        """Interpolates the points from corner to corner."""
        found = self.read_points(obj)
        stations, normal = read_stations(obj, found), _normal(found, obj)
        has_corners = obj.Corners != "None"
        parts, survey, corner_count, notes = interpolate_between_corners(
            stations,
            closed=obj.Closed,
            find_corners=obj.Corners == "Auto",
            method=obj.Method,
            fairing="Round" if obj.Fairing == "Manual" else obj.Fairing,
            use_speeds=obj.UseTangentLengths and bool(obj.Tangents or obj.ZeroTangents),
            normal=normal,
            convex=has_corners,
            tolerance=_tolerance(obj.Tolerance) if obj.Tolerance.Value else None,
        )
        # OpenCASCADE's booleans fail on an edge that is closed at a corner.
        splits = obj.SplitClosed or (has_corners and not parts[0].curve.periodic)
        identity = partial(found.identity, seen_from=obj)
        shape, names = build_shape(parts, identity, wire=obj.Wire, split_closed=splits)
        poles = np.concatenate([part.curve.poles for part in parts])
        outputs = {
            "Continuity": survey.continuity,
            "CornerCount": corner_count,
            "Length": survey.length,
            "MinRadius": survey.min_radius,
            "PoleCount": len(poles),
        }
        return Result(shape, outputs, plane_containing(poles, normal), found.notes + notes, names)

    def upgrade(self, obj: App.DocumentObject, version: int) -> None:
        """Keeps a "Circular" spline of format 1 ignoring its tangents' lengths."""
        if obj.Method == "Circular" and obj.UseTangentLengths:
            obj.UseTangentLengths = False

    def read_points(self, obj: App.DocumentObject) -> PointSet:
        """Reads the fixed points and those of the sources, in order."""
        sources = linked(obj, "Sources")
        if len(sources) < len(obj.SourcePlaces):
            raise HermiteError(
                "A source of the points has been deleted. Pick the sources again, or set "
                "SourcePlaces to [] to go on without it."
            )
        fixed = coordinates_of(obj.Points)
        places = obj.SourcePlaces + [len(fixed)] * (len(sources) - len(obj.SourcePlaces))
        return point_set(fixed, sources, places, obj)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        hidden = {f"{side}Flip" for side in SIDES if getattr(obj, f"{side}Continuity") == "G0"}
        hidden.add("SourcePlaces")
        if not obj.TangentEdges:
            hidden.add("InnerContinuity")
        if obj.Corners != "Listed":
            hidden.add("CornerPoints")
        if obj.Corners == "None":
            hidden.add("CornerCount")
        if not obj.Closed:
            hidden.add("SplitClosed")
        if obj.Method not in _TAKE_LENGTHS or not (obj.Tangents or obj.ZeroTangents):
            hidden.add("UseTangentLengths")
        if obj.Method != "CTHI":
            hidden |= {"Fairing", "ZeroTangents", *SINGLES}
        if obj.Method != "CTHI" or obj.Fairing != "Manual":
            hidden |= set(SHAPE_DEFAULTS)
        return hidden

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        """Shows the properties that apply; the lists of tangents decide on their switch."""
        super().onChanged(obj, "UseTangentLengths" if name.endswith("Tangents") else name)

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        """The picks replace all points. Each end follows a tangent edge only if it has one."""
        super().repick(obj, link, picks)
        if link.name == "Sources":
            obj.Points, obj.SourcePlaces = [], [0] * len(picks)
        points = self.read_points(obj).points
        edges = linked(obj, "TangentEdges")
        ends = edge_ends(edges, points, obj, must_meet=False)
        met = {anchor.label for anchors in ends.values() for anchor in anchors}
        if link.name == "Sources":
            obj.TangentEdges = [tuple(edge) for edge in edges if edge.label in met]
        for side, index in zip(SIDES, (0, len(points) - 1), strict=True):
            if index not in ends:
                setattr(obj, f"{side}Continuity", "G0")
            elif getattr(obj, f"{side}Continuity") == "G0" and link.name == "TangentEdges":
                setattr(obj, f"{side}Continuity", _highest_grade(obj.Method))


def _highest_grade(method: str) -> str:
    return "G2" if method == "CTHI" else "G1"


def _tolerance(value: Any) -> float:
    return arguments.bounded_length(value, "tolerance")


def _normal(found: PointSet, obj: App.DocumentObject) -> Array | None:
    source = found.source(0)
    normal = None if source is None else normal_of(source, obj)
    return None if normal is None else array(normal)


def make_spline(
    points: Any,
    tangents: Any = None,
    *,
    closed: bool | None = None,
    method: str = "CTHI",
    continuity: str | tuple[str | None, str | None] | None = None,
    flip: bool | tuple[bool, bool] = False,
    fairing: str | None = None,
    alpha: Any = None,
    beta: Any = None,
    use_tangent_lengths: bool = False,
    corners: Any = None,
    tolerance: Any = None,
    wire: bool = False,
    split_closed: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a spline through vectors, vertices, a wire's vertices or a Points object.

    `tangents` has a vector, an edge or None for each point, or is a dictionary by index.
    `continuity` is what the first and last point take from the edges that end there; by default
    nothing, or all that the method can from an edge in `tangents`. `alpha` and `beta` are one
    number for all points, or given like the tangents. `closed` is by default as a source wire is.
    `corners` is "Auto" or lists indices. Within `tolerance` the curve is refitted with few poles.
    """
    method = arguments.choice(method, "method", METHODS)
    use_tangent_lengths = arguments.flag(use_tangent_lengths, "use_tangent_lengths")
    fixed, sources, places = split_points(points)
    found = point_set(fixed, sources, places)
    closed = found.closed if closed is None else arguments.flag(closed, "closed")
    allows_zero = use_tangent_lengths and method == "CTHI"
    vectors, edges, zeros = split_tangents(tangents, found, allows_zero)
    values = shape_values(fairing, alpha, beta, len(vectors)) | corner_values(corners, len(vectors))
    stations = Stations.at(found.points, vectors, found.name)
    stations.corners[[number - 1 for number in values.get("CornerPoints", [])]] = 1
    stations.speeds[[number - 1 for number in zeros]] = 0
    locate_corners(stations.merge_repeats(closed)[0], closed, values["Corners"] == "Auto")
    # Fixed points are in a container's coordinates, which only the object will know.
    if container is None or not len(fixed):
        check_edges(edges, found)

    if method != "CTHI" and any(each is not None for each in (fairing, alpha, beta)):
        raise HermiteError(f'fairing, alpha and beta are for "CTHI", not for "{method}".')
    if use_tangent_lengths and method not in _TAKE_LENGTHS:
        raise HermiteError(f'use_tangent_lengths is for "CTHI" and "Circular", not for "{method}".')

    best = _highest_grade(method)
    ends = (
        SIDES,
        (0, len(vectors) - 1),
        arguments.pair(continuity, "continuity"),
        arguments.pair(flip, "flip"),
    )
    for side, index, grade, flipped in zip(*ends, strict=True):
        if grade is None:
            grade = best if index in edges else "G0"
        if arguments.choice(grade, "continuity", GRADES) == "G2":
            check_takes_curvature(method, found.name(index))
        if grade != "G0" and index not in edges:
            own_edges(found, index, GRADES.index(grade))
        values |= {f"{side}Continuity": grade, f"{side}Flip": arguments.flag(flipped, "flip")}
    values |= {
        "Sources": sources,
        "Points": _rows(fixed),
        "SourcePlaces": places,
        "Closed": closed,
        "Method": method,
        "Tangents": _rows(vectors) if vectors.any() else None,
        "UseTangentLengths": use_tangent_lengths,
        "TangentEdges": list(dict.fromkeys(edges.values())),
        "InnerContinuity": best,
        "ZeroTangents": zeros,
        "Tolerance": None if tolerance is None else _tolerance(tolerance),
        "Wire": arguments.flag(wire, "wire"),
        "SplitClosed": arguments.flag(split_closed, "split_closed"),
    }
    return create(Spline, values, container)


def _rows(vectors: Array) -> list[App.Vector]:
    return [App.Vector(*row) for row in vectors.tolist()]
