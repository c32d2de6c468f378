"""Offset: the curves or faces at a distance from planar ones."""

from typing import Any

import FreeCAD as App

from .. import arguments
from ..document.element_names import name_elements
from ..document.offset_sources import gather_names, gather_sources
from ..document.references import references, required
from ..kernel.offset.settings import (
    CAPS,
    JOINS,
    METHODS,
    MITRE_LIMIT,
    MITRE_RANGE,
    TOLERANCE,
    OffsetSettings,
)
from ..kernel.vectors import CONFUSION
from ..operations.offset.naming import edge_names
from ..operations.offset.options import check_options
from ..operations.offset.reading import read_source
from ..operations.offset.shape import offset_shape
from .base import Feature, Result, create
from .properties import LENGTH, POLE_COUNT, RESULT, Property, links, options


class Offset(Feature):
    """The offset of planar curves or faces; see `make_offset`."""

    NAME = "Offset"
    PROPERTIES = (
        links("Sources", "Offset", "The planar curves or faces", ("Edge", "Face", "Object")),
        Property(
            "Distance",
            "Distance",
            "Offset",
            "Positive grows a closed outline, and lies to the right of an open curve",
            default=1.0,
        ),
        options("Join", "Offset", "What closes the gap outside a corner", JOINS),
        Property(
            "MitreLimit",
            "Float",
            "Offset",
            "A sharp corner is cut off this many distances from its vertex",
            default=MITRE_LIMIT,
            span=(*MITRE_RANGE, 0.5),
        ),
        Property("BothSides", "Bool", "Offset", "Offset to both sides", default=False),
        options("Caps", "Offset", "What joins the two sides at the ends of an open curve", CAPS),
        Property("Fill", "Bool", "Offset", "Give the face between source and offset", False),
        Property(
            "SplitClosed",
            "Bool",
            "Offset",
            "Make two edges of one that would be a whole loop, so that lofts and tapers work",
            label="Split closed edges",
        ),
        options(
            "Method",
            "Accuracy",
            "PH is the exact offset of a PH curve near the source; Light has fewer poles",
            METHODS,
        ),
        Property(
            "Tolerance",
            "Length",
            "Accuracy",
            "How far the result may lie from the true offset",
            default=TOLERANCE,
            span=(CONFUSION, 1000.0, TOLERANCE),
        ),
        Property(
            "BaseCurve",
            "Bool",
            "Accuracy",
            "Add the PH curve from which the offset keeps its distance exactly",
            default=False,
        ),
        Property(
            "Error",
            "Length",
            RESULT,
            "How far the result lies from the true offset, at most",
            label="Accurate within",
        ),
        LENGTH,
        POLE_COUNT,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        """Offsets the sources, and fills the result if asked to."""
        distance = arguments.length(obj.Distance, "Distance", positive=False)
        chosen = {
            "method": obj.Method,
            "tolerance": arguments.length(obj.Tolerance, "Tolerance", positive=False),
            "join": obj.Join,
            "mitre_limit": obj.MitreLimit if obj.Join == "Sharp" else MITRE_LIMIT,
            "both_sides": obj.BothSides,
            "caps": obj.Caps if obj.BothSides else "None",
            "fill": obj.Fill,
            "base_curve": obj.BaseCurve and obj.Method == "PH",
            "split_closed": obj.SplitClosed,
        }
        sources = required(obj, "Sources")
        shape, normal, label = gather_sources(sources, obj)
        made = offset_shape(shape, distance, normal, label=label, **chosen)
        outputs = {"Error": made.error, "Length": made.shape.Length, "PoleCount": made.pole_count}
        edges = edge_names(made, gather_names(sources, obj), obj.BothSides)
        names = name_elements(made.shape, edges=edges)
        return Result(made.shape, outputs, made.plane, made.notes, names)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        applies = {
            "MitreLimit": obj.Join == "Sharp",
            "Caps": obj.BothSides,
            "BaseCurve": obj.Method == "PH",
        }
        return {name for name, used in applies.items() if not used}


def make_offset(
    source: Any,
    distance: float,
    *,
    method: str = "PH",
    tolerance: float = TOLERANCE,
    join: str = "Round",
    mitre_limit: float = MITRE_LIMIT,
    both_sides: bool = False,
    caps: str = "None",
    fill: bool = False,
    base_curve: bool = False,
    split_closed: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds the offset of `source`: planar edges, faces or whole objects, or a list of these.

    A positive `distance` grows a closed outline and shrinks its holes, and lies to the right of
    an open curve. `join` is "Round", "Sharp" or "Chamfer". With `both_sides`, `caps` is "None",
    "Round", "Flat" or "Square". `fill` gives the face between source and offset. The `method`
    "Light" has fewer poles than "PH", whose `base_curve` lies at exactly the distance. With
    `split_closed` no edge is closed on itself, which OpenCASCADE's lofts and tapers need.
    """
    sources = references(source, "source")
    settings = OffsetSettings(
        arguments.length(distance, "distance", positive=False),
        **check_options(method, tolerance, join, mitre_limit, both_sides, caps),
        fill=arguments.flag(fill, "fill"),
        base_curve=arguments.flag(base_curve, "base_curve"),
    )
    shape, normal, label = gather_sources(sources)
    read_source(shape, normal, settings, label)
    values = {
        "Sources": sources,
        "Distance": settings.distance,
        "Method": settings.method,
        "Tolerance": settings.tolerance,
        "Join": settings.join,
        "MitreLimit": settings.mitre_limit,
        "BothSides": settings.both_sides,
        "Caps": settings.caps,
        "Fill": settings.fill,
        "BaseCurve": settings.base_curve,
        "SplitClosed": arguments.flag(split_closed, "split_closed"),
    }
    return create(Offset, values, container)
