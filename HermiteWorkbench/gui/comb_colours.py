"""Sets a comb apart from the curves that it stands on."""

import FreeCAD as App
import Part

from .overlay import BLUE, ORANGE, RED


def set_style(comb: App.DocumentObject) -> None:
    """Gives a new comb its colours and line width."""
    view = comb.ViewObject
    view.LineColor = view.PointColor = ORANGE
    view.LineWidth = view.PointSize = 1
    # The teeth would catch the clicks meant for the curve.
    view.Selectable = False


def colour_marks(comb: App.DocumentObject) -> None:
    """Colours the marks, with which the shape ends: rings, its only circles, then diamonds."""
    edges = comb.Shape.Edges
    colours = [comb.ViewObject.LineColor[:3]] * len(edges)
    count = comb.InflectionCount
    rings = [n for n in range(len(edges))[-count - 3 :] if isinstance(edges[n].Curve, Part.Circle)]
    if rings:
        colours[rings[0] :] = [RED] * len(rings) + [BLUE] * count
    comb.ViewObject.LineColorArray = colours
