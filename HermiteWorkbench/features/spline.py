"""Spline: one smooth B-spline through points and tangents."""

from collections.abc import Sequence
from typing import Any

import FreeCAD as App

from .. import arguments
from ..arguments import CONTINUITIES
from ..document.references import linked, normal_of
from ..document.selection import Pick
from ..document.spline.edges import Tip, edge_ends, follow_edges, own_edges
from ..document.spline.points import PointSet, coordinates_of, point_set, split_points
from ..document.spline.values import (
    FAIRINGS,
    SHAPE_DEFAULTS,
    SHAPE_RANGE,
    check_edges,
    shape_value,
    shape_values,
    split_tangents,
)
from ..kernel.errors import HermiteError
from ..kernel.plane import plane_containing
from ..kernel.spline.interpolate import METHODS, check_reach, interpolate
from ..kernel.spline.stations import Stations
from ..kernel.vectors import Array
from ..occ.shapes import array, to_edge
from .base import Feature, Result, create
from .properties import CURVE_OUTPUTS, RESULT, Property, links, options

SIDES = ("Start", "End")
GRADES = CONTINUITIES[:3]
_SINGLES = ("ShapedPoints", "PointAlphas", "PointBetas")


def _tip_properties(side: str) -> tuple[Property, ...]:
    tip = "What this point takes from the edge that ends there: nothing, tangent, or curvature too"
    return (
        options(f"{side}Continuity", side, tip, GRADES),
        Property(f"{side}Flip", "Bool", side, "Take the edge's tangent in the opposite direction"),
    )


def _shape_property(name: str, tip: str) -> Property:
    return Property(name, "Float", "Shaping", tip, SHAPE_DEFAULTS[name], span=(*SHAPE_RANGE, 0.05))


class Spline(Feature):
    NAME = "Spline"
    PROPERTIES = (
        links(
            "Sources", "Spline", "Vertices, wires or Points objects, in order", ("Vertex", "Object")
        ),
        Property("Points", "VectorList", "Spline", "The points that follow no source"),
        Property("SourcePlaces", "IntegerList", "Spline", "How many of Points precede each source"),
        Property("Closed", "Bool", "Spline", "Run smoothly back to the first point"),
        options(
            "Method",
            "Spline",
            "CTHI keeps the curvature continuous; the rest, the tangent",
            METHODS,
        ),
        Property(
            "Tangents", "VectorList", "Tangents", "One for each point; (0, 0, 0) is estimated"
        ),
        Property("UseTangentLengths", "Bool", "Tangents", "Take the tangents' lengths for speeds"),
        links(
            "TangentEdges",
            "Tangents",
            "Edges that give the points at their ends a tangent",
            ("Edge",),
            "Edges",
        ),
        options(
            "InnerContinuity",
            "Tangents",
            "What the inner points take from the tangent edges",
            GRADES[1:],
        ),
        *_tip_properties("Start"),
        *_tip_properties("End"),
        options(
            "Fairing", "Shaping", "The energy that is made least, or α and β by hand", FAIRINGS
        ),
        _shape_property(
            "Alpha", "Lower bends the curve more at the points; at 2 it is straight there"
        ),
        _shape_property("Beta", "Higher pushes the curve ahead of the points; 4/3 is even"),
        Property("ShapedPoints", "IntegerList", "Shaping", "Points with their own α and β, from 1"),
        Property("PointAlphas", "FloatList", "Shaping", "The α of each shaped point"),
        Property("PointBetas", "FloatList", "Shaping", "The β of each shaped point"),
        Property(
            "Continuity",
            "String",
            RESULT,
            "The lowest grade at the points inside the curve",
            label="Inside",
        ),
        *CURVE_OUTPUTS,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        found = self._points(obj)
        stations = Stations.at(found.points, _tangents(obj, len(found.points)), found.name)
        # Too few points are refused before an edge is looked for at the first and the last.
        stations.merged(obj.Closed)
        tips = [
            Tip(GRADES.index(getattr(obj, f"{s}Continuity")), getattr(obj, f"{s}Flip"))
            for s in SIDES
        ]
        inner_order = GRADES.index(obj.InnerContinuity)
        follow_edges(
            stations, found, linked(obj, "TangentEdges"), tips, inner_order, obj.Closed, obj
        )
        if obj.Method == "CTHI":
            _fill_shapes(obj, stations.shapes)

        normal = _normal(found, obj)
        curve, survey, notes = interpolate(
            stations,
            closed=obj.Closed,
            method=obj.Method,
            fairing="Round" if obj.Fairing == "Manual" else obj.Fairing,
            use_speeds=obj.UseTangentLengths and bool(obj.Tangents),
            normal=normal,
        )
        outputs = {
            "Continuity": survey.continuity,
            "Length": survey.length,
            "MinRadius": survey.min_radius,
            "PoleCount": len(curve.poles),
        }
        return Result(to_edge(curve), outputs, plane_containing(curve.poles, normal), notes)

    def _points(self, obj: App.DocumentObject) -> PointSet:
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
        hidden = {f"{side}Flip" for side in SIDES if getattr(obj, f"{side}Continuity") == "G0"}
        hidden.add("SourcePlaces")
        if not obj.TangentEdges:
            hidden.add("InnerContinuity")
        if not obj.Tangents:
            hidden.add("UseTangentLengths")
        if obj.Method != "CTHI":
            hidden |= {"Fairing", "UseTangentLengths", *_SINGLES}
        if obj.Method != "CTHI" or obj.Fairing != "Manual":
            hidden |= set(SHAPE_DEFAULTS)
        return hidden

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        # The list decides whether its switch is shown.
        super().onChanged(obj, "UseTangentLengths" if name == "Tangents" else name)

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        """The picks replace all points. Each end follows a tangent edge only if it has one."""
        super().repick(obj, link, picks)
        if link.name == "Sources":
            obj.Points, obj.SourcePlaces = [], [0] * len(picks)
        points = self._points(obj).points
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
    lists = [getattr(obj, name) for name in _SINGLES]
    if len({len(each) for each in lists}) > 1:
        raise HermiteError("{}, {} and {} must be equally long.".format(*_SINGLES))
    for number, alpha, beta in zip(*lists, strict=True):
        if not 1 <= number <= len(shapes):
            raise arguments.refusal("A shaped point", f"a number from 1 to {len(shapes)}", number)
        shapes[number - 1] = [
            shape_value(each, f"α or β of point {number}") for each in (alpha, beta)
        ]


def _normal(found: PointSet, obj: App.DocumentObject) -> Array | None:
    source = found.source(0)
    normal = None if source is None else normal_of(source, obj)
    return None if normal is None else array(normal)


def make_spline(
    points: Any,
    tangents: Any = None,
    *,
    closed: bool = False,
    method: str = "CTHI",
    continuity: str | tuple[str | None, str | None] | None = None,
    flip: bool | tuple[bool, bool] = False,
    fairing: str | None = None,
    alpha: Any = None,
    beta: Any = None,
    use_tangent_lengths: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a spline through vectors, vertices, a wire's vertices or a Points object.

    `tangents` has a vector, an edge or None for each point, or is a dictionary by index.
    `continuity` is what the first and last point take from the edges that end there; by default
    nothing, or all that the method can from an edge in `tangents`. `alpha` and `beta` are one
    number for all points, or given like the tangents.
    """
    closed = arguments.flag(closed, "closed")
    method = arguments.choice(method, "method", METHODS)
    use_tangent_lengths = arguments.flag(use_tangent_lengths, "use_tangent_lengths")
    fixed, sources, places = split_points(points)
    found = point_set(fixed, sources, places)
    vectors, edges = split_tangents(tangents, found)
    Stations.at(found.points, vectors, found.name).merged(closed)
    # Fixed points are in a container's coordinates, which only the object will know.
    if container is None or not len(fixed):
        check_edges(edges, found)

    values = shape_values(fairing, alpha, beta, len(vectors))
    is_shaped = any(each is not None for each in (fairing, alpha, beta))
    if method != "CTHI" and (is_shaped or use_tangent_lengths):
        raise HermiteError(
            f'fairing, alpha, beta and use_tangent_lengths are for "CTHI", not for "{method}".'
        )

    best = _highest_grade(method)
    tips = (
        SIDES,
        (0, len(vectors) - 1),
        arguments.pair(continuity, "continuity"),
        arguments.pair(flip, "flip"),
    )
    for side, index, grade, flipped in zip(*tips, strict=True):
        if grade is None:
            grade = best if index in edges else "G0"
        if arguments.choice(grade, "continuity", GRADES) == "G2":
            check_reach(method, found.name(index))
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
    }
    return create(Spline, values, container)


def _rows(vectors: Array) -> list[App.Vector]:
    return [App.Vector(*row) for row in vectors.tolist()]
