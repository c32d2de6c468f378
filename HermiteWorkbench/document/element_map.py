"""Stores element names in the one form from which FreeCAD derives lasting names of its own.

That form is a sketch's: one word and a number, "n268500992". Any other name is hashed by itself.
A Pad then names its caps after whichever edge it met first, and renames the top one at its second
recompute. With numbers, it names them after the lowest, so the oldest edges get the lowest.
"""

import re
import zlib
from collections.abc import Mapping

import Part

from .references import HAS_ELEMENT_NAMES

# A number has eight hexadecimal digits, as FreeCAD sorts those as text. The first digit is the
# kind of name. Where a sketch's edge is known, three digits hold its id and four a checksum.
_SKETCH_EDGE, _SOURCE, _FROM_SKETCH, _DERIVED = 1, 2, 3, 4
_KIND_BITS, _ID_BITS, _CHECK_BITS = 28, 12, 16
_WITH_ID = re.compile(r"([gz])(\d+)")
_STORED = re.compile(r"n(\d+);")
_FREECADS_OWN = re.compile(r"(Face|Edge|Vertex)\d+|.*;.*")


def apply_names(shape: Part.Shape, names: Mapping[str, str], owner_id: int = 0) -> None:
    """Replaces the element map of a shape that the object with this `ID` is about to take.

    `names` is what `element_names.name_elements` gives. A name in FreeCAD's own form, such as
    "Edge3" or "#8:1;:H64a,F", is stored as it is.
    """
    if not HAS_ELEMENT_NAMES or not names:
        return
    stored: dict[str, str] = {}
    for element, name in sorted(names.items(), key=lambda item: item[1]):
        if not _FREECADS_OWN.fullmatch(name):
            number = _number_for(name)
            while (name := f"n{number}") in stored:
                number += 1
        stored[name] = element
    # The object appends the tag to each name. Without a tag it appends something only from five
    # edges on, so a fifth edge would rename the others. FreeCAD's own steps use -ID.
    shape.Tag = -owner_id
    shape.ElementMap = stored


def sketch_id(name: str) -> int | None:
    """The id of the sketch's edge that a name, ours or FreeCAD's, goes back to; if it tells."""
    if stored := _STORED.match(name):
        kind, rest = divmod(int(stored[1]), 1 << _KIND_BITS)
        return rest >> _CHECK_BITS if kind in (_SKETCH_EDGE, _FROM_SKETCH) else None
    found = _WITH_ID.match(name)
    return int(found[2]) if found else None


def is_derived(name: str) -> bool:
    """Whether a stored name is that of an element which one of our features has added."""
    stored = _STORED.match(name)
    return stored is not None and int(stored[1]) >> _KIND_BITS >= _FROM_SKETCH


def _number_for(name: str) -> int:
    checksum, edge_id = zlib.crc32(name.encode()), sketch_id(name)
    if edge_id is not None and edge_id < 1 << _ID_BITS:
        kind = _SKETCH_EDGE if name[0] == "g" else _FROM_SKETCH
        return kind << _KIND_BITS | edge_id << _CHECK_BITS | checksum % (1 << _CHECK_BITS)
    if name[0] == "z":
        # The most common kind takes the first digits 4 to 6, which stay within a C int.
        return (_DERIVED << _KIND_BITS) + checksum % (3 << _KIND_BITS)
    return _SOURCE << _KIND_BITS | checksum % (1 << _KIND_BITS)
