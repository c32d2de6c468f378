"""Checks on what a macro passes in. Each returns a plain value, or raises with the cause."""

import math
import numbers
import re
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import FreeCAD as App

from .kernel.errors import HermiteError

CONTINUITIES = ("G0", "G1", "G2", "G3")
# Millimetres: from near OpenCASCADE's precision to where it no longer holds.
SMALLEST, LARGEST = 1e-6, 1e9
MAX_CHARACTERS = 200

_LENGTHS = "nm um µm mm cm dm m km thou mil in \" ft ' yd mi"
_ARITHMETIC = "pi e abs acos asin atan cos cosh exp log log10 pow sin sinh sqrt tan tanh"
# Each token becomes one letter: n a number, l a length, s a surface, a an angle.
_LETTERS = {
    **dict.fromkeys(_ARITHMETIC.split(), "n"),
    **dict.fromkeys(_LENGTHS.split(), "l"),
    **dict.fromkeys(("deg", "°", "rad", "gon", "M", "′", "AS", "″"), "a"),
    **{sign: sign for sign in "+-*/^()2"},
    "sqft": "s",
    "−": "-",
}
_TOKEN = re.compile(r"([0-9.,]+(?:[eE][-+]?[0-9]+)?)|log10|[^\W\d]+|\S")
_COMMENT = re.compile(r"\[[^\]]*\]")
_NUMBER = r"(?![*/^])[n2()+\-*/^]*[n2)]"
_UNITS = {"mm": "l", "mm^2": r"s|l\^2|l\*l", "deg": "a"}

Checked = TypeVar("Checked")


def refusal(name: str, expected: str, value: object) -> HermiteError:
    """The error that says what the argument `name` must be, and what was given."""
    return HermiteError(f"{name} must be {expected}; {reprlib.repr(value)} was given.")


def number(value: Any, name: str, *, positive: bool = False) -> float:
    """A finite number without a unit."""
    return _quantity(value, name, "", "a number", positive)


def length(value: Any, name: str, *, positive: bool = True) -> float:
    """Reads millimetres from a number, a quantity or a text such as "2 in"."""
    return _quantity(value, name, "mm", "a length", positive)


def area(value: Any, name: str, *, positive: bool = True) -> float:
    """Reads square millimetres from a number, a quantity or a text such as "2 cm^2"."""
    return _quantity(value, name, "mm^2", "an area", positive)


def angle(value: Any, name: str, *, positive: bool = False) -> float:
    """Reads degrees from a number, a quantity or a text such as "1 rad"."""
    return _quantity(value, name, "deg", "an angle", positive)


def _screen_text(text: str, unit: str) -> str | None:
    """Gives the text for FreeCAD's parser, or None unless it is a number or a quantity in `unit`.

    `unit` is "mm", "mm^2" or "deg", or "" for a plain number. That parser ends the process
    on a power that overflows ("3 mm^20") or a sum of unlike units ("1 mm 2 kg"), and skips
    characters that it does not know. So it only gets arithmetic, or terms that all have the unit.
    """
    if len(text) > MAX_CHARACTERS:
        return None
    tokens = list(_TOKEN.finditer(_COMMENT.sub(" ", text).replace("²", "^2")))
    letters = "".join(_LETTERS.get(token[0], "n" if token[1] else "?") for token in tokens)
    forms = [_NUMBER]
    if unit:
        forms += [_UNITS[unit], f"(?:{_NUMBER}(?:{_UNITS[unit]})){{1,3}}"]
    if not re.fullmatch("|".join(forms), letters):
        return None
    return " ".join(token[0] for token in tokens)


def _quantity(value: Any, name: str, unit: str, noun: str, positive: bool) -> float:
    given = value
    if isinstance(value, str) and value.strip():
        text = _screen_text(value, unit)
        if text is None:
            raise refusal(name, noun, given)
        try:
            value = App.Units.Quantity(text)
        except ValueError:
            raise refusal(name, noun, given) from None
    if isinstance(value, App.Units.Quantity):
        if value.Unit not in (App.Units.Unit(), App.Units.Quantity(f"1 {unit}").Unit):
            raise refusal(name, noun, given)
        value = value.Value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise refusal(name, noun, given)
    try:
        plain = float(value)
    except OverflowError:
        plain = math.inf
    if not math.isfinite(plain):
        raise refusal(name, "finite", given)
    if positive and plain <= 0:
        raise refusal(name, "greater than zero", given)
    return plain


def bounded(value: Any, name: str, limits: tuple[float, float]) -> float:
    """A number between the limits, both included."""
    checked = number(value, name)
    if not limits[0] <= checked <= limits[1]:
        raise refusal(name, "between {:g} and {:g}".format(*limits), value)
    return checked


def fraction(value: Any, name: str) -> float:
    """A place along an edge, from 0 to 1."""
    checked = number(value, name)
    if not 0 <= checked <= 1:
        raise refusal(name, "a fraction of the edge's length, from 0 to 1", value)
    return checked


def whole_number(value: Any, name: str, limits: tuple[int, int]) -> int:
    """An integer between the limits, both included."""
    checked = number(value, name)
    if checked % 1 or not limits[0] <= checked <= limits[1]:
        raise refusal(name, "a whole number from {} to {}".format(*limits), value)
    return int(checked)


def flag(value: Any, name: str) -> bool:
    """Reads True or False, also from 1 or 0."""
    # numpy's booleans are no numbers.
    is_number = isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_")
    if not is_number or value not in (True, False):
        raise refusal(name, "True or False", value)
    return bool(value)


def choice(value: Any, name: str, choices: Sequence[str]) -> str:
    """Reads one of the `choices`, spelt exactly."""
    if not isinstance(value, str) or value not in choices:
        raise refusal(name, "one of " + ", ".join(f'"{each}"' for each in choices), value)
    return value


def pair(value: Any, name: str) -> tuple[Any, Any]:
    """Reads one value for each end, from a pair or from one value for both."""
    if not isinstance(value, tuple | list):
        return value, value
    if len(value) != 2:
        raise refusal(name, "one value or a pair", value)
    return value[0], value[1]


def both(check: Callable[[Any, str], Checked], value: Any, name: str) -> tuple[Checked, Checked]:
    """The `pair`, with each of the two checked."""
    first, second = pair(value, name)
    return check(first, name), check(second, name)


def grade(value: Any, name: str) -> str:
    """A continuity, from "G0" to "G3"."""
    return choice(value, name, CONTINUITIES)


def bounded_length(value: Any, name: str) -> float:
    """A length whose powers stay finite in a closed form."""
    size = length(value, name)
    if not SMALLEST <= size <= LARGEST:
        raise refusal(name, f"between {SMALLEST:g} and {LARGEST:g} mm", value)
    return size


def bounded_area(value: Any, name: str) -> float:
    """An area whose powers stay finite in a closed form."""
    size = area(value, name)
    if not SMALLEST**2 <= size <= LARGEST**2:
        raise refusal(name, f"between {SMALLEST**2:g} and {LARGEST**2:g} mm²", value)
    return size


def two_lengths(value: Any, name: str) -> tuple[float, float] | None:
    """Reads a pair of lengths, or one for both; None stays None."""
    return None if value is None else both(bounded_length, value, name)
