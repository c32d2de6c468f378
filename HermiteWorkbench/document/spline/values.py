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
# The paper's figures stay within 3; far beyond, the curve is all loops.
SHAPE_RANGE = (-10.0, 10.0)
# Those of an ellipse.
SHAPE_DEFAULTS = {"Alpha": 5 / 3, "Beta": 4 / 3}


def by_point(value: Any, name: str, count: int) -> dict[int, Any]:
    """From a list with None for the gaps, or from a dictionary by index."""
    if isinstance(value, Mapping):
        for key in value:
            is_whole = isinstance(key, Integral) and not isinstance(key, bool)
            if not is_whole or not -count <= key < count:
                raise arguments.refusal(f"A key of {name}", f"an index below {count}", key)
        return {int(key) % count: each for key, each in value.items() if each is not None}
    items = items_of(value, name, "a list with an entry for each point, or a dictionary by index")
    if len(items) != count:
        raise HermiteError(
            f"{name} has {len(items)} entries, but there are {count} points. "
            "Give one for each point, with None where it is left open."
        )
    return {index: each for index, each in enumerate(items) if each is not None}


def split_tangents(value: Any, found: PointSet) -> tuple[Array, dict[int, Reference]]:
    """The given vectors, with zero rows between them, and the edges by the index of their point."""
    vectors, given = np.zeros_like(found.points), np.zeros(len(found.points), bool)
    edges = {}
    for index, item in by_point({} if value is None else value, "tangents", len(given)).items():
        if is_reference(item):
            edges[index] = reference(item, f"The tangent at {found.name(index)}")
        else:
            vectors[index], given[index] = triple(item, f"The tangent at {found.name(index)}"), True
    check_tangents(vectors, given, found.name)
    return vectors, edges


def check_edges(edges: Mapping[int, Reference], found: PointSet) -> None:
    ends = edge_ends(list(edges.values()), found.points)
    for index, edge in edges.items():
        if not any(anchor.label == edge.label for anchor in ends.get(index, [])):
            raise HermiteError(
                f"{edge.label} does not end at {found.name(index)}. Give an edge that does."
            )


def shape_value(value: Any, name: str) -> float:
    return arguments.bounded(value, name, SHAPE_RANGE)


def shape_values(fairing: Any, alpha: Any, beta: Any, count: int) -> dict[str, Any]:
    """`Alpha` and `Beta` from numbers; the lists for single points from lists or dictionaries."""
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
