"""A change to a sketch, planned aside."""

import secrets
from collections.abc import Iterable
from typing import Any

import FreeCAD as App
import Part
import Sketcher

from ..kernel.errors import HermiteError
from .constraints import is_hold, make_directed, named_by, set_value, signature_of
from .curves import geometry_of, protect_weights
from .elements import END, START, Element, SketchGeometry
from .recipes import KEY, RECIPE, Recipe, read_extension, write_extension

# The solver's time grows with the cube of the constraints. Beyond these, which allow about 100
# corners, it would take minutes for each edit.
MAX_CONSTRAINTS, MAX_CURVES, MAX_POLES = 1600, 600, 5000
# Keys are random, so that none is taken for that of a deleted curve, or one pasted in.
KEY_BYTES = 6
_TOO_MANY = (
    "too many for the Sketcher's solver. "
    "Select less, or close the sketch and run the command on it from outside."
)


class Change(SketchGeometry):
    """Collects geometry and constraints; the sketch is untouched until `apply_change`.

    `inserted` are the indices of the new curves, without construction geometry. `altered` are
    those of the sketch's own curves that `geometry` holds in a new form, and `refitted` those that
    `replace` has given a new shape. `successors` maps a curve to the one that takes its identity.
    `hidden` holds the `id` of each added constraint that is not drawn. `is_determined` tells that
    the sketch was fully constrained.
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
        self.old_count = len(self.geometry)
        self.construction: set[int] = set()
        self.hidden: set[int] = set()
        self.successors: dict[int, int] = {}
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
            self.construction.add(index)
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
        self.successors[index] = self.inserted[-1]
        return self.inserted.pop()

    def remove(self, indices: Iterable[int]) -> None:
        """Deletes curves, with their constraints."""
        self.removed.update(indices)
        self.constraints = self.without_removed(self.constraints)

    def without_removed(self, constraints: Iterable[Any]) -> list[Any]:
        """Keeps those of the constraints that name no deleted curve."""
        return [c for c in constraints if self.removed.isdisjoint(e.geometry for e in named_by(c))]

    def make_construction(self, index: int) -> None:
        """Turns a curve into construction geometry."""
        self.construction.add(index)

    def is_construction(self, index: int) -> bool:
        """Whether a curve will be construction geometry."""
        is_old = index < self.old_count
        return index in self.construction or (is_old and super().is_construction(index))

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
        if index < self.old_count:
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
            self.hidden.add(id(made))
        if len(self.added) > MAX_CONSTRAINTS:
            raise HermiteError(f"That would add over {MAX_CONSTRAINTS} constraints, {_TOO_MANY}")
        return made

    def join(self, end: Element, neighbour: Element, is_tangent: bool, hidden: bool = False) -> Any:
        """Holds a new curve's end on a point. A tangency includes the coincidence."""
        self.snap(end, neighbour)
        kind = "Tangent" if is_tangent else "Coincident"
        return self.constrain(kind, end, neighbour, hidden=hidden and is_tangent)

    def snap(self, end: Element, neighbour: Element) -> None:
        """Puts a spline's end exactly on a point, as the solver sees its tangent only there."""
        if self.is_spline(end.geometry):
            curve = self.geometry[end.geometry]
            curve.setPole(1 if end.part == START else curve.NbPoles, self.point(neighbour))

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
        return [n for n in sorted(joined - self.construction) if not self.is_point(n)]
