"""Bend: a symmetric channel of given depth and cross-section in a straight edge."""

import math
from typing import Any

import FreeCAD as App
import numpy as np

from .. import arguments
from ..arguments import bounded_area, bounded_length, two_lengths
from ..document.element_names import derive_name, match_names, name_elements, source_names
from ..document.references import Reference, element_of, normal_of, reference, required, shape_of
from ..document.straights import straight_edge
from ..kernel.errors import HermiteError
from ..kernel.figures import at_least, at_most
from ..kernel.juhasz import bend, parallel
from ..kernel.juhasz.cubic import in_space
from ..kernel.plane import Plane, normal_across, plane_containing
from ..kernel.tolerances import SHORTEST_EDGE
from ..kernel.vectors import Array, cross, unit
from ..occ.edges import spread_points
from ..occ.shapes import array, to_edge, vector
from ..occ.straights import line_between
from ..occ.wires import wire_of
from ..operations.parallel_blend import UPRIGHT
from .base import Feature, Result, create
from .properties import (
    MIN_RADIUS,
    POLE_COUNT,
    RESULT,
    Property,
    curve_outputs,
    link,
    options,
)

SHAPINGS = {
    "Fair": (),
    "Handles": ("RimHandle", "BottomHandle"),
    "Radii": ("RimRadius", "BottomRadius"),
}
ADVICE = "Bend needs a straight one."
# An outline with more edges than this is not searched for its plane.
MAX_PLANE_EDGES = 500


class Bend(Feature):
    """A straight edge with a channel in it: two S walls, and a flat bottom if it has a width."""

    NAME = "Bend"
    PROPERTIES = (
        link("Line", "Place", "The straight edge to bend", ("Edge",)),
        Property(
            "Position",
            "Float",
            "Place",
            "The fraction of the edge's length at which the middle lies",
            0.5,
            span=(0, 1, 0.05),
        ),
        Property("Flip", "Bool", "Place", "Bend to the other side"),
        Property("Tilt", "Angle", "Place", "Turn the channel about the edge", span=(-180, 180, 15)),
        Property("Depth", "Length", "Channel", "From the edge to the bottom", 1.0),
        Property("Area", "Area", "Channel", "The cross-section between channel and edge", 1.0),
        Property("BottomWidth", "Length", "Channel", "The width of the flat bottom"),
        options("Shaping", "Channel", "What decides the walls' shape", SHAPINGS, label="Shaped by"),
        Property("RimHandle", "Length", "Channel", "The control leg at the rim", 1.0),
        Property("BottomHandle", "Length", "Channel", "The control leg at the bottom", 1.0),
        Property("RimRadius", "Length", "Channel", "The radius of curvature at the rim", 1.0),
        Property("BottomRadius", "Length", "Channel", "The radius at the bottom", 1.0),
        Property("Opening", "Length", RESULT, "The width from rim to rim"),
        Property("WallAngle", "Angle", RESULT, "The steepest slope; above 90° it is undercut"),
        Property("Length", "Length", RESULT, "The developed length of the whole wire"),
        MIN_RADIUS,
        POLE_COUNT,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        """Bends the line, and reports the bend's measures."""
        source = required(obj, "Line")[0]
        edge = straight_edge(source, ADVICE, obj)
        start, stop = (edge.valueAt(u) for u in edge.ParameterRange)
        depth, bottom = bounded_length(obj.Depth, "Depth"), _bottom(obj.BottomWidth, "BottomWidth")
        wall = bend.wall(depth, bounded_area(obj.Area, "Area"), bottom, _legs(obj, depth))
        opening, total = 2 * wall[-1].real + bottom, (stop - start).Length
        middle = total * arguments.fraction(obj.Position, "Position")
        _check_room(source, obj, opening, total, middle)

        along = unit(array(stop - start))
        normal = normal_across(along, _hint(source, obj))
        tilt = math.radians(arguments.angle(obj.Tilt, "Tilt"))
        normal = math.cos(tilt) * normal + math.sin(tilt) * cross(along, normal)
        frame = Plane.facing(array(start) + middle * along, normal if obj.Flip else -normal, along)
        first = wall - opening / 2
        down, up = (in_space(poles[None], frame) for poles in (first, -first[::-1].conj()))
        ends = [start, *(vector(c.poles[at]) for c in (down, up) for at in (0, -1)), stop]
        before, flat, after = (line_between(ends[k], ends[k + 1], stop - start) for k in (0, 2, 4))
        (line,) = source_names(source)
        parts = {
            line: before,
            derive_name("wall down"): [to_edge(down)],
            derive_name("bottom"): flat,
            derive_name("wall up"): [to_edge(up)],
            derive_name("rest", line): after,
        }
        named = [(name, edge) for name, edges in parts.items() for edge in edges]
        shape = wire_of([edge for _, edge in named], SHORTEST_EDGE / 4)
        names = name_elements(shape, edges=match_names(shape.Edges, named))

        rim, middle_leg, foot = np.diff(wall).real
        angle = math.degrees(parallel.steepest_angle((rim, foot), depth, middle_leg))
        outputs = curve_outputs(down) | {"Opening": opening, "WallAngle": angle, "PoleCount": 8}
        outputs["Length"] = total - opening + bottom + 2 * outputs["Length"]
        notes = ["The walls are undercut. Enlarge the area, or shorten the handles."]
        plane = Plane.facing(frame.origin, normal)
        return Result(shape, outputs, plane, notes if angle > 90 + UPRIGHT else [], names)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        return {name for key, names in SHAPINGS.items() if key != obj.Shaping for name in names}


def _bottom(value: Any, name: str) -> float:
    is_pointed = arguments.length(value, name, positive=False) == 0
    return 0.0 if is_pointed else bounded_length(value, name)


def _legs(obj: App.DocumentObject, depth: float) -> parallel.Legs | None:
    sizes = [bounded_length(getattr(obj, name), name) for name in SHAPINGS[obj.Shaping]]
    if obj.Shaping == "Radii":
        sizes = [parallel.leg_for_radius(radius, depth) for radius in sizes]
    return (sizes[0], sizes[1]) if sizes else None


def _check_room(
    source: Reference, obj: App.DocumentObject, opening: float, total: float, middle: float
) -> None:
    room = 2 * min(middle, total - middle)
    if opening <= room + SHORTEST_EDGE / 2:
        return
    largest = obj.Area.Value - obj.Depth.Value * (opening - room) / 2
    advice = f"Lengthen the edge to {at_least(opening)} mm"
    if opening <= total:
        advice = "Move the bend towards the middle"
    if largest > obj.Depth.Value * obj.BottomWidth.Value:
        advice += f", or reduce the area to {at_most(largest)} mm²"
    raise HermiteError(
        f"The bend's opening of {opening:.6g} mm does not fit on {source.label}, which has room "
        f"for {room:.6g} mm there. {advice}."
    )


def _hint(source: Reference, seen_from: App.DocumentObject) -> Array | None:
    """The normal of the sketch or flat outline that the edge belongs to."""
    normal = normal_of(source, seen_from)
    if normal is not None:
        return array(normal)
    whole = shape_of(source.sibling(), seen_from)
    if whole.Solids or not 1 < whole.countElement("Edge") <= MAX_PLANE_EDGES:
        return None
    plane = plane_containing(spread_points([e for e in whole.Edges if not e.Degenerated]))
    return None if plane is None else plane.normal


def make_bend(
    line: Any,
    depth: Any,
    *,
    area: Any,
    bottom_width: Any = 0.0,
    handles: Any = None,
    radii: Any = None,
    position: float = 0.5,
    flip: bool = False,
    tilt: Any = 0.0,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds `line` with a channel in it, to its right as seen from its sketch's normal.

    `area` lies between the channel and the line. `handles` or `radii` are those at the rim and
    at the bottom. `position` is a fraction of the line, and `tilt` turns the channel about it.
    """
    source = reference(line, "line")
    element_of(source, ("Edge",))
    if handles is not None and radii is not None:
        raise HermiteError("Give handles or radii, not both: each decides the other.")
    depth, area = bounded_length(depth, "depth"), bounded_area(area, "area")
    bottom = _bottom(bottom_width, "bottom_width")
    handles, radii = two_lengths(handles, "handles"), two_lengths(radii, "radii")
    shaping = "Handles" if handles else "Radii" if radii else "Fair"
    # The inputs that are not in use start as the same walls.
    if radii:
        handles = [parallel.leg_for_radius(radius, depth) for radius in radii]
    handles = handles or parallel.unfolded_legs(max(area / depth - bottom, depth / 100), depth)
    radii = radii or [(leg / parallel.leg_for_radius(1, depth)) ** 2 for leg in handles]
    values = {
        "Line": source,
        "Position": arguments.fraction(position, "position"),
        "Flip": arguments.flag(flip, "flip"),
        "Tilt": math.remainder(arguments.angle(tilt, "tilt"), 360),
        "Depth": depth,
        "Area": area,
        "BottomWidth": bottom,
        "Shaping": shaping,
        **dict(zip((*SHAPINGS["Handles"], *SHAPINGS["Radii"]), (*handles, *radii), strict=True)),
    }
    return create(Bend, values, container)
