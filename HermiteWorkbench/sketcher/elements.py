"""Reads a sketch's own geometry, by the Sketcher's indices and in the sketch's coordinates."""

import numbers
import re
from functools import cached_property
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
import Part
import Sketcher

from ..arguments import refusal
from ..document.references import Reference, check_edge, reference, shape_of
from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..kernel.vectors import CONFUSION
from ..occ.edges import spread_points
from .recipes import KEY, read_extension

# The Sketcher's numbers for the parts of a curve, and for its own geometry.
WHOLE, START, END, CENTRE = range(4)
ORIGIN, FIRST_EXTERNAL = -1, -3
NORMAL = np.array([0.0, 0.0, 1.0])

_NAME = re.compile(r"(Edge|ExternalEdge|Vertex)([1-9]\d{0,8})")
_EXPECTED = 'a geometry index, a point such as (3, 1), or a name such as "Edge4" or "Vertex7"'


class Element(NamedTuple):
    """A curve or one of its points, as the two arguments that a constraint takes."""

    geometry: int
    part: int = WHOLE

    @property
    def opposite(self) -> "Element":
        """The other end."""
        return Element(self.geometry, START + END - self.part)

    @property
    def label(self) -> str:
        """The curve's name while the sketch is being edited."""
        if self.geometry <= FIRST_EXTERNAL:
            return f"ExternalEdge{FIRST_EXTERNAL + 1 - self.geometry}"
        return f"Edge{self.geometry + 1}" if self.geometry >= 0 else "The origin"


class SketchGeometry:
    """A sketch with its geometry read once, as FreeCAD copies all of it on each access."""

    def __init__(self, sketch: Any) -> None:
        if not isinstance(sketch, App.DocumentObject):
            raise refusal("sketch", "a sketch", sketch)
        if not reference(sketch, "sketch").owner.isDerivedFrom("Sketcher::SketchObject"):
            raise HermiteError(f"{sketch.Label} is not a sketch. The make_* calls take any object.")
        self.sketch, self.geometry = sketch, sketch.Geometry

    def element(self, value: Any, name: str) -> Element:
        """Reads a macro's argument. Names count as in edit mode, with construction geometry."""
        found = self._parse_name(value) if isinstance(value, str) else _read_index(value)
        if found is None or found.part not in (WHOLE, START, END, CENTRE):
            raise refusal(name, _EXPECTED, value)
        is_own = 0 <= found.geometry < len(self.geometry)
        is_external = 0 <= FIRST_EXTERNAL - found.geometry < len(self._externals)
        if not (is_own or is_external or found == (ORIGIN, START)):
            raise HermiteError(f"{name}: {self.sketch.Label} has no curve or point {value!r}.")
        if self.is_point(found.geometry):
            return Element(found.geometry, START)
        if found.part == CENTRE and not self.has_centre(found.geometry):
            raise HermiteError(f"{found.label} has no centre. Its ends are the points 1 and 2.")
        if found.part in (START, END) and not self.has_ends(found.geometry):
            raise HermiteError(f"{found.label} has no ends. Give the curve itself.")
        return found

    def elements(self, values: Any, name: str) -> list[Element]:
        """Reads a macro's list of elements, or one element."""
        listed = values if isinstance(values, list | range) else [values]
        if not listed:
            raise refusal(name, "None, or a list that is not empty", values)
        return list(dict.fromkeys(self.element(value, name) for value in listed))

    def _parse_name(self, name: str) -> Element | None:
        if name == "RootPoint":
            return Element(ORIGIN, START)
        if not (match := _NAME.fullmatch(name)):
            return None
        index = int(match[2]) - 1
        if match[1] == "Vertex":
            return Element(*self.sketch.getGeoVertexIndex(index))
        return Element(index if match[1] == "Edge" else FIRST_EXTERNAL - index)

    def outline(self) -> list[int]:
        """The curves that are no construction geometry."""
        indices = range(len(self.geometry))
        return [n for n in indices if not self.is_point(n) and not self.is_construction(n)]

    def defining_externals(self) -> list[int]:
        """The external curves that are part of the sketch's shape, as they may be from 1.1 on."""
        if not hasattr(self.sketch, "ExternalGeo"):
            return []
        facades = map(Sketcher.ExternalGeometryFacade, self._externals)
        found = [FIRST_EXTERNAL - n for n, each in enumerate(facades) if each.testFlag("Defining")]
        return [index for index in found if not self.is_point(index)]

    def external_key(self, index: int) -> str:
        """A lasting name for an external curve, or for the origin."""
        if index > FIRST_EXTERNAL:
            return f"axis {index}"
        external = self._externals[FIRST_EXTERNAL - index]
        if isinstance(external, Reference):
            return f"external {external.owner.Name}.{external.path}"
        return f"external {Sketcher.ExternalGeometryFacade(external).Id}"

    @cached_property
    def indices_by_key(self) -> dict[str, int]:
        """Finds the curves that recipes refer to. A pasted copy has its original's key, too."""
        externals = range(ORIGIN, FIRST_EXTERNAL - len(self._externals), -1)
        keys = [(read_extension(each, KEY), n) for n, each in enumerate(self.geometry)]
        keys += [(self.external_key(index), index) for index in externals]
        return {key: index for key, index in reversed(keys) if isinstance(key, str)}

    def is_construction(self, index: int) -> bool:
        """Whether one of the sketch's own curves is construction geometry."""
        return bool(self.sketch.getConstruction(index))

    def is_point(self, index: int) -> bool:
        """Whether it is a point and no curve."""
        if index >= 0:
            return isinstance(self.geometry[index], Part.Point)
        return bool(self.shape(index).ShapeType == "Vertex")

    def is_line(self, index: int) -> bool:
        """Whether it is a line of the sketch's own."""
        return index >= 0 and isinstance(self.geometry[index], Part.LineSegment)

    def is_spline(self, index: int) -> bool:
        """Whether it is a B-spline of the sketch's own."""
        return index >= 0 and isinstance(self.geometry[index], Part.BSplineCurve)

    def has_centre(self, index: int) -> bool:
        """Whether it is a conic, or an arc of one."""
        return isinstance(self.shape(index).Curve, Part.Conic)

    def has_ends(self, index: int) -> bool:
        """Whether a curve has ends; points, full conics and periodic B-splines have none."""
        if self.is_point(index):
            return False
        edge = self.shape(index)
        return not (edge.isClosed() and edge.Curve.isPeriodic())

    def point(self, element: Element) -> App.Vector:
        """Gives the place of an end, a centre or a point."""
        if element.geometry < 0:
            return self.sketch.getPoint(*element)
        curve = self.geometry[element.geometry]
        if isinstance(curve, Part.Point):
            return App.Vector(curve.X, curve.Y)
        if element.part == CENTRE:
            return curve.Location
        return (
            curve.StartPoint if (element.part == START) != is_clockwise(curve) else curve.EndPoint
        )

    def shape(self, index: int) -> Part.Shape:
        """An edge, or a vertex."""
        if index >= 0:
            return self.geometry[index].toShape()
        if index == ORIGIN:
            return Part.Vertex(App.Vector())
        external = self._externals[FIRST_EXTERNAL - index]
        if isinstance(external, Reference):
            return self._project(external, index)
        return external.toShape()

    def edge(self, index: int) -> Part.Edge:
        """The edge of a curve; a point or a degenerate curve is refused."""
        edge, label = self.shape(index), Element(index).label
        if edge.ShapeType != "Edge":
            raise HermiteError(f"{label} is a point. Select a curve.")
        check_edge(edge, label)
        return edge

    def end_at(self, index: int, is_last: bool) -> Element:
        """The end at the edge's first or last parameter: a clockwise arc starts at its last."""
        edge = self.shape(index)
        point = edge.valueAt(edge.ParameterRange[is_last])
        ends = [Element(index, part) for part in ((END, START) if is_last else (START, END))]
        return min(ends, key=lambda end: (self.point(end) - point).Length > CONFUSION)

    def ends_near(self, point: App.Vector) -> list[Element]:
        """The ends of the outline's curves that lie at a point."""
        curves = filter(self.has_ends, self.outline())
        ends = [Element(index, part) for index in curves for part in (START, END)]
        return [end for end in ends if (self.point(end) - point).Length <= GAP]

    @cached_property
    def _externals(self) -> list[Any]:
        """Lists the external geometry.

        FreeCAD 0.20 gives only the links to external geometry, not its projection.
        """
        if hasattr(self.sketch, "ExternalGeo"):
            return list(self.sketch.ExternalGeo[2:])
        links = self.sketch.ExternalGeometry
        return [Reference(obj, path) for obj, paths in links for path in paths]

    def _project(self, source: Reference, index: int) -> Part.Shape:
        shape = shape_of(source, self.sketch)
        shape.Placement = self.sketch.Placement.inverse() * shape.Placement
        start, end = (self.point(Element(index, part)) for part in (START, END))
        if shape.ShapeType == "Vertex":
            return Part.Vertex(start)
        if shape.ShapeType == "Edge":
            heights = spread_points([shape])[:, 2]
            if np.ptp(heights) <= CONFUSION:
                return shape.translated(App.Vector(0, 0, -heights[0]))
            if isinstance(shape.Curve, Part.Line) and (end - start).Length > CONFUSION:
                return Part.makeLine(start, end)
        raise HermiteError(
            f"{Element(index).label} does not lie parallel to the sketch, so FreeCAD 0.20 does "
            "not give its shape. Draw a curve over it, and select that."
        )


def is_clockwise(curve: Any) -> bool:
    """The Sketcher takes every conic to run counter-clockwise, whatever its parameter does."""
    return hasattr(curve, "Axis") and curve.Axis.z < 0


def _read_index(value: Any) -> Element | None:
    parts = value if isinstance(value, tuple) and len(value) == 2 else (value,)
    whole = all(isinstance(each, numbers.Integral) and not isinstance(each, bool) for each in parts)
    return Element(*map(int, parts)) if whole else None
