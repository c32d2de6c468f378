"""Corner Blend: outlines with their corners rounded curvature-continuously."""

from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from .. import arguments
from ..document.references import (
    Reference,
    element_of,
    linked,
    normal_of,
    references,
    required,
    shape_of,
)
from ..document.straights import is_straight
from ..kernel.errors import HermiteError
from ..kernel.juhasz import corner
from ..kernel.plane import plane_containing
from ..kernel.tolerances import GAP
from ..kernel.vectors import Array
from ..occ.edges import spread_points
from ..occ.shapes import array, vector
from ..occ.wires import Chain, chains, link
from ..operations.corner_blend.finding import MAX_EDGES, place_name
from ..operations.corner_blend.outlines import extended_corner, rounded_wires, split_at_kinks
from ..operations.corner_blend.rounding import CornerSize, corner_size, round_corners
from .base import Feature, Result, create
from .properties import MIN_RADIUS, POLE_COUNT, RESULT, Property, links, options

# For each sizing: its input and the macro's keyword.
SIZINGS = {
    "MinRadius": ("Radius", "min_radius"),
    "Setback": ("Setback", "setback"),
    "Length": ("BlendLength", "length"),
    "Area": ("Area", "area"),
}
FLIPS = "FlipFirst", "FlipSecond"


class CornerBlend(Feature):
    NAME = "CornerBlend"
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
        links("Vertices", "Corners", "The corners to round", ("Vertex",)),
        *(
            Property(name, "Bool", "Corners", "Where two lines cross, keep this one's shorter part")
            for name in FLIPS
        ),
        options("Sizing", "Size", "What is prescribed at every corner", SIZINGS, label="Sized by"),
        Property("Radius", "Length", "Size", "The smallest radius of each blend", 1.0),
        Property("Setback", "Length", "Size", "From the corner to the blend, along the side", 1.0),
        Property("BlendLength", "Length", "Size", "The arc length of each blend", 1.0),
        Property("Area", "Area", "Size", "The area between each blend and its corner", 1.0),
        Property("UnequalLegs", "Bool", "Size", "Cut the two sides back by different amounts"),
        Property("SecondSetback", "Length", "Size", "The setback after the corner", 1.0),
        Property(
            "Ratio",
            "Float",
            "Size",
            "The leg after the corner over the leg before it",
            1.0,
            span=(0.001, 1000, 0.1),
        ),
        Property("CornerCount", "Integer", RESULT, "How many corners are rounded", label="Corners"),
        MIN_RADIUS,
        Property("MaxSetback", "Length", RESULT, "The longest setback", label="Longest setback"),
        Property("Length", "Length", RESULT, "The longest blend's length", label="Longest blend"),
        Property("CutArea", "Area", RESULT, "The largest area cut off", label="Largest area"),
        POLE_COUNT,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        sources = required(obj, "Source")
        outlines = source_chains(sources, [getattr(obj, name) for name in FLIPS], obj)
        chosen = vertex_points(required(obj, "Vertices"), obj) if obj.Corners == "Chosen" else None
        min_turn = 0.0 if chosen else np.radians(_min_turn(obj.MinTurn, "MinTurn"))
        size = corner_size(**size_keywords(obj))
        corners = round_corners(outlines, size, chosen, _namer(sources, obj), min_turn)
        wires = rounded_wires(outlines, corners)
        outputs = {
            "CornerCount": len(corners),
            "MinRadius": min(each.min_radius for each in corners),
            "MaxSetback": max(max(each.setbacks) for each in corners),
            "Length": max(each.length for each in corners),
            "CutArea": max(each.area for each in corners),
            "PoleCount": sum(len(each.curve.poles) for each in corners),
        }
        normal = normal_of(sources[0], obj)
        edges = [run.edge for chain in outlines for run in chain.runs]
        plane = plane_containing(spread_points(edges, 5), None if normal is None else array(normal))
        shape = wires[0] if len(wires) == 1 else Part.Compound(wires)
        return Result(shape, outputs, plane, [each.note for each in corners if each.note])

    def replaced(self, obj: App.DocumentObject) -> list[App.DocumentObject]:
        return [source.owner for source in linked(obj, "Source") if not source.path]

    def unused(self, obj: App.DocumentObject) -> set[str]:
        hidden = unused_sizes(obj)
        hidden.add("Vertices" if obj.Corners == "All" else "MinTurn")
        if len(linked(obj, "Source")) != 2 and not any(getattr(obj, name) for name in FLIPS):
            hidden |= set(FLIPS)
        return hidden


def _min_turn(value: Any, name: str) -> float:
    degrees = arguments.angle(value, name)
    if not 0 <= degrees < 180:
        raise arguments.refusal(name, "at least 0° and below 180°", value)
    return degrees


def size_keywords(settings: Any) -> dict[str, Any]:
    """The macro's arguments for the sizes of a feature, or of a panel that has the same names."""
    name, keyword = SIZINGS[settings.Sizing]
    value = (arguments.area if name == "Area" else arguments.length)(getattr(settings, name), name)
    if not settings.UnequalLegs:
        return {keyword: value}
    if settings.Sizing == "Setback":
        return {keyword: (value, arguments.length(settings.SecondSetback, "SecondSetback"))}
    return {keyword: value, "ratio": settings.Ratio}


def unused_sizes(settings: Any) -> set[str]:
    hidden = {name for sizing, (name, _) in SIZINGS.items() if sizing != settings.Sizing}
    hidden |= {"SecondSetback", "Ratio"}
    if settings.UnequalLegs:
        hidden.remove("SecondSetback" if settings.Sizing == "Setback" else "Ratio")
    return hidden


def size_values(size: CornerSize) -> dict[str, Any]:
    """The properties for a size. The other sizes start as what it means at a right angle."""
    leg = float(corner.setback_for(size.sizing, size.value, np.pi / 2, size.ratio))
    return {
        **{
            name: float(corner.measure(sizing, np.pi / 2, leg, leg * size.ratio))
            for sizing, (name, _) in SIZINGS.items()
        },
        SIZINGS[size.sizing][0]: size.value,
        "Sizing": size.sizing,
        "UnequalLegs": size.ratio != 1,
        "SecondSetback": leg * size.ratio,
        "Ratio": size.ratio,
    }


def source_chains(
    sources: Sequence[Reference],
    flips: Sequence[bool] = (False, False),
    seen_from: App.DocumentObject | None = None,
) -> list[Chain]:
    """The outlines. Two straight edges on their own are extended to their corner."""
    shapes = [shape_of(source, seen_from) for source in sources]
    for source, shape in zip(sources, shapes, strict=True):
        if shape.Solids or (shape.Shells and len(shape.Faces) > 1):
            raise HermiteError(
                f"{source.label} is a solid or a shell. Pick one of its faces, or round its "
                "edges with Edge Blend."
            )
        if any(edge.isSeam(face) for face in shape.Faces for edge in face.Edges):
            raise HermiteError(
                f"{source.label} closes on itself, so it has no one outline. Pick its edges."
            )
        if not 0 < shape.countElement("Edge") <= MAX_EDGES:
            raise HermiteError(f"{source.label} must have between 1 and {MAX_EDGES} edges.")
    found = chains(shapes[0]) if len(shapes) == 1 else link([e for s in shapes for e in s.Edges])
    if sum(len(chain.runs) for chain in found) == 2:
        edges = [edge for shape in shapes for edge in shape.Edges]
        if len(edges) == 2 and all(is_straight(edge) for edge in edges):
            labels = [source.label for source in sources]
            if len(labels) == 1:
                labels = [sources[0].sibling(f"Edge{number}").label for number in (1, 2)]
            return [extended_corner(edges[0], edges[1], labels, flips)]
    return [split_at_kinks(chain) for chain in found]


def vertex_points(
    vertices: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[Array]:
    return [array(element_of(each, ("Vertex",), seen_from).Point) for each in vertices]


def _namer(sources: Sequence[Reference], seen_from: App.DocumentObject) -> Callable[[Array], str]:
    def name(point: Array) -> str:
        place = vector(point)
        for whole in dict.fromkeys(source.sibling() for source in sources):
            for number, vertex in enumerate(shape_of(whole, seen_from).Vertexes, 1):
                if (vertex.Point - place).Length <= GAP:
                    return whole.sibling(f"Vertex{number}").label
        return place_name(point)

    return name


def make_corner_blend(
    source: Any,
    vertices: Any = None,
    *,
    min_radius: Any = None,
    setback: Any = None,
    length: Any = None,
    area: Any = None,
    ratio: float | None = None,
    min_turn: Any = 0.0,
    flip: bool | tuple[bool, bool] = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds the outlines of `source` with corners rounded: `vertices`, or all that are sharp.

    `source` is a sketch, a wire, a face, or edges; two straight edges are extended to meet.
    `vertices` are names such as "Vertex3", or references. Give one size. Unequal legs take a
    pair of setbacks, or another size and a `ratio`.
    """
    size = corner_size(
        min_radius=min_radius, setback=setback, length=length, area=area, ratio=ratio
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
