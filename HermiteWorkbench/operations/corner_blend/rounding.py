"""Rounds the corners of outlines with G2 blends, for a feature or a sketch."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...kernel.curve import Curve
from ...kernel.figures import round_size
from ...kernel.juhasz.curved_corner import bulge
from ...kernel.round_profile import setback_of_radius
from ...kernel.tolerances import GAP
from ...kernel.vectors import Array, angle_between
from ...occ.outlines import COARSEST_PRECISION
from ...occ.wires import Chain
from ...progress import progress
from ...text import counted
from .blends import Blends
from .curved import GENTLE_TURN, CurvedCorner
from .finding import SharpCorners, place_name
from .fitting import Fitting
from .refusals import is_too_small, refuse_large, refuse_small
from .room import TOLERANCE
from .sizes import NOUNS, CornerSize, corner_size

__all__ = [
    "CornerSize",
    "RoundedCorner",
    "Rounding",
    "corner_size",
    "round_outlines",
    "suitable_radius",
]

MEASURED = "MinRadius", "Length", "Area"
# A blend that leaves its corner by more than this fraction of its longer leg gets a note.
BULGE = 0.04
# A size missed by more than this fraction gets a note; using up a side changes it by less.
MISS = 1e-4
# A suggested blend takes this fraction of its shorter side, and no more of a curved side than
# turns by the angle, or the outline is lost. So many of the corners may have to shrink.
SUITABLE_FRACTION, SUITABLE_TURN, SUITABLE_SHRUNK = 0.25, np.radians(20), 0.25
MAX_HALVINGS = 4


class RoundedCorner(NamedTuple):
    """The blend at the start of `chains[chain].edges[joint]`, in the chain's direction.

    `straight` tells that both sides are. `note` is empty unless the size could not be met exactly,
    or the blend leaves its corner. `scale` is below 1 if the blend was shrunk to fit.
    """

    chain: int
    joint: int
    point: Array
    setbacks: tuple[float, float]
    curve: Curve
    straight: bool
    min_radius: float
    length: float
    area: float
    note: str
    scale: float = 1.0

    @property
    def shrunk(self) -> bool:
        """Whether the corner had no room for the size asked for."""
        return self.scale < 1 - TOLERANCE


class Rounding(NamedTuple):
    """The rounded corners, and all that there is to say of them."""

    corners: list[RoundedCorner]
    notes: list[str]


def suitable_radius(chains: Sequence[Chain], chosen: Sequence[Array] | None = None) -> float:
    """Suggests a round radius that leaves most of the sides of most corners."""
    corners = SharpCorners(chains, chosen)
    corners.require_any()
    marked = corners.turns >= min(GENTLE_TURN, corners.turns.max())
    setbacks = SUITABLE_FRACTION * corners.room.min(axis=1)
    for index in np.flatnonzero(marked & ~corners.straight):
        for at_stop, number in (True, corners.before[index]), (False, corners.after[index]):
            side = corners.sides[number]
            for _ in range(0 if side.straight else MAX_HALVINGS):
                place = side.parameter(setbacks[index], at_stop)
                tangents = side.tangents[at_stop], side.oriented.end_at(place, 1).tangent
                if angle_between(*tangents) <= SUITABLE_TURN:
                    break
                setbacks[index] /= 2
    radii = np.sort((setbacks / np.maximum(setback_of_radius(corners.turns), 1))[marked])
    usable = radii[radii > GAP]
    return round_size(usable[int(SUITABLE_SHRUNK * len(usable))] if len(usable) else setbacks.max())


def round_outlines(
    chains: Sequence[Chain],
    size: CornerSize,
    chosen: Sequence[Array] | None = None,
    name: Callable[[Array], str] = place_name,
    min_turn: float = 0.0,
) -> Rounding:
    """Rounds the corners at the chosen points, else all that turn by `min_turn` radians."""
    blends = Blends(SharpCorners(chains, chosen, name, min_turn), size)
    corners = blends.corners
    if size.shrink and not len(corners):
        return Rounding([], ["There is no sharp corner, so the outlines stay as they are."])
    corners.require_any()
    with progress("Rounding corners") as report:
        if is_too_small(blends, size):
            raise refuse_small(blends, size, report)
        fitting = Fitting(blends, size, report)
        if not size.shrink and not fitting.is_whole:
            raise refuse_large(blends, size, fitting, report)
        rows = np.flatnonzero(fitting.scales)
        setbacks, poles = fitting.setbacks[rows], blends.poles(fitting.setbacks)
        sizes = np.array([size.measure(each, blends.turns[rows], *setbacks.T) for each in MEASURED])
        is_exact = ~fitting.shrunk & ~fitting.raised
        rounded: list[RoundedCorner] = []
        for index, legs, measured in zip(
            rows.tolist(), setbacks.tolist(), sizes.T.tolist(), strict=True
        ):
            curve, note = Curve.bezier(poles[index]), ""
            if curved := blends.curved.get(index):
                report(0.5 + 0.5 * len(rounded) / len(rows))
                curve = curved.curve(*legs)
                measured = [curved.measure(sizing, *legs) for sizing in MEASURED]
                remarks = [
                    _miss(size, measured) * is_exact[index].item(),
                    _bulge(curved, legs, measured[1]),
                ]
                note = " ".join(f"{corners.name(index)} {each}" for each in remarks if each)
            place = int(corners.chains[index]), int(corners.joints[index]), corners.points[index]
            radius, length, area = measured
            scale = float(fitting.scales[index])
            rounded.append(
                RoundedCorner(
                    *place, (legs[0], legs[1]), curve, not curved, radius, length, area, note, scale
                )
            )
    return Rounding(rounded, _notes(corners, size, fitting) + [c.note for c in rounded if c.note])


def _miss(size: CornerSize, measured: Sequence[float]) -> str:
    reached = measured[MEASURED.index(size.sizing)] if size.sizing in MEASURED else size.value
    if abs(reached - size.value) <= MISS * size.value:
        return ""
    return (
        f"has the {NOUNS[size.sizing]} {size.text(f'{reached:.9g}')}, the nearest that a blend "
        "between its curved sides comes. Sizing by setback is exact."
    )


def _bulge(curved: CurvedCorner, legs: Sequence[float], length: float) -> str:
    # One that is longer than what it replaces has doubled back, if only along a side.
    distance = max(bulge(*curved.boundaries(*legs)), (length - sum(legs)) / 2)
    if distance <= max(BULGE * max(legs), COARSEST_PRECISION / 2):
        return ""
    return (
        f"has a blend that strays {distance:.3g} mm out of the corner. A smaller size, or more "
        "equal legs, keeps it closer."
    )


def _notes(corners: SharpCorners, size: CornerSize, fitting: Fitting) -> list[str]:
    def tell(marked: Array, action: str, reason: str) -> str:
        count, first = int(marked.sum()), corners.name(int(marked.argmax()))
        named = first.replace("The corner", "the corner") + " and others" * (count > 1)
        return f"{action} {counted(count, 'corner')} {reason}: {named}."

    notes, left = [], fitting.scales == 0
    if (shrunk := fitting.shrunk & ~left).any():
        smallest = size.text(f"{size.value * fitting.scales[shrunk].min() ** size.power:.3g}")
        notes.append(
            f"Shrunk {counted(int(shrunk.sum()), 'corner')} to fit; the smallest has the "
            f"{NOUNS[size.sizing]} {smallest}."
        )
    if left.any():
        notes.append(tell(left, "Left", "sharp, as a cusp cannot be rounded"))
    if (overlapping := fitting.overlapping & ~left).any():
        notes.append(tell(overlapping, "Rounded", "over an edge that is in the way at any size"))
    if fitting.raised.any() and size.sizing != "Radius":
        notes.append(tell(fitting.raised, "Enlarged", "whose blend would be too small to build"))
    return notes
