"""Makes the surface between two chains of edges."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..kernel.blend_surface import Rim, blend_boundaries
from ..kernel.surface_match import Mismatch
from ..kernel.vectors import Array, norm
from ..occ.face_chains import FaceChain, FaceEdge
from .sheets import MeasuredSheet, SheetBuilder, angle_text, shortfalls


class BlendSide(NamedTuple):
    """The edges on one side, and how the surface leaves them.

    `flip` leaves them the other way, and `other_face` continues the other of two faces.
    """

    edges: Sequence[FaceEdge]
    order: int = 2
    tension: float = 1.0
    flip: bool = False
    other_face: bool = False


def blend_surface(start: BlendSide, end: BlendSide) -> tuple[MeasuredSheet, Array]:
    """The surface, and the first leg of a section at each side, as `BlendStrips.legs`."""
    sides, words = (start, end), ("start", "end")
    chains = [FaceChain(sides[k].edges, f"The {words[k]} side") for k in (0, 1)]
    rims = []
    for side, chain, other in zip(sides, chains, chains[::-1], strict=True):
        if side.order:
            chain.require_faces(f"G{side.order}")
        boundary = chain.boundary(partial(_nearest, other), side.other_face)
        flipped = side.flip and side.order
        rims.append(Rim(boundary.flipped() if flipped else boundary, side.order, side.tension))
    made = blend_boundaries(*rims)

    notes = [
        note
        for side, word, mismatch in zip(sides, words, made.mismatches, strict=True)
        for note in shortfalls(mismatch, side.order, f"At the {word}")
    ]
    if made.kink:
        notes.append(
            f"The surface has a sharp edge of up to {angle_text(made.kink)} where the edges or "
            "their faces have a corner. Round the corners to avoid it."
        )
    worst = Mismatch(*np.max(made.mismatches, axis=0).tolist())
    builder = SheetBuilder()
    builder.add_strips(made, chains)
    reverse = chains[0].faces_against(rims[0].boundary)
    return builder.finish(builder.build(), reverse, worst, notes), made.legs


def _nearest(chain: FaceChain, points: Array) -> Array:
    options = chain.points()
    return options[norm(points[:, None] - options).argmin(1)]
