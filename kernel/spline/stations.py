"""The points of a spline with what is known at each: checked, and with repeats merged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..errors import HermiteError
from ..vectors import CONFUSION, Array, norm, unit

# A curve through this many takes about a gigabyte in FreeCAD.
MAX_POINTS = 200_000
# Neighbours nearer than this, in millimetres, are one point.
REPEAT = 10 * CONFUSION
# Beyond this, in millimetres, rounding alone is larger than `CONFUSION`.
MAX_COORDINATE = 1e9
SHORTEST_TANGENT = 1e-12
# What two entries for one point may differ by, relatively.
AGREEMENT = 1e-6
NAMED_IN_NOTE = 3


def point_name(index: int) -> str:
    """Names a point both as the panel counts and as a macro does."""
    return f"point {index + 1} (index {index})"


def check_count(count: int) -> None:
    """Refuses more points than FreeCAD can hold in one curve."""
    if count > MAX_POINTS:
        raise HermiteError(
            f"A spline takes at most {MAX_POINTS:,} points. Thin them out, or make several splines."
        )


def check_points(points: Array, name: Callable[[int], str] = point_name) -> None:
    """Refuses points that are too many, too far out or not finite."""
    check_count(len(points))
    for index in np.flatnonzero(~(np.abs(points) <= MAX_COORDINATE).all(axis=1))[:1]:
        raise HermiteError(
            f"The coordinates of {name(index)} are {_text(points[index])}. "
            f"They must be finite, and within {MAX_COORDINATE:g} mm of the origin."
        )


def check_tangents(tangents: Array, given: Array, name: Callable[[int], str] = point_name) -> None:
    """Refuses a tangent that is zero or not finite in a row where `given` is true."""
    sizes = np.abs(tangents).max(axis=1, initial=0)
    usable = (sizes >= SHORTEST_TANGENT) & (sizes <= MAX_COORDINATE)
    for index in np.flatnonzero(given & ~usable)[:1]:
        fault = "zero" if sizes[index] < SHORTEST_TANGENT else "not finite, or too long"
        raise HermiteError(
            f"The tangent at {name(index)} is {fault}: {_text(tangents[index])}. "
            "Give a direction, or leave it out to have it estimated. Only with "
            'use_tangent_lengths and "CTHI" may an end or a corner have a zero tangent.'
        )


def _text(vector: Array) -> str:
    return "({:g}, {:g}, {:g})".format(*vector)


@dataclass(frozen=True, eq=False)
class Stations:
    """One row for each point. A row of NaN leaves the choice to the method.

    `directions` are unit tangents and `speeds` their lengths; `curvatures` are vectors; `shapes`
    are Li and Liu's α and β. `corners` are 1 at a corner. `centres` are for `zero_tangents`.
    `indices` are the rows' places among the given points, and `names` tells those in a message.
    """

    points: Array
    directions: Array
    speeds: Array
    curvatures: Array
    shapes: Array
    corners: Array
    centres: Array
    indices: Array
    names: Callable[[int], str]

    @classmethod
    def at(
        cls,
        points: Array,
        tangents: Array | None = None,
        name: Callable[[int], str] = point_name,
    ) -> Stations:
        """Checks the points and tangents; a zero row gives none. The arrays may be filled in."""
        check_points(points, name)
        if tangents is None:
            tangents = np.zeros_like(points)
        given = (tangents != 0).any(axis=1)
        check_tangents(tangents, given, name)
        tangents = np.where(given[:, None], tangents, np.nan)
        curvatures, shapes, corners, centres = (
            np.full((len(points), width), np.nan) for width in (3, 2, 1, 3)
        )
        known = unit(tangents), norm(tangents)[:, None], curvatures, shapes, corners, centres
        return cls(points, *known, np.arange(len(points)), name)

    @property
    def at_rest(self) -> Array:
        """Tells for each point whether its tangent is given as zero."""
        return self.speeds[:, 0] == 0

    def name(self, row: int) -> str:
        """Names the point of this row for messages."""
        return self.names(int(self.indices[row]))

    def rows(self, rows: Array) -> Stations:
        """The stations with these row numbers."""
        arrays = {key: each[rows] for key, each in vars(self).items() if key != "names"}
        return replace(self, **arrays)

    def merge_repeats(self, closed: bool) -> tuple[Stations, list[str]]:
        """Merges repeated points, and gives notes on that. A ring may end with its first point."""
        count = len(self.points)
        is_new = np.r_[True, norm(np.diff(self.points, axis=0)) > REPEAT][:count]
        kept, groups = np.flatnonzero(is_new), np.cumsum(is_new) - 1
        if closed and len(kept) > 1 and norm(self.points[kept[-1]] - self.points[0]) <= REPEAT:
            kept = kept[:-1]
            groups %= len(kept)
        self._check_spread(kept, groups, closed)
        if len(kept) == count:
            return self, []
        merged = replace(
            self.rows(kept),
            directions=self._gather(self.directions, groups, "tangents"),
            speeds=self._gather(self.speeds, groups),
            curvatures=self._gather(self.curvatures, groups, "curvatures"),
            shapes=self._gather(self.shapes, groups, "values of α and β"),
            corners=self._gather(self.corners, groups),
        )
        return merged, self._repeat_notes(np.flatnonzero(~is_new))

    def _check_spread(self, kept: Array, groups: Array, closed: bool) -> None:
        if len(kept) < 2:
            found = "none was given"
            if len(kept):
                found = f"there is only {self.name(0)} at {_text(self.points[0])}"
                found += ", which the others repeat" * (len(self.points) > 1)
            raise HermiteError(f"A spline needs at least two different points, but {found}.")
        points = self.points[kept]
        crowded = norm(points - np.roll(points, 1, axis=0)) <= CONFUSION
        crowded[0] &= closed
        adrift = norm(self.points - points[groups]) > 2 * REPEAT
        for index in np.r_[kept[crowded], np.flatnonzero(adrift)][:1]:
            raise HermiteError(
                f"Around {self.name(index)} the points follow each other within {REPEAT:g} mm, "
                "too near to tell apart. Thin them out, or scale them up."
            )

    def _gather(self, values: Array, groups: Array, noun: str = "") -> Array:
        """The known value of each group. With a `noun`, its members must agree."""
        known = np.flatnonzero(is_known(values))
        found = np.full((groups.max() + 1, values.shape[1]), np.nan)
        numbers, firsts = np.unique(groups[known], return_index=True)
        found[numbers] = values[known[firsts]]
        misfits = norm(found[groups[known]] - values[known]) > AGREEMENT * norm(values[known])
        if noun and misfits.any():
            index = known[misfits][0]
            other = known[groups[known] == groups[index]][0]
            raise HermiteError(
                f"Different {noun} are given at {self.name(other)} and {self.name(index)}, "
                "which are one point. Keep one of them, or make two splines."
            )
        return found

    def _repeat_notes(self, repeats: Array) -> list[str]:
        if not len(repeats):
            return []
        names = ", ".join(self.name(index) for index in repeats[:NAMED_IN_NOTE])
        if len(repeats) > NAMED_IN_NOTE:
            names += f" and {len(repeats) - NAMED_IN_NOTE} more"
        return [f"A repeated point is merged with the one before it: {names}."]


def is_known(values: Array) -> Array:
    """Tells for each row whether it holds a value rather than NaN."""
    return ~np.isnan(values[:, 0])
