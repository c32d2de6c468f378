"""The plan of a blended solid: its new faces, and the edges that bound them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import Part

from ....brep.topology import EdgeEnd
from ....kernel.curve import Curve
from ....kernel.edge_blend.sweep import Sweep
from ....kernel.vectors import Array
from ....occ.shapes import to_edge
from .topology import SweptTopology

# Fitted curves and surfaces keep within this, in millimetres: a fifth of the least tolerance.
ACCURACY = 2e-7
# The widest gap that a tolerance may close: in millimetres, or as a fraction of the least setback
# if that is more. More would hide an edge that has left its face.
LARGEST_GAP, LARGEST_GAP_FRACTION = 2e-4, 1e-3


@dataclass(eq=False)
class SweptFace:
    """One blend face, with the number `face`. Its `sides` are the faces left and right of it.

    `limits[side, end]` is the parameter on `curve` at which a contact ends. `reached[end]` are
    parameters that the curves across that end pass through.
    """

    edge: int
    face: int
    sides: tuple[int, int]
    curve: Part.Line | Part.Circle | Part.BSplineCurve
    span: tuple[float, float]
    sweep: Sweep
    limits: Array = field(init=False)
    reached: tuple[list[float], list[float]] = field(default_factory=lambda: ([], []))

    def __post_init__(self) -> None:
        self.limits = np.array([self.span, self.span], dtype=float)

    @property
    def extent(self) -> tuple[float, float]:
        """The range that the surface must cover."""
        needed = [*self.limits.flat, *self.reached[0], *self.reached[1]]
        return float(min(needed)), float(max(needed))

    def corner(self, side: int, end: int) -> Array:
        """Gives the point at which a contact curve ends."""
        return self.sweep.poles(self.limits[side, end, None])[0, 3 * side]


class SweptEdge(NamedTuple):
    """A new edge with the faces left and right of it, and the edge whose blend made it."""

    shape: Part.Edge
    sides: tuple[int, int]
    cause: int


@dataclass(eq=False)
class SweptLayout:
    """The new faces and edges of a swept blend.

    `moved` has the new ends of edges that stay sharp, each with the edge that moved it.

    `passed` are such edges that go altogether. Points within `tolerance` are one point.
    """

    topology: SweptTopology
    tolerance: float
    blends: list[SweptFace] = field(default_factory=list)
    boundaries: list[SweptEdge] = field(default_factory=list)
    moved: dict[EdgeEnd, tuple[Array, int]] = field(default_factory=dict)
    passed: set[int] = field(default_factory=set)

    def add_blend(
        self,
        edge: int,
        sides: Sequence[int],
        curve: Part.BSplineCurve,
        span: tuple[float, float],
        sweep: Sweep,
    ) -> SweptFace:
        """Adds a blend face between two `sides`."""
        face = len(self.topology.faces) + len(self.blends)
        self.blends.append(SweptFace(edge, face, (sides[0], sides[1]), curve, span, sweep))
        return self.blends[-1]

    def add_end(self, blend: SweptFace, end: int, curve: Curve, beyond: int) -> None:
        """Adds a curve across a blend, from left to right, with the face beyond it."""
        sides = (beyond, blend.face) if end else (blend.face, beyond)
        self.boundaries.append(SweptEdge(to_edge(curve), sides, blend.edge))

    @property
    def largest_gap(self) -> float:
        """The widest gap that a tolerance may close."""
        least = min(blend.sweep.setback for blend in self.blends)
        return max(LARGEST_GAP, LARGEST_GAP_FRACTION * least, 2 * self.tolerance)

    def bridge(self, gap: float) -> None:
        """Widens the tolerance, so that points this far apart are one."""
        self.tolerance = max(self.tolerance, 1.5 * gap)
