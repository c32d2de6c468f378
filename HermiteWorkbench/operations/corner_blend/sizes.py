"""What a corner's blend is asked to be, and what that means between two lines."""

from typing import Any, NamedTuple

import numpy as np

from ... import arguments
from ...arguments import bounded_area, bounded_length
from ...kernel import round_profile
from ...kernel.errors import HermiteError
from ...kernel.juhasz import corner
from ...kernel.vectors import Array
from ..profiles import check_profile

NOUNS = {
    "MinRadius": "minimum radius",
    "Setback": "setback",
    "Length": "length",
    "Area": "area",
    "Radius": "radius",
}
MAX_RATIO = 1000.0


class CornerSize(NamedTuple):
    """`sizing` is a key of `NOUNS`. `ratio` is the setback after a corner over the one before it.

    With `shrink`, a corner that has no room for the size takes the largest that fits.
    """

    sizing: str
    value: float
    ratio: float = 1.0
    profile: str = "Juhasz"
    fullness: float = round_profile.DEFAULT_FULLNESS
    shrink: bool = False

    @property
    def power(self) -> int:
        """The power of a blend's scale with which this size grows."""
        return 2 if self.sizing == "Area" else 1

    @property
    def extent(self) -> float:
        """The size as a length: it grows in proportion to the blend."""
        return float(self.value ** (1 / self.power))

    def text(self, value: str) -> str:
        """Adds this size's unit to a number."""
        return f"{value} mm" + "²" * (self.sizing == "Area")

    def measure(self, sizing: str, turn: Any, before: Any, after: Any) -> Array:
        """Measures this profile between two lines, with these setbacks."""
        if sizing == "Radius":
            return np.asarray(before / round_profile.setback_of_radius(turn))
        if self.profile == "Round" and sizing != "Setback":
            return round_profile.measure(sizing, turn, before, after, self.fullness)
        return corner.measure(sizing, turn, before, after)

    def setback(self, turn: Any) -> Array:
        """Gives the setback before a corner of two lines that makes this size."""
        unit_size = self.measure(self.sizing, turn, 1.0, self.ratio)
        return np.asarray((self.value / unit_size) ** (1 / self.power))

    def poles(self, start: Array, tip: Array, end: Array, turn: Array) -> Array:
        """Gives this profile's poles between two lines."""
        if self.profile == "Round":
            return round_profile.round_poles(start, tip, end, turn, self.fullness)
        return corner.corner_poles(start, tip, end)


def corner_size(
    *,
    min_radius: Any = None,
    setback: Any = None,
    length: Any = None,
    area: Any = None,
    radius: Any = None,
    ratio: Any = None,
    profile: Any = None,
    fullness: Any = None,
    shrink: Any = False,
) -> CornerSize:
    """Checks a macro's arguments: one size, and unequal legs by two setbacks or by a ratio."""
    names = "min_radius", "setback", "length", "area", "radius"
    sizes = zip(NOUNS, names, (min_radius, setback, length, area, radius), strict=True)
    given = [each for each in sizes if each[2] is not None]
    if len(given) != 1:
        raise HermiteError(
            "Give exactly one of radius, min_radius, setback, length and area; "
            f"{len(given)} were given."
        )
    sizing, name, size = given[0]
    legs = 1.0 if ratio is None else arguments.number(ratio, "ratio", positive=True)
    if isinstance(setback, tuple | list):
        if ratio is not None:
            raise HermiteError("Give two setbacks or a ratio, not both.")
        value, second = arguments.both(bounded_length, setback, name)
        legs = second / value
    else:
        value = (bounded_area if sizing == "Area" else bounded_length)(size, name)
    if not 1 / MAX_RATIO <= legs <= MAX_RATIO:
        raise HermiteError(
            f"One leg may be at most {MAX_RATIO:g} times the other; their ratio is {legs:g}."
        )
    if sizing == "Radius" and legs != 1:
        raise HermiteError("A radius sets both legs. For unequal legs, give two setbacks.")
    shape = check_profile(profile, fullness, sizing == "Radius")
    return CornerSize(sizing, value, legs, *shape, arguments.flag(shrink, "shrink"))
