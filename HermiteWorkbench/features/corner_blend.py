"""Corner Blend: outlines with their corners rounded curvature-continuously."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from .. import arguments
from ..document.element_names import derived_name, match_names, name_elements, source_names
from ..document.references import (
    Reference,
    element_of,
    linked,
    normal_of,
    references,
    required,
    shape_of,
)
from ..kernel.errors import HermiteError
from ..kernel.plane import best_plane, plane_containing
from ..kernel.tolerances import GAP
from ..kernel.vectors import Array, norm
from ..occ.edges import spread_points
from ..occ.outlines import Outlines, inner_points, read_outlines
from ..occ.shapes import array, vector
from ..occ.straights import is_straight
from ..occ.wires import OrientedEdge
from ..operations.corner_blend.finding import MAX_EDGES, place_name
from ..operations.corner_blend.outlines import RoundedWire, extended_corner, rounded_wires
from ..operations.corner_blend.rounding import (
    CornerSize,
    RoundedCorner,
    corner_size,
    round_outlines,
)
from .base import Feature, Result, create
from .profiles import FULLNESS, PROFILE
from .properties import MIN_RADIUS, POLE_COUNT, RESULT, Property, links, options

# For each sizing: its input and the macro's keyword.
SIZINGS = {
    "MinRadius": ("Radius", "min_radius"),
    "Setback": ("Setback", "setback"),
    "Length": ("BlendLength", "length"),
    "Area": ("Area", "area"),
    "Radius": ("Radius", "radius"),
}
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
        options("Sizing", "Size", "What is prescribed at every corner", SIZINGS, label="Sized by"),
        Property(
            "Radius",
            "Length",
            "Size",
            "That of a circular fillet with the same contacts, or each blend's minimum radius",
            1.0,
        ),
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
        PROFILE,
        FULLNESS,
        Property(
            "Shrink",
            "Bool",
            "Size",
            "A corner that has no room for the size gets the largest that fits",
            label="Shrink to fit",
        ),
        Property("ShrunkCorners", "VectorList", RESULT, "The corners that were shrunk to fit"),
        Property("CornerCount", "Integer", RESULT, "How many corners are rounded", label="Corners"),
        MIN_RADIUS,
        Property("MaxSetback", "Length", RESULT, "The longest setback", label="Longest setback"),
        Property("Length", "Length", RESULT, "The longest blend's length", label="Longest blend"),
        Property("CutArea", "Area", RESULT, "The largest area cut off", label="Largest area"),
        POLE_COUNT,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        sources = required(obj, "Source")
        flips = [getattr(obj, name) for name in FLIPS]
        outlines = source_outlines(sources, flips, obj, obj.JoinWires)
        chosen = vertex_points(required(obj, "Vertices"), obj) if obj.Corners == "Chosen" else None
        min_turn = 0.0 if chosen else np.radians(_min_turn(obj.MinTurn, "MinTurn"))
        size = corner_size(**size_keywords(obj))
        namer = _namer(sources, obj)
        corners, notes = round_outlines(outlines.chains, size, chosen, namer, min_turn)
        wires = rounded_wires(outlines.chains, corners)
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
        edges = [run.edge for chain in outlines.chains for run in chain.runs]
        plane = plane_containing(spread_points(edges, 5), None if normal is None else array(normal))
        shape = wires[0].wire if len(wires) == 1 else Part.Compound([each.wire for each in wires])
        names = name_elements(shape, edges=_edge_names(sources, wires))
        self.corners = corners
        return Result(shape, outputs, plane, outlines.notes + notes, names)

    def replaced(self, obj: App.DocumentObject) -> list[App.DocumentObject]:
        """Gives the sources that the rounded outline stands in for."""
        return [source.owner for source in linked(obj, "Source") if not source.path]

    def unused(self, obj: App.DocumentObject) -> set[str]:
        hidden = unused_sizes(obj)
        hidden.add("Vertices" if obj.Corners == "All" else "MinTurn")
        if len(linked(obj, "Source")) != 2 and not any(getattr(obj, name) for name in FLIPS):
            hidden |= set(FLIPS)
        return hidden


def _edge_names(sources: Sequence[Reference], wires: Sequence[RoundedWire]) -> list[str]:
    """A side keeps its source's name; a blend is named after the two ends that it joins."""
    given = [name for source in sources for name in source_names(source)]

    def name(runs: tuple[OrientedEdge, ...]) -> str:
        if len(runs) == 1:
            return given[runs[0].origin]
        before, after = runs
        ends = (given[before.origin], before.forward), (given[after.origin], not after.forward)
        return derived_name("corner", *sorted(ends))

    return [
        each
        for wire, edges in wires
        for each in match_names(wire.Edges, [(name(runs), edge) for edge, runs in edges])
    ]


def _min_turn(value: Any, name: str) -> float:
    degrees = arguments.angle(value, name)
    if not 0 <= degrees < 180:
        raise arguments.refusal(name, "at least 0° and below 180°", value)
    return degrees


def size_keywords(settings: Any) -> dict[str, Any]:
    """The macro's arguments for the sizes of a feature, or of a panel that has the same names."""
    name, keyword = SIZINGS[settings.Sizing]
    value = (arguments.area if name == "Area" else arguments.length)(getattr(settings, name), name)
    keywords: dict[str, Any] = {keyword: value}
    if settings.UnequalLegs and settings.Sizing == "Setback":
        keywords[keyword] = value, arguments.length(settings.SecondSetback, "SecondSetback")
    elif settings.UnequalLegs and settings.Sizing != "Radius":
        keywords["ratio"] = settings.Ratio
    if (settings.Profile == "Round") != (settings.Sizing == "Radius"):
        keywords["profile"] = settings.Profile
    if settings.Profile == "Round" and settings.Fullness != FULLNESS.default:
        keywords["fullness"] = settings.Fullness
    return keywords | ({"shrink": True} if settings.Shrink else {})


def unused_sizes(settings: Any) -> set[str]:
    """Names the properties of the group "Size" that do not apply with the present choices."""
    hidden = {name for name, _ in SIZINGS.values()} - {SIZINGS[settings.Sizing][0]}
    hidden |= {"SecondSetback", "Ratio"}
    if settings.Sizing == "Radius":
        hidden.add("UnequalLegs")
    elif settings.UnequalLegs:
        hidden.remove("SecondSetback" if settings.Sizing == "Setback" else "Ratio")
    return hidden | (set() if settings.Profile == "Round" else {"Fullness"})


def size_values(size: CornerSize) -> dict[str, Any]:
    """The properties for a size. The other sizes start as what it means at a right angle."""
    leg = float(size.setback(np.pi / 2))
    return {
        **{
            name: float(size.measure(sizing, np.pi / 2, leg, leg * size.ratio))
            for sizing, (name, _) in SIZINGS.items()
            if sizing != "Radius"
        },
        SIZINGS[size.sizing][0]: size.value,
        "Sizing": size.sizing,
        "UnequalLegs": size.ratio != 1,
        "SecondSetback": leg * size.ratio,
        "Ratio": size.ratio,
        "Profile": size.profile,
        "Fullness": size.fullness,
        "Shrink": size.shrink,
    }


def source_outlines(
    sources: Sequence[Reference],
    flips: Sequence[bool] = (False, False),
    seen_from: App.DocumentObject | None = None,
    join_wires: bool = True,
) -> Outlines:
    """Reads the outlines. Two straight edges on their own are extended to their corner."""
    shapes = [shape_of(source, seen_from) for source in sources]
    for source, shape in zip(sources, shapes, strict=True):
        _check_source(shape, source.label)
    if sum(shape.countElement("Edge") for shape in shapes) == 2:
        edges = [edge for shape in shapes for edge in shape.Edges]
        if all(is_straight(edge) for edge in edges):
            labels = [source.label for source in sources]
            if len(labels) == 1:
                labels = [sources[0].sibling(f"Edge{number}").label for number in (1, 2)]
            return Outlines([extended_corner(edges[0], edges[1], labels, flips)], [-1], 0.0, [])
    outlines = read_outlines(shapes, join_wires=join_wires or len(shapes) > 1)
    if not outlines.chains:
        raise HermiteError(f"{sources[0].label} has no length. Pick an outline.")
    # A face and the one that fills its hole share a wire.
    distinct = {frozenset(run.origin for run in each.runs): each for each in outlines.chains[::-1]}
    kept = {id(chain) for chain in distinct.values()}
    return outlines._replace(chains=[chain for chain in outlines.chains if id(chain) in kept])


def _is_flat(shape: Part.Shape) -> bool:
    points = np.vstack([spread_points(shape.Edges), *map(inner_points, shape.Faces)])
    return best_plane(points).deviation(points) <= GAP


def _check_source(shape: Part.Shape, label: str) -> None:
    if not 0 < shape.countElement("Edge") <= MAX_EDGES:
        raise HermiteError(f"{label} must have between 1 and {MAX_EDGES} edges.")
    shells = (shell for shell in shape.Shells if len(shell.Faces) > 1)
    if shape.Solids or any(not _is_flat(shell) for shell in shells):
        raise HermiteError(
            f"{label} is a solid or a shell. Pick one of its faces, or round its edges with "
            "Edge Blend."
        )
    if any(edge.isSeam(face) for face in shape.Faces for edge in face.Edges):
        raise HermiteError(f"{label} closes on itself, so it has no one outline. Pick its edges.")


def vertex_points(
    vertices: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[Array]:
    """Reads the points of the picked vertices."""
    return [array(element_of(each, ("Vertex",), seen_from).Point) for each in vertices]


def _namer(sources: Sequence[Reference], seen_from: App.DocumentObject) -> Callable[[Array], str]:
    @cache
    def vertices(whole: Reference) -> Array:
        return np.reshape(
            [tuple(each.Point) for each in shape_of(whole, seen_from).Vertexes], (-1, 3)
        )

    def name(point: Array) -> str:
        for whole in dict.fromkeys(source.sibling() for source in sources):
            for number in np.flatnonzero(norm(vertices(whole) - point) <= GAP)[:1]:
                return whole.sibling(f"Vertex{number + 1}").label
        return place_name(point)

    return name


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
