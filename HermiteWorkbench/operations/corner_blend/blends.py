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
        borders = {}
        for index in np.flatnonzero(rounded & ~corners.straight).tolist():
            try:
                borders[index] = self.curved[index].borders(*setbacks[index].tolist())
            except HermiteError:
                failed[index] = True
        tested = tested & corners.closed & rounded & ~failed
        if tested.any():
            poles = self.poles(setbacks)
            lines = {index: each[1] for index, each in borders.items()}
            obstacles = self._obstacles(setbacks * ~failed[:, None], poles, lines)
            rows = np.flatnonzero(tested & corners.straight)
            crowded[rows] = obstacles.cut_off(corners.points[rows], poles[rows])
            for index in np.flatnonzero(tested & ~corners.straight).tolist():
                crowded[index] = obstacles.meet(index, borders[index])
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

    def _obstacles(self, setbacks: Array, poles: Array, curved: Mapping[int, Array]) -> Obstacles:
        """The blends, and what they leave of the sides."""
        corners, rounded = self.corners, setbacks[:, 0] > 0
        contacts = np.where(rounded[:, None, None], poles[:, [0, -1]], corners.points[:, None])
        rows = np.flatnonzero(rounded & corners.straight)
        samples = bernstein(poles.shape[1] - 1, _SAMPLES) @ poles[rows]
        starts, stops = [samples[:, :-1].reshape(-1, 3)], [samples[:, 1:].reshape(-1, 3)]
        owners = [np.repeat(rows, len(_SAMPLES) - 1)]
        for index, line in curved.items():
            contacts[index] = line[[0, -1]]
            starts.append(line[:-1])
            stops.append(line[1:])
            owners.append(np.full(len(line) - 1, index))

        # Points that are cut off, or nearly so, move onto the contact.
        points, distances, sides = self._polylines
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
