"""Lets PartDesign's patterns repeat an Edge Blend.

A pattern fuses or cuts copies of each original's `AddSubShape`. A scripted feature does one or the
other, as its type says for good. So a blend gets the type that suits its edges, and where it both
adds and removes material, a `Complement` of the other type joins it in the pattern.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache

import FreeCAD as App
import Part

from ..brep.wedges import wedge_at
from ..document.references import Reference, containers
from ..kernel.errors import HermiteError
from . import views
from .edge_blend_sources import picked_edges, picked_elements, shape_reader

ADDING, REMOVING = "PartDesign::FeatureAdditivePython", "PartDesign::FeatureSubtractivePython"
# The fraction of the tools' volume by which they may miss the blend's: OpenCASCADE's integrals
# over spline faces are no better, and a boolean that has gone wrong misses by far more.
VOLUME_TOLERANCE = 0.05
# A blend never changes this fraction of a solid; a boolean that gives back an operand does.
LARGEST_TOOL = 0.9


def is_repeatable(obj: App.DocumentObject) -> bool:
    """Tells whether patterns take the object; they do not take a blend saved in format 1."""
    return obj.TypeId in (ADDING, REMOVING)


def type_for(elements: Sequence[Reference]) -> str:
    """Gives the type of a new blend on these elements of a Body's feature."""
    return ADDING if _types_needed(elements) == {ADDING} else REMOVING


def patterns_of(obj: App.DocumentObject) -> list[App.DocumentObject]:
    """Gives the patterns that repeat the object."""
    return [each for each in dict.fromkeys(obj.InList) if obj in getattr(each, "Originals", ())]


def make_tools(
    blend: App.DocumentObject, base: Part.Shape, result: Part.Shape
) -> dict[str, Part.Shape]:
    """Builds the material that a blend adds and removes, by feature type, for a pattern to copy.

    Booleans between tangent faces can go wrong without an error. This gives no tools unless their
    volumes account for the blend's. A tool that has nothing to do is an empty compound.
    """
    start, end, tools = base.Volume, result.Volume, {}
    unexplained = end - start
    other = ADDING if blend.TypeId == REMOVING else REMOVING
    for kind in blend.TypeId, other:
        larger, smaller = (result, base) if kind == ADDING else (base, result)
        try:
            tools[kind] = tool = larger.cut(smaller)
        except (Part.OCCError, ValueError):
            return {}
        if tool.isNull() or not tool.isValid() or tool.Volume > LARGEST_TOOL * max(start, end):
            return {}
        unexplained -= tool.Volume if kind == ADDING else -tool.Volume
        allowed = VOLUME_TOLERANCE * sum(each.Volume for each in tools.values())
        if abs(unexplained) <= allowed and (kind == other or not _needs_complement(blend)):
            return {other: Part.Compound([]), **tools}
    return {}


def pattern_notes(blend: App.DocumentObject, tools: Mapping[str, Part.Shape]) -> list[str]:
    """Says so if the patterns of a blend with these tools cannot repeat all of it."""
    if not tools:
        return ["OpenCASCADE cannot separate this blend for a pattern. Blend after the pattern."]
    if _complement_of(blend) or not _needs_complement(blend):
        return []
    return [
        "Its edges have changed between convex and concave, so patterns repeat only part of it. "
        "Take it out of each pattern and add it again."
    ]


def complete_patterns(blend: App.DocumentObject) -> None:
    """Puts the blend's complement, if it needs one, into each pattern that repeats the blend."""
    patterns = patterns_of(blend)
    if patterns and is_repeatable(blend) and _needs_complement(blend):
        complement = _complement_of(blend) or _add_complement(blend)
        for pattern in patterns:
            originals = pattern.Originals
            if complement not in originals:
                originals.insert(originals.index(blend) + 1, complement)
                pattern.Originals = originals


@cache
def watch_patterns() -> None:
    """Starts, once, to notice when a pattern takes a blend; only then is its tool built."""
    App.addDocumentObserver(_PatternObserver())


class Complement:
    """The proxy of a feature that changes nothing, and offers patterns the rest of its `Blend`."""

    NAME = "EdgeBlend"

    def execute(self, obj: App.DocumentObject) -> None:
        """Passes the solid on, and takes the blend's other tool."""
        if obj.BaseFeature is None:
            raise HermiteError(f"No solid comes before {obj.Label} in its Body. Delete it.")
        obj.Placement = obj.BaseFeature.Placement
        obj.Shape = obj.BaseFeature.Shape
        blend, tool = obj.Blend, Part.Shape()
        if blend is None or getattr(blend, "Suppressed", False):
            tool = Part.Compound([])
        elif patterns_of(obj):
            tools = blend.Proxy.tools
            if tools is None:
                read = shape_reader(obj, obj.Placement)
                base, result = (read(Reference(each, "")) for each in (blend.BaseFeature, blend))
                tools = make_tools(blend, base, result)
            tool = tools.get(obj.TypeId, tool)
        obj.AddSubShape = tool

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: None) -> None:
        return None

    dumps, loads = __getstate__, __setstate__


class _PatternObserver:
    def slotChangedObject(self, pattern: App.DocumentObject, name: str) -> None:
        if name != "Originals" or pattern.Document.Restoring or pattern.Document.Transacting:
            return
        originals = pattern.Originals
        kept = [each for each in originals if not _is_complement(each) or each.Blend in originals]
        kept = _blends_after_their_bases(kept)
        if kept != originals:
            pattern.Originals = kept
        for each in filter(is_blend_or_complement, kept):
            if is_repeatable(each) and each.AddSubShape.isNull():
                each.touch()
            if not _is_complement(each):
                complete_patterns(each)


def is_blend_or_complement(obj: App.DocumentObject) -> bool:
    """Tells whether the object is an Edge Blend, or the complement of one."""
    return bool(getattr(getattr(obj, "Proxy", None), "NAME", "") == Complement.NAME)


def _blends_after_their_bases(originals: list[App.DocumentObject]) -> list[App.DocumentObject]:
    """Sorts a pattern's features, which would else cut a rim before they add its boss."""

    def place(obj: App.DocumentObject) -> tuple[int, int]:
        earlier = obj.OutListRecursive if is_blend_or_complement(obj) else []
        last = max(n for n, each in enumerate(originals) if each is obj or each in earlier)
        return last, len(earlier)

    return sorted(originals, key=place)


def _types_needed(elements: Sequence[Reference]) -> set[str]:
    """Gives the feature types for the picks: subtractive if convex, additive if concave."""
    read, found = shape_reader(None), set()
    # The recompute reports what is wrong with a pick.
    with suppress(HermiteError):
        for source in {each.sibling() for each in elements}:
            picks = picked_edges([each for each in elements if each.sibling() == source], read)
            wedges = (wedge_at(read(source), pick.shape) for pick in picks)
            found |= {wedge.turn > 0 for wedge in wedges if wedge}
    return {REMOVING if is_convex else ADDING for is_convex in found}


def _needs_complement(blend: App.DocumentObject) -> bool:
    with suppress(HermiteError):
        return bool(_types_needed(picked_elements(blend)) - {blend.TypeId})
    return False


def _is_complement(obj: App.DocumentObject) -> bool:
    return isinstance(getattr(obj, "Proxy", None), Complement)


def _complement_of(blend: App.DocumentObject) -> App.DocumentObject | None:
    return next(
        (each for each in blend.InList if _is_complement(each) and each.Blend is blend), None
    )


def _add_complement(blend: App.DocumentObject) -> App.DocumentObject:
    type_id, word = (ADDING, "Concave") if blend.TypeId == REMOVING else (REMOVING, "Convex")
    obj = blend.Document.addObject(type_id, blend.Name + word)
    obj.addProperty("App::PropertyLink", "Blend", "Base", "The blend that this completes")
    obj.Blend, obj.Proxy = blend, Complement()
    hide_unused(obj)
    body = containers(blend)[0]
    shown = [each for each in body.Group if each.Visibility]
    body.insertObject(obj, blend, True)
    if body.Tip is blend:
        body.Tip = obj
    views.notify("complement created", obj, blend)
    obj.Visibility = False
    for each in shown:
        each.Visibility = True
    return obj


def hide_unused(obj: App.DocumentObject) -> None:
    """Hides the properties that come with the type but do nothing here, and turns Refine off."""
    obj.Refine = False
    for name in {"FuzzyTolerance", "Operation"}.intersection(obj.PropertiesList):
        obj.setEditorMode(name, ["Hidden"])
