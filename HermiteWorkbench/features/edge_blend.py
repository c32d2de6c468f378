"""Edge Blend: G2 fillets on a solid; a dress-up in a Body, else a Part feature."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..document.element_names import name_elements, source_names
from ..document.face_pieces import name_pieces
from ..document.references import (
    Reference,
    check_container,
    containers,
    linked,
    reference,
)
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..operations.edge_blend.blending import EdgeBlender
from ..operations.edge_blend.settings import CORNERS, SIZE_WORDS, BlendSettings
from ..progress import progress
from . import edge_blend_patterns as patterns
from . import views
from .base import Feature, Result, check_format, create
from .edge_blend_directions import Directions, keep_directions
from .edge_blend_faces import edge_between, name_supports, refine, trace_faces
from .edge_blend_sized import DRESS_UP_TYPE as DRESS_UP_TYPE
from .edge_blend_sized import edge_blender as edge_blender
from .edge_blend_sources import (
    PART_TYPE,
    Reader,
    at_tip,
    base_of,
    body_of,
    checked_elements,
    move_to,
    one_shape,
    picked_edges,
    picked_elements,
    shape_reader,
    tip_to_follow,
)
from .profiles import FULLNESS, PROFILE, profile_values
from .properties import LINKS, RESULT, Property, links, options

EDGES = links(
    "Edges", "Source", "The edges to blend; a face stands for its sharp edges", ("Edge", "Face")
)
SWAPPED = Property(
    "SwappedEdges", LINKS, "Size", "Those of the edges on whose chains the two radii change ends"
)
SUPPORTS = Property("Supports", "Map", RESULT, "The names of the faces at each blended edge")
PIECES = Property("Pieces", "Map", RESULT, "The neighbours of each piece of a divided face")
CHAIN_ENDS = Property("ChainEnds", "VectorList", RESULT, "The start and end of each open chain")
TURNED = Property("TurnedChains", "IntegerList", RESULT, "The chains that have turned round")


class EdgeBlend(Feature):
    """Rounds edges of a solid. In a Body it works on the feature before it."""

    NAME = "EdgeBlend"
    PROPERTIES = (
        EDGES,
        Property("UseAllEdges", "Bool", "Source", "Blend every sharp edge", label="All edges"),
        options("Sizing", "Size", "What the size measures", SIZE_WORDS, label="Sized by"),
        Property(
            "Radius",
            "Length",
            "Size",
            "The radius of the circular fillet with the same contacts, or the minimum radius",
            1.0,
        ),
        Property("Setback", "Length", "Size", "How far the blend reaches into each face", 1.0),
        Property(
            "EndRadius", "Length", "Size", "The radius at each chain's far end; 0 keeps it constant"
        ),
        SWAPPED,
        PROFILE,
        FULLNESS,
        options("Corners", "Size", "How three or more blends meet", CORNERS),
        Property("EdgeCount", "Integer", RESULT, "How many edges are blended", label="Edges"),
        Property("Length", "Length", RESULT, "The length of the blended edges"),
        Property(
            "MinRadius",
            "Distance",
            RESULT,
            "The smallest radius across any of the blends",
            label="Minimum radius",
        ),
    )
    HIDDEN = (SUPPORTS, PIECES, CHAIN_ENDS, TURNED)

    # For each face of the last shape built, the index of the base's face that it was, or None.
    base_faces: Sequence[int | None] = ()
    # What `patterns.make_tools` gave for that shape, if a pattern needed it.
    tools: Mapping[str, Part.Shape] | None = None

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the sizes and options that do not apply."""
        names = {"Radius" if obj.Sizing == "Setback" else "Setback", SWAPPED.name}
        if obj.Sizing != "Radius":
            names.add("EndRadius")
        if obj.Profile != "Round":
            names.add(FULLNESS.name)
        return names

    def build(self, obj: App.DocumentObject) -> Result:
        """Blends the base, names the result, and builds tools if a pattern repeats it."""
        settings, base, read = settings_of(obj), base_of(obj), reader_of(obj)
        directions = directions_of(obj)
        with progress("Blending edges") as report:
            blended = blender_of(obj, read, directions).blend(settings, report)
        base_names = source_names(base, "Face")
        shape, faces, notes = blended.shape, trace_faces(blended, base_names), blended.notes
        if getattr(obj, "Refine", False):
            shape, faces = refine(shape, faces)
        self.base_faces = [each.base_face for each in faces]
        face_names, pieces = name_pieces(shape, [each.name for each in faces], obj.Pieces)
        outputs = {
            "EdgeCount": blended.edge_count,
            "Length": blended.length,
            "MinRadius": blended.min_radius,
            SUPPORTS.name: name_supports(blended, base_names),
            PIECES.name: pieces,
            CHAIN_ENDS.name: list(directions.ends),
            TURNED.name: list(directions.turned_chains),
        }
        if patterns.is_repeatable(obj):
            outputs["AddSubShape"], self.tools = Part.Shape(), None
            if patterns.patterns_of(obj):
                self.tools = patterns.make_tools(obj, read(base), shape)
                outputs["AddSubShape"] = self.tools.get(obj.TypeId, Part.Shape())
                notes = [*notes, *patterns.pattern_notes(obj, self.tools)]
        shape.Placement = frame_of(obj) * shape.Placement
        names = name_elements(shape, faces=face_names)
        return Result(shape, outputs, None, notes, names)

    def execute(self, obj: App.DocumentObject) -> None:
        """Recomputes, and takes the base's placement, material and colours."""
        check_format(obj)
        if patterns.is_repeatable(obj) and obj.BaseFeature is not None:
            # Sketches on a face take their origin from this; an older blend keeps its own.
            obj.Placement = obj.BaseFeature.Placement
        with suppress(HermiteError):
            _find_lost_edges(obj)
        super().execute(obj)
        base = base_of(obj).owner
        _take_material(obj, base)
        views.notify("faces derived", obj, base, self.base_faces)

    def replaced(self, obj: App.DocumentObject) -> list[App.DocumentObject]:
        """Gives the source of a Part feature; a Body orders its features itself."""
        owners = [each.owner for each in self.sources(obj)[:1] if not body_of(each)]
        return owners if obj.TypeId == PART_TYPE else []

    def repick(self, obj: App.DocumentObject, link: Property, picks: Sequence[Pick]) -> None:
        """Takes new picks, and forgets the swapped ends of those that have gone."""
        elements = [pick.reference for pick in picks]
        if elements and obj.TypeId == PART_TYPE:
            one_shape(elements)
        super().repick(obj, link, picks)
        swapped = linked(obj, SWAPPED.name)
        if not set(swapped) <= set(elements):
            SWAPPED.assign(obj, [each for each in swapped if each in elements])

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        """Follows a new base, and completes the patterns when the edges change."""
        super().onChanged(obj, name)
        watched = "BaseFeature", EDGES.name, "UseAllEdges"
        if name not in watched or not self._is_complete(obj) or obj.Document.Transacting:
            return
        if name == "BaseFeature":
            with suppress(HermiteError):
                _follow_base(obj)
        elif not obj.Document.Recomputing:
            patterns.complete_patterns(obj)

    def onDocumentRestored(self, obj: App.DocumentObject) -> None:
        """Completes an object from a file, and starts to watch for patterns."""
        super().onDocumentRestored(obj)
        patterns.watch_patterns()


def frame_of(obj: App.DocumentObject) -> App.Placement:
    """Gives the placement of the coordinates in which the blend is built."""
    is_format_1 = obj.TypeId != PART_TYPE and not patterns.is_repeatable(obj)
    return App.Placement() if is_format_1 else obj.Placement


def reader_of(obj: App.DocumentObject) -> Reader:
    """Gives the function that reads sources in the coordinates in which the blend is built."""
    # As with Part's own fillet, a Part feature's placement moves the result off its source.
    return shape_reader(obj, None if obj.TypeId == PART_TYPE else frame_of(obj))


def directions_of(obj: App.DocumentObject) -> Directions:
    """Finds the picks whose chains have turned round since a variable blend was last built."""
    if not is_variable(obj):
        return Directions()
    base, read = base_of(obj), reader_of(obj)
    picks = picked_edges(picked_elements(obj), read)
    return keep_directions(
        read(base), base.label, picks, Directions(obj.ChainEnds, obj.TurnedChains)
    )


def blender_of(obj: App.DocumentObject, read: Reader, directions: Directions) -> EdgeBlender:
    """Gives the operation on the object's base and edges, as `read` places them."""
    base = base_of(obj)
    picks = picked_edges(picked_elements(obj), read, linked(obj, SWAPPED.name))
    for index in directions.turned_picks:
        picks[index] = picks[index]._replace(reversed=not picks[index].reversed)
    return EdgeBlender(read(base), base.label, picks)


def size_property(obj: App.DocumentObject) -> str:
    """Gives the name of the property that holds the size in force."""
    return "Setback" if obj.Sizing == "Setback" else "Radius"


def is_variable(obj: App.DocumentObject) -> bool:
    """Tells whether the radius runs from `Radius` to `EndRadius` along each chain."""
    return bool(obj.Sizing == "Radius" and obj.EndRadius.Value)


def settings_of(obj: App.DocumentObject) -> BlendSettings:
    """Gives the object's size and shape, checked."""
    name = size_property(obj)
    return BlendSettings(
        obj.Sizing,
        arguments.length(getattr(obj, name).Value, name),
        arguments.length(obj.EndRadius.Value, "EndRadius") if is_variable(obj) else None,
        obj.Profile,
        arguments.bounded(obj.Fullness, FULLNESS.name, (0, 1)),
        obj.Corners,
    )


def _take_material(obj: App.DocumentObject, base: App.DocumentObject) -> None:
    """Takes the base's material, unless the user gave the blend its own, as Fillet does."""
    material = getattr(base, "ShapeMaterial", None)
    if material is not None:
        own = obj.ShapeMaterial
        if own.Name == "Default" and own.UUID != material.UUID:
            obj.ShapeMaterial = material


def _find_lost_edges(obj: App.DocumentObject) -> None:
    """Where FreeCAD has lost a picked edge's name, takes the edge between the same two faces.

    A new Pad renames its upright edges in its first recomputes, but not its faces.
    """
    elements, found = linked(obj, EDGES.name), {}
    for each in elements:
        if each.element.startswith("?") and each.sibling() == base_of(obj):
            edge = edge_between(each.sibling(), obj.Supports.get(each.element[1:], ""))
            if edge is not None and edge not in elements:
                found[each] = edge
    for link in (SWAPPED, EDGES) if found else ():
        link.assign(obj, [found.get(each, each) for each in linked(obj, link.name)])


def _follow_base(obj: App.DocumentObject) -> None:
    """Moves the picks to the previous base, which a Body assigns before it deletes one."""
    elements, feature = linked(obj, EDGES.name), obj.BaseFeature
    if feature is None or not any(feature in each.owner.OutList for each in elements):
        return
    base, read = Reference(feature, ""), shape_reader(obj)
    if moved := [base] if obj.UseAllEdges else move_to(base, elements, read):
        SWAPPED.assign(obj, move_to(base, linked(obj, SWAPPED.name), read))
        EDGES.assign(obj, moved)


def add_edge_blend(
    values: Mapping[str, Any], container: App.DocumentObject | None, in_body: bool
) -> App.DocumentObject:
    """Adds an Edge Blend with these checked property values, as a Body's tip if `in_body`."""
    if not in_body:
        return create(EdgeBlend, values, container, PART_TYPE)
    obj = create(EdgeBlend, values, container, patterns.type_for(values[EDGES.name]))
    patterns.hide_unused(obj)
    patterns.watch_patterns()
    return obj


def _size_values(radius: Any, min_radius: Any, setback: Any, end_radius: Any) -> dict[str, Any]:
    if sum(each is not None for each in (radius, min_radius, setback)) != 1:
        raise HermiteError("Give the size as one of radius, min_radius and setback.")
    if radius is not None:
        far = None if end_radius is None else arguments.length(end_radius, "end_radius")
        return {"Sizing": "Radius", "Radius": arguments.length(radius, "radius"), "EndRadius": far}
    if end_radius is not None:
        raise HermiteError("end_radius goes with radius, which is the size at the other end.")
    if setback is None:
        return {"Sizing": "MinRadius", "Radius": arguments.length(min_radius, "min_radius")}
    return {"Sizing": "Setback", "Setback": arguments.length(setback, "setback")}


def make_edge_blend(
    source: Any,
    edges: Any,
    *,
    min_radius: Any = None,
    setback: Any = None,
    container: App.DocumentObject | None = None,
    radius: Any = None,
    end_radius: Any = None,
    profile: str | None = None,
    fullness: Any = None,
    corners: str | None = None,
) -> App.DocumentObject:
    """Adds the solid `source` with G2 blends on `edges`, such as ["Edge1", "Face3"].

    Give one size. With `radius` the blend meets its faces where a circular fillet would, `profile`
    is "Round" and `corners` is "Smooth" by default, and `end_radius` varies it along each open
    chain. With `min_radius` or `setback` the defaults are "Juhasz" and "Mitre". `fullness`, from
    0 to 1, shapes the Round profile.

    Each edge takes its tangent chain with it. On a Body, or a feature of one, the blend becomes
    that Body's tip, unless `container` is another place.
    """
    whole = at_tip(reference(source, "source").sibling())
    values: dict[str, Any] = {EDGES.name: checked_elements(whole, edges)}
    values |= _size_values(radius, min_radius, setback, end_radius)
    values |= profile_values(profile, fullness, radius is not None)
    usual_corners = "Mitre" if radius is None else "Smooth"
    values["Corners"] = arguments.choice(
        usual_corners if corners is None else corners, "corners", CORNERS
    )

    body = body_of(whole)
    if container is None:
        container = body or next(iter(containers(whole.owner)), None)
    else:
        check_container(container)
    tip = None if container is None else tip_to_follow(container, whole)
    base = tip or whole.owner
    obj = add_edge_blend(values, container, tip is not None)
    if tip or body is None:
        base.Visibility = False
    views.notify("derived", obj, base)
    return obj
