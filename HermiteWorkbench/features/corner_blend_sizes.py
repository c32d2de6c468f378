"""Corner Blend's sizes as properties, and their way to and from a macro's arguments."""

from typing import Any

import numpy as np

from .. import arguments
from ..operations.corner_blend.rounding import (
    CornerSize,
)
from .profiles import FULLNESS, PROFILE
from .properties import Property, options

# For each sizing: its input and the macro's keyword.
SIZINGS = {
    "MinRadius": ("Radius", "min_radius"),
    "Setback": ("Setback", "setback"),
    "Length": ("BlendLength", "length"),
    "Area": ("Area", "area"),
    "Radius": ("Radius", "radius"),
}
SIZE_PROPERTIES = (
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
)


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
