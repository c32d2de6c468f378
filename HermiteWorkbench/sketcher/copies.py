"""Copies that stand in for a spline or a conic, which no constraint can tie to their original."""

import Part

from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..occ.edges import parameter_at
from .change import Change
from .curves import SAME_SHAPE, distance_between, divide_spans, geometry_of
from .elements import Element
from .poles import reshape
from .recipes import Recipe


def follow_original(
    change: Change, copy: int, original: int, first: float, last: float, divisions: int = 1
) -> None:
    """Notes that `copy` is the part of `original` between two parameters, with divided spans."""
    edge = change.edge(original)
    ranges = (edge.FirstParameter, first), (last, edge.LastParameter)
    cuts = [
        edge.Curve.length(low, high, SAME_SHAPE**2) if high > low else 0 for low, high in ranges
    ]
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
        length = edge.Curve.length(*edge.ParameterRange, SAME_SHAPE**2)
        if sum(cuts) > length - GAP:
            raise HermiteError(f"{Element(original).label} is too short for its corners' setbacks.")
        places = (parameter_at(edge, each) for each in (cuts[0] / length, 1 - cuts[1] / length))
        edge = edge.Curve.toShape(*places)
    geometry = geometry_of(divide_spans(edge, recipe["divisions"]))
    if isinstance(geometry, Part.BSplineCurve):
        reshape(change, index, geometry)
    elif distance_between(geometry, change.geometry[index]) > SAME_SHAPE:
        change.replace(index, geometry)
