"""Offset inside a sketch."""

from collections.abc import Mapping, Sequence
from math import copysign
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..kernel.dependencies import scipy_module
from ..kernel.errors import HermiteError
from ..kernel.offset.settings import MITRE_LIMIT, TOLERANCE
from ..occ.wires import Chain, OrientedEdge, chains
from ..operations.offset.options import check_options
from ..operations.offset.shape import OffsetShape, offset_shape
from ..text import tr
from .applying import insertion
from .change import Change
from .constraints import SLOTS
from .curves import SAME_SHAPE, distance_between, geometry_of, sample_points
from .elements import NORMAL, START, WHOLE, Element, SketchGeometry
from .following import Follower
from .guides import OffsetPath, are_concentric, are_tangent
from .nesting import keep_nested
from .offset_record import abandon_offset, read_offset, record_constraints, record_sources
from .poles import internal_geometry, reshape
from .recipes import Recipe

# With more curves that follow by constraints, each edit would take the solver over a second.
MAX_FOLLOWING = 100


@insertion
def sketch_offset(
    sketch: App.DocumentObject,
    distance: Any,
    curves: Any = None,
    *,
    method: str = "Light",
    tolerance: Any = TOLERANCE,
    join: str = "Round",
    mitre_limit: float = MITRE_LIMIT,
    both_sides: bool = False,
    caps: str = "None",
    replace: bool = False,
    follow: bool = True,
) -> Change:
    """Inserts an offset as lines, arcs and B-splines, and returns their geometry indices.

    `curves` lists geometry indices or names such as "Edge4"; None takes all but construction
    geometry. `replace` turns them into construction geometry. The other options are those of
    `make_offset`, but the default method is the one with few poles. Lines and arcs follow their
    sources by constraints, with one dimension named "Offset"; `refresh_sketch` refits the rest.
    Without `follow`, the new curves are only joined to each other, and are free to be dimensioned.
    """
    signed = arguments.length(distance, "distance", positive=False)
    if not signed:
        raise HermiteError("At the distance 0 the offset would lie on its source. Give another.")
    options = check_options(method, tolerance, join, mitre_limit, both_sides, caps)
    change = Change(sketch)
    sources = source_curves(change, curves)
    if arguments.flag(replace, "replace"):
        for index in sources:
            if index >= 0:
                change.make_construction(index)
    made = _offset(change, sources, signed, options)
    rows = chains(made.shape)
    pieces = [change.add(geometry_of(oriented.edge)) for chain in rows for oriented in chain.edges]
    if arguments.flag(follow, "follow"):
        _tie_to_sources(change, sources, rows, pieces, signed, options)
    else:
        _join_pieces(change, _paths(change, rows, pieces), len(pieces) <= MAX_FOLLOWING)
    keep_nested(change, sources, made.shape.Wires)
    change.notes += made.notes
    return change


def _tie_to_sources(
    change: Change,
    sources: Sequence[int],
    rows: Sequence[Chain],
    pieces: Sequence[int],
    distance: float,
    options: Any,
) -> None:
    """Constrains a new offset to follow its sources, and names its dimension."""
    recipe = {
        "kind": "offset",
        "distance": distance,
        "options": options,
        "blocks": change.is_determined,
        **record_sources(change, sources),
    }
    if dimension := _constrain(change, sources, rows, pieces, recipe):
        taken = {each.Name for each in change.constraints}
        names = (
            f"Offset{number}" if number > 1 else "Offset" for number in range(1, len(taken) + 2)
        )
        dimension.Name = next(name for name in names if name not in taken)
    else:
        change.notes.append(
            tr("With so many curves, the offset follows only when it is refreshed.")
        )


def refit_offset(change: Change, index: int, recipe: Recipe) -> None:
    """Plans the offset anew. Pieces that are still needed keep their indices and constraints."""
    if not (offset := read_offset(change, index, recipe)):
        abandon_offset(change, index)
        return
    known, sources, old, own = (
        change.indices_by_key,
        offset.sources,
        offset.pieces,
        offset.constraints,
    )
    dimension = next((each for each in own if each.Type == "Distance"), None)
    if dimension is not None:
        recipe = recipe | {"distance": copysign(dimension.Value, recipe["distance"])}
    rows = chains(_offset(change, sources, recipe["distance"], recipe["options"]).shape)
    new = [geometry_of(oriented.edge) for chain in rows for oriented in chain.edges]
    slots = _match(new, {n: change.geometry[n] for n in old})
    if len(slots) == len(new) == len(old) and all(
        distance_between(new[number], change.geometry[n]) <= SAME_SHAPE
        for number, n in slots.items()
    ):
        return

    pieces = [_put(change, slots.get(number), each) for number, each in enumerate(new)]
    spokes = [known[key] for key in recipe["spokes"] if key in known]
    change.forget(index)
    mark = len(change.added)
    if (renewed := _constrain(change, sources, rows, pieces, recipe, spokes)) and dimension:
        # The user's dimension stays, with its name and expression.
        for slot in SLOTS:
            for name in slot, f"{slot}Pos":
                setattr(dimension, name, getattr(renewed, name))
    change.supersede(own, change.added[mark:])
    kept = {*pieces, *change.refitted}
    dropped = [n for n in old + spokes if n not in kept]
    count = len(change.constraints)
    change.remove([*dropped, *(each for n in dropped for each in internal_geometry(change, n))])
    if len(change.constraints) < count:
        change.notes.append(tr("The offset has lost a piece, and the constraints on it are gone."))


def source_curves(drawing: SketchGeometry, curves: Any) -> Sequence[int]:
    """The indices of a macro's `curves`; for None, those of all that make the sketch's shape."""
    if curves is None:
        if indices := drawing.outline() + drawing.defining_externals():
            return indices
        raise HermiteError(f"{drawing.sketch.Label} has no curves yet.")
    elements = drawing.elements(curves, "curves")
    if points := [each for each in elements if each.part != WHOLE]:
        raise HermiteError(f"A point of {points[0].label} has no offset. Give whole curves.")
    return [each.geometry for each in elements]


def _offset(change: Change, sources: Sequence[int], distance: float, options: Any) -> OffsetShape:
    shape = Part.Compound([change.edge(index) for index in sources])
    return offset_shape(shape, distance, NORMAL, label=change.sketch.Label, **options)


def _constrain(
    change: Change,
    sources: Sequence[int],
    rows: Sequence[Chain],
    pieces: Sequence[int],
    recipe: Recipe,
    spares: Sequence[int] = (),
) -> Any:
    """Constrains the pieces and completes their recipe. Gives the dimension, if there is one."""
    paths, mark = _paths(change, rows, pieces), len(change.added)
    follower = Follower(change, sources, abs(recipe["distance"]), recipe["blocks"], spares)
    if len(pieces) <= MAX_FOLLOWING:
        follower.constrain(paths)
    elif recipe["blocks"]:
        for index in pieces:
            change.constrain("Block", index, hidden=True)
    else:
        _join_pieces(change, paths, with_tangents=False)
    made = {
        "pieces": [change.key_for(index) for index in pieces],
        "spokes": [change.key_for(index) for index in follower.spokes],
        **record_constraints(change, change.added[mark:]),
    }
    change.remember(pieces[0], recipe | made)
    return follower.dimension


def _join_pieces(change: Change, paths: Sequence[OffsetPath], with_tangents: bool) -> None:
    """Constrains the pieces to each other alone."""
    for pair in (pair for path in paths for pair in path.joints):
        if change.has_ends(pair[0].geometry):
            # Only the first curve's end is made to fit exactly, and a spline needs that.
            first, second = pair[::-1] if change.is_spline(pair[1].geometry) else pair
            may_be_tangent = with_tangents and first.geometry != second.geometry
            is_tangent = may_be_tangent and are_tangent(change, *pair)
            change.join(first, second, is_tangent and not are_concentric(change, *pair))


def _paths(change: Change, rows: Sequence[Chain], pieces: Sequence[int]) -> list[OffsetPath]:
    indices = iter(pieces)
    return [
        OffsetPath(
            [_entry(change, next(indices), oriented) for oriented in chain.edges], chain.closed
        )
        for chain in rows
    ]


def _entry(change: Change, index: int, oriented: OrientedEdge) -> Element:
    return (
        change.end_at(index, not oriented.forward)
        if change.has_ends(index)
        else Element(index, START)
    )


def _match(new: Sequence[Any], old: Mapping[int, Any]) -> dict[int, int]:
    """For the new pieces by number, the index of the old piece of their kind that they succeed."""
    found: dict[int, int] = {}
    for kind in {type(each) for each in new} & {type(each) for each in old.values()}:
        numbers = [number for number, each in enumerate(new) if type(each) is kind]
        indices = [index for index, each in old.items() if type(each) is kind]
        places = [sample_points(new[number]).ravel() for number in numbers]
        before = [sample_points(old[index]).ravel() for index in indices]
        # With squared distances, the pairing does not change when all pieces move alike.
        costs = scipy_module("spatial.distance").cdist(places, before, "sqeuclidean")
        pairs = zip(*scipy_module("optimize").linear_sum_assignment(costs), strict=True)
        found |= {numbers[row]: indices[column] for row, column in pairs}
    return found


def _put(change: Change, index: int | None, geometry: Any) -> int:
    if index is None:
        return change.add(geometry)
    if change.is_spline(index):
        reshape(change, index, geometry)
    else:
        change.replace(index, geometry)
    return index
