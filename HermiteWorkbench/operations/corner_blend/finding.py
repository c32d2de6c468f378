"""Finds the corners of outlines."""

from collections.abc import Callable, Sequence

import numpy as np

from ...kernel.dependencies import scipy_module
from ...kernel.errors import HermiteError
from ...kernel.figures import ROUNDING
from ...kernel.tolerances import GAP
from ...kernel.vectors import Array, angle_between
from ...occ.mending import SHARP, STUB_ROW
from ...occ.outlines import COARSEST_PRECISION
from ...occ.wires import Chain
from .sides import Side

MAX_EDGES = 50_000
# A picked vertex may lie this far from its corner, which mending may have moved.
PICK_DISTANCE = STUB_ROW * COARSEST_PRECISION


def place_name(point: Array) -> str:
    """Names a corner by its coordinates, to begin a sentence."""
    return "The corner at ({:.6g}, {:.6g}, {:.6g})".format(*np.round(point, 9) + 0.0)


class SharpCorners:
    """The corners to round, as arrays. `before` and `after` are indices into `sides`."""

    def __init__(
        self,
        chains: Sequence[Chain],
        chosen: Sequence[Array] | None = None,
        name: Callable[[Array], str] = place_name,
        min_turn: float = 0.0,
    ) -> None:
        if sum(len(chain.edges) for chain in chains) > MAX_EDGES:
            raise HermiteError(f"The outline has over {MAX_EDGES} edges. Round it in parts.")
        self._name = name
        self.sides = [Side(oriented) for chain in chains for oriented in chain.edges]
        self.lengths = np.array([side.length for side in self.sides])
        joints = _joints(chains)
        self.tips = tips = np.array([side.tips for side in self.sides]).reshape(-1, 2, 3)
        tangents = np.array([side.tangents for side in self.sides]).reshape(-1, 2, 3)
        points = (tips[joints[:, 2], 1] + tips[joints[:, 3], 0]) / 2
        turns = angle_between(tangents[joints[:, 2], 1], tangents[joints[:, 3], 0])
        kept = turns >= max(SHARP, min_turn * (1 - ROUNDING))
        if chosen is not None:
            kept &= self._among(points, kept, np.array(chosen).reshape(-1, 3))
        self.chains, self.joints, self.before, self.after = joints[kept].T
        self.points, self.turns = points[kept], turns[kept]
        self.arriving, self.leaving = tangents[self.before, 1], tangents[self.after, 0]
        straight = np.array([side.straight for side in self.sides], bool)
        self.straight = straight[self.before] & straight[self.after]
        self.closed = np.array([chain.closed for chain in chains], bool)[self.chains]
        # For each corner the lengths of its sides; for each side its first and last corner, or -1.
        self.room = self.lengths[np.array([self.before, self.after]).T]
        self.at_ends = np.full((len(self.sides), 2), -1)
        self.at_ends[self.after, 0] = self.at_ends[self.before, 1] = np.arange(len(self.turns))
        # A blend that used up one of these sides could end on a jump in curvature.
        smooth = joints[turns < SHARP, 2:]
        self.ends_tangent = np.zeros(len(self.sides), bool)
        self.ends_tangent[smooth[~straight[smooth].all(axis=1)]] = True

    def __len__(self) -> int:
        return len(self.turns)

    @property
    def bounds_lens(self) -> Array:
        """Which sides form a closed outline with one other, with a corner at both ends."""
        first, last = self.at_ends.T
        return np.asarray((first >= 0) & (last >= 0) & (self.before[first] == self.after[last]))

    def require_any(self) -> None:
        """Refuses outlines that have no corner."""
        if not len(self):
            raise HermiteError(
                "There is no sharp corner to round. Pick an outline that has one, or two "
                "straight edges that would meet."
            )

    def name(self, index: int) -> str:
        """Names a corner, to begin a sentence."""
        return self._name(self.points[index])

    def _among(self, points: Array, sharp: Array, chosen: Array) -> Array:
        tree = scipy_module("spatial").cKDTree(points)
        picked = np.zeros(len(points), dtype=bool)
        for point, distance in zip(chosen, tree.query(chosen)[0], strict=True):
            if not distance <= PICK_DISTANCE:
                raise HermiteError(
                    f"{self._name(point)} is not where two edges of the outline meet. "
                    "Pick a vertex between two edges."
                )
            found = tree.query_ball_point(point, distance + GAP / 10)
            if not sharp[found].any():
                raise HermiteError(
                    f"{self._name(point)} has no corner to round: its edges are tangent. "
                    "To even out their curvature, use Transition or Curvature Blend."
                )
            picked[found] = True
        return picked

    def cuts(self, setbacks: Array) -> Array:
        """Gives what the corners' pairs of setbacks take from each side's start and stop."""
        cuts = np.zeros((len(self.sides), 2))
        cuts[self.before, 1], cuts[self.after, 0] = setbacks.T
        return cuts


def _joints(chains: Sequence[Chain]) -> Array:
    """Rows of a chain's index, an edge's index in it, and the sides that meet at its start."""
    rows, first = [], 0
    for number, (oriented_edges, closed) in enumerate(chains):
        for index in range(0 if closed else 1, len(oriented_edges)):
            rows.append((number, index, first + (index - 1) % len(oriented_edges), first + index))
        first += len(oriented_edges)
    return np.array(rows, dtype=int).reshape(-1, 4)
