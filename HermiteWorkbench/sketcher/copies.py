"""Copies that stand in for a spline or a conic, which no constraint can tie to their original."""

from functools import partial

import Part

from ..kernel.errors import HermiteError
from ..kernel.roots import find_root
from ..kernel.tolerances import GAP
from .change import Change
from .curves import SAME_SHAPE, distance_between, divide_spans, geometry_of
from .elements import Element
from .poles import reshape
from .recipes import Recipe

# Lengths are integrated this exactly, in millimetres, so that a cut is found in the same place.
ACCURACY = 1e-10


def follow_original(
    change: Change, copy: int, original: int, first: float, last: float, divisions: int = 1
) -> None:
    """Notes that `copy` is the part of `original` between two parameters, with divided spans."""
    edge = change.edge(original)
    cuts = _length_to(edge, first), _length_to(edge, edge.LastParameter) - _length_to(edge, last)
    recipe = {"original": change.key_for(original), "cuts": cuts, "divisions": divisions}
    change.remember(copy, {"kind": "copy", **recipe})
    if change.is_determined:
        change.constrain("Block", copy, hidden=True)


def refit_copy(change: Change, index: int, recipe: Recipe) -> None:
    """Plans the copy anew, with the same lengths cut off its original."""
    original = change.indices_by_key.get(recipe["original"])
    if original is None:
        return
    edge, cuts = change.edge(original), recipe["cuts"]
    if any(cuts):
        length = _length_to(edge, edge.LastParameter)
        if sum(cuts) > length - GAP:
            raise HermiteError(f"{Element(original).label} is too short for its corners' setbacks.")
        measure, limits = partial(_length_to, edge), edge.ParameterRange
        places = [find_root(measure, each, *limits) for each in (cuts[0], length - cuts[1])]
        edge = edge.Curve.toShape(*places)
    geometry = geometry_of(divide_spans(edge, recipe["divisions"]))
    if isinstance(geometry, Part.BSplineCurve):
        reshape(change, index, geometry)
    elif distance_between(geometry, change.geometry[index]) > SAME_SHAPE:
        change.replace(index, geometry)


def _length_to(edge: Part.Edge, u: float) -> float:
    first = edge.FirstParameter
    return float(edge.Curve.length(first, u, ACCURACY)) if u > first else 0.0
