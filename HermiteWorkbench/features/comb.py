"""Comb: the curvature of edges, drawn as teeth that follow them."""

from typing import Any

import FreeCAD as App
import numpy as np
import Part

from .. import arguments
from ..analysis.comb import comb_of
from ..document.edge_sets import label_edges
from ..document.references import references, required
from ..kernel.comb import FEWEST_TEETH, TEETH, CombTeeth
from ..kernel.errors import HermiteError
from ..kernel.vectors import CONFUSION, Array, norm
from ..occ.shapes import vector
from . import views
from .base import Feature, Result, create
from .properties import MIN_RADIUS, RESULT, Property, links

MAX_TEETH = 5000
HEIGHT_RANGE = (0.01, 100.0)
# The radius of a mark, as a fraction of the longest tooth.
MARK = 0.1


class Comb(Feature):
    """The teeth and outline of a curvature comb. They are for looking at, and have no names."""

    NAME = "Comb"
    PROPERTIES = (
        links("Sources", "Comb", "The edges to comb", ("Edge", "Face", "Object")),
        Property(
            "Teeth",
            "Integer",
            "Comb",
            "About how many teeth there are in all",
            default=TEETH,
            span=(FEWEST_TEETH, MAX_TEETH, 10),
        ),
        Property(
            "AutoScale",
            "Bool",
            "Comb",
            "Fit the teeth to the edges. Turn it off to compare combs, or edits, on one scale",
            default=True,
            label="Automatic scale",
        ),
        Property(
            "Height",
            "Float",
            "Comb",
            "Multiplies the automatic scale",
            default=1.0,
            span=(*HEIGHT_RANGE, 0.25),
        ),
        Property(
            "Scale",
            "Area",
            "Comb",
            "A tooth's length times the radius of curvature at its root",
            default=100.0,
            label="Tooth × radius",
        ),
        Property(
            "Marks",
            "Bool",
            "Comb",
            "Mark each inflection with a diamond, and the minimum radius with a ring",
            default=True,
        ),
        MIN_RADIUS,
        Property("MinRadiusPoint", "VectorList", RESULT, "Where the radius is smallest"),
        Property("Inflections", "VectorList", RESULT, "Where the curvature changes side"),
        Property("InflectionCount", "Integer", RESULT, "How many there are", label="Inflections"),
        Property(
            "ScaleUsed",
            "Area",
            RESULT,
            "A tooth's length times the radius at its root, as drawn",
            label="Tooth × radius",
        ),
    )

    def build(self, obj: App.DocumentObject) -> Result:
        """Draws the teeth, their outlines and the marks as edges."""
        edges = [edge for _, edge in label_edges(required(obj, "Sources"), obj)]
        scale = None if obj.AutoScale else arguments.area(obj.Scale, "Scale")
        comb = comb_of(edges, _teeth(obj.Teeth, "Teeth"), _height(obj.Height, "Height"), scale)
        outputs = {
            "MinRadius": comb.min_radius,
            "MinRadiusPoint": [vector(point) for point in comb.tightest],
            "Inflections": [vector(point) for point in comb.inflections],
            "InflectionCount": len(comb.inflections),
            "ScaleUsed": comb.scale,
        }
        if not len(comb.roots):
            # The comb of a straight edge lies flat on it.
            flat = Part.Compound([edge.copy() for edge in edges])
            return Result(flat, outputs, notes=["The edges are straight, so there are no teeth."])
        lines = [*np.stack([comb.roots, comb.tips], axis=1), *comb.outlines]
        shapes = [shape for line in lines for shape in _polyline(line)]
        return Result(Part.Compound(shapes + (_marks(comb) if obj.Marks else [])), outputs)

    def execute(self, obj: App.DocumentObject) -> None:
        """Recomputes, and lets the view colour the new teeth."""
        super().execute(obj)
        views.notify("comb recomputed", obj)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        return {"Scale" if obj.AutoScale else "Height"}


def _polyline(points: Array) -> list[Part.Edge]:
    """Makes a polyline as one edge, as FreeCAD dots every vertex; none if it has no length."""
    moved = norm(np.diff(points, axis=0)) > 10 * CONFUSION
    if not moved.any():
        return []
    poles = [vector(point) for point in points[np.r_[True, moved]]]
    if len(poles) == 2:
        return [Part.LineSegment(*poles).toShape()]
    spline = Part.BSplineCurve()
    spline.buildFromPoles(poles, False, 1)
    return [spline.toShape()]


def _marks(comb: CombTeeth) -> list[Part.Edge]:
    """Marks that read the same from any side: three rings, or the edges of an octahedron."""
    size = MARK * float(norm(comb.tips - comb.roots).max())
    if size <= 10 * CONFUSION:
        return []
    x, y, z = axes = np.eye(3)
    diamond = size * np.array([x, y, -x, -y, x, z, y, -z, -y, z, -x, -z, x])
    rings = [Part.makeCircle(size, vector(comb.tightest[0]), vector(axis)) for axis in axes]
    return rings + [edge for point in comb.inflections for edge in _polyline(point + diamond)]


def _teeth(value: Any, name: str) -> int:
    return arguments.whole_number(value, name, (FEWEST_TEETH, MAX_TEETH))


def _height(value: Any, name: str) -> float:
    return arguments.bounded(value, name, HEIGHT_RANGE)


def make_comb(
    source: Any,
    *,
    teeth: int = TEETH,
    height: float = 1.0,
    scale: float | None = None,
    marks: bool = True,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a curvature comb on `source`: an edge, a face, a whole object or a list of these.

    There are about `teeth` teeth in all. The scale is automatic, times `height`, unless
    `scale` fixes it: a tooth is then `scale` (in mm²) over the radius long. `marks` puts a
    diamond on each inflection and a ring on the minimum radius.
    """
    sources = references(source, "source")
    label_edges(sources)
    if scale is not None and height != 1:
        raise HermiteError("height multiplies the automatic scale. Give height or scale, not both.")
    values = {
        "Sources": sources,
        "Teeth": _teeth(teeth, "teeth"),
        "Height": _height(height, "height"),
        "AutoScale": scale is None,
        "Scale": None if scale is None else arguments.area(scale, "scale"),
        "Marks": arguments.flag(marks, "marks"),
    }
    comb = create(Comb, values, container)
    views.notify("comb created", comb)
    return comb
