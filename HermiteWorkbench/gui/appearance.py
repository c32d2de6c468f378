"""Gives features their view providers and colours, in answer to `features.views`."""

from collections.abc import Callable

import FreeCAD as App

from ..features.base import CURVE_COLOUR, CURVE_TYPE
from . import comb_colours, edge_blend_colours
from .view_provider import ViewProvider

# How finely a curve is drawn: percent of its size, and degrees between segments. With FreeCAD's
# 0.5 % and 28.5° a smooth curve shows as a polygon.
CURVE_DEVIATION, CURVE_ANGLE = 0.01, 2.0
# The same for a surface, whose shading shows a coarse mesh as bands.
SHEET_DEVIATION, SHEET_ANGLE = 0.05, 8.0
# From about 18° on, OpenCASCADE meshes a narrow revolved blend unevenly, and highlights bead.
BLEND_ANGLE = 14.0


def add_view_provider(obj: App.DocumentObject) -> None:
    """Gives a feature its view provider, unless it has come from the file with one."""
    if hasattr(obj.ViewObject.Proxy, "setEdit"):
        return
    obj.ViewObject.Proxy = ViewProvider()
    if obj.TypeId == CURVE_TYPE:
        obj.ViewObject.LineColor = obj.ViewObject.PointColor = CURVE_COLOUR
        _draw_finely(obj)


def restore_view(obj: App.DocumentObject) -> None:
    """Completes the view of a feature from a file. Format 1 drew curves as coarsely as solids."""
    add_view_provider(obj)
    if obj.FormatVersion == 1 and obj.TypeId == CURVE_TYPE:
        _draw_finely(obj)


def _draw_finely(curve: App.DocumentObject) -> None:
    view = curve.ViewObject
    view.Deviation = min(view.Deviation, CURVE_DEVIATION)
    view.AngularDeflection = min(view.AngularDeflection.Value, CURVE_ANGLE)


def style_sheet(obj: App.DocumentObject) -> None:
    """Shades a new surface finely, and on both sides."""
    view = obj.ViewObject
    view.Deviation, view.AngularDeflection = SHEET_DEVIATION, SHEET_ANGLE
    view.Lighting = "Two side"


def style_blend(obj: App.DocumentObject, model: App.DocumentObject) -> None:
    """Gives a new Edge Blend the looks of its model, and a mesh fine enough for its blends."""
    edge_blend_colours.take_looks(obj, model)
    view = obj.ViewObject
    view.AngularDeflection = min(view.AngularDeflection.Value, BLEND_ANGLE)


HANDLERS: dict[str, Callable[..., None]] = {
    "created": add_view_provider,
    "restored": restore_view,
    "derived": style_blend,
    "faces derived": edge_blend_colours.colour_faces,
    "complement created": edge_blend_colours.dress_complement,
    "sheet created": style_sheet,
    "comb created": comb_colours.set_style,
    "comb recomputed": comb_colours.colour_marks,
}
