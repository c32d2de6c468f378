"""Blend Surface: a surface between two chains of edges, G0 to G2 with their faces."""

from typing import Any

import FreeCAD as App

from .. import arguments
from ..document.face_edges import face_edges
from ..document.references import references, required
from ..kernel.blend import TENSION_RANGE, check_tension
from ..kernel.vectors import Array
from ..operations.blend_surface import BlendSide, blend_surface
from .base import Feature, Result
from .edge_pair import SIDES
from .properties import Property, links, options
from .sheet import CONTINUITY_TIP, SHEET_OUTPUTS, SURFACE_CONTINUITIES, create_sheet, sheet_result


def _side_properties(side: str) -> tuple[Property, ...]:
    return (
        links(side, side, "The edge or chain of edges on this side", ("Edge", "Object"), "Edges"),
        options(f"{side}Continuity", side, CONTINUITY_TIP, SURFACE_CONTINUITIES),
        Property(
            f"{side}Tension",
            "Float",
            side,
            "How long the surface follows this side's faces; 1 is the fairest",
            default=1.0,
            span=(*TENSION_RANGE, 0.1),
        ),
        Property(f"{side}Flip", "Bool", side, "Leave the edges the other way", default=False),
        Property(
            f"{side}OtherFace",
            "Bool",
            side,
            "Where an edge has two faces, continue the one that points less at the other side",
            default=False,
        ),
    )


class BlendSurface(Feature):
    """The proxy of a Blend Surface."""

    NAME = "BlendSurface"
    PROPERTIES = (*_side_properties("Start"), *_side_properties("End"), *SHEET_OUTPUTS)
    # For the handles: each side's point and its first leg at tension 1, from the last success.
    legs: tuple[tuple[Array, Array], ...] = ()

    def build(self, obj: App.DocumentObject) -> Result:
        """Spans the surface between the two sides."""
        sides = [_read_side(obj, side) for side in SIDES]
        sheet, legs = blend_surface(*sides)
        self.legs = tuple(
            (point, (pole - point) / side.tension * (-1 if side.flip else 1))
            for side, (point, pole) in zip(sides, legs, strict=True)
        )
        return sheet_result(sheet)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        free = [side for side in SIDES if getattr(obj, f"{side}Continuity") == "G0"]
        return {side + setting for side in free for setting in ("Tension", "Flip", "OtherFace")}


def _read_side(obj: App.DocumentObject, side: str) -> BlendSide:
    order = SURFACE_CONTINUITIES.index(getattr(obj, f"{side}Continuity"))
    edges = face_edges(required(obj, side), obj)
    if not order:
        return BlendSide(edges, order)
    check_tension(getattr(obj, f"{side}Tension"))
    settings = (getattr(obj, side + name) for name in ("Tension", "Flip", "OtherFace"))
    return BlendSide(edges, order, *settings)


def make_blend_surface(
    start: Any,
    end: Any,
    *,
    continuity: str | tuple[str, str] = "G2",
    tension: float | tuple[float, float] = 1.0,
    flip: bool | tuple[bool, bool] = False,
    other_face: bool | tuple[bool, bool] = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a surface from `start` to `end`, each an edge or a list of edges that form a chain.

    The options take one value or a pair. `flip` leaves the edges the other way. An edge with two
    faces continues the one that points at the other side, or with `other_face` the other one.
    """
    sources = references(start, "start"), references(end, "end")
    settings = {
        "": sources,
        "Continuity": [
            arguments.choice(each, "continuity", SURFACE_CONTINUITIES)
            for each in arguments.pair(continuity, "continuity")
        ],
        "Tension": arguments.both(arguments.number, tension, "tension"),
        "Flip": arguments.both(arguments.flag, flip, "flip"),
        "OtherFace": arguments.both(arguments.flag, other_face, "other_face"),
    }
    for each in arguments.both(arguments.number, tension, "tension"):
        check_tension(each)
    for side in sources:
        face_edges(side)
    values = {
        side + name: value
        for name, pair in settings.items()
        for side, value in zip(SIDES, pair, strict=True)
    }
    return create_sheet(BlendSurface, values, [*sources[0], *sources[1]], container)
