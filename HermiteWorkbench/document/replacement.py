"""Puts one object in the place of another of nearly the same shape, for all that is built on it."""

import graphlib
import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from .counterparts import SAME_PLACE, ElementFinder, keeps_vertices
from .links import Redirect, expressions_of, rename_in_expression, saved_links, set_expression
from .references import Reference, shape_of

# Radians by which a later object may turn: above the error of a fitted contact curve's tangent.
SAME_DIRECTION = 1e-4


class _State(NamedTuple):
    """What must still hold for a later object: an attached one's place, and a valid shape."""

    placement: App.Placement | None
    shape: Part.Shape | None


class Replacement:
    """Notes everything that depends on `old`, before the document is changed.

    Elements are found again by where they lie, to within `tolerance` millimetres: names cannot
    help, since those of every later feature are made from the old object's.
    """

    def __init__(self, old: App.DocumentObject, tolerance: float) -> None:
        self._old, self._tolerance = old, tolerance
        self._later = _in_order_of_recompute(old.InListRecursive)
        targets = {old, *self._later}
        self._links = {each: list(saved_links(each, targets)) for each in self._later}
        self._elements: dict[Reference, Part.Shape] = {}
        for link in (link for links in self._links.values() for link in links):
            for each in link.references():
                if each.owner in targets and each.kind in ("Face", "Edge", "Vertex"):
                    # A link that was broken before stays as it is.
                    with suppress(HermiteError):
                        self._elements[each] = shape_of(each, each.owner)
        self._states = {each: _state(each) for each in self._later if "Up-to-date" in each.State}
        others = {*old.Document.Objects, *self._later} - {old}
        self._expressions = {each: expressions_of(each) for each in others}

    def apply(self, new: App.DocumentObject, adjust: Callable[[App.DocumentObject], None]) -> None:
        """Points every link and expression at `new`, and recomputes.

        `adjust` gets each later object before its recompute. If one fails or moves, this raises
        `HermiteError`, and the caller should `revert`.
        """
        for holder, expressions in self._expressions.items():
            for place, text in expressions.items():
                if (renamed := rename_in_expression(text, self._old, new)) != text:
                    try:
                        set_expression(holder, place, renamed)
                    except (App.Base.FreeCADError, RuntimeError, ValueError):
                        raise HermiteError(f"The expression {text} would fail.") from None
        redirect = self._redirect_to(new)
        for holder in self._later:
            for link in self._links[holder]:
                link.write(redirect)
            adjust(holder)
            holder.recompute(True)
            if holder in self._states:
                _check(holder, self._states[holder], self._tolerance)

    def revert(self) -> None:
        """Puts every link and expression back, and recomputes."""
        for holder, expressions in self._expressions.items():
            now = expressions_of(holder)
            for place, text in expressions.items():
                if now.get(place) != text:
                    set_expression(holder, place, text)
        for holder in self._later:
            for link in self._links[holder]:
                link.write(lambda each: each)
            holder.recompute(True)

    def _redirect_to(self, new: App.DocumentObject) -> Redirect:
        @cache
        def finder(whole: Reference) -> ElementFinder:
            return ElementFinder(shape_of(whole, whole.owner), self._tolerance)

        @cache
        def redirect(before: Reference) -> Reference:
            *steps, element = before.path.split(".")
            steps = [new.Name if step == self._old.Name else step for step in steps]
            owner = new if before.owner is self._old else before.owner
            after = Reference(owner, ".".join([*steps, element]))
            if before not in self._elements:
                return after
            name = finder(after.sibling()).find(self._elements[before])
            if name is None:
                raise HermiteError(f"{before.label} is in use, and nothing would take its place.")
            return after.sibling(name)

        return redirect


def _in_order_of_recompute(objects: list[App.DocumentObject]) -> list[App.DocumentObject]:
    members = set(objects)
    graph = {each: [other for other in each.OutList if other in members] for each in objects}
    try:
        return list(graphlib.TopologicalSorter(graph).static_order())
    except graphlib.CycleError:
        raise HermiteError("The objects built on it depend on each other in a circle.") from None


def _state(obj: App.DocumentObject) -> _State:
    shape = obj.Shape if obj.isDerivedFrom("Part::Feature") else Part.Shape()
    is_sound = not shape.isNull() and shape.isValid()
    # A binder's placement is that of the face that it copies, and says nothing of where that lies.
    placement = obj.Placement if obj.hasExtension("Part::AttachExtension") else None
    return _State(placement, shape.reversed() if is_sound else None)


def _check(obj: App.DocumentObject, before: _State, tolerance: float) -> None:
    if not obj.isValid():
        raise HermiteError(f"{obj.Label} would fail: {obj.getStatusString().strip()}")
    now = _state(obj)
    if before.placement is not None:
        move = before.placement.inverse() * now.placement
        turn = 2 * math.hypot(*move.Rotation.Q[:3])
        if move.Base.Length > SAME_PLACE or turn > SAME_DIRECTION:
            raise HermiteError(f"{obj.Label} would move.")
    if before.shape is not None:
        if now.shape is None or len(now.shape.Solids) != len(before.shape.Solids):
            raise HermiteError(f"{obj.Label} would no longer be a sound shape.")
        is_sketch = obj.isDerivedFrom("Sketcher::SketchObject")
        if not keeps_vertices(before.shape, now.shape, SAME_PLACE if is_sketch else tolerance):
            raise HermiteError(f"{obj.Label} would change its shape.")
