"""What the features that make surfaces share."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD as App

from ..arguments import CONTINUITIES
from ..document.references import Reference, active_container, check_container
from ..operations.sheets import MeasuredSheet
from . import views
from .base import CURVE_TYPE, Feature, Result, create
from .properties import POLE_COUNT, RESULT, Property

# A smaller jump in curvature, in 1/mm, is round-off and reads as none.
JUMP_DECIMALS = 10
SURFACE_CONTINUITIES = CONTINUITIES[:3]
CONTINUITY_TIP = "G0 only touches the faces, G1 is tangent to them, and G2 keeps their curvature"
SHEET_OUTPUTS = (
    Property("Gap", "Length", RESULT, "The widest gap to the neighbouring faces, as measured"),
    Property("Angle", "Angle", RESULT, "The largest angle to the neighbouring faces, as measured"),
    Property(
        "CurvatureJump",
        "Float",
        RESULT,
        "The largest jump in curvature from the neighbouring faces, as measured",
        label="Curvature jump (1/mm)",
    ),
    POLE_COUNT,
)


def sheet_result(sheet: MeasuredSheet) -> Result:
    """The shape with the values of `SHEET_OUTPUTS`."""
    outputs = {
        "Gap": sheet.mismatch.gap,
        "Angle": math.degrees(sheet.mismatch.angle),
        "CurvatureJump": round(sheet.mismatch.absolute_jump, JUMP_DECIMALS),
        "PoleCount": sheet.pole_count,
    }
    return Result(sheet.shape, outputs, notes=sheet.notes, names=sheet.names)


def create_sheet(
    feature: type[Feature],
    values: Mapping[str, Any],
    sources: Sequence[Reference],
    container: App.DocumentObject | None,
) -> App.DocumentObject:
    """Creates a surface feature as `create` does, of a type that the container takes."""
    if container is None:
        container = active_container(sources)
    else:
        check_container(container)
    in_body = container is not None and container.isDerivedFrom("PartDesign::Body")
    obj = create(feature, values, container, CURVE_TYPE if in_body else "Part::FeaturePython")
    views.notify("sheet created", obj)
    return obj
