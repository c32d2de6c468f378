"""Where true curves pass closer than the tolerance, their fits may cross. This finds them."""

import numpy as np

from ..vectors import CONFUSION, Array
from .crossings import close_pairs, contacts
from .prepare import outline_of
from .search import Unresolved, clusters, successors
from .segments import Segments, segments_of
from .stretches import Stretches
from .strokes import Origin, Stroke, StrokePath, pieces_of


def find_crowded(segments: Segments, stretches: Stretches, margin: float, mitred: bool) -> Array:
    """The stretches that face another across less than `margin`."""
    pairs = close_pairs(segments, margin)
    chords = segments.chords[pairs]
    product = chords[0] * chords[1].conj()
    # Without mitres, whose tips can point at anything, close parts of an offset are opposed.
    facing = product.real < -np.cos(segments.turn[pairs].sum(axis=0) + 0.3) * np.abs(product)
    if mitred:
        ends = segments.points[:, pairs]
        facing |= np.abs(ends[:, None, 0] - ends[None, :, 1]).min(axis=(0, 1)) > margin
    rows = pairs[:, facing].ravel()
    if not len(rows):
        return rows
    u, order = segments.piece[rows] + segments.t[:, rows].mean(axis=0), np.argsort(stretches.u[0])
    return np.unique(order[np.searchsorted(stretches.u[0, order], u, side="right") - 1])


def find_crossed(
    strokes: list[Stroke], stretches: Stretches, rows: Array, roundoff: float, detail: float
) -> Array:
    """Finds which of these stretches meet another, other than at a vertex between them."""
    pieces = pieces_of([StrokePath([strokes[row]], False, [(Origin("side", 0),)]) for row in rows])
    outline = outline_of(pieces, roundoff, roundoff)[0]
    segments = segments_of(outline.evaluator, 0, roundoff)[0]
    pairs, t = contacts(segments, roundoff)
    points, owners = segments.at(pairs[0], t[0]).point, rows[outline.edge[segments.piece[pairs]]]
    at_vertex = np.abs(points - stretches.vertices[1, owners]) <= detail
    shared = (at_vertex & (successors(stretches.loop)[owners] == owners[::-1])).any(axis=0)
    along = (owners[0] == owners[1]) & (np.abs(np.subtract(*segments.piece[pairs])) <= 1)
    return np.unique(owners[:, ~shared & ~along])


def check_vertices(stretches: Stretches) -> None:
    """Loops must not touch in a vertex, as mitres can."""
    vertices = stretches.vertices[0]
    twice = clusters(vertices, 2 * CONFUSION) != np.arange(len(stretches))
    if twice.any():
        raise Unresolved(vertices[twice.argmax()])
