"""Searches a size that fits by overflowing, in few attempts: each is a whole build."""

import math
from collections.abc import Callable

# The attempts allowed are this over the number of edges, up to the most. Fewer than the least are
# not worth making. An attempt takes about 0.1 s for each edge.
EDGE_ATTEMPTS, LEAST_ATTEMPTS, MOST_ATTEMPTS = 12, 3, 7
# The first attempt is this much above the size that stays within its faces. If it fails, overflow
# is of no help: as when a blend breaks through a wall.
FIRST_STEP = 1.07
# Without such a size, this fraction of the one that failed is tried.
RETREAT = 0.25


def search_size(
    fits: Callable[[float], bool], within_faces: float | None, too_large: float, edge_count: int
) -> float | None:
    """Bisects in proportion, with sizes of two or three digits. None if no larger size fitted.

    With too many edges to try, it gives the size that stays within its faces.
    """
    found, high = None, too_large
    size = _round(FIRST_STEP * within_faces if within_faces else RETREAT * too_large, 2)
    attempts = min(EDGE_ATTEMPTS // edge_count, MOST_ATTEMPTS)
    if attempts < LEAST_ATTEMPTS:
        return within_faces
    for _ in range(attempts):
        if not (found or within_faces or 0) < size < high:
            break
        if fits(size):
            found = size
        elif found is None:
            break
        else:
            high = size
        middle = math.sqrt(found * high)
        size = next((each for n in (2, 3) if found < (each := _round(middle, n)) < high), high)
    return found


def _round(size: float, digits: int) -> float:
    return float(f"{size:.{digits}g}")
