"""The blend method "Juhasz": one planar cubic with both end curvatures (Juhász 1998, eq. 3).

The paper takes the end derivatives as given and finds the end points. A blend has its end points,
so here the outer control legs a and b are unknown. On a unit chord with tangent angles θ and φ,

    1.5·κ₀·a² + b·sin(φ − θ) = −sin θ    and    1.5·κ₁·b² + a·sin(φ − θ) = sin φ.

These two parabolas meet in up to three points with positive legs, or in none.
"""

import numpy as np

from ..curve import Curve
from ..end import End
from ..errors import HermiteError
from ..measures import curvature_variation, has_cusp, has_loop
from ..plane import PARALLEL, chord_angles, find_chord_plane
from ..vectors import Array, norm

# In chords. A shorter leg is a kink to the eye; a longer one comes of nearly parallel tangents.
LEG_RANGE = (1e-4, 100.0)
# How far an end's curvature, times the chord, may be off: relatively, or absolutely below 1.
CURVATURE_TOLERANCE = 1e-8
# Solutions nearer than this, in chords, are one. Round-off splits a triple root by about 1e-5.
SAME_LEGS = 1e-4
# The roots of the quartic are near enough for a few steps, but a multiple one converges slowly.
NEWTON_STEPS = 4
# The multiples of its natural length that are tried for a leg that the curvatures leave open.
_STRETCHES = 2.0 ** (np.arange(-320, 321) / 32)


def juhasz_blend(start: End, end: End, solution: int = 1) -> Curve:
    """Builds the cubic that meets both ends; `solution` counts from the fairest."""
    plane, chord = find_chord_plane(start, end, "Juhasz"), float(norm(end.point - start.point))
    theta, phi = chord_angles(plane, start, end)
    tangents = np.exp(1j * np.array([theta, phi]))
    curvatures = plane.flat_vectors(np.array([start.curvature, end.curvature])) / tangents
    sines = np.sin([-theta, phi, phi - theta])
    sines[np.abs(sines) <= PARALLEL] = 0
    held = np.array([start.continuity, end.continuity]) == 2
    natural = np.array([start.tension, end.tension]) / 3
    legs = _solve_legs(1.5 * chord * curvatures.imag, sines[:2], sines[2], held, natural)

    curves = []
    for a, b in chord * legs:
        inner = start.point + a * start.tangent, end.point - b * end.tangent
        curves.append(Curve.bezier([start.point, *inner, end.point]))
    usable = [curve for curve in curves if not (has_cusp(curve) or has_loop(curve))]
    if not usable:
        lack = "without a loop or a cusp " if curves else ""
        given = "tangents and curvatures" if held.all() else "tangents, curvatures and tensions"
        raise HermiteError(
            f'No single cubic {lack}has these end {given}, so the method "Juhasz" '
            'has no solution. Move or flip an end, or use the method "Fair".'
        )
    if solution > len(usable):
        raise HermiteError(
            f'Here the method "Juhasz" has {len(usable)} solution{"s" * (len(usable) > 1)}; '
            f"number {solution} was asked for."
        )
    return sorted(usable, key=curvature_variation)[solution - 1] if usable[1:] else usable[0]


def _solve_legs(bends: Array, sides: Array, turn: float, held: Array, natural: Array) -> Array:
    """Rows (a, b) with bends·(a², b²) + turn·(b, a) = sides, at the ends that are `held`."""

    def misfit(legs: Array) -> Array:
        return held * (bends * legs**2 + turn * legs[:, ::-1] - sides)

    # An equation that reads 0 = 0 belongs to a straight end on the chord, and fixes nothing.
    binding = held & ((np.abs(bends) > CURVATURE_TOLERANCE / 10) | (sides != 0) | (turn != 0))
    if binding.all():
        legs = _intersections(bends, sides, turn)
        for _ in range(NEWTON_STEPS):
            slopes = 2 * np.eye(2) * (bends * legs)[:, None] + turn * np.eye(2)[::-1]
            stepped = legs - (np.linalg.pinv(slopes) @ misfit(legs)[..., None])[..., 0]
            is_better = norm(misfit(stepped)) < norm(misfit(legs))
            legs = np.where(is_better[:, None], stepped, legs)
    elif binding.any():
        side = int(binding[1])
        order = [side, 1 - side]
        legs = _along_parabola(bends[side], sides[side], turn, natural[order])[:, order]
    else:
        legs = natural[None]

    legs = legs[((legs >= LEG_RANGE[0]) & (legs <= LEG_RANGE[1])).all(axis=1)]
    allowed = CURVATURE_TOLERANCE * np.maximum(np.abs(bends), 1) * legs**2
    legs = legs[(np.abs(misfit(legs)) <= allowed).all(axis=1)]
    legs = legs[np.argsort(norm(np.log(legs / natural)))]
    if not binding.all():
        return legs[:1]
    is_repeat = np.tril(norm(legs[:, None] - legs) <= SAME_LEGS, -1).any(axis=1)
    return legs[~is_repeat]


def _intersections(bends: Array, sides: Array, turn: float) -> Array:
    """Starting values: every pair of a root of the quartic in a with one of that in b."""
    roots = []
    for (p, q), (u, v) in (bends, sides), (bends[::-1], sides[::-1]):
        quartic = [q * p * p, 0, -2 * q * p * u, turn**3, q * u * u - turn**2 * v]
        # The last equation alone gives the root where the tangents are parallel.
        polynomials = quartic, [turn**3, quartic[-1]], [p, 0, -u]
        found = np.concatenate([np.roots(each).real for each in polynomials])
        roots.append(found[(found > 0) & (found <= 2 * LEG_RANGE[1])])
    return np.stack(np.meshgrid(*roots), axis=-1).reshape(-1, 2)


def _along_parabola(bend: float, side: float, turn: float, natural: Array) -> Array:
    """Rows (own leg, other leg) that meet one end's curvature, around the natural legs."""
    own, other = natural[:, None] * _STRETCHES
    rows = [np.empty((0, 2))]
    if turn:
        rows.append(np.column_stack([own, (side - bend * own**2) / turn]))
    if bend:
        rows.append(np.column_stack([np.sqrt(np.maximum((side - turn * other) / bend, 0)), other]))
    return np.concatenate(rows)
