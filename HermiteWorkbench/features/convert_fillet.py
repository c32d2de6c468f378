"""Convert Fillet: replaces FreeCAD's Fillets with Edge Blends, in place."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..document.links import expressions_of, rename_in_expression
from ..document.references import Reference, containers, linked, reference
from ..document.replacement import Replacement
from ..kernel.errors import HermiteError
from ..operations.edge_blend.blending import EdgeBlender
from ..operations.edge_blend.settings import BlendSettings
from ..progress import progress
from ..text import tr
from . import edge_blend_patterns as patterns
from . import views
from .edge_blend import EDGES, SWAPPED, add_edge_blend
from .edge_blend_sources import picked_edges, shape_reader

IN_BODY, IN_PART = "PartDesign::Fillet", "Part::Fillet"
# How far, in radii, an element of the blend may lie from the fillet's element that it stands for.
ELEMENT_SHIFT = 0.5
# Those of a Fillet's properties that an Edge Blend has too, with the same meaning.
_SHARED = ("Placement", "Label2", "Refine", "Suppressed", "ShapeMaterial", "FuzzyTolerance")


class Conversions(list[App.DocumentObject]):
    """The Edge Blends that replace a Body's Fillets. `kept` says why each of the rest stays."""

    def __init__(self) -> None:
        super().__init__()
        self.kept: list[str] = []


def is_fillet(obj: App.DocumentObject) -> bool:
    """Tells whether the object is a Fillet of PartDesign or of Part."""
    return obj.TypeId in (IN_BODY, IN_PART)


def fillets_in(obj: App.DocumentObject) -> list[App.DocumentObject]:
    """Gives a Body's Fillets in order, or the object itself if it is a Fillet."""
    members = obj.Group if obj.isDerivedFrom("PartDesign::Body") else [obj]
    return [each for each in members if is_fillet(each)]


def convert_fillet(fillet: Any) -> Any:
    """Replaces a PartDesign or Part Fillet with an Edge Blend of the same edges and radius.

    Gives the Edge Blend. Expressions, later features and attachments carry over, in one undo
    step. If the blend cannot be built, or anything built on it would fail or move, this raises
    `HermiteError` and nothing changes.

    Given a Body or a list, it converts all that it can, and gives the list of the blends. That
    list's `kept` holds a sentence on each Fillet that stays.
    """
    is_list = isinstance(fillet, list) and bool(fillet)
    given = [_fillet_or_body(each) for each in (fillet if is_list else [fillet])]
    document = given[0].Document
    if any(each.Document is not document for each in given):
        raise HermiteError("The Fillets lie in different documents. Convert one at a time.")
    document.recompute()
    with _undo_step(document):
        if is_fillet(given[0]) and not is_list:
            return _convert(given[0])
        return _convert_all(list(dict.fromkeys(f for each in given for f in fillets_in(each))))


def _fillet_or_body(value: Any) -> App.DocumentObject:
    obj = reference(value, "fillet").owner
    if obj.isDerivedFrom("PartDesign::Body") and not fillets_in(obj):
        raise HermiteError(f"{obj.Label} has no Fillet to convert.")
    if not fillets_in(obj):
        raise HermiteError(f"{obj.Label} is not a Fillet or a Body. Select one of those.")
    return obj


@contextmanager
def _undo_step(document: App.Document) -> Iterator[None]:
    """Opens an undo step, unless the caller has one open."""
    booked = getattr(document, "getBookedTransactionID", App.getActiveTransaction)
    if document.HasPendingTransaction or booked():
        yield
        return
    document.openTransaction(tr("Convert Fillet"))
    try:
        yield
    except Exception:
        document.abortTransaction()
        # Up to FreeCAD 1.1 only this ends a step in which nothing has changed.
        App.closeActiveTransaction(True)
        document.recompute()
        raise
    document.commitTransaction()
    App.closeActiveTransaction()


def _convert_all(fillets: list[App.DocumentObject]) -> Conversions:
    done = Conversions()
    # From the last: an Edge Blend runs over a Fillet more surely than a Fillet over a blend.
    for fillet in reversed(fillets):
        try:
            done.insert(0, _convert(fillet))
        except HermiteError as error:
            done.kept.insert(0, str(error))
    for reason in done.kept:
        App.Console.PrintWarning(reason + "\n")
    return done


def _convert(fillet: App.DocumentObject) -> App.DocumentObject:
    try:
        values = _body_values(fillet) if fillet.TypeId == IN_BODY else _part_values(fillet)
        _try_building(fillet, values)
        return _replace(fillet, values)
    except (HermiteError, Part.OCCError) as error:
        raise HermiteError(f"{fillet.Label} stays a Fillet. {error}") from None


def _body_values(fillet: App.DocumentObject) -> dict[str, Any]:
    """The blend's properties for a PartDesign Fillet."""
    elements = linked(fillet, "Base")
    if not containers(fillet) or not elements or fillet.BaseFeature is None:
        raise HermiteError("No solid comes before it in a Body.")
    if not fillet.UseAllEdges and not elements[0].element:
        raise HermiteError("It has no edges.")
    radius = arguments.length(fillet.Radius, "Its radius")
    return {EDGES.name: elements, "UseAllEdges": fillet.UseAllEdges, "Radius": radius}


def _part_values(fillet: App.DocumentObject) -> dict[str, Any]:
    """The blend's properties for a Part Fillet, which has two radii for each edge."""
    if fillet.Base is None or not fillet.Edges:
        raise HermiteError("It has no edges.")
    radii = {Reference(fillet.Base, f"Edge{number}"): ends for number, *ends in fillet.Edges}
    sizes = sorted({tuple(sorted(set(ends))) for ends in radii.values()})
    if len(sizes) > 1:
        listed = ", ".join(" to ".join(f"{end:g}" for end in ends) for ends in sizes)
        raise HermiteError(
            f"Its edges have different radii ({listed} mm), and an Edge Blend has one. "
            "Make one blend for each radius."
        )
    start, end = (arguments.length(each, "Its radius") for each in next(iter(radii.values())))
    values = {EDGES.name: list(radii), "Radius": start}
    if end != start:
        swapped = [each for each in radii if _grows(fillet, each) != (end > start)]
        values |= {"EndRadius": end, SWAPPED.name: swapped}
    return values


def _grows(fillet: App.DocumentObject, element: Reference) -> bool:
    """Tells whether the fillet lies further from the edge at its chain's end than at its start."""
    read = shape_reader(fillet)
    base = element.sibling()
    chains = EdgeBlender(read(base), base.label, picked_edges([element], read)).chains()
    if not fillet.isValid() or [len(each.edges) for each in chains] != [1] or chains[0].closed:
        raise HermiteError(
            f"Its radius varies along {element.label}, which converts only on a single open "
            "edge of a Fillet that is not in error."
        )
    shape = read(Reference(fillet, ""))
    shape.Placement = App.Placement()
    skin = Part.Compound(shape.Faces)
    points = sorted(
        chains[0].edges[0].discretize(5)[1::2], key=lambda point: (point - chains[0].start).Length
    )
    near, far = (skin.distToShape(Part.Vertex(point))[0] for point in points)
    return bool(far > near)


def _try_building(fillet: App.DocumentObject, values: dict[str, Any]) -> None:
    """Raises if the blend cannot be built, before anything in the document is touched."""
    read, elements = shape_reader(fillet), values[EDGES.name]
    base = elements[0].sibling()
    elements = [base] if values.get("UseAllEdges") else elements
    picks = picked_edges(elements, read, values.get(SWAPPED.name, ()))
    settings = BlendSettings(
        "Radius", values["Radius"], values.get("EndRadius"), profile="Round", corners="Smooth"
    )
    with progress("Blending edges") as report:
        EdgeBlender(read(base), base.label, picks).blend(settings, report)


def _replace(fillet: App.DocumentObject, values: dict[str, Any]) -> App.DocumentObject:
    document = fillet.Document
    shown = {each: each.Visibility for each in document.Objects}
    body = containers(fillet)[0] if fillet.TypeId == IN_BODY else None
    tip = body and body.Tip
    largest = max(values["Radius"], values.get("EndRadius", 0))
    replacement = Replacement(fillet, ELEMENT_SHIFT * largest)
    try:
        blend = _add_beside(fillet, values, body)
        if body is not None:
            body.Tip = blend if tip is fillet else tip
        if not blend.recompute() or not blend.isValid():
            raise HermiteError(blend.getStatusString())
        replacement.apply(blend, lambda later: _repeat_support(later, fillet, blend))
    except Exception:
        for added in [each for each in document.Objects if each not in shown][::-1]:
            _remove(added, body)
        replacement.revert()
        raise
    else:
        views.notify("derived", blend, fillet)
        shown[blend], label = shown.pop(fillet), fillet.Label
        has_own_label = label.rstrip("0123456789") != "Fillet"
        _remove(fillet, body)
        if has_own_label:
            blend.Label = label
    finally:
        document.recompute()
        for each, is_visible in shown.items():
            if each.Visibility != is_visible:
                each.Visibility = is_visible
    return blend


def _add_beside(
    fillet: App.DocumentObject, values: dict[str, Any], body: App.DocumentObject | None
) -> App.DocumentObject:
    """Adds the blend next to the fillet, on the same base and with the fillet's other settings."""
    values = {"Sizing": "Radius", "Profile": "Round", "Corners": "Smooth", **values}
    if body is None:
        group = fillet.getParentGroup() or fillet.getParentGeoFeatureGroup()
        blend = add_edge_blend(values, group, in_body=False)
    else:
        body.Tip = fillet
        blend = add_edge_blend(values, body, in_body=True)
        blend.BaseFeature = fillet.BaseFeature
    for name in fillet.PropertiesList:
        # Status 21 marks a property that the user has added.
        is_added = 21 in fillet.getPropertyStatus(name) and not hasattr(blend, name)
        if is_added:
            kind, group = fillet.getTypeIdOfProperty(name), fillet.getGroupOfProperty(name)
            blend.addProperty(kind, name, group, fillet.getDocumentationOfProperty(name))
            if kind == "App::PropertyEnumeration":
                setattr(blend, name, fillet.getEnumerationsOfProperty(name))
        if is_added or name in _SHARED:
            setattr(blend, name, getattr(fillet, name))
    for path, text in expressions_of(fillet).items():
        if hasattr(blend, path.lstrip(".").partition(".")[0]):
            blend.setExpression(path, rename_in_expression(text, fillet, blend))
    return blend


def _repeat_support(
    pattern: App.DocumentObject, fillet: App.DocumentObject, blend: App.DocumentObject
) -> None:
    """Lists in a pattern the features that the Fillet's SupportTransform brought into it."""
    originals = getattr(pattern, "Originals", [])
    if blend not in originals or not fillet.SupportTransform:
        return
    feature, place = blend, originals.index(blend)
    while feature.BaseFeature is not None and _is_dress_up(feature):
        feature = feature.BaseFeature
        if feature not in originals:
            originals.insert(place, feature)
    pattern.Originals = originals


def _is_dress_up(feature: App.DocumentObject) -> bool:
    is_ours = patterns.is_blend_or_complement(feature)
    return is_ours or bool(feature.isDerivedFrom("PartDesign::DressUp"))


def _remove(obj: App.DocumentObject, body: App.DocumentObject | None) -> None:
    if body is not None and obj in body.Group:
        body.removeObject(obj)
    obj.Document.removeObject(obj.Name)
