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
# The widest gap that a tolerance may close: in millimetres, or as a share of the least setback if
# that is more. More would hide an edge that has left its face.
LEEWAY, LEEWAY_SHARE = 2e-4, 1e-3


@dataclass(eq=False)
class Band:
    """One blend face, with the number `face`. Its `sides` are the faces left and right of it.

    `limits[side, end]` is the parameter on `curve` at which a border ends. `reached[end]` are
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
        return self.sweep.poles(self.limits[side, end, None])[0, 3 * side]


class Boundary(NamedTuple):
    """A new edge with the faces left and right of it, and the edge whose blend made it."""

    shape: Part.Edge
    sides: tuple[int, int]
    cause: int


@dataclass(eq=False)
class Layout:
    """`moved` has the new ends of edges that stay sharp, each with the edge that moved it.

    `passed` are such edges that go altogether. Points within `tolerance` are one point.
    """

    topology: SweptTopology
    tolerance: float
    bands: list[Band] = field(default_factory=list)
    boundaries: list[Boundary] = field(default_factory=list)
    moved: dict[EdgeEnd, tuple[Array, int]] = field(default_factory=dict)
    passed: set[int] = field(default_factory=set)

    def add_band(
        self,
        edge: int,
        sides: Sequence[int],
        curve: Part.BSplineCurve,
        span: tuple[float, float],
        sweep: Sweep,
    ) -> Band:
        face = len(self.topology.faces) + len(self.bands)
        self.bands.append(Band(edge, face, (sides[0], sides[1]), curve, span, sweep))
        return self.bands[-1]

    def add_end(self, band: Band, end: int, curve: Curve, beyond: int) -> None:
        """A curve across a band, from left to right, and the face that lies beyond it."""
        sides = (beyond, band.face) if end else (band.face, beyond)
        self.boundaries.append(Boundary(to_edge(curve), sides, band.edge))

    @property
    def leeway(self) -> float:
        least = min(band.sweep.setback for band in self.bands)
        return max(LEEWAY, LEEWAY_SHARE * least, 2 * self.tolerance)

    def bridge(self, gap: float) -> None:
        self.tolerance = max(self.tolerance, 1.5 * gap)
