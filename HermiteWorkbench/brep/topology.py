"""Which faces, edges and vertices of a solid meet, by FreeCAD's numbers less one."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import Part

from ..kernel.vectors import Array
from ..occ.brep_text import BrepText, Use
from ..occ.edges import end_at


class EdgeEnd(NamedTuple):
    """One end of an edge: 0 at its first parameter, 1 at its last."""

    edge: int
    end: int


class Wire(NamedTuple):
    """A loop of a face. Each of its `edges` comes with the side of it that the face lies on."""

    use: Use
    edges: list[tuple[int, int]]


class Numbering:
    """Finds a shape's position in a list, whatever its orientation."""

    def __init__(self, shapes: Sequence[Part.Shape]) -> None:
        self._buckets = defaultdict(list)
        for number, shape in enumerate(shapes):
            self._buckets[shape.hashCode()].append((number, shape))

    def __getitem__(self, shape: Part.Shape) -> int:
        return next(n for n, each in self._buckets[shape.hashCode()] if each.isSame(shape))


class _Elements(Sequence[Any]):
    """A solid's faces, edges or vertices. Each is fetched when needed, as most never are."""

    def __init__(self, solid: Part.Solid, kind: str, count: int) -> None:
        self._solid, self._kind = solid, kind
        self._found: list[Any] = [None] * count

    def __len__(self) -> int:
        return len(self._found)

    def __getitem__(self, number: Any) -> Any:
        if self._found[number] is None:
            shape = self._solid.getElement(f"{self._kind}{number + 1}")
            backward = self._kind == "Edge" and shape.Orientation == "Reversed"
            self._found[number] = shape.reversed() if backward else shape
        return self._found[number]


class Topology:
    """A solid's elements, and how they meet.

    `sides` holds the faces left and right of each edge, seen from outside along its curve.

    A seam has one face on both sides. A degenerate edge has no sides. `edges` all run forward.
    `uses` has the record of each face ("Fa"), edge ("Ed") and vertex ("Ve") in `text`.
    """

    def __init__(self, solid: Part.Solid, namer: Callable[[Part.Edge], str]) -> None:
        self._namer = namer
        self.text = BrepText(solid)
        # Element names slow every query down, and booleans warn about them.
        named = getattr(solid, "ElementMapSize", 0)
        self.solid = self.text.shape(self.text.root).Solids[0] if named else solid
        self.uses: dict[str, list[Use]] = {"Fa": [], "Ed": [], "Ve": []}
        self._numbers: dict[tuple[Any, ...], int] = {}
        self.wires: list[list[Wire]] = []
        self.vertices_of: list[tuple[int, int]] = []
        self._visit(self.text.root)
        self.faces: Sequence[Part.Face] = _Elements(self.solid, "Face", len(self.uses["Fa"]))
        self.edges: Sequence[Part.Edge] = _Elements(self.solid, "Edge", len(self.uses["Ed"]))
        self.vertices: Sequence[Part.Vertex] = _Elements(self.solid, "Vertex", len(self.uses["Ve"]))
        users = defaultdict(list)
        for face, wires in enumerate(self.wires):
            for wire in wires:
                for edge, side in wire.edges:
                    users[edge].append((side, face))
        self._link({e: (min(f)[1], max(f)[1]) for e, f in sorted(users.items()) if len(f) == 2})

    def _visit(self, use: Use) -> int:
        """Numbers a shape and its parts, depth first as FreeCAD does. Shapes nest six deep."""
        key = use[:2]
        if key in self._numbers:
            return self._numbers[key]
        kind = self.text.records[use.record].text[:2]
        listed = self.uses.get(kind, [])
        number = self._numbers[key] = len(listed)
        listed.append(use)
        if kind == "Ed":
            parts = self.text.children(Use(use.record, use.location))
            ends = {each.sense: self._visit(each) for each in parts}
            self.vertices_of.append((ends.get("+", -1), ends.get("-", -1)))
        elif kind == "Fa":
            self.wires.append([self._wire(each) for each in self.text.children(use)])
        elif kind != "Ve":
            for each in self.text.children(use):
                self._visit(each)
        return number

    def _wire(self, use: Use) -> Wire:
        if self.text.records[use.record].text[:2] != "Wi":
            self._visit(use)
        edges = [(self._visit(each), "+-".find(each.sense)) for each in self.text.children(use)]
        return Wire(use, [each for each in edges if each[1] >= 0])

    def _link(self, sides: dict[int, tuple[int, int]]) -> None:
        self.sides = sides
        self.vertex_of: dict[EdgeEnd, int] = {}
        self.ends_at: dict[int, list[EdgeEnd]] = defaultdict(list)
        self.edges_of: dict[int, list[int]] = defaultdict(list)
        for edge, faces in sides.items():
            for end, vertex in enumerate(self.vertices_of[edge]):
                key = EdgeEnd(edge, end)
                self.vertex_of[key] = vertex
                self.ends_at[vertex].append(key)
            for face in set(faces):
                self.edges_of[face].append(edge)

    def number(self, use: Use) -> int:
        """Gives the number of the face, edge or vertex that a use refers to."""
        return self._numbers[use[:2]]

    @cached_property
    def _vertex_table(self) -> Array:
        uses = self.uses["Ve"]
        table = np.array([self.text.records[use.record].text.split()[1:5] for use in uses], float)
        for location in {use.location for use in uses} - {()}:
            rows, matrix = [use.location == location for use in uses], self.text.matrix(location)
            table[rows, 1:] = table[rows, 1:] @ matrix[:3, :3].T + matrix[:3, 3]
        return table

    @property
    def points(self) -> Array:
        """Where the vertices lie."""
        return self._vertex_table[:, 1:]

    @property
    def vertex_tolerances(self) -> Array:
        """The tolerance of each vertex."""
        return self._vertex_table[:, 0]

    def name(self, edge: int) -> str:
        """Gives an edge's name for messages."""
        return self._namer(self.edges[edge])

    def others_at(self, end: EdgeEnd) -> list[EdgeEnd]:
        """Gives the other ends of edges at the same vertex."""
        return [each for each in self.ends_at[self.vertex_of[end]] if each != end]

    def heading(self, end: EdgeEnd) -> Array:
        """Gives the direction in which an edge leaves its vertex."""
        edge = self.edges[end.edge]
        return end_at(edge, edge.ParameterRange[end.end], 1).tangent * (1 - 2 * end.end)
