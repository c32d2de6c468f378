"""Parallel Blend: an S or a U between two parallel straight edges."""

from contextlib import suppress
from typing import Any

import FreeCAD as App
import Part

from ..document.anchors import Anchor, EndSettings, anchors
from ..kernel.curve import Curve
from ..kernel.errors import HermiteError
from ..kernel.measures import min_radius
from ..kernel.tolerances import SHORTEST_EDGE
from ..occ.shapes import vector
from ..occ.straights import line_between
from ..occ.wires import wire_of
from ..operations.parallel_blend import (
    CONTINUITIES,
    ParallelOptions,
    parallel_curve,
    parallel_options,
)
from .base import Result, create
from .edge_pair import OUTPUT, SIDES, EdgePair, end_properties, rounding_notes
from .properties import CURVE_OUTPUTS, RESULT, WIRE, Property, curve_outputs, options

# The inputs that each choice uses.
SHAPINGS = {
    "Fair": (),
    "Handles": ("StartHandle", "EndHandle"),
    "Radii": ("StartRadius", "EndRadius"),
}
CONSTRAINTS = {"None": (), "Length": ("BlendLength", "OtherSolution"), "Angle": ("Angle",)}


class ParallelBlend(EdgePair):
    """An S or a U between two parallel lines, whose landing point may slide."""

    NAME = "ParallelBlend"
    PROPERTIES = (
        *end_properties("Start", "The straight edge that the blend leaves", "Line"),
        *end_properties("End", "The parallel edge that the blend lands on", "Line"),
        options("Continuity", "Blend", "G1 is one cubic, G2 two rounded corners", CONTINUITIES),
        options("Shaping", "Blend", "What decides the shape", SHAPINGS, label="Shaped by"),
        *(
            Property(f"{side}Handle", "Length", "Blend", "The control leg along this line", 1.0)
            for side in SIDES
        ),
        *(
            Property(
                f"{side}Radius",
                "Length",
                "Blend",
                "G1: the radius at this end. G2: the smallest radius of this corner",
                1.0,
            )
            for side in SIDES
        ),
        options(
            "Constraint",
            "Blend",
            "With a constraint, the landing point slides along the second line",
            CONSTRAINTS,
        ),
        Property("BlendLength", "Length", "Blend", "The prescribed arc length", 1.0),
        Property("OtherSolution", "Bool", "Blend", "The second blend of this length; an S folds"),
        Property(
            "Angle",
            "Angle",
            "Blend",
            "The angle between the lines and the tangent at the inflection",
            45.0,
            span=(0, 180, 5),
        ),
        OUTPUT,
        WIRE,
        Property(
            "Slide",
            "Distance",
            RESULT,
            "How far into the second line the blend lands",
            label="Line trim",
        ),
        Property("SteepestAngle", "Angle", RESULT, "The most that the blend turns from the start"),
        *CURVE_OUTPUTS,
    )

    def build(self, obj: App.DocumentObject) -> Result:
        """Joins the two parallel lines."""
        start, end = self.anchors(obj)
        found = parallel_curve(start, end, parallel_options(**shape_keywords(obj)))
        edge, notes = self.to_edge(obj, found.curve), found.notes + rounding_notes(found.curve)
        problem = _overrun(found.curve, end)
        if problem and obj.Output == "Joined":
            raise HermiteError(problem)
        joined = _join_lines(edge, found.curve, start, end) if obj.Output == "Joined" else None
        outputs = curve_outputs(found.curve)
        outputs |= {"Slide": found.slide, "SteepestAngle": found.angle, "Length": found.length}
        return self.result(
            obj, edge, joined, outputs, found.plane, notes + [problem] * bool(problem)
        )

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        inputs = {name for names in (*SHAPINGS.values(), *CONSTRAINTS.values()) for name in names}
        hidden = inputs - {*SHAPINGS[obj.Shaping], *CONSTRAINTS[obj.Constraint]}
        return hidden | {"Slide"} if obj.Constraint == "None" else hidden


def shape_keywords(settings: Any) -> dict[str, Any]:
    """The macro's arguments for the shape of a feature, or of a panel that has the same names."""
    pair = tuple(getattr(settings, name) for name in SHAPINGS[settings.Shaping])
    keywords = {"continuity": settings.Continuity}
    if pair:
        keywords[settings.Shaping.lower()] = pair
    if settings.Constraint == "Angle":
        keywords["angle"] = settings.Angle
    if settings.Constraint == "Length":
        keywords["length"] = settings.BlendLength
        if settings.OtherSolution:
            keywords["other_solution"] = True
    return keywords


def _overrun(curve: Curve, end: Anchor) -> str:
    assert end.approach is not None
    past = (end.approach.start - vector(curve.poles[-1])).dot(
        (end.approach.stop - end.approach.start).normalize()
    )
    if past <= SHORTEST_EDGE:
        return ""
    return f"The blend lands {past:.6g} mm past the far end of {end.label}. Lengthen that line."


def _join_lines(edge: Part.Edge, curve: Curve, start: Anchor, end: Anchor) -> Part.Wire:
    assert start.approach is not None and end.approach is not None
    before = line_between(
        start.approach.start, vector(start.point), start.approach.stop - start.approach.start
    )
    after = line_between(
        vector(curve.poles[-1]), end.approach.start, end.approach.start - end.approach.stop
    )
    return wire_of([*before, edge, *after])


def make_parallel_blend(
    start: Any,
    end: Any,
    *,
    continuity: str = "G1",
    handles: Any = None,
    radii: Any = None,
    length: Any = None,
    angle: Any = None,
    other_solution: bool = False,
    start_at: float | None = None,
    end_at: float | None = None,
    flip: bool | tuple[bool, bool] = False,
    output: str = "Blend",
    wire: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a blend from the straight edge `start` to the parallel edge `end`.

    `handles` or `radii`, one value or a pair, shape it. With a `length`, or an `angle` at the
    inflection, the landing point slides along `end`. The other options are those of `make_blend`.
    """
    asked = parallel_options(
        continuity=continuity,
        handles=handles,
        radii=radii,
        length=length,
        angle=angle,
        other_solution=other_solution,
    )
    values = ParallelBlend.end_values(
        {"start": start, "end": end}, {"start_at": start_at, "end_at": end_at}, flip, output, wire
    )
    ends = [EndSettings(values[s], values[f"{s}Position"], flip=values[f"{s}Flip"]) for s in SIDES]
    # Geometry that fails is reported at recompute.
    with suppress(HermiteError):
        first, last = anchors(ends)
        values |= equivalents(first, last, asked)
    values |= {
        "Continuity": asked.continuity,
        "Shaping": "Handles" if asked.handles else "Radii" if asked.radii else "Fair",
        "Constraint": "Length" if asked.length else "Angle" if asked.angle else "None",
        "OtherSolution": asked.other_solution,
    }
    given = {"BlendLength": asked.length, "Angle": asked.angle}
    for shaping, pair in ("Handles", asked.handles), ("Radii", asked.radii):
        given |= zip(SHAPINGS[shaping], pair or (), strict=False)
    values |= {name: value for name, value in given.items() if value is not None}
    return create(ParallelBlend, values, container)


def equivalents(start: Anchor, end: Anchor, asked: ParallelOptions) -> dict[str, float]:
    """Gives starting values for the inputs not in use, so that a switch changes little."""
    found = parallel_curve(start, end, asked)
    curve, values = found.curve, {"BlendLength": found.length}
    values |= zip(SHAPINGS["Handles"], found.handles, strict=True)
    if 0 < found.angle < 180:
        values["Angle"] = found.angle
    if found.angle > 0:
        # The fair G2 corners are not symmetric; symmetric ones of 0.7 of their radius fit.
        is_single = asked.continuity == "G1"
        radii = 1 / curve.curvature([0, 1]) if is_single else [0.7 * min_radius(curve)] * 2
        values |= zip(SHAPINGS["Radii"], map(float, radii), strict=True)
    return values
