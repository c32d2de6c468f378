"""Transition: a G2 cubic from a circular arc to a straight line."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import FreeCAD as App

from .. import arguments
from ..arguments import bounded_area, bounded_length
from ..document.anchors import EndSettings, anchors, nearest_positions
from ..document.references import Reference
from ..kernel.errors import HermiteError
from ..kernel.juhasz.cubic import cubic_length
from ..kernel.juhasz.one_sided import cut_area
from ..kernel.juhasz.transition import ArcAndLine, Demand, transition
from ..kernel.plane import Plane, fronted
from ..kernel.tolerances import GAP
from ..kernel.vectors import norm
from ..occ.shapes import to_edge
from ..operations.transition import TransitionFrame
from .base import Result, create
from .edge_pair import OUTPUT, SIDES, EdgePair, end_properties, rounding_notes
from .properties import CURVE_OUTPUTS, RESULT, WIRE, Property, curve_outputs, options

# The inputs that each choice uses.
DEPARTURES = {"Auto": (), "ArcEnd": (), "Angle": ("Angle",)}
CONSTRAINTS = {
    "None": (),
    "Length": ("BlendLength", "OtherSolution"),
    "Area": ("Area", "OtherSolution"),
}


class Transition(EdgePair):
    """A cubic that eases an arc into a line; both its ends may slide."""

    NAME = "Transition"
    PROPERTIES = (
        *end_properties("Start", "The circular arc that the transition leaves", "Arc"),
        *end_properties("End", "The straight edge that the transition lands on", "Line"),
        options(
            "Departure",
            "Blend",
            "Leave the arc where the curvature can be monotone, at its end, or at an angle",
            DEPARTURES,
        ),
        Property(
            "Angle",
            "Angle",
            "Blend",
            "How far the transition turns, in the arc's sense",
            30.0,
            span=(-180, 180, 5),
        ),
        options("Constraint", "Blend", "What is prescribed", CONSTRAINTS),
        Property("BlendLength", "Length", "Blend", "The prescribed arc length", 1.0),
        Property("Area", "Area", "Blend", "The area between the curve and its end tangents", 1.0),
        Property("OtherSolution", "Bool", "Blend", "The second, tighter curve of this size"),
        OUTPUT,
        WIRE,
        Property(
            "Monotone",
            "Bool",
            RESULT,
            "Whether the curvature falls all the way",
            label="Eases steadily",
        ),
        Property("Turn", "Angle", RESULT, "How far the transition turns"),
        Property("ArcTrim", "Distance", RESULT, "The length cut off the arc; negative extends it"),
        Property(
            "Slide",
            "Distance",
            RESULT,
            "How far into the line the transition lands",
            label="Line trim",
        ),
        Property("CutArea", "Area", RESULT, "The area between the curve and its end tangents"),
        *CURVE_OUTPUTS,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        """Leads the arc into the line."""
        arc, line = self.anchors(obj)
        placed = TransitionFrame(arc, line)
        setting, radius = placed.setting, placed.setting.radius
        found = transition(setting, _demand(obj, setting))
        curve = placed.curve(found.poles)
        outputs = {
            "Monotone": found.monotone,
            "Turn": math.degrees(found.turn),
            "ArcTrim": radius * (setting.sweep - setting.kept(found.turn)),
            "Slide": radius * (found.poles[-1].real - setting.near),
            "CutArea": radius**2 * abs(float(cut_area(found.poles))),
            **curve_outputs(curve),
        }
        notes = rounding_notes(curve)
        if not found.monotone:
            advice = "Free its start and size, or lengthen the edges"
            if setting.height <= 1:
                advice = "That needs the arc's whole circle clear of the line, on its inner side"
            notes.append(f"The curvature is not monotone. {advice}.")
        joined = placed.join(curve, found.turn) if obj.Output == "Joined" else None
        plane = Plane.facing(placed.frame.origin, fronted(placed.frame.normal, arc.normal))
        return self.result(obj, to_edge(curve), joined, outputs, plane, notes)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        inputs = {name for names in (*DEPARTURES.values(), *CONSTRAINTS.values()) for name in names}
        return inputs - {*DEPARTURES[obj.Departure], *CONSTRAINTS[obj.Constraint]}

    @staticmethod
    def positions(sources: Sequence[Reference], given: Sequence[float | None]) -> list[float]:
        """The ends that meet, else those from which a transition is monotone and costs least."""
        nearest = nearest_positions(sources, given)
        arc, line = anchors([EndSettings(*each) for each in zip(sources, nearest, strict=True)])
        if norm(arc.point - line.point) <= GAP:
            return nearest
        merits = {}
        for pair in product(*((1.0, 0.0) if at is None else (at,) for at in given)):
            with suppress(HermiteError):
                found = transition(_setting(sources, pair), Demand())
                merits[pair] = not found.monotone, round(found.cost, 6)
        return list(min(merits, key=merits.__getitem__) if merits else nearest)


def _setting(
    sources: Sequence[Reference], positions: Sequence[float], flips: Sequence[bool] = (False, False)
) -> ArcAndLine:
    ends = [
        EndSettings(s, at, flip=flip) for s, at, flip in zip(sources, positions, flips, strict=True)
    ]
    return TransitionFrame(*anchors(ends)).setting


def _angle(value: Any, name: str) -> float:
    degrees = arguments.angle(value, name)
    if not 0 < abs(degrees) < 180:
        raise arguments.refusal(name, "between -180° and 180°, and not 0°", value)
    return degrees


def _demand(obj: App.DocumentObject, setting: ArcAndLine) -> Demand:
    turn = setting.end_turn if obj.Departure == "ArcEnd" else None
    if obj.Departure == "Angle":
        turn = math.radians(_angle(obj.Angle, "Angle"))
    if obj.Constraint == "Length":
        length = bounded_length(obj.BlendLength, "BlendLength") / setting.radius
        return Demand(turn, length=length, other_solution=obj.OtherSolution)
    if obj.Constraint == "Area":
        area = bounded_area(obj.Area, "Area") / setting.radius**2
        return Demand(turn, area=area, other_solution=obj.OtherSolution)
    return Demand(turn)


def make_transition(
    arc: Any,
    line: Any,
    *,
    length: Any = None,
    area: Any = None,
    angle: Any = None,
    from_arc_end: bool = False,
    other_solution: bool = False,
    start_at: float | None = None,
    end_at: float | None = None,
    flip: bool | tuple[bool, bool] = False,
    output: str = "Blend",
    wire: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a G2 cubic from the circular `arc` to the straight `line`.

    Both its ends slide to where the curvature can be monotone, unless `from_arc_end`, or the
    `angle` that it turns by, fixes the start. Its `length`, or the `area` between it and its end
    tangents, may be prescribed. The other options are those of `make_blend`.
    """
    if length is not None and area is not None:
        raise HermiteError("Give a length or an area, not both: each decides the other.")
    if arguments.flag(from_arc_end, "from_arc_end") and angle is not None:
        raise HermiteError("Give an angle or from_arc_end, not both: each fixes the start.")
    constraint = "Length" if length is not None else "Area" if area is not None else "None"
    if arguments.flag(other_solution, "other_solution") and constraint == "None":
        raise HermiteError("Only a prescribed length or area has another solution. Give one.")
    given = {
        "Departure": "Angle" if angle is not None else "ArcEnd" if from_arc_end else "Auto",
        "Angle": None if angle is None else _angle(angle, "angle"),
        "Constraint": constraint,
        "BlendLength": None if length is None else bounded_length(length, "length"),
        "Area": None if area is None else bounded_area(area, "area"),
        "OtherSolution": bool(other_solution),
    }
    values = Transition.end_values(
        {"arc": arc, "line": line}, {"start_at": start_at, "end_at": end_at}, flip, output, wire
    )
    # Inputs that are not in use start from the free transition; what fails shows at recompute.
    with suppress(HermiteError):
        ends = ([values[side + name] for side in SIDES] for name in ("", "Position", "Flip"))
        setting = _setting(*ends)
        found = transition(setting, Demand())
        values["Angle"] = math.degrees(found.turn)
        values["BlendLength"] = setting.radius * cubic_length(found.poles)
        values["Area"] = setting.radius**2 * abs(float(cut_area(found.poles)))
    values |= {name: value for name, value in given.items() if value is not None}
    return create(Transition, values, container)
