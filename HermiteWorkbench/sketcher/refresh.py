"""Refits what a sketch's constraints cannot hold: the shapes of blends, and offsets of splines."""

from collections.abc import Callable, Sequence

import FreeCAD as App

from ..kernel.errors import HermiteError
from ..text import tr
from .applying import apply_change, check_solves
from .blend import refit_blend
from .change import Change
from .copies import refit_copy
from .corner_blend import refit_corner_blend
from .elements import Element, SketchGeometry
from .offset import refit_offset
from .parallel_blend import refit_parallel_blend
from .recipes import KEY, RECIPE, Recipe, has_recipes, read_extension

# Each round settles one more level of curves that are built on refitted ones.
MAX_ROUNDS = 8
_REFITS: dict[str, Callable[[Change, int, Recipe], None]] = {
    "copy": refit_copy,
    "corner": refit_corner_blend,
    "blend": refit_blend,
    "parallel": refit_parallel_blend,
    "offset": refit_offset,
}


def refresh_sketch(sketch: App.DocumentObject) -> list[int]:
    """Refits the sketch's blends and offsets to what they are built on.

    It returns the geometry indices of the curves that changed; with none, the sketch is untouched.
    Curves keep their indices and constraints, unless an offset gains or loses pieces. A curve that
    cannot be refitted stays as it is, and raises `HermiteError` once the others are done.
    """
    if not needs_refresh(sketch):
        return []
    check_solves(sketch)
    refresh = _Refresh(sketch)
    for _ in range(MAX_ROUNDS):
        if not refresh.refit_all():
            break
    else:
        if not refresh.problems and needs_refresh(sketch):
            refresh.notes.append(
                tr("Curves that rest on each other have not settled. Refresh again.")
            )
    for note in dict.fromkeys(refresh.notes):
        App.Console.PrintWarning(f"{sketch.Name}: {note}\n")
    if refresh.problems:
        raise HermiteError(" ".join(refresh.problems))
    drawing = SketchGeometry(sketch)
    changed = {index for key, index in drawing.indices_by_key.items() if key in refresh.changed}
    return [index for index in drawing.outline() if index in changed]


def needs_refresh(sketch: App.DocumentObject) -> bool:
    """Whether `refresh_sketch` has anything to do or to say; it only plans."""
    if not has_recipes(SketchGeometry(sketch).sketch):
        return False
    # A constraint may have changed since the last solve.
    if "Touched" in sketch.State and sketch.solve():
        return True
    change = Change(sketch)
    for index in list(change.indices_by_key.values()):
        if (kind := _kind(change, index)) in _REFITS:
            try:
                _REFITS[kind](change, index, read_extension(change.geometry[index], RECIPE))
            except HermiteError:
                return True
            if change.altered or change.notes:
                return True
    return False


class _Refresh:
    """`changed` holds the keys of the refitted curves, and `problems` those of the last round."""

    def __init__(self, sketch: App.DocumentObject) -> None:
        self.sketch = sketch
        self.changed: set[str] = set()
        self.notes: list[str] = []
        self.problems: list[str] = []

    def refit_all(self) -> bool:
        """Refits each curve once, and tells whether any changed."""
        self.problems, has_changed = [], False
        for kind in _REFITS:
            drawing = SketchGeometry(self.sketch)
            keys = [
                key
                for key, index in drawing.indices_by_key.items()
                if _kind(drawing, index) == kind
            ]
            keys.sort(key=drawing.indices_by_key.__getitem__)
            # A corner's blend rests on no other of its kind, so one solve serves them all.
            for batch in [keys] if kind == "corner" and keys else ([key] for key in keys):
                has_changed |= self._refit(batch)
        return has_changed

    def _refit(self, keys: Sequence[str]) -> bool:
        change = Change(self.sketch)
        indices = [change.indices_by_key[key] for key in keys if key in change.indices_by_key]
        try:
            for index in indices:
                recipe = read_extension(change.geometry[index], RECIPE)
                _REFITS[recipe["kind"]](change, index, recipe)
            if change.altered:
                apply_change(change)
        except HermiteError as error:
            if len(keys) > 1:
                return sum(self._refit([key]) for key in keys) > 0
            self.problems.append(f"{Element(indices[0]).label} could not be refitted. {error}")
            return False
        self.notes += change.notes
        if change.altered:
            curves = {*change.refitted, *change.inserted} - change.removed
            self.changed.update(read_extension(change.geometry[n], KEY) for n in curves)
        return bool(change.altered)


def _kind(drawing: SketchGeometry, index: int) -> str:
    recipe = read_extension(drawing.geometry[index], RECIPE) if index >= 0 else None
    return str(recipe.get("kind")) if isinstance(recipe, dict) else ""
