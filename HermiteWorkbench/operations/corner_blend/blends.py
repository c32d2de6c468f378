"""The blends of all corners at given setbacks, and which of them cannot stay as they are."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ...kernel.bezier import bernstein
from ...kernel.corner_clearance import Obstacles
from ...kernel.errors import HermiteError
from ...kernel.vectors import Array, norm
from ...occ.mending import SHARP
from .curved import CurvedCorner
from .finding import SharpCorners
from .sides import DEFLECTION
from .sizes import CornerSize

# Where a blend between lines stands in the way of others.
_SAMPLES = np.linspace(0, 1, 17)
# With no more corners than this to test, it pays to leave out the sides that are far from them.
FEW_TESTED = 100
# The way between a side's ends by a point of its blends, at most, in lengths of the side.
BLEND_DETOUR = 1.5


class Blends:
    """Builds and tests blends. Setbacks are a pair for each corner; zeros leave it sharp."""

    def __init__(self, corners: SharpCorners, size: CornerSize) -> None:
        self.corners, self._size = corners, size
        self.turns = np.minimum(corners.turns, np.pi - SHARP)
        self.curved = {
            index: CurvedCorner(
                corners.sides[corners.before[index]], corners.sides[corners.after[index]], size
            )
            for index in np.flatnonzero(~corners.straight).tolist()
        }

    def poles(self, setbacks: Array) -> Array:
        """Gives every corner's poles as if its sides were straight."""
        corners = self.corners
        starts = corners.points - setbacks[:, :1] * corners.arriving
        stops = corners.points + setbacks[:, 1:] * corners.leaving
        return self._size.poles(starts, corners.points, stops, self.turns)

    def faults(self, setbacks: Array, tested: Array) -> tuple[Array, Array]:
        """Tells which blends cannot be built, and which of the `tested` ones lack clearance.

        A closed outline that swept over a hole, or over itself, would no longer bound a face.
        """
        corners, rounded = self.corners, setbacks[:, 0] > 0
        failed, crowded = np.zeros((2, len(corners)), bool)
        boundaries = {}
        for index in np.flatnonzero(rounded & ~corners.straight).tolist():
            try:
                boundaries[index] = self.curved[index].boundaries(*setbacks[index].tolist())
            except HermiteError:
                failed[index] = True
        tested = tested & corners.closed & rounded & ~failed
        if tested.any():
            poles = self.poles(setbacks)
            lines = {index: each[1] for index, each in boundaries.items()}
            obstacles = self._obstacles(setbacks * ~failed[:, None], poles, lines, tested)
            rows = np.flatnonzero(tested & corners.straight)
            crowded[rows] = obstacles.cut_off(corners.points[rows], poles[rows])
            for index in np.flatnonzero(tested & ~corners.straight).tolist():
                crowded[index] = obstacles.meet(index, boundaries[index])
        return failed, crowded

    def near_changes(self, old: Array, new: Array) -> Array:
        """Tells which blends may touch one whose setbacks have changed."""
        radii, points = np.maximum(old, new).max(axis=1), self.corners.points
        near = np.zeros(len(points), bool)
        for index in np.flatnonzero((old != new).any(axis=1)).tolist():
            near |= norm(points - points[index]) <= radii + radii[index]
        return near

    @cached_property
    def _polylines(self) -> tuple[Array, Array, Array]:
        """The points of all sides in a row, their distances along their side, and that side."""
        points, distances = zip(*(side.polyline() for side in self.corners.sides), strict=True)
        sides = np.repeat(np.arange(len(points)), [len(each) for each in points])
        return np.concatenate(points), np.concatenate(distances), sides

    def _sides_near(self, tips: Array, radii: Array) -> Array:
        """The sides that may come within these radii of the tips, with their blends."""
        corners = self.corners
        if len(tips) > FEW_TESTED:
            return np.ones(len(corners.sides), bool)
        detours = norm(corners.tips[:, None] - tips[:, None]).sum(axis=2) - 2 * radii
        return np.asarray(detours.min(axis=1) <= BLEND_DETOUR * corners.lengths)

    def _obstacles(
        self, setbacks: Array, poles: Array, curved: Mapping[int, Array], tested: Array
    ) -> Obstacles:
        """The blends, and what they leave of the sides, around the tested corners."""
        corners, rounded = self.corners, setbacks[:, 0] > 0
        contacts = np.where(rounded[:, None, None], poles[:, [0, -1]], corners.points[:, None])
        near = self._sides_near(corners.points[tested], setbacks[tested].max(axis=1))
        matters = near[corners.before] | near[corners.after]
        rows = np.flatnonzero(rounded & corners.straight & matters)
        samples = bernstein(poles.shape[1] - 1, _SAMPLES) @ poles[rows]
        starts, stops = [samples[:, :-1].reshape(-1, 3)], [samples[:, 1:].reshape(-1, 3)]
        owners = [np.repeat(rows, len(_SAMPLES) - 1)]
        for index, line in curved.items():
            contacts[index] = line[[0, -1]]
            if matters[index]:
                starts.append(line[:-1])
                stops.append(line[1:])
                owners.append(np.full(len(line) - 1, index))

        # Points that are cut off, or nearly so, move onto the contact.
        shown = np.flatnonzero(near[self._polylines[2]])
        points, distances, sides = (each[shown] for each in self._polylines)
        lengths, cuts = corners.lengths[sides], corners.cuts(setbacks)[sides]
        for end, distance in enumerate((distances, lengths - distances)):
            is_cut = (cuts[:, end] > 0) & (distance <= cuts[:, end] + DEFLECTION * lengths)
            contact = contacts[corners.at_ends[sides, end], 1 - end]
            points = np.where(is_cut[:, None], contact, points)
        kept = (sides[1:] == sides[:-1]) & (points[1:] != points[:-1]).any(axis=1)
        return Obstacles(
            np.vstack([*starts, points[:-1][kept]]),
            np.vstack([*stops, points[1:][kept]]),
            np.concatenate([*owners, np.full(kept.sum(), -1)]),
        )
