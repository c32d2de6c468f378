"""Appends vertices, edges and faces to a solid's BREP text, from OpenCASCADE's own geometry."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import Part

from ....brep.topology import Topology
from ....kernel.curve import Curve
from ....kernel.vectors import Array
from ....occ.brep_text import Location, Use
from ....occ.geometry_text import curve_text, numbers_text

# A speed this near to 1 is that of a line of OpenCASCADE.
UNIT_SPEED = 1e-12


class PlacedSurface(NamedTuple):
    """A surface's number in the text, and its location."""

    number: int
    location: Location = ()


class Records:
    """A draft of a solid's text. Whatever is not replaced keeps its record."""

    def __init__(self, topology: Topology) -> None:
        self._topology, self._text = topology, topology.text.draft()

    def old_surface(self, face: int) -> PlacedSurface:
        """Gives the surface of an old face, on which its edges have curves already."""
        return PlacedSurface(*self._text.surface_of(self._topology.uses["Fa"][face]))

    def add_surface(self, face: Part.Face) -> PlacedSurface:
        """Adds the surface of a face that has no placement."""
        return PlacedSurface(self._copy_geometry(face, "Surfaces", "Triangulations"))

    def add_vertex(self, point: Array) -> Use:
        """Adds a vertex."""
        return self._text.add_vertex(point)

    def widen(self, vertex: Use, tolerance: float) -> None:
        """Raises a vertex's tolerance to at least this."""
        self._text.widen(vertex, tolerance)

    def add_edge(
        self,
        shape: Part.Edge | None,
        ends: Sequence[Use],
        traces: Mapping[PlacedSurface, Sequence[Curve]],
        tolerance: float,
        smooth_between: Sequence[PlacedSurface] = (),
    ) -> Use:
        """Adds an edge on the curve of `shape`, or a degenerate one from 0 to 1.

        `traces` has its curve on each surface but planes; a seam has two, the forward one first.
        """
        span = numbers_text(np.array(shape.ParameterRange if shape else (0.0, 1.0)))
        lines = []
        if shape:
            lines.append(f"1 {self._copy_geometry(shape, 'Curves', 'Polygon3D')} 0 {span}")
        for surface, curves in traces.items():
            numbers = [self._text.add_geometry("Curve2ds", _trace_text(each)) for each in curves]
            kind = ("2 {}" if len(curves) == 1 else "3 {} {} CN").format(*numbers)
            lines.append(f"{kind} {self._refer(surface)} {span}")
        if smooth_between:
            lines.append("4 G1 " + " ".join(map(self._refer, smooth_between)))
        return self._text.add_edge(lines, ends, tolerance, shape is None)

    def add_face(
        self, surface: PlacedSurface, loops: Sequence[Sequence[Use]], forward: bool
    ) -> Use:
        """Adds a face. Its loops have it on their left, seen from outside the solid."""
        sense = "+" if forward else "-"
        wires = [self._text.add_wire(loop)._replace(sense=sense) for loop in loops]
        face = self._text.add_face(*surface, wires)
        return face._replace(sense=sense)

    def solid(self, faces: Sequence[Sequence[Use]]) -> Part.Shape:
        """Gives the solid with each old face replaced by these, in this order."""
        text, shells = self._text, []
        for shell in text.children(text.root):
            uses = [
                new for old in text.children(shell) for new in faces[self._topology.number(old)]
            ]
            shells += [text.add_shell(uses)] if uses else []
        return text.shape(text.add_solid(shells)).Solids[0]

    def _refer(self, surface: PlacedSurface) -> str:
        return f"{surface.number} {self._text.location_number(surface.location)}"

    def _copy_geometry(self, shape: Part.Shape, section: str, following: str) -> int:
        text = shape.exportBrepToString().partition(f"\n{section} 1\n")[2].partition(following)[0]
        return self._text.add_geometry(section, text.strip())


def _trace_text(curve: Curve) -> str:
    """Writes a curve on a surface; at unit speed as a line, which OpenCASCADE treats exactly."""
    if len(curve.poles) == 2:
        step = (curve.poles[1, :2] - curve.poles[0, :2]) / (curve.knots[1] - curve.knots[0])
        if abs(np.hypot(*step) - 1) < UNIT_SPEED:
            return f"1 {numbers_text(np.r_[curve.poles[0, :2] - curve.knots[0] * step, step])}"
    return curve_text(curve, 2)
