"""A tangent constraint that knows its sense.

Left to itself the Sketcher guesses whether two curves run the same way. It guesses wrong at
some arcs (FreeCAD 1.0, 1.1) and splines (0.20), and then folds the joint over.
"""

import io
import math
import re
import zipfile
from typing import Any

import FreeCAD as App
import Sketcher

from ..occ.edges import parameter_near
from .elements import WHOLE, Drawing, Element, is_clockwise

# The constraint's value if the curves run the same way; its opposite if they do not.
SAME_WAY = -math.pi / 2


def tangency(drawing: Drawing, end: Element, other: Element) -> Any:
    """`other` is an end, or a whole curve on which `end` lies."""
    point = drawing.point(end)
    alignment = _direction(drawing, end, point).dot(_direction(drawing, other, point))
    constraint = Sketcher.Constraint("Tangent", *end, *other[: 1 if other.part == WHOLE else 2])
    _set_value(constraint, SAME_WAY if alignment > 0 else -SAME_WAY)
    return constraint


def _direction(drawing: Drawing, element: Element, point: App.Vector) -> App.Vector:
    """From the curve's start towards its end, as the Sketcher counts them."""
    edge = drawing.shape(element.geometry)
    if element.part == WHOLE:
        u = parameter_near(edge, point)
    else:
        u = edge.ParameterRange[element == drawing.end_at(element.geometry, is_last=True)]
    return edge.tangentAt(u) * (-1 if is_clockwise(edge.Curve) else 1)


def _set_value(constraint: Any, value: float) -> None:
    """Python cannot assign it, but can restore the constraint from its saved form."""
    saved = re.sub(r' Value="[^"]*"', f' Value="{value!r}"', constraint.Content)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("Persistence.xml", f"<Content>{saved}</Content>")
    constraint.restoreContent(archive.getvalue())
