"""Where a straight blend ends at a point of four or more planes, such as a pyramid's apex.

If all edges there bend the same way, the result is the common part of the rounded wedges. So
each ruling of a blend ends at the last plane or blend that it enters, coming from the apex.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..vectors import Array, across, unit

# Each round narrows a change of neighbour 32 times; nine reach the last digits.
ROUNDS = 9
_STEPS = np.linspace(0, 1, 33)
# A part of a blend's width below this is rounding, as where four mitres meet in a point.
SLIVER = 1e-9
# An edge that enters a plane more slowly than this runs along it.
LEAST_RATE = 1e-6


class ApexEdge(NamedTuple):
    """An edge that leaves the apex along `heading`, with unit `legs` into its two `faces`.

    `blend` is the number of its blend's face. An edge left sharp has setback zero.
    """

    heading: Array
    legs: Array
    faces: tuple[int, int]
    setback: float
    blend: int


class WidthPart(NamedTuple):
    """A part of a blend's width, and the face that ends it."""

    start: float
    stop: float
    face: int


def _depths(own: ApexEdge, other: ApexEdge, t: Array) -> tuple[Array, Array]:
    """How far the rulings start inside the other's two planes, and how that grows along them."""
    normals = unit(across(other.legs[::-1], other.legs))
    extent, rates = own.setback * own.legs @ normals.T, normals @ own.heading
    # A cube root is taken of these, which would blow rounding up.
    shared = np.equal.outer(own.faces, other.faces)
    extent[shared], rates[shared.any(axis=0)] = 0, 0
    return extent.T @ [(1 - t) ** 3, t**3], rates


def is_pointed(wedges: Sequence[ApexEdge]) -> bool:
    """Tells whether every edge runs into the inside of every plane that it is not in."""
    return all(
        rate > LEAST_RATE or face in own.faces
        for own in wedges
        for other in wedges
        for face, rate in zip(other.faces, _depths(own, other, _STEPS[:1])[1], strict=True)
    )


def enter_blend(own: ApexEdge, other: ApexEdge, t: Array) -> tuple[Array, Array]:
    """Finds how far along the rulings at `t` the other blend lies, and at which t of its own.

    That t is outside 0..1 where a ruling passes beside it.
    """
    (x, y), (dx, dy) = _depths(own, other, t)
    height = other.setback * float(np.linalg.norm(across(other.legs[0], other.legs[1])))
    # Cardano's formula for dy·s³ − dx·(1 − s)³ = (dy·x − dx·y) / height, which has one root.
    centre = dx / (dx + dy)
    p = centre * (1 - centre)
    q = ((dy * x - dx * y) / (height * (dx + dy)) - p * (2 * centre - 1)) / 2
    w = np.cbrt(q + np.copysign(np.sqrt(q**2 + p**3), q))
    s = centre + w - p / np.where(w == 0, 1, w)
    along = (height * s**3 - x) * dx + (height * (1 - s) ** 3 - y) * dy
    return along / (dx**2 + dy**2), s


def _neighbours(own: ApexEdge, others: Sequence[ApexEdge], t: Array) -> Array:
    """The face that ends each ruling."""
    entries = {}
    for other in others:
        for face, depth, rate in zip(other.faces, *_depths(own, other, t), strict=True):
            if face not in own.faces:
                entries[face] = -depth / rate
    for other in (each for each in others if each.setback):
        along, s = enter_blend(own, other, t)
        hit = (s >= 0) & (s <= 1)
        entries[other.blend] = np.where(hit, along, -np.inf)
        # A blend hides its own planes; near a contact, rounding could not tell them apart.
        for face in set(other.faces) - set(own.faces):
            entries[face][hit] = -np.inf
    return np.array(list(entries))[np.argmax(list(entries.values()), axis=0)]


def apex_pieces(own: ApexEdge, others: Sequence[ApexEdge]) -> list[WidthPart]:
    """Divides a blend's width, from left to right, by what ends it."""
    t = np.linspace(0, 1, 129)
    for _ in range(ROUNDS):
        changes = np.flatnonzero(np.diff(_neighbours(own, others, t)))
        t = np.union1d(t[[0, -1]], t[changes, None] + np.diff(t)[changes, None] * _STEPS)
    faces = _neighbours(own, others, t)
    changes = np.flatnonzero(np.diff(faces))
    breaks, faces = np.r_[0, t[changes], 1], np.r_[faces[changes], faces[-1]]
    wide = np.flatnonzero(np.diff(breaks) > SLIVER)
    wide = wide[np.r_[True, np.diff(faces[wide]) != 0]]
    breaks = np.r_[0, breaks[wide[1:]], 1].tolist()
    return [
        WidthPart(*each) for each in zip(breaks, breaks[1:], faces[wide].tolist(), strict=False)
    ]


def passage(own: ApexEdge, heading: Array) -> float | None:
    """Finds the t at which a line through the apex pierces a blend; None if it misses."""
    fractions = np.linalg.solve(np.vstack([own.legs, own.heading]).T, heading)[:2]
    fractions[np.abs(fractions) < SLIVER] = 0
    if fractions.prod() < 0 or not fractions.any():
        return None
    roots = np.cbrt(fractions)
    return float(roots[1] / roots.sum())
