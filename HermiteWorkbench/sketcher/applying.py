"""Makes a planned change to a sketch, whole or not at all."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import FreeCAD as App
import Sketcher

from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from .change import Change
from .constraints import named_by
from .curves import distance_between
from .elements import SketchGeometry

# What `solve` returns.
DIVERGED, REDUNDANT = -1, -2
_KEPT = "The sketch is unchanged. Outside it, the same command makes a curve that needs no solver."

Arguments = ParamSpec("Arguments")


def apply_change(change: Change) -> None:
    """Makes the change. Raises, and leaves the sketch as it was, unless it solves as planned.

    Nothing may move, except what the user has attached to a refitted curve.
    """
    sketch = change.sketch
    geometry, constraints = sketch.Geometry, sketch.Constraints
    try:
        if change.removed:
            # FreeCAD crashes on a constraint for a pole that its spline no longer has.
            sketch.Constraints = change.without_removed(constraints)
        _write(change)
        if status := _solve(change):
            trouble = _trouble(status)
            raise HermiteError(f"With the new curves, {sketch.Label} {trouble}. {_KEPT}")
        solved = sketch.Geometry
        planned = change.refitted - change.removed or range(len(solved))
        moved = max(distance_between(solved[n], change.geometry[n]) for n in planned)
        if not moved <= GAP:
            raise HermiteError(f"The solver would move the curves by {moved:.3g} mm. {_KEPT}")
    except Exception:
        sketch.Constraints = change.without_removed(constraints)
        sketch.Geometry = geometry
        sketch.Constraints = constraints
        sketch.solve()
        raise
    for old, new in change.successors.items():
        _swap_identities(sketch, old, new)
    if change.removed:
        sketch.delGeometries(sorted(change.removed))
        sketch.solve()


def _write(change: Change) -> None:
    sketch = change.sketch
    if change.refitted:
        _snap_refitted(change)
    if change.altered:
        sketch.Geometry = change.geometry[: change.old_count]
    if new := change.geometry[change.old_count :]:
        sketch.addGeometry(new)
    for index in change.construction:
        # In edit mode each call redraws the sketch, so new geometry comes already marked.
        if not sketch.getConstruction(index):
            sketch.setConstruction(index, True)
    if change.altered:
        # These are the sketch's own constraints, so they keep their names and expressions.
        sketch.Constraints = change.constraints
    if change.added:
        sketch.addConstraint(change.added)
    numbered = enumerate(change.added, len(change.constraints))
    if hidden := [number for number, each in numbered if id(each) in change.hidden]:
        sketch.setVirtualSpace(hidden, True)


def _solve(change: Change) -> int:
    """Solves the sketch, and returns the solver's status.

    Refitted splines are blocked meanwhile, so that only what hangs on them moves.
    """
    sketch, count = change.sketch, change.sketch.ConstraintCount
    blocked = {each.First for each in (*change.constraints, *change.added) if each.Type == "Block"}
    free = [n for n in sorted(change.refitted - blocked) if change.is_spline(n)]
    if change.is_determined or not free:
        return int(sketch.solve())
    # Beside a block the solver takes the planned tangencies for redundant, so they rest.
    resting = [
        number
        for number, each in enumerate(sketch.Constraints)
        if each.Type == "Tangent" and each.IsActive and each.First in free
    ]
    for number in resting:
        sketch.setActive(number, False)
    sketch.addConstraint([Sketcher.Constraint("Block", index) for index in free])
    sketch.solve()
    for number in reversed(range(count, count + len(free))):
        sketch.delConstraint(number)
    for number in resting:
        sketch.setActive(number, True)
    return int(sketch.solve())


def _snap_refitted(change: Change) -> None:
    """Closes the tangent joints of refitted curves; a neighbour that lags behind gives way."""
    for pair in (named_by(each)[:2] for each in change.constraints if each.Type == "Tangent"):
        own, other = pair if pair[0].geometry in change.refitted else pair[::-1]
        if own.geometry in change.refitted and own.part and other.part:
            is_near = change.point(own).isEqual(change.point(other), GAP)
            change.snap(*((own, other) if is_near else (other, own)))


def check_solves(sketch: Any) -> None:
    """Solves a sketch, and refuses one that does not solve cleanly."""
    if status := SketchGeometry(sketch).sketch.solve():
        raise HermiteError(f"{sketch.Label} {_trouble(status)}. Mend that first.")


def insertion(plan: Callable[Arguments, Change]) -> Callable[Arguments, list[int]]:
    """Makes a public call of a function that plans a change; `planner_of` gives that back."""

    @wraps(plan)
    def insert(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> list[int]:
        sketch = inspect.signature(plan).bind(*arguments, **keywords).args[0]
        check_solves(sketch)
        change = plan(*arguments, **keywords)
        apply_change(change)
        for note in change.notes:
            App.Console.PrintWarning(f"{sketch.Name}: {note}\n")
        return change.inserted

    signature = inspect.signature(plan).replace(return_annotation=list[int])
    vars(insert)["__signature__"] = signature
    return insert


def planner_of(insert: Callable[..., list[int]]) -> Callable[..., Change]:
    """Gives the function behind a `sketch_*` call that only plans its change, for a preview."""
    return inspect.unwrap(insert)


def _swap_identities(sketch: Any, first: int, second: int) -> None:
    """Swaps two curves' identities by way of a third, as FreeCAD renews one that occurs twice."""
    identities = [sketch.getGeometryId(index) for index in range(sketch.GeometryCount)]
    sketch.setGeometryId(first, max(identities) + 1)
    sketch.setGeometryId(second, identities[first])
    sketch.setGeometryId(first, identities[second])


def _trouble(status: int) -> str:
    if status == REDUNDANT:
        return "has redundant constraints"
    return "does not solve" if status == DIVERGED else "has conflicting or malformed constraints"
