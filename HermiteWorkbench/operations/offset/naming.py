"""Names an offset's edges after the source edges that they follow."""

from collections.abc import Sequence

import Part

from ...document.element_names import derive_name, match_names
from ...kernel.offset.strokes import Origin
from .shape import OffsetShape


def edge_names(made: OffsetShape, source_names: Sequence[str], both_sides: bool) -> list[str]:
    """Names each of `made.shape.Edges`, given a name for each edge of the source."""
    named: list[tuple[str, Part.Edge]] = []
    for path, edges in made.edges:
        names = [_edge_name(origins, source_names, both_sides) for origins in path.origins]
        if len(edges) > len(names):
            names.append(derive_name("second half", names[0]))
        named += zip(names, edges, strict=True)
    return match_names(made.shape.Edges, named)


def _edge_name(origins: Sequence[Origin], source_names: Sequence[str], both_sides: bool) -> str:
    """Names an edge with these origins; it has several if it is strokes that continue each other.

    The name does not depend on the distance, nor on the direction in which the outline runs.
    """
    sides = [each for each in origins if each.role == "side"]
    names = [_name(each, source_names, both_sides) for each in sides or origins]
    # Of a side that was split, this is the part that the sketch had first.
    return min(names, key=lambda each: (len(each), each))


def _name(origin: Origin, source_names: Sequence[str], both_sides: bool) -> str:
    edge, is_backwards = divmod(origin.label, 2)
    name = source_names[edge]
    if origin.role == "side":
        return derive_name("left", name) if both_sides and is_backwards else name
    if origin.role == "source":
        return derive_name("source", name)
    ends = [(name, 1 - is_backwards)]
    if origin.following >= 0:
        ends.append((source_names[origin.following // 2], origin.following % 2))
    if origin.role == "mitre out":
        return derive_name("mitre in", *ends[::-1], len(ends) == 1)
    if origin.role == "mitre in":
        return derive_name("mitre in", *ends, False)
    return derive_name(origin.role, *sorted(ends))
