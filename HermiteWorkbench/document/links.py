"""Reads and rewrites what an object refers to: its link properties and its expressions."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import Any

import FreeCAD as App
import Part

from ..kernel.errors import HermiteError
from .references import HAS_ELEMENT_NAMES, Reference, shape_of

_LINK_TYPE = re.compile(r"App::PropertyX?Link")
_SPARE = "HermiteSpareLink"
_CELL = re.compile(r"[A-Z]{1,2}\d+")

Redirect = Callable[[Reference], Reference]


class SavedLink:
    """A link property's value, which `write` puts back with each reference redirected."""

    def __init__(self, holder: App.DocumentObject, name: str) -> None:
        self.holder, self.name, self._value = holder, name, getattr(holder, name)

    def references(self) -> list[Reference]:
        """Gives what the property referred to."""
        found: list[Reference] = []

        def note(each: Reference) -> Reference:
            found.append(each)
            return each

        self._redirect_value(note)
        return found

    def write(self, redirect: Redirect) -> None:
        """Sets the property to its saved value, with `redirect` applied to each reference."""
        holder, value = self.holder, self._redirect_value(redirect)
        try:
            setattr(holder, self.name, value)
        except AttributeError:
            # A sketch's external geometry is read-only, but can be restored from another property.
            holder.addProperty(holder.getTypeIdOfProperty(self.name), _SPARE)
            try:
                setattr(holder, _SPARE, value)
                holder.restorePropertyContent(self.name, holder.dumpPropertyContent(_SPARE))
            finally:
                holder.removeProperty(_SPARE)

    def _redirect_value(self, redirect: Redirect) -> Any:
        def convert(item: Any) -> Any:
            if not isinstance(item, tuple):
                return item and redirect(Reference(item, "")).owner
            owner, paths = item
            paths = [paths] if isinstance(paths, str) else paths
            moved = [redirect(Reference(owner, path)) for path in paths]
            return convert(owner), [each.path for each in moved]

        value = self._value
        return [convert(each) for each in value] if isinstance(value, list) else convert(value)


class _SavedFilletEdges(SavedLink):
    """Part's Fillet and Chamfer keep the numbers of edges of their `Base`, each with two sizes."""

    def __init__(self, holder: App.DocumentObject, name: str) -> None:
        super().__init__(holder, name)
        self._base = holder.Base

    def _redirect_value(self, redirect: Redirect) -> Any:
        return [
            (int(redirect(Reference(self._base, f"Edge{number}")).path[4:]), *sizes)
            for number, *sizes in self._value
        ]


class _SavedExternalGeometry(SavedLink):
    """From FreeCAD 1.0 on, each projected curve in a sketch names its source once more."""

    def __init__(self, holder: App.DocumentObject, name: str) -> None:
        super().__init__(holder, name)
        keys = {_sketch_key(each): each for each in self.references()}
        self._sources = [keys.get(_facade(each).Ref) for each in holder.ExternalGeo]
        self._curves, self._constraints = holder.ExternalGeo, holder.Constraints
        self._chords = {each: _chord(each) for each in keys.values()}
        self._is_reordered = False

    def write(self, redirect: Redirect) -> None:
        facades = [_facade(curve) for curve in self._curves]
        for facade, source in zip(facades, self._sources, strict=True):
            if source is not None:
                facade.Ref = _sketch_key(redirect(source))
        super().write(redirect)
        self.holder.ExternalGeo = [facade.Geometry for facade in facades]
        # The sketch numbers its external curves from -1 down.
        turned = {
            -1 - index
            for index, source in enumerate(self._sources)
            if source is not None
            and isinstance(self._curves[index], Part.LineSegment)
            and self._chords[source].dot(_chord(redirect(source))) < 0
        }
        if turned or self._is_reordered:
            self._is_reordered = True
            # Assigned and read again, the saved constraints themselves stay as they were.
            self.holder.Constraints = self._constraints
            self.holder.Constraints = [_swap_ends(each, turned) for each in self.holder.Constraints]


def _chord(source: Reference) -> App.Vector:
    """From the start of an edge's curve to its end; zero for any other element."""
    with suppress(HermiteError):
        if source.kind == "Edge":
            edge = shape_of(source, source.owner)
            return edge.valueAt(edge.LastParameter) - edge.valueAt(edge.FirstParameter)
    return App.Vector()


def _swap_ends(constraint: Any, lines: Collection[int]) -> Any:
    """Makes a constraint hold the same points of those lines that now run the other way."""
    for place in "First", "Second", "Third":
        end = getattr(constraint, f"{place}Pos")
        if getattr(constraint, place) in lines and end in (1, 2):
            setattr(constraint, f"{place}Pos", 3 - end)
    return constraint


def _facade(curve: Any) -> Any:
    import Sketcher

    return Sketcher.ExternalGeometryFacade(curve)


def _sketch_key(source: Reference) -> str:
    shape = Part.getShape(source.owner, source.sibling().path)
    name = (
        "" if shape.isNull() or not source.element else shape.getElementMappedName(source.element)
    )
    path = source.sibling(f";{name}").path if name else source.path
    return f"{source.owner.Name}.{path}"


def saved_links(
    holder: App.DocumentObject, targets: Collection[App.DocumentObject]
) -> Iterator[SavedLink]:
    """Gives the holder's links to any of `targets`, but for a group's list of its members."""
    for name in holder.PropertiesList:
        kind = holder.getTypeIdOfProperty(name)
        saved: SavedLink | None = None
        if kind == "Part::PropertyFilletEdges":
            saved = _SavedFilletEdges(holder, name)
        elif name == "ExternalGeometry" and HAS_ELEMENT_NAMES:
            saved = _SavedExternalGeometry(holder, name)
        elif _LINK_TYPE.match(kind) and name not in ("Group", "EdgeLinks") and name[0] != "_":
            saved = SavedLink(holder, name)
        if saved is not None and any(each.owner in targets for each in saved.references()):
            yield saved


def expressions_of(obj: App.DocumentObject) -> dict[str, str]:
    """Gives the text of each expression by its property's path, or by its cell in a spreadsheet."""
    found = dict(obj.ExpressionEngine)
    if obj.isDerivedFrom("Spreadsheet::Sheet"):
        cells = {
            name: obj.getContents(name) for name in obj.PropertiesList if _CELL.fullmatch(name)
        }
        found |= {name: text for name, text in cells.items() if text.startswith("=")}
    return found


def set_expression(obj: App.DocumentObject, place: str, text: str) -> None:
    """Writes back what `expressions_of` gave."""
    if text.startswith("="):
        obj.set(place, text)
    else:
        obj.setExpression(place, text)


def rename_in_expression(text: str, old: App.DocumentObject, new: App.DocumentObject) -> str:
    """Makes an expression refer to `new` where it refers to `old`, by name or by label."""
    label = re.sub(r"""([\\'">])""", r"\\\1", old.Label)

    def rename(match: re.Match[str]) -> str:
        if match[1] not in (old.Name, old.Label, f"<<{label}>>") or not match[2]:
            return match[0]
        if re.match(r"(_shape|Shape)\.(Face|Edge|Vertex)", text[match.end() :]):
            raise HermiteError(f"The expression {text} counts the elements of {old.Label}.")
        return f"{new.Name}."

    return re.sub(r"(?<![\w.])(<<(?:\\.|[^\\>])*>>|\w+)(\.?)", rename, text)
