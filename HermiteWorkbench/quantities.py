"""Screens a text such as "1 ft 3 in" before FreeCAD's unit parser sees it.

That parser ends the process on a power that overflows ("3 mm^20") or a sum of unlike units
("1 mm 2 kg"), and skips characters that it does not know. So it only gets arithmetic, or a sum
of terms that all have the unit that is wanted.
"""

import re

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


def screen_text(text: str, unit: str) -> str | None:
    """The text for FreeCAD's parser, or None unless it is a number or a quantity in `unit`.

    `unit` is "mm", "mm^2" or "deg", or "" for a plain number.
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
