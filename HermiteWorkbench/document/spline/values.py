"""Turns what a macro gives for each point of a spline into the values of its properties."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np

from ... import arguments
from ...kernel.errors import HermiteError
from ...kernel.spline import cthi
from ...kernel.spline.stations import check_tangents
from ...kernel.vectors import Array
from ..references import Reference, reference
from .edges import edge_ends
from .points import PointSet, is_reference, items_of, triple

FAIRINGS = (*cthi.FAIRINGS, "Manual")
CORNERS = ("None", "Auto", "Listed")
# The paper's figures stay within 3; far beyond, the curve is all loops.
SHAPE_RANGE = (-10.0, 10.0)
# Those of an ellipse.
SHAPE_DEFAULTS = {"Alpha": 5 / 3, "Beta": 4 / 3}


def by_point(value: Any, name: str, count: int) -> dict[int, Any]:
    """Reads a value for each point from a list with None for the gaps, or a dictionary."""
    if isinstance(value, Mapping):
        found = {_index(key, f"A key of {name}", count): each for key, each in value.items()}
        return {index: each for index, each in found.items() if each is not None}
    items = items_of(value, name, "a list with an entry for each point, or a dictionary by index")
    if len(items) != count:
        raise HermiteError(
            f"{name} has {len(items)} entries, but there are {count} points. "
            "Give one for each point, with None where it is left open."
        )
    return {index: each for index, each in enumerate(items) if each is not None}


def split_tangents(
    value: Any, found: PointSet, allows_zero: bool
) -> tuple[Array, dict[int, Reference], list[int]]:
    """Sorts a macro's tangents into vectors, edges by the index of their point, and zeros.

    The vectors have a zero row where none is given. The zeros are listed by number, from 1.
    """
    vectors, given = np.zeros_like(found.points), np.zeros(len(found.points), bool)
    edges = {}
    for index, item in by_point({} if value is None else value, "tangents", len(given)).items():
        if is_reference(item):
            edges[index] = reference(item, f"The tangent at {found.name(index)}")
        else:
            vectors[index], given[index] = triple(item, f"The tangent at {found.name(index)}"), True
    zeros = given & ~vectors.any(axis=1) & allows_zero
    check_tangents(vectors, given & ~zeros, found.name)
    return vectors, edges, (np.flatnonzero(zeros) + 1).tolist()


def corner_values(corners: Any, count: int) -> dict[str, Any]:
    """Makes `Corners` and `CornerPoints` from None, "Auto" or a list of indices."""
    if corners is None or (isinstance(corners, str) and corners == "Auto"):
        return {"Corners": corners or "None"}
    indices = items_of(corners, "corners", 'None, "Auto" or a list of the indices of points')
    numbers = {_index(each, "Each of corners", count) + 1 for each in indices}
    return {"Corners": "Listed", "CornerPoints": sorted(numbers)}


def rows_of(numbers: list[int], name: str, count: int) -> list[int]:
    """The indices of the points that a property lists by number, from 1."""
    for number in numbers:
        if not 1 <= number <= count:
            raise arguments.refusal(name, f"a number from 1 to {count}", number)
    return [number - 1 for number in numbers]


def _index(value: Any, name: str, count: int) -> int:
    if (
        not isinstance(value, Integral)
        or isinstance(value, bool)
        or not -count <= int(value) < count
    ):
        raise arguments.refusal(name, f"an index below {count}", value)
    return int(value) % count


def check_edges(edges: Mapping[int, Reference], found: PointSet) -> None:
    """Refuses an edge that does not end at the point for which it is given."""
    ends = edge_ends(list(edges.values()), found.points)
    for index, edge in edges.items():
        if not any(anchor.label == edge.label for anchor in ends.get(index, [])):
            raise HermiteError(
                f"{edge.label} does not end at {found.name(index)}. Give an edge that does."
            )


def shape_value(value: Any, name: str) -> float:
    """Checks one α or β."""
    return arguments.bounded(value, name, SHAPE_RANGE)


def shape_values(fairing: Any, alpha: Any, beta: Any, count: int) -> dict[str, Any]:
    """Makes `Alpha` and `Beta` from numbers, and the lists for single points from the rest."""
    values: dict[str, Any] = {}
    singles: dict[str, dict[int, Any]] = {"Alpha": {}, "Beta": {}}
    for (name, default), value in zip(SHAPE_DEFAULTS.items(), (alpha, beta), strict=True):
        values[name] = default
        if isinstance(value, Mapping | list | tuple | np.ndarray):
            singles[name] = by_point(value, name.lower(), count)
        elif value is not None:
            values[name] = shape_value(value, name.lower())
            values["Fairing"] = "Manual"
    if fairing is not None:
        arguments.choice(fairing, "fairing", FAIRINGS)
        if values.setdefault("Fairing", fairing) != fairing:
            raise HermiteError(f'One alpha or beta for all points leaves nothing to "{fairing}".')
    indices = sorted({*singles["Alpha"], *singles["Beta"]})
    for name, given in singles.items():
        values[f"Point{name}s"] = [
            shape_value(given.get(index, values[name]), f"{name.lower()}[{index}]")
            for index in indices
        ]
    return values | {"ShapedPoints": [index + 1 for index in indices]}
