"""Chooses the blend of two parallel lines that meets the options (applications 1 to 4)."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ..errors import HermiteError
from ..figures import at_least, at_most
from ..roots import find_root
from ..vectors import CONFUSION, Array
from . import parallel, two_corners
from .parallel import Legs
from .solving import ROUND_OFF, minimum_between, roots_beside
from .two_corners import MEETING, TwoCorners

Solution = TypeVar("Solution")
# The fraction by which a length must exceed the gap. With less, the legs shrink to a kink.
LEAST_SURPLUS = 1e-6


class ParallelOptions(NamedTuple):
    """What is prescribed: `handles` or `radii`, and a `length` or an `angle` in degrees."""

    continuity: str = "G1"
    handles: Legs | None = None
    radii: Legs | None = None
    length: float | None = None
    angle: float | None = None
    other_solution: bool = False


class ParallelPieces(NamedTuple):
    """Cubics of shape (n, 4), their outer legs, and the steepest angle in radians."""

    pieces: Array
    legs: Legs
    angle: float


def parallel_blend(
    advance: float, gap: float, turns_back: bool, options: ParallelOptions
) -> ParallelPieces:
    """Builds the blend from the origin along +x to y = `gap`, by default at x = `advance`."""
    if gap <= CONFUSION:
        return _in_line(advance, gap, turns_back, options)
    if turns_back and options.angle is not None:
        raise HermiteError(
            "Between these ends the blend is a U, which has no inflection to give an angle. "
            "Prescribe its length, or pick the other end of a line."
        )
    is_fair = options.handles is None and options.radii is None
    if is_fair and options.length is not None and options.length <= gap * (1 + LEAST_SURPLUS):
        raise HermiteError(
            f"The lines are {gap:.6g} mm apart, so no blend is shorter than "
            f"{at_least(gap * (1 + 2 * LEAST_SURPLUS))} mm; {options.length:g} mm was asked for."
        )
    if options.continuity == "G1":
        legs, nu = _single(advance, gap, turns_back, options)
        angle = math.pi if turns_back else parallel.steepest_angle(legs, gap, nu)
        return ParallelPieces(parallel.poles(legs, gap, nu)[None], legs, angle)
    if options.handles is not None:
        found = _by_handles(_sign_legs(options.handles, turns_back), advance, gap, options)
    else:
        found = (_square_u if turns_back else _fair_s if is_fair else _s_by_radii)(
            advance, gap, options
        )
    return ParallelPieces(
        found.pieces(), found.legs, math.pi if turns_back else float(found.turns[0])
    )


def _sign_legs(legs: Sequence[float], turns_back: bool) -> Legs:
    return legs[0], -legs[1] if turns_back else legs[1]


def _choose(solutions: Sequence[Solution], shortest: float, options: ParallelOptions) -> Solution:
    """Picks among the solutions for a length; the first lands farther ahead."""
    if not solutions:
        shape = "radii" if options.radii else "handles"
        raise HermiteError(
            f"No blend with these {shape} is shorter than {at_least(shortest)} mm; "
            f"{options.length:g} mm was asked for."
        )
    if options.other_solution and len(solutions) == 1:
        raise HermiteError("Only one blend has this length. Switch the other solution off.")
    return solutions[options.other_solution]


def _in_line(
    advance: float, gap: float, turns_back: bool, options: ParallelOptions
) -> ParallelPieces:
    advance = advance if options.length is None else options.length
    if turns_back or advance <= 10 * CONFUSION or options.radii or options.angle is not None:
        raise HermiteError(
            "The two edges lie on one line, so the only blend is a straight one between ends "
            "that face each other, with no radii and no angle. Move one edge sideways."
        )
    return ParallelPieces(
        np.linspace(0, advance + 1j * gap, 4)[None], (advance / 3, advance / 3), 0.0
    )


def _single(
    advance: float, gap: float, turns_back: bool, options: ParallelOptions
) -> tuple[Legs, float]:
    given: Sequence[float] | None = options.handles
    if options.radii is not None:
        given = [parallel.leg_for_radius(radius, gap) for radius in options.radii]
    legs = None if given is None else _sign_legs(given, turns_back)
    if options.angle is not None:
        legs = legs or parallel.fair_legs_for_angle(gap, math.radians(options.angle))
        return legs, parallel.nu_for_angle(legs, gap, math.radians(options.angle))
    if options.length is None:
        legs = legs or parallel.fair_legs(advance, gap, turns_back)
        return legs, advance - sum(legs)
    legs = legs or parallel.fair_legs_for_length(gap, options.length, turns_back)
    if given is None and turns_back:
        return legs, _choose([0.0], gap, options)
    return legs, _choose(*parallel.nus_for_length(legs, gap, options.length), options)


def _by_handles(legs: Legs, advance: float, gap: float, options: ParallelOptions) -> TwoCorners:
    if options.angle is not None:
        return TwoCorners(legs, gap, gap / math.tan(math.radians(options.angle)))
    if options.length is None:
        return TwoCorners(legs, gap, advance - sum(legs))
    spread = abs(legs[0]) + abs(legs[1]) + gap
    return _of_length(lambda nu: TwoCorners(legs, gap, nu), -spread, spread, options)


def _of_length(
    family: Callable[[float], TwoCorners],
    low: float,
    high: float,
    options: ParallelOptions,
    least_nu: float = -math.inf,
) -> TwoCorners:
    """Finds the member of a family that has the given length.

    The family's shortest member has its nu between `low` and `high`.
    """
    assert options.length is not None

    def length_at(nu: float) -> float:
        return family(nu).length()

    lowest, bound = minimum_between(length_at, low, high), abs(low) + abs(high) + 2 * options.length
    nus = roots_beside(length_at, options.length, lowest, max(least_nu, -bound), bound)
    return family(_choose(nus, length_at(lowest), options))


def _upright_leg(gap: float, length: float) -> float:
    """The leg of two right-angled corners for a length; it may exceed the room they have."""
    return (length - gap) / (TwoCorners((1, 1), 2, 0).length() - 2)


def _fair_s(advance: float, gap: float, options: ParallelOptions) -> TwoCorners:
    if options.angle is not None:
        return two_corners.at_angle(gap, math.radians(options.angle))
    if options.length is None:
        return two_corners.fair_s(advance, gap)
    leg = _upright_leg(gap, options.length)
    found = TwoCorners((leg, leg), gap, 0)
    if leg > gap / 2:

        def family(nu: float) -> TwoCorners:
            return two_corners.at_angle(gap, math.atan2(gap, nu))

        found = family(
            find_root(lambda nu: family(nu).length(), options.length, -gap / 8, options.length)
        )
    return _by_handles(found.legs, advance, gap, options) if options.other_solution else found


def _s_by_radii(advance: float, gap: float, options: ParallelOptions) -> TwoCorners:
    radii = options.radii
    assert radii is not None

    def family(nu: float) -> TwoCorners:
        return two_corners.with_radii(radii, gap, nu)

    if options.angle is not None:
        return _with_room(family(gap / math.tan(math.radians(options.angle))), radii)
    low = two_corners.least_nu(radii, gap)
    high = low + abs(low) + gap
    if options.length is not None:
        return _of_length(family, low, high, options, low)
    lowest = minimum_between(lambda nu: family(nu).advance, low, high)
    nus = roots_beside(lambda nu: family(nu).advance, advance, lowest, low, high + abs(advance))
    if not nus:
        raise HermiteError(
            f"With these radii the ends must be at least {at_least(family(lowest).advance)} mm "
            f"apart along the lines; they are {advance:.6g} mm apart. Make the radii smaller, or "
            "prescribe a length or an angle so that the landing point can slide."
        )
    return family(nus[0])


def _with_room(found: TwoCorners, radii: Legs) -> TwoCorners:
    fraction = found.diagonal / (abs(found.legs[0]) + abs(found.legs[1]))
    if fraction < 1 - MEETING:
        largest = " and ".join(at_most(radius * fraction) for radius in radii)
        raise HermiteError(
            f"Corners with radii of {radii[0]:g} and {radii[1]:g} mm overlap between these lines. "
            f"The largest that fit are {largest} mm."
        )
    return found


def _square_u(advance: float, gap: float, options: ParallelOptions) -> TwoCorners:
    """Builds a U of two right angles.

    A straight piece on one of the lines makes up the rest.
    """
    if options.radii is not None:
        found = _with_room(two_corners.with_radii(options.radii, gap, 0, True), options.radii)
    else:
        leg = gap / 2 if options.length is None else min(gap / 2, _upright_leg(gap, options.length))
        found = TwoCorners((leg, -leg), gap, 0)
    if options.length is None:
        return found._replace(lead=advance - found.advance)
    spare = options.length - found.length()
    leads = [0.0] if abs(spare) <= ROUND_OFF * options.length else [spare, -spare] * (spare > 0)
    return found._replace(lead=_choose(leads, found.length(), options))
