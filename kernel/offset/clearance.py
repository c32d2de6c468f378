"""Where true curves pass closer than the tolerance, their fits may cross. This finds them."""

import numpy as np

from ..vectors import CONFUSION, Array
from .crossings import close_pairs, contacts
from .prepare import outline_of
from .runs import Runs
from .search import Unresolved, clusters, successors
from .segments import Segments, segments_of
from .strokes import Origin, Path, Stroke, pieces_of


def crowded(segments: Segments, runs: Runs, margin: float, mitred: bool) -> Array:
    """The runs that face another across less than `margin`."""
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
    u, order = segments.piece[rows] + segments.t[:, rows].mean(axis=0), np.argsort(runs.u[0])
    return np.unique(order[np.searchsorted(runs.u[0, order], u, side="right") - 1])


def crossing(strokes: list[Stroke], runs: Runs, rows: Array, noise: float, detail: float) -> Array:
    """Which of these runs meet another, other than at a vertex between them."""
    pieces = pieces_of([Path([strokes[row]], False, [(Origin("side", 0),)]) for row in rows])
    outline = outline_of(pieces, noise, noise)[0]
    segments = segments_of(outline.track, 0, noise)[0]
    pairs, t = contacts(segments, noise)
    points, owners = segments.at(pairs[0], t[0]).point, rows[outline.edge[segments.piece[pairs]]]
    at_vertex = np.abs(points - runs.vertices[1, owners]) <= detail
    shared = (at_vertex & (successors(runs.loop)[owners] == owners[::-1])).any(axis=0)
    along = (owners[0] == owners[1]) & (np.abs(np.subtract(*segments.piece[pairs])) <= 1)
    return np.unique(owners[:, ~shared & ~along])


def check_vertices(runs: Runs) -> None:
    """Loops must not touch in a vertex, as mitres can."""
    vertices = runs.vertices[0]
    twice = clusters(vertices, 2 * CONFUSION) != np.arange(len(runs))
    if twice.any():
        raise Unresolved(vertices[twice.argmax()])
