"""Keeps what is attached to an object of format 1, whose elements had no names of ours.

FreeCAD called such an element by its number, "Edge3", or, if an Edge Blend had left it untouched,
after its name in the base. It derived the names in every later feature from that. So those
elements keep that name for good, whichever number they come to have. Only elements that are made
later get names of our own.
"""

import re
from collections.abc import Collection, Mapping

import numpy as np
import Part

from ..document.element_names import PLURALS
from ..kernel.dependencies import scipy_module

# Millimetres. A saved element and its rebuilt self differ by the tolerance of a fit at most.
SAME_PLACE = 0.01
_NUMBERED = re.compile(r"(Face|Edge|Vertex)\d+")


def match_saved_elements(
    saved: Part.Shape, rebuilt: Part.Shape, names: Mapping[str, str]
) -> dict[str, str]:
    """Maps each name of the rebuilt shape to what the saved shape calls that element.

    A shape that was saved before a recompute lies elsewhere, and is matched by number.
    """
    old_names, called = {}, saved_names(saved)
    for kind, plural in PLURALS.items():
        before, after = ([_place(each) for each in getattr(s, plural)] for s in (saved, rebuilt))
        if not before or not after:
            continue
        distances, nearest = scipy_module("spatial").cKDTree(after).query(before)
        pairs = {int(new): old for old, new in enumerate(nearest) if distances[old] <= SAME_PLACE}
        if len(pairs) < len(before) == len(after):
            pairs = {index: index for index in range(len(before))}
        for new, old in pairs.items():
            old_names[names[f"{kind}{new + 1}"]] = called[f"{kind}{old + 1}"]
    return old_names


def saved_names(shape: Part.Shape) -> dict[str, str]:
    """Gives what FreeCAD calls each element: its name if it has one, else its number."""
    elements = [f"{kind}{n + 1}" for kind in PLURALS for n in range(shape.countElement(kind))]
    return {each: shape.getElementMappedName(each) or each for each in elements}


def strip_old_names(stored: Part.Shape, old_names: Collection[str]) -> None:
    """Takes the suffix that an object appends to its shape's names off the old ones.

    `stored` cannot be changed, but a copy shares its element map until it has set one name.
    """
    for name, element in stored.ElementMap.items():
        bare = name.rpartition(";")[0]
        if bare in old_names or _NUMBERED.fullmatch(bare):
            try:
                Part.Shape(stored).setElementName(element, bare, overwrite=True)
            except TypeError:
                # FreeCAD 1.0 misreads `overwrite`. There the element answers to both names.
                Part.Shape(stored).setElementName(element, bare)


def _place(element: Part.Shape) -> list[float]:
    if element.ShapeType == "Vertex":
        return list(element.Point)
    middles = [
        tuple(edge.valueAt(sum(edge.ParameterRange) / 2))
        for edge in element.Edges
        if not edge.Degenerated
    ]
    return list(np.mean(middles or [tuple(element.Vertexes[0].Point)], axis=0))
