"""Finds the region that closed chains bound, and runs its boundary with the region on the left.

A wire inside another is a hole in it. Outlines that overlap, or cross themselves, are united.
"""

from dataclasses import replace

import numpy as np

from ..vectors import Array
from .crossings import WELD, cut_at_contacts
from .location import inside
from .loops import loops_of, nodes_of
from .outline import SourceCurves
from .prepare import heal
from .search import Unresolved, changes, lasts
from .segments import Segments, segments_of

# Multiples of the round-off within which outlines are tried as coinciding.
COINCIDENCES = (10, 700, 37, 40_000, 5000, 1)
# Each side of a curve is probed this many times the round-off away from it.
PROBE = 1.25
# Areas that differ by less than this fraction are equal, and so are parameters this near.
ALIKE = 1e-9


def find_boundary(
    outline: SourceCurves, roundoff: float, gap_tolerance: float
) -> tuple[SourceCurves, float, bool]:
    """Finds the boundary, how far it was moved to close it, and whether parts were hidden."""
    failures = []
    for slits in True, False:
        for factor in COINCIDENCES:
            try:
                return _find_boundary(
                    outline, min(factor * roundoff, gap_tolerance / 4), gap_tolerance, slits
                )
            except Unresolved as failure:
                failures.append(failure)
    raise failures[0]


def _find_boundary(
    outline: SourceCurves, roundoff: float, gap_tolerance: float, slits: bool
) -> tuple[SourceCurves, float, bool]:
    segments = cut_at_contacts(segments_of(outline.evaluator, 0, roundoff)[0], roundoff)[0]
    nodes = nodes_of(segments, WELD * roundoff)
    forks = np.bincount(nodes[0], nodes[0] != nodes[1], nodes.size)[nodes[0]] > 1
    chains = np.cumsum(changes(outline.chain)) - 1
    chain = chains[segments.piece]
    if not forks.any() and chain[-1] == 0:
        forwards = segments.swept(segments.points[0, 0]).sum() > 0
        return outline if forwards else outline.reversed(), 0.0, False

    # A stretch runs from fork to fork, so all of it has the same on either side.
    stretch = np.cumsum(forks | changes(chain)) - 1
    longest = np.lexsort((np.abs(segments.chords), stretch))[lasts(changes(stretch))]
    faces = outline.face[changes(outline.chain)]
    left, right, doubled = _sides(segments, chain, longest, faces, roundoff)
    backwards = (right & ~left)[stretch]
    shown = ((left != right) | (doubled & slits))[stretch]
    if not shown.any():
        raise Unresolved(segments.points[0, 0])
    if not forks.any():
        firsts = changes(chain)
        turned = outline.reversed(backwards[firsts][chains]) if backwards.any() else outline
        return turned if shown.all() else turned.take(shown[firsts][chains]), 0.0, not shown.all()

    for ends in nodes, segments.t, segments.points, segments.tangents:
        ends[:, backwards] = ends[::-1, backwards]
    segments.tangents[:, backwards] *= -1
    kept = segments.take(shown)
    boundary = _link(outline, kept, nodes[:, shown], roundoff)
    hidden = np.abs(segments.chords[~shown]).sum() > gap_tolerance
    return *heal(boundary, gap_tolerance), bool(hidden)


def _sides(
    segments: Segments, chain: Array, rows: Array, faces: Array, roundoff: float
) -> tuple[Array, Array, Array]:
    """Whether the region lies left and right of these segments.

    The third array marks slits and spikes, where a chain comes back along itself.
    """
    at = segments.take(rows).halfway()
    probes = (at.point + PROBE * roundoff * np.array([[1j], [-1j]]) * at.tangent).ravel()
    probe, around, turns = inside(segments, chain, probes, roundoff / 8)
    owner = np.tile(chain[rows], 2)
    own = np.bincount(probe, turns * (around == owner[probe]), len(probes))
    areas = np.abs(np.bincount(chain, segments.swept(segments.points[0, changes(chain)][chain])))

    # A chain lies in a larger one if all the probes on its own inner side do.
    inner = (own[probe] != 0) & (areas[around] > areas[owner[probe]] * (1 + ALIKE))
    inner &= faces[around] == faces[owner[probe]]
    pairs, counts = np.unique(owner[probe[inner]] * len(areas) + around[inner], return_counts=True)
    child, parent = np.divmod(pairs, len(areas))
    whole = counts == np.bincount(owner, own != 0, len(areas))[child]
    child, parent = child[whole], parent[whole]
    signs = np.ones(len(areas))
    # Large chains are settled first, and a chain's smallest parent has the last word.
    for k in np.lexsort((-areas[parent], -areas[child])).tolist():
        signs[child[k]] = -signs[parent[k]]
    left, right = (np.bincount(probe, signs[around], len(probes)) > 0).reshape(2, -1)
    own = own.reshape(2, -1)
    alone = left == ((own[0] != 0) == (signs[chain[rows]] > 0))
    return left, right, (own[0] == own[1]) & alone


def _link(outline: SourceCurves, segments: Segments, nodes: Array, roundoff: float) -> SourceCurves:
    order, loop = loops_of(nodes, segments.tangents, segments.middles, WELD * roundoff)
    lost = np.ones(len(segments), bool)
    lost[order] = False
    # Copies are left out rightly: a kept segment runs between the same nodes.
    codes = nodes[0] * (nodes.max() + 1) + nodes[1]
    lost &= ~np.isin(codes, codes[order]) & (np.abs(segments.chords) > 10 * WELD * roundoff)
    if lost.any() or not len(order):
        raise Unresolved(segments.points[0, np.argmax(lost)])
    piece, (low, high) = segments.piece[order], segments.t[:, order]
    first = changes(piece) | changes(loop) | changes(high > low)
    first[1:] |= np.abs(low[1:] - high[:-1]) > ALIKE
    boundary = outline.parts(piece[first], low[first], high[lasts(first)])
    edge = np.cumsum(changes(boundary.edge) | changes(loop[first]))
    return replace(boundary, chain=loop[first], edge=edge)
