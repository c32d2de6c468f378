"""Chains strokes into paths, and paths into regions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import HermiteError
from ..tolerances import SHORTEST_EDGE
from ..vectors import Array
from .boundary import OffsetLoops
from .location import inside
from .outline import FREE, PH, SourceCurves
from .raw import sections
from .search import changes
from .segments import segments_of
from .settings import OffsetSettings
from .stretches import place_vertices, remove_slivers, stretches_of
from .strokes import Line, Origin, StrokePath, merge_strokes
from .stroking import add_fits, draw
from .trim import Trimmed


class Loops(NamedTuple):
    """Closed paths, and the true curves by which they are nested."""

    paths: list[StrokePath]
    true: Trimmed


def paths_of(boundary: OffsetLoops, roundoff: float) -> list[tuple[StrokePath, Array]]:
    """The wanted parts of each loop, with the source's pieces that each follows."""
    pieces, found = boundary.stretches.pieces[0], []
    wanted, origins = boundary.raw.wanted[pieces], boundary.raw.origins(pieces)
    for rows in np.split(
        np.arange(len(pieces)), np.flatnonzero(changes(boundary.stretches.loop))[1:]
    ):
        closed, parts = bool(wanted[rows].all()), [rows]
        if not closed:
            rows = np.roll(rows, -wanted[rows].argmin())
            parts = np.split(rows, np.flatnonzero(changes(wanted[rows]))[1:])[1::2]
        for part in parts:
            own = part.tolist()
            path = StrokePath(
                [boundary.strokes[k] for k in own], closed, [(origins[k],) for k in own]
            )
            found.append((merge_strokes(path, roundoff), boundary.raw.origin[pieces[part]]))
    return found


def source_paths(
    source: SourceCurves, settings: OffsetSettings, roundoff: float, tolerance: float = 0.0
) -> tuple[Loops, float]:
    """The source itself, and its error. With a `tolerance`, PH curves stand for its others."""
    segments = segments_of(source.evaluator, 0, roundoff)[0]
    chain = (np.cumsum(changes(source.chain)) - 1)[segments.piece]
    section = sections(source, settings.radius if tolerance else 0)
    stretches = remove_slivers(stretches_of(segments, chain, section), section, SHORTEST_EDGE)
    last = changes(stretches.loop[::-1])[::-1] & ~source.closed[stretches.pieces[0]]
    stretches, aside = place_vertices(stretches, source.evaluator, 0, 0, roundoff, last)
    kind = source.kind[stretches.pieces[0]]
    drawing = draw(
        source, source.evaluator, stretches, np.minimum(kind, FREE if tolerance else PH), 0
    )
    add_fits(drawing, source.evaluator, stretches, 0, "PH", tolerance * (kind == FREE))
    starts = np.flatnonzero(changes(stretches.loop)).tolist()
    origins: list[tuple[Origin, ...]] = [
        (Origin("source", label),) for label in source.source[stretches.pieces[0]].tolist()
    ]
    paths = [
        StrokePath(
            drawing.strokes[start:stop],
            bool(source.closed[stretches.pieces[0, start]]),
            origins[start:stop],
        )
        for start, stop in zip(starts, [*starts[1:], len(stretches)], strict=True)
    ]
    areas = np.bincount(chain, segments.swept(segments.points[0, changes(chain)][chain]))
    error = float(np.maximum(drawing.errors, aside).max())
    return Loops(paths, Trimmed(segments, chain, areas)), error


def regions_of(groups: Sequence[tuple[Loops, bool]], roundoff: float) -> list[list[StrokePath]]:
    """Lists each outer loop followed by its holes. Loops marked True are reversed first."""
    paths = [p.reversed() if back else p for loops, back in groups for p in loops.paths]
    areas = np.concatenate([-each.true.areas if back else each.true.areas for each, back in groups])
    regions = {k: [paths[k]] for k in np.flatnonzero(areas > 0).tolist()}
    holes = np.flatnonzero(areas < 0)
    parents = np.full(len(holes), areas.argmax())
    if len(regions) > 1 and len(holes):
        trues = [loops.true for loops, _ in groups]
        points = np.concatenate([t.segments.take(changes(t.loop)).halfway().point for t in trues])
        first = 0
        for true in trues:
            hole, loop, _ = inside(true.segments, true.loop, points[holes], roundoff)
            for k, around in zip(hole.tolist(), (loop + first).tolist(), strict=True):
                if -areas[holes[k]] < areas[around] < areas[parents[k]]:
                    parents[k] = around
            first += len(true.areas)
    for hole, parent in zip(holes.tolist(), parents.tolist(), strict=True):
        regions[parent].append(paths[hole])
    return list(regions.values())


def strips(
    sources: list[StrokePath],
    offsets: list[tuple[StrokePath, Array]],
    chain: Array,
    backwards: bool,
) -> list[list[StrokePath]]:
    """The region between each open chain and its offset. `chain` is that of each piece."""
    chains = [np.unique(chain[pieces]).tolist() for _, pieces in offsets]
    if sorted(chains) != [[k] for k in range(len(sources))] or any(p.closed for p, _ in offsets):
        raise HermiteError(
            "The offset of an open curve has been cut into parts, so no one face lies between "
            "them. Use a smaller distance, or both sides, or leave out the fill."
        )
    regions = []
    for (path, _), (k,) in zip(offsets, chains, strict=True):
        back = sources[k] if backwards else sources[k].reversed()
        out, home = Line(path.stop, back.start), Line(back.stop, path.start)
        last, first = back.origins[0][0].label, back.origins[-1][0].label
        ends = (Origin("end", last ^ backwards),), (Origin("end", first ^ backwards ^ 1),)
        origins = [*path.origins, ends[0], *back.origins, ends[1]]
        regions.append([StrokePath([*path.strokes, out, *back.strokes, home], True, origins)])
    return regions
