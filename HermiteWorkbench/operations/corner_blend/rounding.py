"""Rounds the corners of outlines with G2 blends, for a feature or a sketch."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ...kernel.bezier import bernstein
from ...kernel.curve import Curve
from ...kernel.errors import HermiteError
from ...kernel.figures import at_least, round_size
from ...kernel.juhasz import corner
from ...kernel.juhasz.clearance import crossed_line, crowded_cubic, crowded_outline
from ...kernel.juhasz.curved_corner import bulge
from ...kernel.tolerances import GAP, SHORTEST_EDGE
from ...kernel.vectors import Array, angle_between
from ...occ.wires import Chain
from ...progress import progress
from .curved import CurvedCorner
from .finding import SHARP, Corners, place_name
from .sizes import NOUNS, CornerSize, corner_size, overlap

__all__ = ["CornerSize", "RoundedCorner", "corner_size", "round_corners", "suitable_setback"]

MEASURED = "MinRadius", "Length", "Area"
# A size is met, and a side used up, to within this share.
TOLERANCE = 1e-7
# A blend that leaves its corner by more than this share of its longer leg gets a note.
BULGE = 0.04
# A suggested setback takes no more of a curved side than turns by this, or the outline is lost.
SUITABLE_TURN = np.radians(30)
MAX_HALVINGS = 4
# Where a blend is tested against its neighbours.
_SAMPLES = np.linspace(0, 1, 17)


class RoundedCorner(NamedTuple):
    """The blend at the start of `chains[chain].runs[run]`, in the chain's direction.

    `note` is empty unless the size could not be met exactly, or the blend leaves its corner.
    """

    chain: int
    run: int
    point: Array
    setbacks: tuple[float, float]
    curve: Curve
    straight: bool
    min_radius: float
    length: float
    area: float
    note: str


def suitable_setback(chains: Sequence[Chain], chosen: Sequence[Array] | None = None) -> float:
    """A round setback that leaves most of every side."""
    corners = Corners(chains, chosen)
    setback = corners.lengths[np.r_[corners.before, corners.after]].min() / 3
    for at_stop, indices in (True, corners.before), (False, corners.after):
        for side in (corners.sides[index] for index in indices):
            for _ in range(0 if side.straight else MAX_HALVINGS):
                tangents = side.tangents[at_stop], side.end(setback, at_stop).tangent
                if angle_between(*tangents) <= SUITABLE_TURN:
                    break
                setback /= 2
    return round_size(setback)


def round_corners(
    chains: Sequence[Chain],
    size: CornerSize,
    chosen: Sequence[Array] | None = None,
    name: Callable[[Array], str] = place_name,
    min_turn: float = 0.0,
) -> list[RoundedCorner]:
    """Blends for the corners at the chosen points, else for all that turn by `min_turn` radians."""
    corners = Corners(chains, chosen, name, min_turn)
    for index in np.flatnonzero(corners.straight & (corners.turns > np.pi - SHARP))[:1]:
        raise HermiteError(
            f"{corners.name(index)} turns right back on itself, so it cannot be rounded. "
            "Choose the other corners, or mend the outline."
        )
    curved = {
        index: CurvedCorner(
            corners.sides[corners.before[index]],
            corners.sides[corners.after[index]],
            size.ratio,
            partial(corners.name, index),
        )
        for index in np.flatnonzero(~corners.straight).tolist()
    }
    turns = np.minimum(corners.turns, np.pi - SHARP)
    with progress("Rounding corners") as report:
        before, after = _setbacks(corners, curved, size, turns, report)
        starts = corners.points - before[:, None] * corners.arriving
        stops = corners.points + after[:, None] * corners.leaving
        poles = corner.corner_poles(starts, corners.points, stops)
        curves = [Curve.bezier(each) for each in poles]
        sizes = np.array([corner.measure(each, turns, before, after) for each in MEASURED]).T
        notes, borders = [""] * len(curves), {}
        for done, (index, each) in enumerate(curved.items()):
            report(done / len(curved))
            legs = before[index], after[index]
            curves[index] = each.curve(*legs)
            sizes[index] = [each.measure(sizing, *legs) for sizing in MEASURED]
            borders[index] = each.borders(*legs)
            remarks = _miss(each, size, legs), _bulge(each, borders[index], legs)
            notes[index] = " ".join(filter(None, remarks))
    rows = zip(corners.chains.tolist(), corners.runs.tolist(), sizes.tolist(), strict=True)
    rounded = [
        RoundedCorner(
            chain,
            run,
            corners.points[index],
            (float(before[index]), float(after[index])),
            curves[index],
            index not in curved,
            radius,
            length,
            area,
            notes[index],
        )
        for index, (chain, run, (radius, length, area)) in enumerate(rows)
    ]
    _check_clearance(chains, corners, borders, rounded, poles)
    return rounded


def _miss(curved: CurvedCorner, size: CornerSize, legs: tuple[float, float]) -> str:
    reached = legs[0] if size.sizing == "Setback" else curved.measure(size.sizing, *legs)
    if size.sizing == "Setback" or abs(reached - size.value) <= TOLERANCE * size.value:
        return ""
    return (
        f"{curved.name()} has the {NOUNS[size.sizing]} {size.text(f'{reached:.9g}')}, the nearest "
        "that a Fair blend comes. Sizing by setback is exact."
    )


def _bulge(curved: CurvedCorner, borders: Sequence[Array], legs: tuple[float, float]) -> str:
    # One that is longer than what it replaces has doubled back, if only along a side.
    distance = max(bulge(*borders), (curved.measure("Length", *legs) - sum(legs)) / 2)
    if distance <= BULGE * max(legs):
        return ""
    return (
        f"The blend of {curved.name().replace('The corner', 'the corner')} strays {distance:.3g} "
        "mm out of the corner. A smaller size, or more equal legs, keeps it closer."
    )


def _setbacks(
    corners: Corners,
    curved: dict[int, CurvedCorner],
    size: CornerSize,
    turns: Array,
    report: Callable[[float], None],
) -> tuple[Array, Array]:
    """Both legs of every corner. Those that all but use up a side use it up exactly."""
    before = corner.setback_for(size.sizing, size.value, turns, size.ratio)
    shortest = before * min(size.ratio, 1)
    if shortest.min() < GAP:
        needed = size.value * (GAP / max(shortest.min(), 1e-100)) ** corner.POWERS[size.sizing]
        raise HermiteError(
            f"{corners.name(int(shortest.argmin()))} would get a blend too small to build. "
            f"The smallest {NOUNS[size.sizing]} that works is {size.text(at_least(needed))}."
        )
    searched = {} if size.sizing == "Setback" else curved
    for done, (index, each) in enumerate(searched.items()):
        report(done / len(searched))
        before[index] = each.setback_for(size.sizing, size.value, before[index])
    used = corners.used(before, before * size.ratio)
    slack = np.maximum(TOLERANCE * corners.lengths, SHORTEST_EDGE)
    overfull = used > corners.lengths + slack
    if overfull.any():
        raise overlap(corners, searched, size, before, overfull)
    full = (used > 0) & (used >= corners.lengths - slack)
    stretch = np.where(full, corners.lengths / np.where(full, used, 1), 1)
    return before * stretch[corners.before], before * size.ratio * stretch[corners.after]


def _check_clearance(
    chains: Sequence[Chain],
    corners: Corners,
    borders: Mapping[int, Sequence[Array]],
    rounded: Sequence[RoundedCorner],
    poles: Array,
) -> None:
    """A closed outline that swept over a hole, or over itself, would no longer bound a face."""
    closed = np.array([chain.closed for chain in chains])[corners.chains]
    cubics = np.flatnonzero(closed & corners.straight)
    others = [index for index in borders if closed[index]]
    if not closed.any():
        return
    setbacks = np.array([each.setbacks for each in rounded])
    cuts = np.zeros((len(corners.sides), 2))
    cuts[corners.after, 0], cuts[corners.before, 1] = setbacks[:, 1], setbacks[:, 0]
    sides, least = zip(corners.sides, cuts, strict=True), setbacks.min()
    kept = [side.kept_points(first, last, least) for side, (first, last) in sides]
    lines = list(bernstein(3, _SAMPLES) @ poles)
    for index, (_, blend, _) in borders.items():
        lines[index] = blend
    lines += [line for line in kept if len(line)]
    points = np.vstack(lines)
    polygons = [np.vstack([*borders[index][:2], borders[index][2][::-1]]) for index in others]
    for indices, found in (
        (cubics.tolist(), crowded_cubic(poles[cubics], points)),
        (others, crowded_outline(polygons, points)),
        # A long edge can pass through such a blend with none of its points inside.
        (others, crossed_line(lines, others) if others else None),
    ):
        if found is not None:
            raise HermiteError(
                f"{corners.name(indices[found])} would be rounded over another part of the "
                "outline. Make the blend smaller, or leave that corner out."
            )
