"""The table of blend methods, and the checks that they all share."""

import importlib
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .curve import Curve
from .end import End
from .errors import HermiteError
from .measures import has_cusp, has_loop
from .plane import chord_angles, chord_plane
from .vectors import CONFUSION, norm

TENSION_RANGE = (0.05, 20.0)


class Method(NamedTuple):
    """A function from two ends to a curve, named by its module so that it loads when needed.

    A free (G0) end is given a tangent first: its angle to the chord is `free_turn` times the
    other end's. -1 gives a circle's data, and -1/2 lets the curvature die away. `options`
    are the function's further keywords.
    """

    module: str
    function: str
    highest_continuity: int
    free_turn: float
    options: tuple[str, ...] = ()


METHODS = {
    "OGH": Method("coh", "ogh_blend", 1, -1 / 2),
    "Circular": Method("circular", "circular_blend", 1, -1),
    "PH": Method("ph.blend", "ph_blend", 2, -1 / 2, ("scheme", "solution", "acceleration")),
    "Fair": Method("fair.blend", "fair_blend", 3, -1 / 2),
    "Juhasz": Method("juhasz.blend", "juhasz_blend", 2, -1 / 2, ("solution",)),
}


def choose_method(name: str, continuity: int) -> str:
    """The method that "Auto" stands for, or the named one if it reaches the continuity."""
    if name == "Auto":
        return "OGH" if continuity <= 1 else "Fair"
    highest = METHODS[name].highest_continuity
    if continuity > highest:
        able = " or ".join(
            f'"{n}"' for n, m in METHODS.items() if m.highest_continuity >= continuity
        )
        raise HermiteError(
            f'The method "{name}" reaches G{highest}; G{continuity} was asked for. Use {able}.'
        )
    return name


def check_tension(tension: float) -> None:
    """Refuses a tension outside `TENSION_RANGE`."""
    low, high = TENSION_RANGE
    if not low <= tension <= high:
        raise HermiteError(f"A tension lies between {low:g} and {high:g}; {tension:g} was given.")


def blend(start: End, end: End, method: str = "Auto", **options: Any) -> Curve:
    """Builds the curve that meets each end's continuity. `options` go to the method."""
    row = METHODS[choose_method(method, max(start.continuity, end.continuity))]
    _check(start, end)
    if start.continuity == end.continuity == 0:
        return Curve.bezier([start.point, end.point])
    if start.continuity == 0:
        start = _given_tangent(start, end, row.free_turn, is_start=True)
    if end.continuity == 0:
        end = _given_tangent(end, start, row.free_turn, is_start=False)

    build = getattr(importlib.import_module(f".{row.module}", __package__), row.function)
    curve: Curve = build(start, end, **options)
    # Each method answers for its own choice, but not for what a tension makes of it.
    # A solution other than the first is wanted with its loops.
    is_stretched = (start.tension != 1 or end.tension != 1) and options.get("solution", 1) == 1
    if is_stretched and (has_cusp(curve) or has_loop(curve)):
        raise HermiteError(
            f"With tensions {start.tension:g} and {end.tension:g} the blend has a cusp or a "
            "loop. Bring them nearer to 1."
        )
    return curve


def _check(start: End, end: End) -> None:
    for name, each in ("start", start), ("end", end):
        data = [each.point, each.tangent, each.curvature, each.rate][: each.continuity + 1]
        if not np.isfinite(data).all():
            raise HermiteError(f"The geometry at the blend's {name} is not finite.")
        check_tension(each.tension)
    gap = float(norm(end.point - start.point))
    if gap <= 10 * CONFUSION:
        raise HermiteError(
            f"The two ends coincide (they are {gap:.3g} mm apart), so there is no gap to blend. "
            "Move an end along its edge, or round the corner with Corner Blend."
        )


def _given_tangent(free: End, held: End, turn: float, is_start: bool) -> End:
    # The free end's own edge has no say in the shape.
    bare = End(free.point, continuity=0, tension=free.tension, normal=free.normal)
    start, end = (bare, held) if is_start else (held, bare)
    plane = chord_plane(start, end)
    angle = chord_angles(plane, start, end)[is_start]
    return replace(bare, tangent=plane.space_vectors(np.exp(1j * turn * angle)))
