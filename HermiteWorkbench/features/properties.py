"""Declares a feature's properties once, for the document, the property view and the panel."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import FreeCAD as App

from ..document.references import Reference
from ..kernel.curve import Curve
from ..kernel.outputs import length_and_min_radius
from ..text import spaced

RESULT = "Result"
_OUTPUT, _READ_ONLY, _HIDDEN = 8, 1, 2


@dataclass(frozen=True)
class Property:
    """The declaration of one property.

    `kind` is FreeCAD's type without "App::Property". The group `RESULT` is read-only.
    `picks` are the kinds of `Reference` that a link takes. `span` is the lowest value, the
    highest and the step of a panel's field; `build` must still check the value. `label`
    replaces the name in the panel.
    """

    name: str
    kind: str
    group: str
    tip: str
    default: Any = None
    choices: tuple[str, ...] = ()
    picks: tuple[str, ...] = ()
    span: tuple[float, float, float] | None = None
    label: str = ""

    @property
    def is_output(self) -> bool:
        """Whether a recompute sets it, and the user cannot."""
        return self.group == RESULT

    @property
    def caption(self) -> str:
        """The label, else the name in words without its group's: "StartFlip" is "Flip"."""
        return self.label or spaced(self.name.removeprefix(self.group) or self.name).capitalize()

    def add_to(self, obj: App.DocumentObject) -> None:
        """Adds it to an object, with its default."""
        flags = _OUTPUT if self.is_output else 0
        obj.addProperty(f"App::Property{self.kind}", self.name, self.group, self.tip, flags)
        if self.choices:
            setattr(obj, self.name, list(self.choices))
        if self.default is not None:
            setattr(obj, self.name, self.default)

    def extend_choices(self, obj: App.DocumentObject) -> None:
        """Offers the choices that have been added since the object was saved, and keeps its own."""
        if self.choices and obj.getEnumerationsOfProperty(self.name) != list(self.choices):
            chosen = getattr(obj, self.name)
            if chosen in self.choices:
                setattr(obj, self.name, list(self.choices))
                setattr(obj, self.name, chosen)

    def show(self, obj: App.DocumentObject, visible: bool) -> None:
        """Shows or hides it in the property view and the panel."""
        obj.setEditorMode(self.name, _READ_ONLY * self.is_output | _HIDDEN * (not visible))

    def assign(self, obj: App.DocumentObject, value: Any) -> None:
        """Sets it to a checked value; a link takes a `Reference`, or a list of them."""
        if self.kind == LINK and isinstance(value, Reference):
            value = (value.owner, [value.path] if value.path else [])
        elif self.kind == LINKS:
            value = [tuple(each) for each in value]
        setattr(obj, self.name, value)


# Global links may cross the border of a Part or Body without a scope warning.
LINK, LINKS = "LinkSubGlobal", "LinkSubListGlobal"


def link(name: str, group: str, tip: str, picks: tuple[str, ...], label: str = "") -> Property:
    """A link to one element or object, of the kinds in `picks`."""
    return Property(name, LINK, group, tip, picks=picks, label=label)


def links(name: str, group: str, tip: str, picks: tuple[str, ...], label: str = "") -> Property:
    """A link to several elements or objects, of the kinds in `picks`."""
    return Property(name, LINKS, group, tip, picks=picks, label=label)


def options(name: str, group: str, tip: str, choices: Iterable[str], label: str = "") -> Property:
    """An enumeration whose default is its first choice."""
    return Property(name, "Enumeration", group, tip, choices=tuple(choices), label=label)


LENGTH = Property("Length", "Length", RESULT, "The arc length")
# A Distance, unlike a Length, can hold infinity.
MIN_RADIUS = Property(
    "MinRadius",
    "Distance",
    RESULT,
    "The smallest radius of curvature; infinite if straight",
    label="Minimum radius",
)
POLE_COUNT = Property("PoleCount", "Integer", RESULT, "The number of control points", label="Poles")
NOTES = Property("Notes", "StringList", RESULT, "What the last recompute had to say")
WIRE = Property(
    "Wire",
    "Bool",
    "Base",
    "Make the shape a wire that a Pipe can take as its path, and not a bare edge",
    False,
    label="As a wire",
)
SKETCH_AXES = Property(
    "SketchAxes",
    "Bool",
    "Base",
    "Take the origin and axes of the source's sketch. What is built on this curve may then move",
    True,
)
OLD_NAMES = Property("OldNames", "Map", "Base", "What format 1 called the elements")
CURVE_OUTPUTS = (LENGTH, MIN_RADIUS, POLE_COUNT)


def curve_outputs(curve: Curve) -> dict[str, Any]:
    """The values of `CURVE_OUTPUTS`."""
    length, radius = length_and_min_radius(curve)
    return {LENGTH.name: length, MIN_RADIUS.name: radius, POLE_COUNT.name: len(curve.poles)}
