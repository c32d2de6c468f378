"""The properties of a Spline."""

from ..document.spline.stations import GRADES
from ..document.spline.values import (
    CORNERS,
    FAIRINGS,
    SHAPE_DEFAULTS,
    SHAPE_RANGE,
)
from ..kernel.spline.interpolate import METHODS
from .properties import CURVE_OUTPUTS, RESULT, WIRE, Property, links, options


def _end_properties(side: str) -> tuple[Property, ...]:
    tip = "What this point takes from the edge that ends there: nothing, tangent, or curvature too"
    return (
        options(f"{side}Continuity", side, tip, GRADES),
        Property(f"{side}Flip", "Bool", side, "Take the edge's tangent in the opposite direction"),
    )


def _shape_property(name: str, tip: str) -> Property:
    return Property(name, "Float", "Shaping", tip, SHAPE_DEFAULTS[name], span=(*SHAPE_RANGE, 0.05))


SPLINE_PROPERTIES = (
    links("Sources", "Spline", "Vertices, wires or Points objects, in order", ("Vertex", "Object")),
    Property("Points", "VectorList", "Spline", "The points that follow no source"),
    Property("SourcePlaces", "IntegerList", "Spline", "How many of Points precede each source"),
    Property("Closed", "Bool", "Spline", "Run back to the first point"),
    options("Corners", "Spline", "Auto keeps sharp turns sharp, and convex points convex", CORNERS),
    Property("CornerPoints", "IntegerList", "Spline", "The points that are corners, from 1"),
    options(
        "Method",
        "Spline",
        "CTHI keeps the curvature continuous; the others only the direction",
        METHODS,
    ),
    Property(
        "Tolerance",
        "Length",
        "Spline",
        "How far a curve of fewer poles may stray between the points; 0 keeps the exact one",
        span=(0, 1e9, 0.001),
    ),
    WIRE,
    Property(
        "SplitClosed",
        "Bool",
        "Base",
        "Cut a closed curve into several edges, which Loft and a tapered Pad need",
    ),
    Property(
        "Tangents",
        "VectorList",
        "Tangents",
        "The directions at the points. In the property view, (0, 0, 0) is estimated",
        label="Given",
    ),
    Property(
        "UseTangentLengths",
        "Bool",
        "Tangents",
        "Let a longer tangent pull the curve further along it",
        label="Use their lengths",
    ),
    Property(
        "ZeroTangents",
        "IntegerList",
        "Tangents",
        "The ends and corners where the curve comes to rest, from 1",
        label="Zero at points",
    ),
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
    *_end_properties("Start"),
    *_end_properties("End"),
    options(
        "Fairing",
        "Shaping",
        "How the curve runs between its points; Round is nearest to arcs and lines",
        FAIRINGS,
    ),
    _shape_property("Alpha", "Lower bends the curve more at the points; at 2 it is straight there"),
    _shape_property("Beta", "Higher pushes the curve ahead of the points; 4/3 is even"),
    Property("ShapedPoints", "IntegerList", "Shaping", "Points with their own α and β, from 1"),
    Property("PointAlphas", "FloatList", "Shaping", "The α of each shaped point"),
    Property("PointBetas", "FloatList", "Shaping", "The β of each shaped point"),
    Property(
        "Continuity",
        "String",
        RESULT,
        "Between corners: G1 is smooth in direction, G2 in curvature too",
        label="Smoothness",
    ),
    Property("CornerCount", "Integer", RESULT, "The number of corners", label="Corners"),
    *CURVE_OUTPUTS,
)
