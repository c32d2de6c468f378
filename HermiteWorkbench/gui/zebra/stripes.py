"""Keeps the stripes on whatever the chosen objects show, while the document changes."""

import time
from collections.abc import Iterator, Sequence
from typing import Any

import FreeCAD as App
import Part
from PySide import QtCore

from ...document.references import MAX_NESTING, containers
from .skin import Skin

# Milliseconds without a change before the fine meshes are made, and seconds of that at a time.
PAUSE, SLICE = 250, 0.05
_WATCHED = {"Shape", "Visibility", "Group", "LinkedObject", "ElementCount", "PlacementList"}


class Stripes:
    """Stripes on `chosen` and on what they contain; with none chosen, on the whole document."""

    def __init__(self, document: App.Document, chosen: Sequence[App.DocumentObject] = ()) -> None:
        self.document = document
        self._chosen = [_body_or_self(obj).Name for obj in chosen]
        self._skins: dict[str, Skin] = {}
        self._changed: set[str] = set()
        self._style = 6.0, 0.0, False
        self._follow, self._refine = _timer(self.update), _timer(self._refine_slice)
        self.update()
        App.addDocumentObserver(self)

    def __len__(self) -> int:
        return len(self._skins)

    def set_style(self, width: float, direction: float, edges: bool) -> None:
        """Sets the stripes' width and direction, in degrees, and whether edges are drawn."""
        self._style = width, direction, edges
        for skin in self._skins.values():
            self._apply_style(skin)

    def update(self) -> None:
        """Stripes what has appeared or changed, and frees what has gone."""
        if self.document.Recomputing:
            self._follow.start(PAUSE)
            return
        shown = {obj.Name: obj for obj in self._shown()}
        for name in self._skins.keys() - shown.keys():
            self._skins.pop(name).remove()
        for name, obj in shown.items():
            is_new = name not in self._skins
            if is_new:
                self._skins[name] = Skin(obj)
            # A Link has no shape of its own to report a change.
            if is_new or name in self._changed or not obj.isDerivedFrom("Part::Feature"):
                self._skins[name].update()
                self._apply_style(self._skins[name])
        self._changed.clear()
        self._refine.start(PAUSE)

    def finish(self) -> None:
        """Makes the fine meshes at once, as a picture needs them."""
        self.update()
        self._refine_slice(float("inf"))

    def remove(self) -> None:
        """Takes all stripes away. Call it once."""
        App.removeDocumentObserver(self)
        self._follow.stop()
        self._refine.stop()
        while self._skins:
            self._skins.popitem()[1].remove()

    def _apply_style(self, skin: Skin) -> None:
        skin.shader.set_stripes(*self._style[:2])
        skin.show_edges(self._style[2])

    def _refine_slice(self, seconds: float = SLICE) -> None:
        began = time.monotonic()
        for skin in self._skins.values():
            while skin.refine():
                if time.monotonic() - began > seconds:
                    self._refine.start(0)
                    return

    def _shown(self) -> Iterator[App.DocumentObject]:
        """The visible objects with faces that are chosen, lie in one, or have replaced one."""
        for obj in self.document.Objects:
            around = containers(obj)
            if (
                all(getattr(each, "Visibility", False) for each in (obj, *around))
                and not _shows_members(obj)
                and (obj.isDerivedFrom("Part::Feature") or obj.isDerivedFrom("App::Link"))
                and not obj.isDerivedFrom("Part::Datum")
                and (not self._chosen or self._is_chosen(obj))
                and Part.getShape(obj).countElement("Face")
            ):
                yield obj

    def _is_chosen(self, obj: App.DocumentObject) -> bool:
        holders = [obj]
        while len(holders) < MAX_NESTING and (
            group := holders[-1].getParentGroup() or holders[-1].getParentGeoFeatureGroup()
        ):
            holders.append(group)
        replaced = [source for source in obj.OutListRecursive if not source.Visibility]
        return any(each.Name in self._chosen for each in holders + replaced)

    def slotChangedObject(self, obj: App.DocumentObject, name: str) -> None:
        """Has a changed shape striped anew."""
        if name in _WATCHED and obj.Document is self.document:
            self._changed.add(obj.Name)
            self._follow.start(0)

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        """Removes a deleted object's stripes."""
        if obj.Document is self.document and obj.Name in self._skins:
            self._skins.pop(obj.Name).remove()

    def slotCreatedObject(self, obj: App.DocumentObject) -> None:
        """Passes the stripes on to a new feature."""
        self._follow.start(0)


def _shows_members(obj: App.DocumentObject) -> bool:
    """Whether it is a container that draws its members, and no shape of its own."""
    return (
        obj.hasExtension("App::GroupExtension")
        and not obj.isDerivedFrom("PartDesign::Boolean")
        and getattr(obj.ViewObject, "DisplayModeBody", "") != "Tip"
    )


def _body_or_self(obj: App.DocumentObject) -> App.DocumentObject:
    """Gives a feature's Body, if any, so that the stripes pass on to the next feature."""
    around = obj.getParentGeoFeatureGroup()
    return around if around and obj.isDerivedFrom("PartDesign::Feature") else obj


def _timer(slot: Any) -> QtCore.QTimer:
    timer = QtCore.QTimer()
    timer.setSingleShot(True)
    timer.timeout.connect(lambda: slot())
    return timer
