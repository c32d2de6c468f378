"""Reads points in order: from vertices, wires, Points objects and lists of coordinates."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, islice
from typing import Any, NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ... import arguments
from ...kernel.errors import HermiteError
from ...kernel.spline.stations import MAX_POINTS, check_count, point_name
from ...kernel.vectors import Array, norm
from ...occ.outlines import read_outlines
from ..element_names import source_names
from ..references import Reference, placement_between, references, shape_of


class PointGroup(NamedTuple):
    """Successive points from one source, or from none. `closed` if they are a closed wire's."""

    points: Array
    source: Reference | None = None
    closed: bool = False
    notes: Sequence[str] = ()


class PointSet:
    """The points of several groups, each of which can be traced to its source."""

    def __init__(self, groups: Sequence[PointGroup]) -> None:
        self._groups = groups
        self._starts = [0, *accumulate(len(each.points) for each in groups)]
        self._vertices: dict[Reference, tuple[Array, list[str]]] = {}
        check_count(self._starts[-1])
        self.points = np.concatenate([np.empty((0, 3)), *(each.points for each in groups)])

    @property
    def notes(self) -> list[str]:
        """What was mended in the wires that the points come from."""
        return [note for each in self._groups for note in each.notes]

    @property
    def closed(self) -> bool:
        """Whether these are the vertices of one closed wire."""
        return [each.closed for each in self._groups if len(each.points)] == [True]

    def source(self, index: int) -> Reference | None:
        """Gives the reference that a point comes from; None if it is fixed."""
        return self._groups[bisect_right(self._starts, index) - 1].source

    def name(self, index: int) -> str:
        """Names a point for messages."""
        source = self.source(index)
        return point_name(index) if source is None else f"point {index + 1} ({source.label})"

    def identity(self, index: int, seen_from: App.DocumentObject | None = None) -> str | None:
        """The lasting name of the vertex that the point is, if it is one."""
        source = self.source(index)
        if source is None or cloud_of(source) is not None:
            return None
        if source not in self._vertices:
            places = coordinates_of(each.Point for each in shape_of(source, seen_from).Vertexes)
            self._vertices[source] = places, source_names(source, "Vertex")
        places, names = self._vertices[source]
        return names[int(norm(places - self.points[index]).argmin())]


def point_set(
    fixed: Array,
    sources: Sequence[Reference],
    places: Sequence[int],
    seen_from: App.DocumentObject | None = None,
) -> PointSet:
    """Reads all points in order; `places` tells how many fixed ones come before each source."""
    groups, done = [], 0
    for group, place in zip(read_groups(sources, seen_from), places, strict=True):
        if place > done:
            groups.append(PointGroup(fixed[done:place]))
            done = place
        groups.append(group)
    return PointSet([*groups, PointGroup(fixed[done:])])


def read_groups(
    sources: Sequence[Reference], seen_from: App.DocumentObject | None = None
) -> list[PointGroup]:
    """Reads the points of each source."""
    # Asking for each vertex would search its whole shape each time.
    vertices: dict[tuple[str, str], dict[str, Part.Vertex]] = {}
    groups, count = [], 0
    for source in sources:
        vertex = None
        if source.kind == "Vertex":
            whole = source.sibling()
            key = whole.owner.FullName, whole.path
            if key not in vertices:
                found = shape_of(whole, seen_from).Vertexes
                vertices[key] = {f"Vertex{number}": each for number, each in enumerate(found, 1)}
            vertex = vertices[key].get(source.element)
        if vertex is not None:
            groups.append(PointGroup(coordinates_of([vertex.Point]), source))
        elif (cloud := cloud_of(source)) is not None:
            groups.append(PointGroup(_cloud_points(cloud, source, seen_from), source))
        else:
            groups.append(_shape_points(source, seen_from))
        count += len(groups[-1].points)
        check_count(count)
    return groups


def coordinates_of(vectors: Iterable[App.Vector]) -> Array:
    """The vectors as the rows of an array."""
    return np.array([(each.x, each.y, each.z) for each in vectors]).reshape(-1, 3)


def cloud_of(source: Reference) -> App.DocumentObject | None:
    """The Points object that this is, or links to. Such an object has no shape."""
    holder = None if source.element else source.owner.getSubObject(source.path, retType=1)
    target = None if holder is None else holder.getLinkedObject()
    return target if target is not None and target.isDerivedFrom("Points::Feature") else None


def _cloud_points(
    cloud: App.DocumentObject, source: Reference, seen_from: App.DocumentObject | None
) -> Array:
    check_count(cloud.Points.CountPoints)
    move = (
        placement_between(source.owner, seen_from).toMatrix()
        * source.owner.getSubObject(source.path, retType=4)
        * cloud.Placement.inverse().toMatrix()
    )
    matrix = np.reshape(move.A, (4, 4))
    with np.errstate(invalid="ignore"):
        return coordinates_of(cloud.Points.Points) @ matrix[:3, :3].T + matrix[:3, 3]


def _shape_points(source: Reference, seen_from: App.DocumentObject | None) -> PointGroup:
    shape = shape_of(source, seen_from)
    check_count(shape.countElement("Vertex"))
    if not shape.countElement("Edge"):
        return PointGroup(coordinates_of(each.Point for each in shape.Vertexes), source)
    outlines = read_outlines([shape], split=False) if shape.countElement("Face") <= 1 else None
    if outlines is None or len(outlines.chains) != 1:
        raise HermiteError(
            f"The edges of {source.label} are not one wire, so its vertices have no order. "
            "Pick the vertices one by one."
        )
    oriented_edges, closed = outlines.chains[0]
    corners = [oriented.start for oriented in oriented_edges] + [oriented_edges[-1].stop] * (
        not closed
    )
    return PointGroup(coordinates_of(corners), source, closed, outlines.notes)


def is_reference(value: Any) -> bool:
    """Whether this is an object, or an object with the names of elements."""
    if isinstance(value, tuple | list) and len(value) == 2:
        names = value[1] if isinstance(value[1], tuple | list) else [value[1]]
        return isinstance(value[0], App.DocumentObject) and all(isinstance(n, str) for n in names)
    return isinstance(value, App.DocumentObject)


def items_of(value: Any, name: str, expected: str) -> list[Any]:
    """A macro's list, array or iterator, which may be endless."""
    if isinstance(value, str | bytes | Mapping | set | frozenset | App.Vector):
        raise arguments.refusal(name, expected, value)
    try:
        items = list(islice(value, MAX_POINTS + 1))
    except TypeError:
        raise arguments.refusal(name, expected, value) from None
    check_count(len(items))
    return items


def triple(value: Any, name: str) -> tuple[float, ...]:
    """Reads coordinates from a vector, or two or three numbers or lengths, finite or not."""
    if isinstance(value, App.Vector):
        return value.x, value.y, value.z
    is_row = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim == 1)
    if not is_row or len(value) not in (2, 3):
        raise arguments.refusal(name, "a vector, or two or three coordinates", value)
    return (*(_coordinate(each, name) for each in value), 0.0)[:3]


def _coordinate(value: Any, name: str) -> float:
    if isinstance(value, float):
        return float(value)
    return arguments.length(value, f"A coordinate of {name}", positive=False)


def split_points(value: Any) -> tuple[Array, list[Reference], list[int]]:
    """A macro's points as the arguments of `point_set`."""
    expected = "a list of points or vertices, a wire or a Points object"
    fixed: list[tuple[float, ...]] = []
    sources: list[Reference] = []
    places: list[int] = []
    items = [value] if is_reference(value) else items_of(value, "points", expected)
    for index, item in enumerate(items):
        if is_reference(item):
            found = references(item, point_name(index))
            sources += found
            places += [len(fixed)] * len(found)
        else:
            fixed.append(triple(item, point_name(index)))
    return np.array(fixed).reshape(-1, 3), sources, places
