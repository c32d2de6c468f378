"""The size of a corner's blend: what is asked for, and the most that fits."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ... import arguments
from ...arguments import bounded_area, bounded_length
from ...kernel.dependencies import scipy_module
from ...kernel.errors import HermiteError
from ...kernel.figures import at_most
from ...kernel.juhasz import corner
from ...kernel.vectors import Array
from .curved import CurvedCorner
from .finding import Corners

NOUNS = {"MinRadius": "minimum radius", "Setback": "setback", "Length": "length", "Area": "area"}
MAX_RATIO = 1000.0


class CornerSize(NamedTuple):
    """`sizing` is a key of `NOUNS`. `ratio` is the leg after a corner over the leg before it."""

    sizing: str
    value: float
    ratio: float = 1.0

    def text(self, value: str) -> str:
        return f"{value} mm" + "²" * (self.sizing == "Area")


def corner_size(
    *,
    min_radius: Any = None,
    setback: Any = None,
    length: Any = None,
    area: Any = None,
    ratio: Any = None,
) -> CornerSize:
    """Checks a macro's arguments: one size, and unequal legs by two setbacks or by a ratio."""
    sizes = {"min_radius": min_radius, "setback": setback, "length": length, "area": area}
    given = [(s, name) for s, name in zip(NOUNS, sizes, strict=True) if sizes[name] is not None]
    if len(given) != 1:
        raise HermiteError(
            f"Give exactly one of min_radius, setback, length and area; {len(given)} were given."
        )
    sizing, name = given[0]
    share = 1.0 if ratio is None else arguments.number(ratio, "ratio", positive=True)
    if isinstance(setback, tuple | list):
        if ratio is not None:
            raise HermiteError("Give two setbacks or a ratio, not both.")
        value, second = arguments.both(bounded_length, setback, name)
        share = second / value
    else:
        value = (bounded_area if sizing == "Area" else bounded_length)(sizes[name], name)
    if not 1 / MAX_RATIO <= share <= MAX_RATIO:
        raise HermiteError(
            f"One leg may be at most {MAX_RATIO:g} times the other; their ratio is {share:g}."
        )
    return CornerSize(sizing, value, share)


def overlap(
    corners: Corners,
    searched: dict[int, CurvedCorner],
    size: CornerSize,
    setbacks: Array,
    overfull: Array,
) -> HermiteError:
    """Names the side that limits the size most."""
    power = corner.POWERS[size.sizing]

    def size_at(index: int, setback: float) -> float:
        if index in searched:
            return searched[index].largest(size.sizing, setback)
        return float(size.value * (setback / setbacks[index]) ** power)

    opening = dict(zip(corners.after.tolist(), range(len(setbacks)), strict=True))
    closing = dict(zip(corners.before.tolist(), range(len(setbacks)), strict=True))
    largest, culprits, room = math.inf, [0], 0.0
    for side in sorted(np.flatnonzero(overfull).tolist(), key=lambda s: corners.lengths[s]):
        length, first, last = float(corners.lengths[side]), opening.get(side), closing.get(side)
        ends = [index for index in (first, last) if index is not None]
        if first is None or last is None:
            fitting = size_at(ends[0], length if first is None else length / size.ratio)
        elif first in searched or last in searched:
            sizes_at = partial(size_at, first), partial(size_at, last)
            fitting = _shared(*sizes_at, length, size.ratio, largest)
        else:
            fitting = (
                size.value * (length / (setbacks[first] * size.ratio + setbacks[last])) ** power
            )
        if fitting < largest:
            largest, culprits, room = fitting, ends, length
    names = list(dict.fromkeys(corners.name(index) for index in culprits))
    problem = f"{names[0]} needs more room than its side of {room:.6g} mm gives"
    if len(names) == 2:
        other = names[1].replace("The corner", "the corner")
        problem = f"{names[0]} and {other} overlap on their side of {room:.6g} mm"
    return HermiteError(
        f"{problem}. The largest {NOUNS[size.sizing]} that fits is "
        f"{size.text(at_most(largest))}; {size.text(f'{size.value:g}')} was asked for."
    )


def _shared(
    first: Callable[[float], float],
    last: Callable[[float], float],
    length: float,
    ratio: float,
    enough: float,
) -> float:
    """The size at which two corners fill a side; any above `enough` will do for a larger one."""

    def sizes(share: float) -> tuple[float, float]:
        return first(share * length / ratio), last((1 - share) * length)

    def excess(share: float) -> float:
        return float(np.subtract(*np.log(sizes(share))))

    if min(sizes(0.5)) >= enough:
        return math.inf
    end = 0.002 if excess(0.5) > 0 else 0.998
    if excess(end) * excess(0.5) > 0:
        return max(min(sizes(end)), min(sizes(0.5)))
    return min(sizes(scipy_module("optimize").brentq(excess, 0.5, end, xtol=1e-7, disp=False)))
