"""A symmetric channel of given depth and cross-section (application 5).

A wall is an S from the rim, at the origin, down to y = `depth`. The area lies between the
channel and the straight line that it replaces.
"""

from ..errors import HermiteError
from ..figures import at_least
from ..roots import find_root
from ..vectors import Array
from . import parallel
from .cubic import sector_area
from .parallel import Legs
from .solving import ROUND_OFF

# The least run of a wall with its own choice of legs, in depths; a steeper one is a sharp step.
STEEPEST_RUN = 1e-3


def cross_section(wall: Array, bottom: float) -> float:
    """The area between the channel, of two such walls and a flat bottom, and its rim's line."""
    return float(wall[-1].imag * bottom + 2 * sector_area(wall[::-1] - wall[-1].real))


def wall(depth: float, area: float, bottom: float = 0.0, legs: Legs | None = None) -> Array:
    """The poles of the first wall. With no legs given, it is fair and never undercut."""
    if legs is None:
        # With equal legs a wall halves the rectangle that it spans.
        _check_area(area, depth * (bottom + STEEPEST_RUN * depth), "this depth and bottom")
        legs = parallel.unfolded_legs(area / depth - bottom, depth)
    first, last = legs
    upright = cross_section(parallel.poles(legs, depth, 0), bottom)

    def crossing(nu: float) -> float:
        return parallel.overshoot((first, last), nu) - bottom / 2

    # The area grows by one depth for each unit of nu.
    nu = (area - upright) / depth
    if crossing(nu) > 0:
        # With no flat bottom the walls always touch there, so look for where they begin to cross.
        least = find_root(crossing, ROUND_OFF * (first + last), nu - first - last, 0)
        _check_area(area, upright + depth * least, "these handles, as its walls would cross")
    return parallel.poles(legs, depth, nu)


def _check_area(area: float, least: float, cause: str) -> None:
    if area < least:
        raise HermiteError(
            f"No bend is smaller than {at_least(least)} mm² with {cause}; "
            f"{area:g} mm² was asked for."
        )
