"""Where a blend meets a selected edge or vertex, and which way it sets out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import FreeCAD as App
import numpy as np
import Part

from ..kernel.end import End
from ..kernel.errors import HermiteError
from ..kernel.plane import PARALLEL, fronted
from ..kernel.vectors import CONFUSION, Array, unit
from ..occ.edges import fraction_near, parameter_at
from ..occ.shapes import array
from ..occ.wires import OrientedEdge
from .references import Reference, element_of, normal_of, shape_of


@dataclass(frozen=True, eq=False)
class Anchor:
    """A point, with the edge that the blend continues from there unless the point is bare.

    `approach` travels along the edge towards the blend.
    """

    point: Array
    label: str
    approach: OrientedEdge | None = None
    parameter: float = 0.0
    normal: Array | None = None

    def outward(self, order: int = 1) -> End:
        """The end for a blend that leaves from here."""
        if self.approach is None or order == 0:
            return End(self.point, continuity=0, normal=self.normal)
        return replace(
            self.approach.end_at(self.parameter, order, label=self.label), normal=self.normal
        )

    @cached_property
    def tangent(self) -> Array:
        """The direction in which the blend sets out; zero at a bare point."""
        return self.outward().tangent

    def flipped(self) -> "Anchor":
        """The same place, for a blend that sets out the other way."""
        if self.approach is None:
            return self
        return replace(self, approach=OrientedEdge(self.approach.edge, not self.approach.forward))

    def aim(self, target: Array) -> float:
        """The cosine of the angle by which the blend misses the target as it sets out."""
        return float(self.tangent @ unit(target - self.point))


@dataclass(frozen=True)
class EndSettings:
    """The settings of one end: `position` is for an edge, `edge_number` for a vertex."""

    source: Reference
    position: float = 0.0
    edge_number: int = 0
    flip: bool = False


def anchors(
    ends: Sequence[EndSettings], seen_from: App.DocumentObject | None = None
) -> list[Anchor]:
    """Finds both ends of a blend. Where there is a choice, each heads for the other."""
    chosen = _facing(*(_candidates(settings, seen_from) for settings in ends))
    return [a.flipped() if end.flip else a for a, end in zip(chosen, ends, strict=True)]


def _facing(starts: Sequence[Anchor], ends: Sequence[Anchor]) -> tuple[Anchor, Anchor]:
    pairs = list(product(starts, ends))
    if len(pairs) == 1:
        return pairs[0]
    # The full merit is slow, and matters only in a tie.
    aims = [start.aim(end.point) + end.aim(start.point) for start, end in pairs]
    best = [pair for pair, aim in zip(pairs, aims, strict=True) if aim >= max(aims) - PARALLEL]
    return best[0] if len(best) == 1 else max(best, key=lambda pair: _merit(*pair))


def _merit(start: Anchor, end: Anchor) -> tuple[float, ...]:
    """Ties go to a C rather than an S, then to a fixed direction: never to an edge's own sense."""
    first, second = start.tangent, end.tangent
    aim = start.aim(end.point) + end.aim(start.point)
    forward = [tangent @ fronted(tangent) if tangent.any() else 0 for tangent in (first, second)]
    return tuple(np.round(np.array([aim, first @ second, *forward]) / PARALLEL).tolist())


def _candidates(settings: EndSettings, seen_from: App.DocumentObject | None) -> list[Anchor]:
    element = element_of(settings.source, ("Edge", "Vertex"), seen_from)
    normal = normal_of(settings.source, seen_from)
    if element.ShapeType == "Edge":
        found = on_edge(element, settings.position, settings.source.label)
    else:
        found = _at_vertex(element, settings, seen_from)
    return found if normal is None else [replace(each, normal=array(normal)) for each in found]


def on_edge(edge: Part.Edge, position: float, label: str) -> list[Anchor]:
    """The anchors at a fraction of an edge: one at an end, and one each way elsewhere."""
    u = parameter_at(edge, position)
    senses = [position == 1] if position in (0, 1) else [True, False]
    return [Anchor(array(edge.valueAt(u)), label, OrientedEdge(edge, sense), u) for sense in senses]


def _at_vertex(
    vertex: Part.Vertex, settings: EndSettings, seen_from: App.DocumentObject | None
) -> list[Anchor]:
    meeting = edges_at(vertex, settings.source, seen_from)
    if settings.edge_number and settings.edge_number not in meeting:
        names = ", ".join(f"Edge{number}" for number in meeting) or "none"
        raise HermiteError(
            f"Edge{settings.edge_number} does not end at {settings.source.label}. "
            f"Those that do: {names}."
        )
    found = [
        anchor
        for number, edge_anchors in meeting.items()
        if settings.edge_number in (0, number)
        for anchor in edge_anchors
    ]
    return found or [Anchor(array(vertex.Point), settings.source.label)]


def edges_at(
    vertex: Part.Vertex, source: Reference, seen_from: App.DocumentObject | None = None
) -> dict[int, list[Anchor]]:
    """The ends of edges that lie at a vertex of the same shape, by the edge's number.

    A vertex of a sketch's regions may also lie inside edges, where they cross.
    """
    point, tolerance = vertex.Point, 2 * vertex.Tolerance + CONFUSION
    meeting: dict[int, list[Anchor]] = {}
    for number, edge in enumerate(shape_of(source.sibling(), seen_from).Edges, 1):
        ends = enumerate(() if edge.Degenerated else edge.ParameterRange)
        positions: list[float] = [
            at for at, u in ends if (edge.valueAt(u) - point).Length <= tolerance
        ]
        if source.is_internal and not positions and edge.distToShape(vertex)[0] <= tolerance:
            positions = [fraction_near(edge, point)]
        for position in positions:
            label = source.sibling(f"Edge{number}").label
            meeting.setdefault(number, []).extend(on_edge(edge, position, label))
    return meeting


def nearest_positions(
    sources: Sequence[Reference], positions: Sequence[float | None]
) -> list[float]:
    """The positions with each None replaced, so that the two ends are as near as can be."""
    choices = [
        [
            (at, anchor)
            for at in _open_positions(source, given)
            for anchor in _candidates(EndSettings(source, at), None)
        ]
        for source, given in zip(sources, positions, strict=True)
    ]
    pairs = list(product(*choices))
    if sources[0] == sources[1] and None in positions:
        pairs = [pair for pair in pairs if pair[0][0] != pair[1][0]] or pairs
    return [at for at, _ in max(pairs, key=lambda pair: nearness(pair[0][1], pair[1][1]))]


def nearness(start: Anchor, end: Anchor) -> tuple[float, ...]:
    """A sort key that is greatest for the nearest pair of ends, then for the best facing."""
    gap = round(float(np.linalg.norm(end.point - start.point)) / CONFUSION / 10)
    return (-gap, *_merit(start, end))


def _open_positions(source: Reference, given: float | None) -> tuple[float, ...]:
    if given is not None:
        return (given,)
    return (0.0,) if source.kind == "Vertex" else (1.0, 0.0)


def clicked_position(source: Reference, point: App.Vector | None) -> float | None:
    """The end of an edge that a click picks; on a closed edge, the clicked place itself."""
    element = element_of(source, ("Edge", "Vertex"))
    if point is None or element.ShapeType != "Edge":
        return None
    return position_for_click(element, point, element.isClosed())


def position_for_click(edge: Part.Edge, point: App.Vector, is_closed: bool) -> float | None:
    """The fraction that a click picks: the nearer end, or the place itself on a closed edge."""
    position = fraction_near(edge, point)
    if not is_closed:
        return float(position > 0.5)
    # At the seam, 0 or 1 would fix the direction, which the click does not tell.
    return round(position, 4) % 1 or None
