"""Finds the edges of a drawing that were drawn twice, and chains it anew without them."""

from collections.abc import Sequence

import numpy as np
import Part

from ..kernel.tolerances import GAP
from ..kernel.vectors import Array, dot, norm
from .wires import Chain, OrientedEdge, join_chains, meetings

# Where two edges are compared, as fractions of their parameters; the same from either end.
_PLACES = (0.0, 0.25, 0.5, 0.75, 1.0)
# Lone lines times sides: beyond this, about a second's work, overlaps are not sought.
MAX_COMPARISONS = 10_000_000


def remove_duplicates(chains: Sequence[Chain], precision: float) -> tuple[list[Chain], int]:
    """Gives the chains without duplicate edges, and how many were left out.

    Closed outlines may share sides: they lose an edge only where they fold back on it, or if they
    repeat another outline altogether.
    """
    originals = _originals(
        [oriented.edge for chain in chains for oriented in chain.edges], precision
    )
    if len(set(originals)) == len(originals):
        return list(chains), 0
    labels = iter(originals)
    labelled = [(chain, [next(labels) for _ in chain.edges]) for chain in chains]
    repeated = {label for number, label in enumerate(originals) if label != number}

    kept: list[Chain] = []
    doubtful: list[tuple[OrientedEdge, int]] = []
    outlines: set[frozenset[int]] = set()
    for chain, own in labelled:
        folds = len(own) > 1 and any(own[k] == own[k - 1] for k in range(len(own)))
        if repeated.isdisjoint(own):
            kept.append(chain)
        elif folds or not chain.closed:
            doubtful += zip(chain.edges, own, strict=True)
        elif frozenset(own) not in outlines:
            outlines.add(frozenset(own))
            kept.append(chain)

    seen: set[int] = set().union(*outlines)
    single: list[Chain] = []
    doubled: list[Chain] = []
    for oriented, label in doubtful:
        if label not in seen:
            seen.add(label)
            (doubled if label in repeated else single).append(Chain([oriented], False))
    # A spike, drawn out and back, must not take the place of the outline's next side.
    found = join_chains(kept + single + doubled, GAP, spare=len(doubled), loops_first=True)
    return found, len(originals) - sum(len(chain.edges) for chain in found)


def remove_overlaps(chains: Sequence[Chain], precision: float) -> tuple[list[Chain], int]:
    """Gives the chains without lines that were drawn partly over others, and how many there were.

    An outline whose last line runs on over its first is closed, and a lone line that lies on a
    line of a closed outline is left out.
    """
    if all(chain.closed for chain in chains):
        return list(chains), 0
    found = [_close_overlap(chain, precision) for chain in chains]
    count = sum(new is not old for new, old in zip(found, chains, strict=True))
    lone = [each for each in found if len(each.edges) == 1 and _is_line(each.edges[0])]
    sides = [
        oriented
        for each in found
        if lone and each.closed
        for oriented in each.edges
        if _is_line(oriented)
    ]
    if not 0 < len(lone) * len(sides) <= MAX_COMPARISONS:
        return found, count
    lines = np.array([_ends(oriented) for oriented in sides])
    covered = {
        id(each)
        for each in lone
        if (_distances(_ends(each.edges[0])[:, None], lines) <= precision).all(axis=0).any()
    }
    return [each for each in found if id(each) not in covered], count + len(covered)


def _close_overlap(chain: Chain, precision: float) -> Chain:
    first, last = chain.edges[0], chain.edges[-1]
    if chain.closed or len(chain.edges) < 3 or not (_is_line(first) and _is_line(last)):
        return chain
    lines = np.array([_ends(first), _ends(last)])
    # Each loose end lies on the other line, and the two run the same way.
    is_forward = (first.stop - first.start).dot(last.stop - last.start) > 0
    if not is_forward or _distances(lines[[1, 0], [1, 0]], lines).max() > precision:
        return chain
    whole = OrientedEdge(Part.makeLine(last.start, first.stop), True, first.origin)
    if _distances(lines[0, 0], _ends(whole)) > precision:
        return chain
    return Chain([whole, *chain.edges[1:-1]], True)


def _is_line(oriented: OrientedEdge) -> bool:
    return isinstance(oriented.edge.Curve, Part.Line)


def _ends(oriented: OrientedEdge) -> Array:
    return np.array([tuple(oriented.start), tuple(oriented.stop)])


def _distances(points: Array, lines: Array) -> Array:
    """From points to line segments, each given by its two ends."""
    rays, steps = points - lines[..., 0, :], lines[..., 1, :] - lines[..., 0, :]
    return norm(rays - np.clip(dot(rays, steps) / dot(steps, steps), 0, 1)[..., None] * steps)


def _originals(edges: Sequence[Part.Edge], precision: float) -> list[int]:
    """For each edge, the index of the first that lies on it from end to end."""
    originals = list(range(len(edges)))
    if len(edges) < 2:
        return originals
    middles = [edge.valueAt(sum(edge.ParameterRange) / 2) for edge in edges]
    firsts, seconds, _ = meetings(np.array([(p.x, p.y, p.z) for p in middles]), precision)
    for first, second in zip(firsts.tolist(), seconds.tolist(), strict=True):
        own, other = _samples(edges[first]), _samples(edges[second])
        apart = min(norm(own - other).max(), norm(own - other[::-1]).max())
        # Any two neighbouring stubs would pass for one another.
        if apart <= precision < norm(own - own[0]).max() / 4:
            originals[second] = min(originals[second], originals[first])
    return originals


def _samples(edge: Part.Edge) -> Array:
    first, last = edge.ParameterRange
    return np.array([tuple(edge.valueAt(first + (last - first) * t)) for t in _PLACES])
