"""Tells apart faces of equal name, such as the pieces of a face that a slot has cut in two.

Their order, by number or by position, changes with edits that have nothing to do with them. So a
feature remembers each piece's neighbours, and gives its name to the face that still has them.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import Part

from ..kernel.dependencies import scipy_module
from .element_names import position_of

# Sharing a neighbour that no other piece had counts 1. Next comes the fraction of all neighbours
# that are shared, and last the order of position, which decides between twins.
OVERLAP_WEIGHT, ORDER_WEIGHT = 0.1, 1e-6

Neighbours = set[str]


def name_pieces(
    shape: Part.Shape, names: Sequence[str | None], remembered: Mapping[str, str]
) -> tuple[list[str | None], dict[str, str]]:
    """Makes the `names` of the shape's faces unique, and gives what to remember for the next time.

    Piece 0 of a face keeps the face's name, and so do the pieces when they join again.
    """
    known: dict[str, dict[int, Neighbours]] = defaultdict(dict)
    for key, neighbours in remembered.items():
        name, digits = key.split()
        known[name][int(digits)] = set(neighbours.split())
    groups: dict[str, list[int]] = defaultdict(list)
    for index, own in enumerate(names):
        if own is not None:
            groups[own].append(index)
    split = {name: group for name, group in groups.items() if len(group) > 1 or name in known}
    unique, memory = list(names), {}
    faces = shape.Faces if split else []
    around = _neighbours(faces, names)
    for name, group in split.items():
        group.sort(key=lambda index: position_of(faces[index]))
        numbers = _match([around[index] for index in group], known[name])
        for index, number in zip(group, numbers, strict=True) if numbers != [0] else ():
            unique[index] = f"{name}p{number}" if number else name
            memory[f"{name} {number}"] = " ".join(sorted(around[index]))
    return unique, memory


def _neighbours(faces: Sequence[Part.Face], names: Sequence[str | None]) -> list[Neighbours]:
    """For each face, the other names that occur across its edges."""
    edges = [[edge.hashCode() for edge in face.Edges] for face in faces]
    at_edge: dict[int, Neighbours] = defaultdict(set)
    for name, own in zip(names, edges, strict=False):
        for edge in own:
            at_edge[edge].add(name or "")
    return [
        set().union(*(at_edge[edge] for edge in own)) - {name, ""}
        for name, own in zip(names, edges, strict=False)
    ]


def _match(pieces: Sequence[Neighbours], known: Mapping[int, Neighbours]) -> list[int]:
    """Numbers the pieces, which come in order of position, as the known ones were numbered."""
    fresh = [number for number in range(len(pieces)) if number not in known]
    numbers = [*known, *fresh[: max(len(pieces) - len(known), 0)]]
    scores = -ORDER_WEIGHT * np.subtract.outer(range(len(pieces)), numbers) ** 2.0
    for column, (number, old) in enumerate(known.items()):
        its_own = old.difference(*(each for other, each in known.items() if other != number))
        for row, new in enumerate(pieces):
            scores[row, column] += bool(new & its_own)
            if len(pieces) > 1:
                scores[row, column] += OVERLAP_WEIGHT * len(new & old) / max(len(new | old), 1)
    _, columns = scipy_module("optimize").linear_sum_assignment(scores, maximize=True)
    return [numbers[column] for column in columns]
