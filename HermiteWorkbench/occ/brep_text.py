"""Reads a shape's BREP text, and adds to it.

FreeCAD has no call that gives an edge its curves on surfaces, and healing finds them slowly and
not always. The text holds them, so a shape is built or edited there. Its geometry is never
parsed: old records are referred to, and new ones appended.
"""

import re
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np
import Part

from ..kernel.vectors import CONFUSION, Array
from .geometry_text import numbers_text

# A product of powers of elementary placements, the rightmost factor first. OpenCASCADE finds an
# edge's curve on a surface by comparing these factors, not their matrices.
Location = tuple[tuple[int, int], ...]

_SECTIONS = (
    "Locations", "Curve2ds", "Curves", "Polygon3D", "PolygonOnTriangulations", "Surfaces",
    "Triangulations", "TShapes",
)  # fmt: skip
_FLAGS = re.compile(r"\n[01]{7}\r?\n")
# Lines of flags: an open shape, a closed one, a vertex and a solid.
_OPEN, _CLOSED, _VERTEX, _SOLID = "\n\n0101000\n", "\n\n0101100\n", "\n\n0101101\n", "\n\n0100000\n"
_OPPOSITE = {"+": "-", "-": "+", "i": "i", "e": "e"}


class Use(NamedTuple):
    """A record in a place. `sense` is "+" forward, "-" reversed, "i" internal or "e" external."""

    record: int
    location: Location = ()
    sense: str = "+"

    def reversed(self) -> "Use":
        """Gives the same use the other way round."""
        return Use(self.record, self.location, _OPPOSITE[self.sense])


class Record(NamedTuple):
    """A vertex, edge, wire, face, shell or solid. `text` starts with two letters for its kind."""

    text: str
    children: list[Use]


def compose(outer: Location, inner: Location) -> Location:
    """Multiplies two locations: `inner` acts first."""
    if not (outer and inner):
        return outer or inner
    factors = list(inner)
    for number, power in outer:
        if factors and factors[-1][0] == number:
            power += factors.pop()[1]
        if power:
            factors.append((number, power))
    return tuple(factors)


def invert(location: Location) -> Location:
    """Gives the location that undoes this one."""
    return tuple((number, -power) for number, power in reversed(location))


class BrepText:
    """A shape's `records`, of which `root` is the shape itself."""

    def __init__(self, shape: Part.Shape) -> None:
        rest = shape.exportBrepToString()
        self._counts: dict[str, int] = {}
        self._parts: dict[str, list[str]] = {}
        for name in reversed(_SECTIONS):
            rest, _, section = rest.rpartition(f"\n{name} ")
            count, _, body = section.partition("\n")
            self._counts[name], self._parts[name] = int(count), [body]
        self._head = rest
        self._read_locations(self._parts["Locations"][0].split())
        *records, last = self._parts.pop("TShapes")[0].split("*")
        total = len(records)
        self.records = []
        for record in records:
            end = _FLAGS.search(record).end()  # type: ignore[union-attr]
            self.records.append(Record(record[:end].lstrip(), self._uses(record[end:], total)))
        (self.root,) = self._uses(last, total)

    def _read_locations(self, words: list[str]) -> None:
        self.locations: list[Location] = [()]
        self._matrices: dict[int, Array] = {}
        stream = iter(words)
        for kind in stream:
            if kind == "1":
                rows = [float(next(stream)) for _ in range(12)]
                self._matrices[len(self.locations)] = np.reshape([*rows, 0, 0, 0, 1], (4, 4))
                self.locations.append(((len(self.locations), 1),))
            else:
                numbers = iter(stream.__next__, "0")
                self.locations.append(tuple((int(n), int(next(stream))) for n in numbers))
        self._numbers = {location: n for n, location in enumerate(self.locations)}

    def _uses(self, text: str, total: int) -> list[Use]:
        """Records refer to each other by their number from the end of the list."""
        words, locations = text.split(), self.locations
        return [
            Use(total - int(word[1:]), locations[int(place)], word[0])
            for word, place in zip(words[::2], words[1::2], strict=True)
        ]

    def children(self, use: Use) -> list[Use]:
        """Gives the parts of a shape, with its location and sense applied to them."""
        found = self.records[use.record].children
        if use.location:
            found = [Use(n, compose(use.location, place), sense) for n, place, sense in found]
        if use.sense == "+":
            return found
        if use.sense == "-":
            return [each.reversed() for each in found]
        return [each._replace(sense=use.sense) for each in found]

    def surface_of(self, face: Use) -> tuple[int, Location]:
        """Gives the number and the location of a face's surface."""
        number, place = map(int, self.records[face.record].text.split()[3:5])
        return number, compose(face.location, self.locations[place])

    def matrix(self, location: Location) -> Array:
        """Gives the 4 × 4 matrix of a location."""
        product = np.eye(4)
        for number, power in location:
            product = np.linalg.matrix_power(self._matrices[number], power) @ product
        return product

    def draft(self) -> "BrepText":
        """Gives a copy to add to."""
        other = copy(self)
        other.records, other._numbers = list(self.records), dict(self._numbers)
        other._counts = dict(self._counts)
        other._parts = {name: list(parts) for name, parts in self._parts.items()}
        return other

    def add_geometry(self, section: str, text: str) -> int:
        """Appends to "Curve2ds", "Curves", "Surfaces" or "Locations". Returns the new number."""
        self._parts[section].append(text)
        self._counts[section] += 1
        return self._counts[section]

    def add_vertex(self, point: Array, tolerance: float = CONFUSION) -> Use:
        """Appends a vertex."""
        return self._add(f"Ve\n{float(tolerance)!r}\n{numbers_text(point)}\n0 0{_VERTEX}", [])

    def widen(self, vertex: Use, tolerance: float) -> None:
        """Raises a vertex's tolerance to at least this, in every location of its record."""
        record = self.records[vertex.record]
        _, own, rest = record.text.split("\n", 2)
        wider = f"Ve\n{max(float(own), float(tolerance))!r}\n{rest}"
        self.records[vertex.record] = record._replace(text=wider)

    def add_edge(
        self, curves: Sequence[str], ends: Sequence[Use], tolerance: float, is_point: bool = False
    ) -> Use:
        """Appends an edge. `curves` has a line for its own curve, and one for each surface."""
        lines = ["Ed", f"{float(tolerance)!r} 1 1 {is_point:d}", *curves, "0"]
        vertices = [ends[0]._replace(sense="+"), ends[1]._replace(sense="-")]
        return self._add("\n".join(lines) + _OPEN, vertices)

    def add_wire(self, edges: Sequence[Use]) -> Use:
        """Appends a closed wire."""
        return self._add("Wi" + _CLOSED, edges)

    def add_face(self, surface: int, location: Location, wires: Sequence[Use]) -> Use:
        """Appends a face on the surface of this number."""
        place = self.location_number(location)
        return self._add(f"Fa\n0 {CONFUSION} {surface} {place}{_OPEN}", wires)

    def add_shell(self, faces: Sequence[Use], closed: bool = True) -> Use:
        """Appends a shell."""
        return self._add("Sh" + (_CLOSED if closed else _OPEN), faces)

    def add_solid(self, shells: Sequence[Use]) -> Use:
        """Appends a solid."""
        return self._add("So" + _SOLID, shells)

    def add_compound(self, members: Sequence[Use]) -> Use:
        """Appends a compound."""
        return self._add("Co" + _SOLID, members)

    def _add(self, text: str, children: Sequence[Use]) -> Use:
        self.records.append(Record(text, list(children)))
        return Use(len(self.records) - 1)

    def location_number(self, location: Location) -> int:
        """Gives the number by which records refer to a location."""
        if location not in self._numbers:
            factors = " ".join(f"{number} {power}" for number, power in location)
            self._numbers[location] = self.add_geometry("Locations", f"2 {factors} 0")
        return self._numbers[location]

    def shape(self, root: Use) -> Part.Shape:
        """Has OpenCASCADE read the text, with this as its shape."""
        total, number = len(self.records), self.location_number
        shapes = [
            text + "".join([f"{s}{total - n} {number(place)} " for n, place, s in children]) + "*"
            for text, children in self.records
        ]
        shapes.append(f"\n{root.sense}{total - root.record} {number(root.location)}\n")
        lines = [self._head]
        for name in _SECTIONS[:-1]:
            lines += [f"{name} {self._counts[name]}", *self._parts[name]]
        shape = Part.Shape()
        shape.importBrepFromString("\n".join([*lines, f"TShapes {total}", *shapes]), False)
        return shape
