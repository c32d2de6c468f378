"""A change to a sketch: planned aside, then made whole or not at all."""

import inspect
import math
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import FreeCAD as App
import numpy as np
import Part
import Sketcher

from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..kernel.vectors import Array
from .elements import START, Drawing, Element
from .tangency import tangency

# The solver's time grows with the cube of the constraints. Beyond these, which allow about 100
# corners, it would take minutes for each edit.
MAX_CONSTRAINTS, MAX_CURVES, MAX_POLES = 1600, 600, 5000
# What `solve` returns.
DIVERGED, REDUNDANT = -1, -2
_KEPT = "The sketch is unchanged. Outside it, the same command makes a curve that needs no solver."
_TOO_MANY = (
    "too many for the Sketcher's solver. "
    "Select less, or close the sketch and run the command on it from outside."
)
_ARCS = {
    Part.Circle: Part.ArcOfCircle,
    Part.Ellipse: Part.ArcOfEllipse,
    Part.Hyperbola: Part.ArcOfHyperbola,
    Part.Parabola: Part.ArcOfParabola,
}

Arguments = ParamSpec("Arguments")


class Change(Drawing):
    """Collects geometry and constraints; the sketch is untouched until `apply`.

    `inserted` are the indices of the new curves, without construction geometry. `altered` are
    those of the sketch's own curves that `geometry` holds in a new shape. New constraints of the
    `hidden` types are listed but not drawn.
    """

    def __init__(self, sketch: Any) -> None:
        super().__init__(sketch)
        self.constraints = sketch.Constraints
        self.inserted: list[int] = []
        self.altered: set[int] = set()
        self.hidden: tuple[str, ...] = ()
        self.notes: list[str] = []
        self._old_counts = len(self.geometry), len(self.constraints)
        self._construction: set[int] = set()
        self._pole_count = 0

    def add(self, geometry: Any, *, construction: bool = False) -> int:
        index = len(self.geometry)
        self._pole_count += getattr(geometry, "NbPoles", 0)
        if self._pole_count > MAX_POLES:
            raise HermiteError(f"That would add over {MAX_POLES} poles, {_TOO_MANY}")
        if len(self.inserted) == MAX_CURVES:
            raise HermiteError(f"That would add over {MAX_CURVES} curves, {_TOO_MANY}")
        if isinstance(geometry, Part.BSplineCurve):
            _protect_weights(geometry)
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

    def add_edge(self, edge: Part.Edge) -> int:
        """Lines and conics stay what they are; all else becomes a B-spline."""
        curve, (first, last) = edge.Curve, edge.ParameterRange
        if isinstance(curve, Part.Line):
            return self.add(Part.LineSegment(edge.valueAt(first), edge.valueAt(last)))
        if type(curve) in _ARCS:
            return self.add(curve if edge.isClosed() else _ARCS[type(curve)](curve, first, last))
        spline = curve if isinstance(curve, Part.BSplineCurve) else curve.toBSpline(first, last)
        if (first, last) != (spline.FirstParameter, spline.LastParameter) and spline is curve:
            spline.segment(first, last)
        return self.add(spline)

    def substitute(self, index: int, edge: Part.Edge) -> int:
        """Adds an edge in place of a curve, which becomes construction geometry."""
        self.make_construction(index)
        self.add_edge(edge)
        return self.inserted.pop()

    def make_construction(self, index: int) -> None:
        self._construction.add(index)

    def is_construction(self, index: int) -> bool:
        is_old = index < self._old_counts[0]
        return index in self._construction or (is_old and super().is_construction(index))

    def constrain(self, kind: str, *arguments: Any) -> Any:
        """An `Element` stands for its two numbers. A tangency takes two of them."""
        flat = [x for each in arguments for x in (each if isinstance(each, Element) else [each])]
        made = tangency(self, *arguments) if kind == "Tangent" else Sketcher.Constraint(kind, *flat)
        self.constraints.append(made)
        if len(self.constraints) - self._old_counts[1] > MAX_CONSTRAINTS:
            raise HermiteError(f"That would add over {MAX_CONSTRAINTS} constraints, {_TOO_MANY}")
        return made

    def join(self, end: Element, neighbour: Element, is_tangent: bool) -> None:
        """Holds a new curve's end on a point. A tangency includes the coincidence."""
        curve = self.geometry[end.geometry]
        # The solver sees a spline's tangent only at the very coordinates of its end.
        if isinstance(curve, Part.BSplineCurve):
            curve.setPole(1 if end.part == START else curve.NbPoles, self.point(neighbour))
        self.constrain("Tangent" if is_tangent else "Coincident", end, neighbour)

    def neighbours(self) -> list[int]:
        """The curves that the inserted ones are joined to."""
        added = self.constraints[self._old_counts[1] :]
        inserted = set(self.inserted)
        joined = {each.Second for each in added if each.First in inserted} - inserted
        return [n for n in sorted(joined - self._construction) if not self.is_point(n)]

    def apply(self) -> None:
        """Raises, and leaves the sketch as it was, unless it solves with nothing moving."""
        sketch = self.sketch
        geometry, constraints = sketch.Geometry, sketch.Constraints
        try:
            self._write()
            if status := sketch.solve():
                trouble = _trouble(status)
                raise HermiteError(f"With the new curves, {sketch.Label} {trouble}. {_KEPT}")
            moved = np.abs(_places(sketch.Geometry) - _places(self.geometry)).max()
            if not moved <= GAP:
                raise HermiteError(f"The solver would move the curves by {moved:.3g} mm. {_KEPT}")
        except Exception:
            sketch.Constraints = constraints
            sketch.Geometry = geometry
            sketch.solve()
            raise

    def _write(self) -> None:
        sketch, (geometry_count, constraint_count) = self.sketch, self._old_counts
        if self.altered:
            sketch.Geometry = self.geometry[:geometry_count]
        sketch.addGeometry(self.geometry[geometry_count:])
        for index in self._construction:
            # In edit mode each call redraws the sketch, so new geometry comes already marked.
            if not sketch.getConstruction(index):
                sketch.setConstruction(index, True)
        if self.altered:
            # These are the sketch's own constraints, so they keep their names and expressions.
            sketch.Constraints = self.constraints[:constraint_count]
        if added := self.constraints[constraint_count:]:
            sketch.addConstraint(added)
        hidden = [n for n, each in enumerate(added, constraint_count) if each.Type in self.hidden]
        if hidden:
            sketch.setVirtualSpace(hidden, True)


def insertion(plan: Callable[Arguments, Change]) -> Callable[Arguments, list[int]]:
    """Makes a public call of a function that plans a change; `planned` gives the plan alone."""

    @wraps(plan)
    def insert(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> list[int]:
        sketch = Drawing(inspect.signature(plan).bind(*arguments, **keywords).args[0]).sketch
        if status := sketch.solve():
            raise HermiteError(f"{sketch.Label} {_trouble(status)}. Mend that first.")
        change = plan(*arguments, **keywords)
        change.apply()
        for note in change.notes:
            App.Console.PrintWarning(f"{sketch.Name}: {note}\n")
        return change.inserted

    signature = inspect.signature(plan).replace(return_annotation=list[int])
    vars(insert)["__signature__"] = signature
    return insert


def planned(insert: Callable[..., list[int]]) -> Callable[..., Change]:
    return inspect.unwrap(insert)


def _trouble(status: int) -> str:
    if status == REDUNDANT:
        return "has redundant constraints"
    return "does not solve" if status == DIVERGED else "has conflicting or malformed constraints"


def _protect_weights(spline: Part.BSplineCurve) -> None:
    """The solver alters a weight of 1 if it is the only one; scaling all leaves the shape."""
    weights = spline.getWeights()
    if weights.count(1.0) == 1:
        # A power of two rounds nothing, and this one lifts every weight above 1.
        factor = 2.0 ** (1 + math.ceil(-math.log2(min(weights))))
        for number, weight in enumerate(weights, 1):
            spline.setWeight(number, weight * factor)


def _places(geometry: list[Any]) -> Array:
    """Points that move if a curve does."""
    points = []
    for each in geometry:
        if isinstance(each, Part.BSplineCurve):
            points += each.getPoles()
        elif hasattr(each, "StartPoint"):
            points += [each.StartPoint, each.EndPoint]
        elif hasattr(each, "Center"):
            points.append(each.Center)
    return np.array([tuple(point) for point in points])
