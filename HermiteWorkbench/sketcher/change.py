"""A change to a sketch: planned aside, then made whole or not at all."""

import inspect
import secrets
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, ParamSpec

import FreeCAD as App
import Part
import Sketcher

from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from .constraints import is_hold, make_directed, named_by, set_value, signature_of
from .curves import distance_between, geometry_of, protect_weights
from .elements import END, START, Element, SketchGeometry
from .recipes import KEY, RECIPE, Recipe, read_extension, write_extension

# The solver's time grows with the cube of the constraints. Beyond these, which allow about 100
# corners, it would take minutes for each edit.
MAX_CONSTRAINTS, MAX_CURVES, MAX_POLES = 1600, 600, 5000
# What `solve` returns.
DIVERGED, REDUNDANT = -1, -2
# Keys are random, so that none is taken for that of a deleted curve, or one pasted in.
KEY_BYTES = 6
_KEPT = "The sketch is unchanged. Outside it, the same command makes a curve that needs no solver."
_TOO_MANY = (
    "too many for the Sketcher's solver. "
    "Select less, or close the sketch and run the command on it from outside."
)

Arguments = ParamSpec("Arguments")


class Change(SketchGeometry):
    """Collects geometry and constraints; the sketch is untouched until `apply`.

    `inserted` are the indices of the new curves, without construction geometry. `altered` are
    those of the sketch's own curves that `geometry` holds in a new form, and `refitted` those that
    `replace` has given a new shape. `is_determined` tells that the sketch was fully constrained.
    """

    def __init__(self, sketch: Any) -> None:
        super().__init__(sketch)
        self.constraints, self.is_determined = sketch.Constraints, sketch.FullyConstrained
        self.added: list[Any] = []
        self.inserted: list[int] = []
        self.altered: set[int] = set()
        self.refitted: set[int] = set()
        self.removed: set[int] = set()
        self.notes: list[str] = []
        self._old_count = len(self.geometry)
        self._construction: set[int] = set()
        self._hidden: set[int] = set()
        self._successors: list[tuple[int, int]] = []
        self._pole_count = 0

    def add(self, geometry: Any, *, construction: bool = False) -> int:
        """Adds a curve or point, and gives its index."""
        index = len(self.geometry)
        self._pole_count += getattr(geometry, "NbPoles", 0)
        if self._pole_count > MAX_POLES:
            raise HermiteError(f"That would add over {MAX_POLES} poles, {_TOO_MANY}")
        if len(self.inserted) == MAX_CURVES:
            raise HermiteError(f"That would add over {MAX_CURVES} curves, {_TOO_MANY}")
        protect_weights(geometry)
        if construction:
            facade = Sketcher.GeometryFacade(geometry)
            facade.Construction = True
            geometry = facade.Geometry
        self.geometry.append(geometry)
        if construction:
            self._construction.add(index)
        else:
            self.inserted.append(index)
        return index

    def replace(self, index: int, geometry: Any) -> None:
        """Gives a curve a new shape. It keeps its index, its identity and its constraints."""
        protect_weights(geometry)
        for extension in self.geometry[index].getExtensions():
            geometry.setExtension(extension)
        self.geometry[index] = geometry
        self.altered.add(index)
        self.refitted.add(index)

    def substitute(self, index: int, edge: Part.Edge) -> int:
        """Adds an edge in place of a curve, which becomes construction geometry.

        The new curve takes over the identity by which other features refer to the old one.
        """
        self.make_construction(index)
        self.add(geometry_of(edge))
        self._successors.append((index, self.inserted[-1]))
        return self.inserted.pop()

    def remove(self, indices: Iterable[int]) -> None:
        """Deletes curves, with their constraints."""
        self.removed.update(indices)
        self.constraints = self._without_removed(self.constraints)

    def _without_removed(self, constraints: Iterable[Any]) -> list[Any]:
        return [c for c in constraints if self.removed.isdisjoint(e.geometry for e in named_by(c))]

    def make_construction(self, index: int) -> None:
        """Turns a curve into construction geometry."""
        self._construction.add(index)

    def is_construction(self, index: int) -> bool:
        """Whether a curve will be construction geometry."""
        is_old = index < self._old_count
        return index in self._construction or (is_old and super().is_construction(index))

    def key_for(self, index: int) -> str:
        """The lasting key of a curve, which is given one if it has none of its own."""
        if index < 0:
            return self.external_key(index)
        key: str = read_extension(self.geometry[index], KEY)
        if self.indices_by_key.get(key) != index:
            key = secrets.token_hex(KEY_BYTES)
            self.indices_by_key[key] = index
            self._write_extension(index, KEY, key)
        return key

    def remember(self, index: int, recipe: Recipe) -> None:
        """Lets a curve carry the recipe by which it is refitted."""
        self.key_for(index)
        self._write_extension(index, RECIPE, recipe)

    def forget(self, index: int) -> None:
        """Takes a curve's recipe away."""
        self.geometry[index].deleteExtensionOfName(RECIPE)
        self.altered.add(index)

    def _write_extension(self, index: int, name: str, value: Any) -> None:
        write_extension(self.geometry[index], name, value)
        if index < self._old_count:
            self.altered.add(index)

    def constrain(self, kind: str, *arguments: Any, hidden: bool = False) -> Any:
        """Adds a constraint; an `Element` stands for its two numbers. A hidden one is not drawn."""
        if kind in ("Tangent", "Perpendicular"):
            made = make_directed(self, kind, *arguments)
        else:
            flat = [x for a in arguments for x in (a if isinstance(a, Element) else [a])]
            made = Sketcher.Constraint(kind, *flat)
        self.added.append(made)
        if hidden:
            self._hidden.add(id(made))
        if len(self.added) > MAX_CONSTRAINTS:
            raise HermiteError(f"That would add over {MAX_CONSTRAINTS} constraints, {_TOO_MANY}")
        return made

    def join(self, end: Element, neighbour: Element, is_tangent: bool, hidden: bool = False) -> Any:
        """Holds a new curve's end on a point. A tangency includes the coincidence."""
        self._snap(end, neighbour)
        kind = "Tangent" if is_tangent else "Coincident"
        return self.constrain(kind, end, neighbour, hidden=hidden and is_tangent)

    def _snap(self, end: Element, neighbour: Element) -> None:
        """The solver sees a spline's tangent only at the very coordinates of its end."""
        if self.is_spline(end.geometry):
            curve = self.geometry[end.geometry]
            curve.setPole(1 if end.part == START else curve.NbPoles, self.point(neighbour))

    def _snap_refitted(self) -> None:
        """Closes the tangent joints of refitted curves; a neighbour that lags behind gives way."""
        for pair in (named_by(each)[:2] for each in self.constraints if each.Type == "Tangent"):
            own, other = pair if pair[0].geometry in self.refitted else pair[::-1]
            if own.geometry in self.refitted and own.part and other.part:
                is_near = self.point(own).isEqual(self.point(other), GAP)
                self._snap(*((own, other) if is_near else (other, own)))

    def hold_along(self, reference: Element, point: Element, direction: App.Vector) -> Any:
        """Keeps a point from sliding in a direction, by a hidden distance along the nearest axis.

        That distance has a sign, so the solver cannot flip it when a dimension changes by much.
        """
        axis = "X" if abs(direction.x) >= abs(direction.y) else "Y"
        step = getattr(self.point(point) - self.point(reference), axis.lower())
        return self.constrain(f"Distance{axis}", reference, point, step, hidden=True)

    def update_distances(self, curves: Iterable[int]) -> None:
        """Gives the distances that `hold_along` made for these curves' points their new values."""
        own = set(curves)
        for each in filter(is_hold, self.constraints):
            if each.Second in own:
                reference, point, _ = named_by(each)
                step = self.point(point) - self.point(reference)
                set_value(each, getattr(step, each.Type[-1].lower()))

    def supersede(self, old: Iterable[Any], new: Iterable[Any]) -> None:
        """Drops the `old` constraints for the added `new` ones, but keeps those that are alike."""
        wanted, dropped = {signature_of(each): each for each in new}, set()
        for each in old:
            dropped.add(id(wanted.pop(signature_of(each), each)))
        self.constraints = [each for each in self.constraints if id(each) not in dropped]
        self.added = [each for each in self.added if id(each) not in dropped]

    def neighbours(self) -> list[int]:
        """The curves that the inserted ones are joined to."""
        inserted = set(self.inserted)
        ends = {Element(index, part) for index in inserted for part in (START, END)}
        joined = {each.Second for each in self.added if named_by(each)[0] in ends} - inserted
        return [n for n in sorted(joined - self._construction) if not self.is_point(n)]

    def apply(self) -> None:
        """Makes the change. Raises, and leaves the sketch as it was, unless it solves as planned.

        Nothing may move, except what the user has attached to a refitted curve.
        """
        sketch = self.sketch
        geometry, constraints = sketch.Geometry, sketch.Constraints
        try:
            if self.removed:
                # FreeCAD crashes on a constraint for a pole that its spline no longer has.
                sketch.Constraints = self._without_removed(constraints)
            self._write()
            if status := self._solve():
                trouble = _trouble(status)
                raise HermiteError(f"With the new curves, {sketch.Label} {trouble}. {_KEPT}")
            solved = sketch.Geometry
            planned = self.refitted - self.removed or range(len(solved))
            moved = max(distance_between(solved[n], self.geometry[n]) for n in planned)
            if not moved <= GAP:
                raise HermiteError(f"The solver would move the curves by {moved:.3g} mm. {_KEPT}")
        except Exception:
            sketch.Constraints = self._without_removed(constraints)
            sketch.Geometry = geometry
            sketch.Constraints = constraints
            sketch.solve()
            raise
        for old, new in self._successors:
            _swap_identities(sketch, old, new)
        if self.removed:
            sketch.delGeometries(sorted(self.removed))
            sketch.solve()

    def _write(self) -> None:
        sketch = self.sketch
        if self.refitted:
            self._snap_refitted()
        if self.altered:
            sketch.Geometry = self.geometry[: self._old_count]
        if new := self.geometry[self._old_count :]:
            sketch.addGeometry(new)
        for index in self._construction:
            # In edit mode each call redraws the sketch, so new geometry comes already marked.
            if not sketch.getConstruction(index):
                sketch.setConstruction(index, True)
        if self.altered:
            # These are the sketch's own constraints, so they keep their names and expressions.
            sketch.Constraints = self.constraints
        if self.added:
            sketch.addConstraint(self.added)
        numbered = enumerate(self.added, len(self.constraints))
        if hidden := [number for number, each in numbered if id(each) in self._hidden]:
            sketch.setVirtualSpace(hidden, True)

    def _solve(self) -> int:
        """Refitted splines are blocked meanwhile, so that only what hangs on them moves."""
        sketch, count = self.sketch, self.sketch.ConstraintCount
        blocked = {each.First for each in (*self.constraints, *self.added) if each.Type == "Block"}
        free = [n for n in sorted(self.refitted - blocked) if self.is_spline(n)]
        if self.is_determined or not free:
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


def check_solves(sketch: Any) -> None:
    """Solves a sketch, and refuses one that does not solve cleanly."""
    if status := SketchGeometry(sketch).sketch.solve():
        raise HermiteError(f"{sketch.Label} {_trouble(status)}. Mend that first.")


def insertion(plan: Callable[Arguments, Change]) -> Callable[Arguments, list[int]]:
    """Makes a public call of a function that plans a change; `planned` gives the plan alone."""

    @wraps(plan)
    def insert(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> list[int]:
        sketch = inspect.signature(plan).bind(*arguments, **keywords).args[0]
        check_solves(sketch)
        change = plan(*arguments, **keywords)
        change.apply()
        for note in change.notes:
            App.Console.PrintWarning(f"{sketch.Name}: {note}\n")
        return change.inserted

    signature = inspect.signature(plan).replace(return_annotation=list[int])
    vars(insert)["__signature__"] = signature
    return insert


def planned(insert: Callable[..., list[int]]) -> Callable[..., Change]:
    """The function behind a `sketch_*` call that only plans its change, for a preview."""
    return inspect.unwrap(insert)


def _swap_identities(sketch: Any, first: int, second: int) -> None:
    """By way of a third, as FreeCAD renews an identity that occurs twice."""
    identities = [sketch.getGeometryId(index) for index in range(sketch.GeometryCount)]
    sketch.setGeometryId(first, max(identities) + 1)
    sketch.setGeometryId(second, identities[first])
    sketch.setGeometryId(first, identities[second])


def _trouble(status: int) -> str:
    if status == REDUNDANT:
        return "has redundant constraints"
    return "does not solve" if status == DIVERGED else "has conflicting or malformed constraints"
