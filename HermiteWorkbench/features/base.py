"""What every parametric object shares: creation, recompute, saving and restoring."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar, NamedTuple

import FreeCAD as App
import Part

from ..document.element_map import apply_names
from ..document.references import (
    HAS_ELEMENT_NAMES,
    Reference,
    active_container,
    axes_of,
    check_container,
    containers,
    linked,
)
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..kernel.plane import Plane
from ..occ.shapes import project_axes, to_placement
from . import tracking, views
from .old_names import match_saved_elements, saved_names, strip_old_names
from .properties import LINK, NOTES, OLD_NAMES, SKETCH_AXES, Property

FORMAT_VERSION = 2
# A Body takes no other kind of object that is not a solid.
CURVE_TYPE = "Part::Part2DObjectPython"
# FreeCAD's own black would vanish in a dark theme, and look like the sources in a light one.
CURVE_COLOUR = (0.0, 0.7, 0.95)


class Result(NamedTuple):
    """A shape in the coordinates that the feature lies in, and its read-only values by name.

    Give the `plane` of a flat shape: Pad and Extrude take their direction from it. `names`
    comes from `element_names.name_elements(shape, ...)`.
    """

    shape: Part.Shape
    outputs: Mapping[str, Any] = {}
    plane: Plane | None = None
    notes: Sequence[str] = ()
    names: Mapping[str, str] = {}


class Feature:
    """The proxy of a document object. Module, class and property names are saved in files."""

    # The object's default name, and that of its icon.
    NAME: ClassVar[str]
    PROPERTIES: ClassVar[tuple[Property, ...]]
    # What the feature remembers for itself; neither the panel nor the property view shows it.
    HIDDEN: ClassVar[tuple[Property, ...]] = ()

    def build(self, obj: App.DocumentObject) -> Result:
        """Computes the shape from the properties, and writes none. May raise `HermiteError`."""
        raise NotImplementedError

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """The properties that do not apply with the present choices; they are hidden."""
        return set()

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        """Stores the elements that the user has picked anew for a link."""
        found = [pick.reference for pick in picks]
        link.assign(obj, found[0] if link.kind == LINK else found)

    def replaced(self, obj: App.DocumentObject) -> list[App.DocumentObject]:
        """The objects that this one stands in for; they are hidden, and listed under it."""
        return []

    def upgrade(self, obj: App.DocumentObject, version: int) -> None:
        """Migrates an object that was saved in an older format; it has its new properties."""

    def sources(self, obj: App.DocumentObject) -> list[Reference]:
        """Lists everything that the feature's links refer to."""
        return [each for link in self.PROPERTIES if link.picks for each in linked(obj, link.name)]

    def execute(self, obj: App.DocumentObject) -> None:
        """FreeCAD's recompute: builds, then stores the shape, the outputs and the notes."""
        try:
            result = self._check_and_build(obj)
        except HermiteError as error:
            # FreeCAD prints the traceback, which would bury the message.
            raise error.with_traceback(None) from None
        if obj.TypeId == CURVE_TYPE:
            _place_curve(obj, result.plane)
        _set_shape(obj, result)
        for name, value in result.outputs.items():
            setattr(obj, name, value)
        if list(result.notes) != obj.Notes:
            obj.Notes = list(result.notes)
            for note in result.notes:
                App.Console.PrintWarning(f"{obj.Name}: {note}\n")

    def _check_and_build(self, obj: App.DocumentObject) -> Result:
        check_format(obj)
        tracking.follow(obj, self.sources(obj))
        try:
            return self.build(obj)
        except Part.OCCError as error:
            raise HermiteError(f"OpenCASCADE could not build the shape: {error}") from error

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        """Shows and hides properties when a choice changes."""
        if name == "Shape" and HAS_ELEMENT_NAMES and hasattr(obj, OLD_NAMES.name):
            # FreeCAD calls this before it updates the links to the shape.
            strip_old_names(obj.Shape, set(obj.OldNames.values()))
        switches = (p.name for p in self.PROPERTIES if p.choices or p.picks or p.kind == "Bool")
        if name in switches and self._is_complete(obj):
            self._show_what_applies(obj)

    def onDocumentRestored(self, obj: App.DocumentObject) -> None:
        """Completes an object that has been read from a file, and upgrades an older format."""
        views.notify("restored", obj)
        if obj.FormatVersion <= FORMAT_VERSION:
            self._complete(obj)
            tracking.follow(obj, self.sources(obj))
        if obj.FormatVersion < FORMAT_VERSION:
            self.upgrade(obj, obj.FormatVersion)
            # The object now has options that an older workbench would silently ignore.
            obj.FormatVersion = FORMAT_VERSION
            self._keep_dependants_in_place(obj)

    def _keep_dependants_in_place(self, obj: App.DocumentObject) -> None:
        """Upgrades format 1 so that neither element names nor a sketch's axes move anything."""
        users = [each for each in obj.InList if not each.hasExtension("App::GroupExtension")]
        if users and obj.TypeId == CURVE_TYPE:
            obj.SketchAxes = False
            SKETCH_AXES.show(obj, True)
        # In a file of FreeCAD 0.2x nothing has names, and every link starts from its number.
        is_by_number = not HAS_ELEMENT_NAMES or obj.Document.getProgramVersion().startswith("0.")
        if is_by_number or obj.Shape.isNull():
            return
        # What cannot be built now has no elements to match, and gets new names when it is mended.
        with suppress(HermiteError):
            result, saved = self._check_and_build(obj), obj.Shape.copy(False)
            if result.names:
                OLD_NAMES.add_to(obj)
                OLD_NAMES.show(obj, False)
                obj.OldNames = match_saved_elements(obj.Shape, result.shape, result.names)
                for each in self.HIDDEN:
                    if each.name in result.outputs:
                        setattr(obj, each.name, result.outputs[each.name])
                apply_names(saved, saved_names(obj.Shape), obj.ID)
                obj.Shape = saved

    def _is_complete(self, obj: App.DocumentObject) -> bool:
        """False while properties are being added, read from a file or put back by undo."""
        return (
            "Restore" not in obj.State
            and all(hasattr(obj, each.name) for each in (*self.PROPERTIES, *self.HIDDEN, NOTES))
            and obj.FormatVersion <= FORMAT_VERSION
        )

    def _complete(self, obj: App.DocumentObject) -> None:
        """Adds the properties and choices that the object lacks, with their defaults."""
        for each in (*self.PROPERTIES, *self.HIDDEN, NOTES):
            if not hasattr(obj, each.name):
                each.add_to(obj)
            each.extend_choices(obj)
        NOTES.show(obj, True)
        for each in self.HIDDEN:
            each.show(obj, False)
        self._show_what_applies(obj)
        if obj.TypeId == CURVE_TYPE:
            if not hasattr(obj, SKETCH_AXES.name):
                SKETCH_AXES.add_to(obj)
            SKETCH_AXES.show(obj, not obj.SketchAxes)
            # The sources decide where a curve lies.
            for name in obj.PropertiesList:
                if name == "Placement" or obj.getGroupOfProperty(name) == "Attachment":
                    obj.setEditorMode(name, ["Hidden"])

    def _show_what_applies(self, obj: App.DocumentObject) -> None:
        unused = self.unused(obj)
        for each in self.PROPERTIES:
            each.show(obj, each.name not in unused)

    # All state is in properties. FreeCAD 0.20 calls the first pair, later versions the second.
    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: None) -> None:
        return None

    dumps, loads = __getstate__, __setstate__


def check_format(obj: App.DocumentObject) -> None:
    """Refuses an object that a newer workbench has saved."""
    if obj.FormatVersion > FORMAT_VERSION:
        raise HermiteError(
            f"This object was saved by a newer Hermite workbench (format {obj.FormatVersion}; "
            f"this one reads up to {FORMAT_VERSION}). It keeps its shape. Update to change it."
        )


def _place_curve(obj: App.DocumentObject, plane: Plane | None) -> None:
    """Gives a flat curve the axes of the first sketch among its sources that is parallel to it.

    Pad takes its direction from them, Revolution its axis, and attached sketches their origin.
    """
    placement = App.Placement() if plane is None else to_placement(plane)
    if plane is not None and obj.SketchAxes:
        for source in dict.fromkeys(source.sibling() for source in obj.Proxy.sources(obj)):
            axes = axes_of(source, obj)
            if axes is not None and (in_plane := project_axes(axes, plane)) is not None:
                placement = in_plane
                break
    if obj.Placement != placement:
        obj.Placement = placement


def _set_shape(obj: App.DocumentObject, result: Result) -> None:
    """Names and assigns a shape, in the object's placement, which a recompute would impose."""
    shape = result.shape
    if shape.Placement != obj.Placement:
        move = obj.Placement.inverse() * shape.Placement
        shape.Placement = App.Placement()
        shape.transformShape(move.toMatrix(), True)
    old_names = getattr(obj, OLD_NAMES.name, {})
    names = {element: old_names.get(name, name) for element, name in result.names.items()}
    apply_names(shape, names, obj.ID)
    obj.Shape = shape


def create(
    feature: type[Feature],
    values: Mapping[str, Any],
    container: App.DocumentObject | None = None,
    type_id: str = CURVE_TYPE,
) -> App.DocumentObject:
    """Adds an object with these checked property values; None keeps a default.

    It goes into `container`, or into the GUI's active Body or Part if that holds every source.
    """
    values = {name: value for name, value in values.items() if value is not None}
    given = [each for each in feature.PROPERTIES if each.name in values]
    sources = [
        source
        for each in given
        if each.picks
        for source in ([values[each.name]] if each.kind == LINK else values[each.name])
    ]
    if container is None:
        container = active_container(sources)
    document = _document_for(sources, container)

    obj = document.addObject(type_id, feature.NAME)
    try:
        obj.addProperty("App::PropertyInteger", "FormatVersion", "Base", "", 0, True, True)
        obj.FormatVersion = FORMAT_VERSION
        for each in feature.PROPERTIES:
            each.add_to(obj)
        for each in given:
            each.assign(obj, values[each.name])
        obj.Proxy = feature()
        obj.Proxy._complete(obj)
        views.notify("created", obj)
        if container is not None:
            container.addObject(obj)
    except Exception:
        document.removeObject(obj.Name)
        raise
    for stood_in_for in obj.Proxy.replaced(obj):
        stood_in_for.Visibility = False
    return obj


def _document_for(sources: Sequence[Reference], container: Any) -> App.Document:
    objects = [source.owner for source in sources]
    if container is not None:
        check_container(container)
        if any(each in objects for each in (container, *containers(container))):
            raise HermiteError(
                f"An object inside {container.Label} cannot be built on the whole of it. "
                "Refer to the feature that owns the element."
            )
        objects.append(container)
    documents = {each.Document.Name: each.Document for each in objects}
    if len(documents) > 1:
        raise HermiteError("The sources lie in different documents. Bring one in with a Link.")
    document = next(iter(documents.values()), App.ActiveDocument)
    if document is None:
        raise HermiteError("There is no document to add to. Create or open one first.")
    return document
