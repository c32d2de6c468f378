"""Corner Blend: outlines with their corners rounded curvature-continuously."""

from collections.abc import Sequence
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from .. import arguments
from ..document.element_names import name_elements
from ..document.references import (
    Reference,
    linked,
    normal_of,
    references,
    required,
    shape_of,
)
from ..kernel.plane import plane_containing
from ..occ.edges import spread_points
from ..occ.shapes import array, vector
from ..occ.wires import Chain
from ..operations.corner_blend.outlines import build_wires
from ..operations.corner_blend.rounding import (
    RoundedCorner,
    corner_size,
    round_outlines,
)
from .base import Feature, Result, create
from .corner_blend_sizes import SIZE_PROPERTIES, size_keywords, size_values, unused_sizes
from .corner_blend_sizes import SIZINGS as SIZINGS
from .corner_blend_sources import corner_namer, name_edges, source_outlines, vertex_points
from .properties import MIN_RADIUS, POLE_COUNT, RESULT, Property, links, options

FLIPS = "FlipFirst", "FlipSecond"


class CornerBlend(Feature):
    """Outlines with their corners rounded; see `make_corner_blend`."""

    NAME = "CornerBlend"
    # Those of the last good recompute, for the view's handle and marks; they are not saved.
    corners: Sequence[RoundedCorner] = ()
    PROPERTIES = (
        links(
            "Source",
            "Corners",
            "The outlines, or two straight edges that would meet",
            ("Object", "Face", "Wire", "Edge"),
        ),
        options(
            "Corners", "Corners", "Every sharp corner, or the vertices picked", ("All", "Chosen")
        ),
        Property(
            "MinTurn",
            "Angle",
            "Corners",
            "Joints that turn by less stay as they are",
            span=(0, 180, 1),
            label="Minimum turn",
        ),
        Property(
            "JoinWires",
            "Bool",
            "Corners",
            "Open wires of one object that meet end to end are one outline",
            label="Join wires",
        ),
        links("Vertices", "Corners", "The corners to round", ("Vertex",)),
        *(
            Property(name, "Bool", "Corners", "Where two lines cross, keep this one's shorter part")
            for name in FLIPS
        ),
        *SIZE_PROPERTIES,
        Property("ShrunkCorners", "VectorList", RESULT, "The corners that were shrunk to fit"),
        Property("CornerCount", "Integer", RESULT, "How many corners are rounded", label="Corners"),
        MIN_RADIUS,
        Property("MaxSetback", "Length", RESULT, "The longest setback", label="Longest setback"),
        Property("Length", "Length", RESULT, "The longest blend's length", label="Longest blend"),
        Property("CutArea", "Area", RESULT, "The largest area cut off", label="Largest area"),
        POLE_COUNT,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        """Rounds the corners, and reports the extremes of their measures."""
        sources = required(obj, "Source")
        flips = [getattr(obj, name) for name in FLIPS]
        outlines = source_outlines(sources, flips, obj, obj.JoinWires)
        chosen = vertex_points(required(obj, "Vertices"), obj) if obj.Corners == "Chosen" else None
        min_turn = 0.0 if chosen else np.radians(_min_turn(obj.MinTurn, "MinTurn"))
        size = corner_size(**size_keywords(obj))
        namer = corner_namer(sources, obj)
        corners, notes = round_outlines(outlines.chains, size, chosen, namer, min_turn)
        wires = build_wires(outlines.chains, corners)
        outputs = {
            "ShrunkCorners": [vector(each.point) for each in corners if each.shrunk],
            "CornerCount": len(corners),
            "MinRadius": min((each.min_radius for each in corners), default=np.inf),
            "MaxSetback": max((max(each.setbacks) for each in corners), default=0.0),
            "Length": max((each.length for each in corners), default=0.0),
            "CutArea": max((each.area for each in corners), default=0.0),
            "PoleCount": sum(len(each.curve.poles) for each in corners),
        }
        normal = normal_of(sources[0], obj)
        edges = [oriented.edge for chain in outlines.chains for oriented in chain.edges]
        plane = plane_containing(spread_points(edges, 5), None if normal is None else array(normal))
        shape = wires[0].wire if len(wires) == 1 else Part.Compound([each.wire for each in wires])
        names = name_elements(shape, edges=name_edges(sources, wires))
        self.corners = corners
        return Result(shape, outputs, plane, outlines.notes + notes, names)

    def replaced(self, obj: App.DocumentObject) -> list[App.DocumentObject]:
        """Gives the sources that the rounded outline stands in for."""
        return [source.owner for source in linked(obj, "Source") if not source.path]

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        hidden = unused_sizes(obj)
        hidden.add("Vertices" if obj.Corners == "All" else "MinTurn")
        if len(linked(obj, "Source")) != 2 and not any(getattr(obj, name) for name in FLIPS):
            hidden |= set(FLIPS)
        return hidden


def source_chains(
    sources: Sequence[Reference],
    flips: Sequence[bool] = (False, False),
    seen_from: App.DocumentObject | None = None,
) -> list[Chain]:
    """Reads the chains of `source_outlines`, with wires kept apart as in version 0.1."""
    return source_outlines(sources, flips, seen_from, join_wires=False).chains


def _min_turn(value: Any, name: str) -> float:
    degrees = arguments.angle(value, name)
    if not 0 <= degrees < 180:
        raise arguments.refusal(name, "at least 0° and below 180°", value)
    return degrees


def make_corner_blend(
    source: Any,
    vertices: Any = None,
    *,
    radius: Any = None,
    min_radius: Any = None,
    setback: Any = None,
    length: Any = None,
    area: Any = None,
    ratio: float | None = None,
    profile: str | None = None,
    fullness: float | None = None,
    shrink: bool = False,
    min_turn: Any = 0.0,
    flip: bool | tuple[bool, bool] = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds the outlines of `source` with corners rounded: `vertices`, or all that are sharp.

    `source` is a sketch, a wire, a face, or edges; two straight edges are extended to meet.
    `vertices` are names such as "Vertex3", or references. Give one size. Unequal legs take a
    pair of setbacks, or another size and a `ratio`.

    `radius` gives the contacts of a circular fillet, and makes "Round" the default `profile`
    in place of "Juhasz". `fullness` shapes Round, from 0 (flatter) to 1 (fuller). With `shrink`,
    a corner that has no room gets the largest size that fits.
    """
    size = corner_size(
        radius=radius,
        min_radius=min_radius,
        setback=setback,
        length=length,
        area=area,
        ratio=ratio,
        profile=profile,
        fullness=fullness,
        shrink=shrink,
    )
    flips = arguments.both(arguments.flag, flip, "flip")
    given = references(source, "source")
    sources = [each.sibling() if each.kind == "Vertex" else each for each in given]
    sources = list(dict.fromkeys(sources))
    chosen = [each for each in given if each.kind == "Vertex"]
    if vertices is not None:
        chosen += _vertices(vertices, sources[0])
    for each in sources:
        if each.element:
            shape_of(each)
    vertex_points(chosen)

    values = {
        **size_values(size),
        "Source": sources,
        "Corners": "Chosen" if chosen else "All",
        "Vertices": chosen or None,
        # Calls with the other sizes have always kept an object's wires apart.
        "JoinWires": size.shrink or size.sizing == "Radius",
        "MinTurn": _min_turn(min_turn, "min_turn"),
        **dict(zip(FLIPS, flips, strict=True)),
    }
    return create(CornerBlend, values, container)


def _vertices(value: Any, source: Reference) -> list[Reference]:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, tuple | list) or not names or isinstance(names[0], int):
        raise arguments.refusal("vertices", 'names such as ["Vertex3"], or None for all', value)
    if all(isinstance(name, str) for name in names):
        return [source.sibling(name) for name in names]
    return references(value, "vertices")
