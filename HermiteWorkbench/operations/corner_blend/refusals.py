"""Words the refusal of a size, and offers one that has been tried and works."""

from collections.abc import Callable

from ...arguments import SMALLEST
from ...kernel.errors import HermiteError
from ...kernel.figures import at_least, at_most
from ...kernel.tolerances import GAP
from ...kernel.vectors import TINY
from .blends import Blends
from .finding import SharpCorners
from .fitting import Fitting
from .sizes import NOUNS, CornerSize

# Sizes tried for an offer. After the first, each is this fraction smaller than the last was
# found to need, times the square of the count, as a curved corner's limit is only estimated.
MAX_OFFERS, RETREAT = 12, 1e-4
# A side counts as used up by a corner that leaves no more than this fraction of it.
USED_UP = 1e-3


def is_too_small(blends: Blends, size: CornerSize) -> bool:
    """Tells whether even the sharpest corner's blend would be too small to build."""
    return bool(size.setback(blends.turns).max() * min(size.ratio, 1) < GAP)


def refuse_small(blends: Blends, size: CornerSize, report: Callable[[float], None]) -> HermiteError:
    """Makes the error for a size that is too small to build."""
    setbacks = size.setback(blends.turns) * min(size.ratio, 1)
    needed = at_least(size.value * (GAP / max(setbacks.max(), TINY)) ** size.power)
    problem = f"{blends.corners.name(int(setbacks.argmax()))} would get a blend too small to build."
    offered = size._replace(value=float(needed))
    if is_too_small(blends, offered) or not (
        size.shrink or Fitting(blends, offered, report).is_whole
    ):
        return HermiteError(f"{problem} Its sides are too short for a larger one.")
    noun = NOUNS[size.sizing]
    return HermiteError(f"{problem} The smallest {noun} that works is {size.text(needed)}.")


def refuse_large(
    blends: Blends, size: CornerSize, fitting: Fitting, report: Callable[[float], None]
) -> HermiteError:
    """Makes the error that names the corner which limits the size most."""
    corners, value = blends.corners, size.value
    problem = _problem(corners, fitting)
    for count in range(MAX_OFFERS):
        if fitting.overlapping.any() or not fitting.scales.all():
            break
        offer = at_most(value * fitting.scales.min() ** size.power * (1 - RETREAT * count**2))
        offered = size._replace(value=(value := float(offer)))
        if is_too_small(blends, offered) or value < SMALLEST**size.power:
            break
        # New blends, as a search that remembers other sizes can end elsewhere than the user's will.
        fitting = Fitting(Blends(corners, offered), offered, report)
        if fitting.is_whole:
            return HermiteError(
                f"{problem}. The largest {NOUNS[size.sizing]} that fits is {size.text(offer)}; "
                f"{size.text(f'{size.value:g}')} was asked for. Shrink to fit makes only such "
                "corners smaller."
            )
        if fitting.crowded.any() or not fitting.scales.all():
            problem = _problem(corners, fitting)
    return HermiteError(f"{problem}. Choose the other corners, or shrink to fit.")


def _problem(corners: SharpCorners, fitting: Fitting) -> str:
    index = int((fitting.scales * ~fitting.overlapping).argmin())
    name = corners.name(index)
    if fitting.crowded[index]:
        return f"{name} would be rounded over another part of the outline"
    if fitting.failed[index]:
        return f"{name} has sides that bend so much that its blend would loop or kink"
    if not fitting.scales[index]:
        return f"{name} turns right back on itself, so it cannot be rounded"
    left = 1 - corners.cuts(fitting.setbacks).sum(axis=1) / corners.lengths
    sides = corners.before[index], corners.after[index]
    side = min(sides, key=lambda each: (max(left[each], USED_UP), corners.lengths[each]))
    names = [corners.name(each) for each in dict.fromkeys(corners.at_ends[side]) if each >= 0]
    length = f"side of {corners.lengths[side]:.6g} mm"
    if len(names) == 1:
        return f"{name} needs more room than its {length} gives"
    return (
        f"{names[0]} and {names[1].replace('The corner', 'the corner')} overlap on their {length}"
    )
