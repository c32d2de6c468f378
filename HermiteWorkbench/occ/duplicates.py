"""Finds the edges of a drawing that were drawn twice, and chains it anew without them."""

from collections.abc import Sequence

import numpy as np
import Part

from ..kernel.tolerances import GAP
from ..kernel.vectors import Array, norm
from .wires import Chain, Run, join_chains, meetings

# Where two edges are compared, as fractions of their parameters; the same from either end.
_PLACES = (0.0, 0.25, 0.5, 0.75, 1.0)


def remove_duplicates(chains: Sequence[Chain], precision: float) -> tuple[list[Chain], int]:
    """Gives the chains without duplicate edges, and how many were left out.

    Closed outlines may share sides: they lose an edge only where they fold back on it, or if they
    repeat another outline altogether.
    """
    originals = _originals([run.edge for chain in chains for run in chain.runs], precision)
    if len(set(originals)) == len(originals):
        return list(chains), 0
    labels = iter(originals)
    labelled = [(chain, [next(labels) for _ in chain.runs]) for chain in chains]
    repeated = {label for number, label in enumerate(originals) if label != number}

    kept: list[Chain] = []
    doubtful: list[tuple[Run, int]] = []
    outlines: set[frozenset[int]] = set()
    for chain, own in labelled:
        folds = len(own) > 1 and any(own[k] == own[k - 1] for k in range(len(own)))
        if repeated.isdisjoint(own):
            kept.append(chain)
        elif folds or not chain.closed:
            doubtful += zip(chain.runs, own, strict=True)
        elif frozenset(own) not in outlines:
            outlines.add(frozenset(own))
            kept.append(chain)

    seen: set[int] = set().union(*outlines)
    single: list[Chain] = []
    doubled: list[Chain] = []
    for run, label in doubtful:
        if label not in seen:
            seen.add(label)
            (doubled if label in repeated else single).append(Chain([run], False))
    # A spike, drawn out and back, must not take the place of the outline's next side.
    found = join_chains(kept + single + doubled, GAP, spare=len(doubled))
    return found, len(originals) - sum(len(chain.runs) for chain in found)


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
