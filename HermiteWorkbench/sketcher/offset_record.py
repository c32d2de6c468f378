"""What an offset's recipe records of the sketch: its sources, its pieces and its constraints."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..occ.wires import link
from ..text import tr
from .change import Change
from .constraints import UNUSED, named_by
from .elements import Element
from .recipes import RECIPE, Recipe, read_extension


class RecordedOffset(NamedTuple):
    """An offset as it now stands in the sketch. The curve `holder` has its recipe."""

    holder: int
    recipe: Recipe
    sources: list[int]
    pieces: list[int]
    constraints: list[Any]


def record_sources(change: Change, sources: Sequence[int]) -> Recipe:
    """The part of a recipe that tells what is offset."""
    keys = [change.key_for(index) for index in sources]
    return {"sources": keys, "free_ends": _count_free_ends(change, sources)}


def record_constraints(change: Change, constraints: Iterable[Any]) -> Recipe:
    """The part of a recipe that tells the offset's own constraints from the user's."""
    return {"constraints": [_describe(each, change.key_for) for each in constraints]}


def read_offset(change: Change, holder: int, recipe: Recipe) -> RecordedOffset | None:
    """Finds what a recipe records; None if the offset or its source has been taken apart."""
    known = change.indices_by_key
    if not all(key in known for key in recipe["sources"] + recipe["pieces"]):
        return None
    sources, pieces = ([known[key] for key in recipe[name]] for name in ("sources", "pieces"))
    keys = {index: key for key, index in known.items()}
    present = {_describe(each, keys.get): each for each in reversed(change.constraints)}
    missing = [each for each in recipe["constraints"] if each not in present]
    if any(not each.startswith("Block") for each in missing):
        return None
    if _count_free_ends(change, sources) != recipe["free_ends"]:
        return None
    own = [present[each] for each in recipe["constraints"] if each in present]
    return RecordedOffset(holder, recipe, sources, pieces, own)


def read_offsets(change: Change) -> list[RecordedOffset]:
    """Lists the sketch's offsets that can still be refitted."""
    own = (n for n in change.indices_by_key.values() if n >= 0)
    recipes = {n: read_extension(change.geometry[n], RECIPE) for n in own}
    return [
        offset
        for n, recipe in recipes.items()
        if isinstance(recipe, dict) and recipe.get("kind") == "offset"
        if (offset := read_offset(change, n, recipe))
    ]


def abandon_offset(change: Change, holder: int) -> None:
    """Stops refitting an offset, and says so."""
    note = tr(
        "The offset with {} is no longer refitted, as it has been cut, rounded or taken apart, or "
        "its source has. Only its constraints hold it now."
    )
    change.notes.append(note.format(Element(holder).label))
    change.forget(holder)


def adopt_corners(change: Change, offset: RecordedOffset, sides: Mapping[int, set[int]]) -> None:
    """Makes new corner blends of an offset's source part of it, so that a refresh follows them.

    `sides` gives the two curves that each blend has trimmed. `offset` was read before that.
    """
    trimmed = set().union(*sides.values())
    if not trimmed.isdisjoint(offset.pieces):
        abandon_offset(change, offset.holder)
    elif not trimmed.isdisjoint(offset.sources):
        heirs = (change.successors.get(n, n) for n in offset.sources)
        # A side that the blends use up has become construction geometry.
        sources = [n for n in heirs if n not in change.construction]
        sources += [blend for blend, pair in sides.items() if pair.issubset(offset.sources)]
        record = record_sources(change, sources) | record_constraints(change, offset.constraints)
        change.remember(offset.holder, offset.recipe | record)


def _count_free_ends(change: Change, sources: Sequence[int]) -> int:
    """How many free ends the sources have. That changes when the user cuts or fillets them."""
    return 2 * sum(not chain.closed for chain in link([change.edge(n) for n in sources]))


def _describe(constraint: Any, key_of: Callable[[int], str | None]) -> str:
    named = (each for each in named_by(constraint) if each.geometry != UNUSED)
    return ",".join([constraint.Type, *(f"{key_of(e.geometry)}/{e.part}" for e in named)])
