"""Reads and makes the Sketcher's constraints where its Python interface falls short."""

import io
import math
import re
import zipfile
from typing import Any

import FreeCAD as App
import Sketcher

from ..occ.edges import parameter_near
from .elements import WHOLE, Element, SketchGeometry, is_clockwise

# The Sketcher's index for an argument that a constraint does not use.
UNUSED = -2000
SLOTS = "First", "Second", "Third"
# A tangency's value if the curves run the same way; its opposite if they do not.
SAME_WAY = -math.pi / 2
# Constraints whose values agree to so many decimals are one.
VALUE_DECIMALS = 9


def named_by(constraint: Any) -> list[Element]:
    """The three arguments of a constraint, used or not."""
    return [Element(getattr(constraint, s), getattr(constraint, f"{s}Pos")) for s in SLOTS]


def is_hold(constraint: Any) -> bool:
    """Whether a constraint is one that `Change.hold_along` makes."""
    is_own = constraint.InVirtualSpace and constraint.Driving and not constraint.Name
    return bool(is_own and constraint.Type in ("DistanceX", "DistanceY"))


def signature_of(constraint: Any) -> tuple[Any, ...]:
    """Gives a key that is equal for two constraints if they say the same."""
    return constraint.Type, *named_by(constraint), round(constraint.Value, VALUE_DECIMALS)


def make_directed(drawing: SketchGeometry, kind: str, end: Element, other: Element) -> Any:
    """Makes a "Tangent" or "Perpendicular" at `end` that knows its sense.

    `other` is an end, or a whole curve on which `end` lies. Left to itself the Sketcher guesses the
    sense. It guesses wrong at some arcs (FreeCAD 1.0, 1.1) and splines (0.20), and then folds the
    joint over.
    """
    point = drawing.point(end)
    first, second = direction_at(drawing, end, point), direction_at(drawing, other, point)
    constraint = Sketcher.Constraint(kind, *end, *other[: 1 if other.part == WHOLE else 2])
    if kind == "Tangent":
        set_value(constraint, SAME_WAY if first.dot(second) > 0 else -SAME_WAY)
    else:
        set_value(constraint, math.pi / 2 if first.cross(second).z > 0 else 3 * math.pi / 2)
    return constraint


def direction_at(drawing: SketchGeometry, element: Element, point: App.Vector) -> App.Vector:
    """The tangent at a point, from the curve's start towards its end as the Sketcher counts."""
    edge = drawing.shape(element.geometry)
    if element.part == WHOLE:
        u = parameter_near(edge, point)
    else:
        u = edge.ParameterRange[element == drawing.end_at(element.geometry, is_last=True)]
    return edge.tangentAt(u) * (-1 if is_clockwise(edge.Curve) else 1)


def set_value(constraint: Any, value: float) -> None:
    """Sets a constraint's value, which Python can only restore from its saved form."""
    saved = re.sub(r' Value="[^"]*"', f' Value="{float(value)!r}"', constraint.Content, count=1)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("Persistence.xml", f"<Content>{saved}</Content>")
    constraint.restoreContent(archive.getvalue())


def alignment_number(constraint: Any) -> int:
    """Reads which pole or knot, from 0, an internal alignment stands for."""
    return int(re.findall(r'InternalAlignmentIndex="(-?\d+)"', constraint.Content)[0])
