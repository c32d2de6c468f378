"""Orders a shape's edges into chains, each with one direction of travel."""

from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ..kernel.dependencies import scipy_module
from ..kernel.end import End
from ..kernel.errors import HermiteError
from ..kernel.tolerances import GAP
from ..kernel.vectors import CONFUSION
from .edges import end_at

# More edge ends than this at one point are not searched for a partner.
MAX_MEETING = 8


class Run(NamedTuple):
    """An edge, and whether the chain travels towards its higher parameters."""

    edge: Part.Edge
    forward: bool

    @property
    def parameters(self) -> tuple[float, float]:
        """Where travel enters the edge and where it leaves."""
        first, last = self.edge.ParameterRange
        return (first, last) if self.forward else (last, first)

    @property
    def start(self) -> App.Vector:
        return self.edge.valueAt(self.parameters[0])

    @property
    def stop(self) -> App.Vector:
        return self.edge.valueAt(self.parameters[1])

    def end_at(self, u: float, order: int, *, behind: bool = True, label: str = "The edge") -> End:
        """The end for this direction of travel. At a knot, `behind` reads the side travelled."""
        end = end_at(self.edge, u, order, below=behind == self.forward, label=label)
        return end if self.forward else end.reversed()


class Chain(NamedTuple):
    runs: list[Run]
    closed: bool


def chains(shape: Part.Shape) -> list[Chain]:
    """One chain for each wire, then those that the loose edges form."""
    found = [chain for wire in shape.Wires for chain in link(wire.Edges, wire.getTolerance(1))]
    return found + link(_loose_edges(shape))


def _loose_edges(shape: Part.Shape, depth: int = 0) -> list[Part.Edge]:
    if shape.ShapeType == "Edge":
        return [shape]
    if shape.ShapeType != "Compound" or depth > 100:
        return []
    return [edge for child in shape.childShapes() for edge in _loose_edges(child, depth + 1)]


def link(edges: Sequence[Part.Edge], tolerance: float = 0.0) -> list[Chain]:
    """Chains of edges that meet end to end. Each travels as its earliest edge is oriented."""
    edges = [edge for edge in edges if not edge.Degenerated]
    if not edges:
        return []
    tips = np.array([tuple(edge.valueAt(u)) for edge in edges for u in edge.ParameterRange])
    if not np.abs(tips).max() < 1e50:
        raise HermiteError("An edge is endless, or has coordinates that are not finite.")
    partners = _partners(tips, max(GAP, 2 * tolerance))

    # Tip 2·n is the first parameter of edge n, and 2·n + 1 the last; `tip ^ 1` is the other one.
    def walk(tip: int) -> list[int]:
        entered = []
        while (tip := partners[tip]) >= 0 and unused[tip // 2]:
            unused[tip // 2] = False
            entered.append(tip)
            tip ^= 1
        return entered

    found, unused = [], [True] * len(edges)
    for number, edge in enumerate(edges):
        if unused[number]:
            unused[number] = False
            entry = 2 * number + (edge.Orientation == "Reversed")
            ahead = walk(entry ^ 1)
            entries = [tip ^ 1 for tip in reversed(walk(entry))] + [entry, *ahead]
            runs = [Run(edges[tip // 2], tip % 2 == 0) for tip in entries]
            found.append(Chain(runs, partners[entries[0]] == entries[-1] ^ 1))
    return found


def _partners(tips: np.ndarray, reach: float) -> list[int]:
    """For each tip the one that it meets, or -1. Nearer tips pair first, then adjacent edges."""
    tree = scipy_module("spatial").cKDTree(tips)
    distances, others = tree.query(tips, k=MAX_MEETING, distance_upper_bound=reach)
    own, column = np.nonzero((others > np.arange(len(tips))[:, None]) & np.isfinite(distances))
    other = others[own, column]
    order = np.lexsort((np.abs(other // 2 - own // 2 - 1), distances[own, column] // CONFUSION))
    partners = [-1] * len(tips)
    for a, b in zip(own[order].tolist(), other[order].tolist(), strict=True):
        if partners[a] < 0 and partners[b] < 0:
            partners[a], partners[b] = b, a
    return partners
