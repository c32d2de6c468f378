"""Builds a blend that overflows: its surfaces stay, and the faces in their way meet them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product

import numpy as np
import Part

from ....brep.misfit import Misfit
from ....kernel.edge_blend.supports import NoCrossing
from ....kernel.errors import HermiteError
from ..corners import CornerPatch
from ..ends import is_mixed
from ..notes import list_edges, smoothness_notes
from ..plan import RollingPlan
from ..settings import BlendSettings, Built, FaceOrigin
from . import checks
from .arrangement import Arrangement, Untrimmable
from .assembly import assemble
from .layout import SheetLayout
from .pieces import Candidate, cut_pieces, ledge_pieces, merge_pieces
from .ridges import trace_crossings
from .selection import choose_edges
from .sheets import BlendSheet

# Points nearer than this, in millimetres, are one vertex: a shorter edge would be of no use.
LEAST_TOLERANCE = 1e-5
# Each pair of blends that meet takes about 50 ms.
MOST_BLENDS = 300


def build_overflowing(
    plan: RollingPlan, settings: BlendSettings, report: Callable[[float], None]
) -> Built:
    """Builds and checks the solid. Raises `Misfit` if a smaller size may do.

    It tries the fairest blend first: rolling on to tangent faces, across notches and ribs, and
    with smooth corners.
    """
    plan.check_size(settings)
    misfit = Misfit(plan.edges[0], "cannot be trimmed by the faces in its way")
    for rolls_on in True, False:
        try:
            layout = SheetLayout(plan, settings, rolls_on)
        except NoCrossing:
            break
        if not 0 < len(layout.sheets) <= MOST_BLENDS:
            raise next(iter(layout.folded.values()), misfit)
        patches, mitred = layout.fill_corners() if settings.corners == "Smooth" else ([], [])
        choices = [(patches, mitred), ([], mitred + [patch.edge for patch in patches])]
        if not patches or any(is_mixed(patch.ring) for patch in patches):
            choices.pop()
        bridged = layout.bridge_gaps(_tolerance(layout))
        for sheets, choice in product(filter(None, (bridged, layout.sheets)), choices):
            try:
                # OpenCASCADE and the fits give up on some degenerate curves.
                with suppress(Part.OCCError, HermiteError, np.linalg.LinAlgError):
                    return _trim(layout, sheets, *choice, report)
            except Untrimmable as error:
                causes = layout.edit.faces
                misfit = Misfit(causes.get(error.face, causes[min(causes)]).cause, error.cause)
                misfit = next(iter(layout.folded.values()), misfit)
        if not layout.has_rolled_on:
            break
    raise misfit


def _tolerance(layout: SheetLayout) -> float:
    return max(layout.edit.tolerance, LEAST_TOLERANCE)


def _trim(
    layout: SheetLayout,
    sheets: Sequence[BlendSheet],
    patches: Sequence[CornerPatch],
    mitred: Sequence[int],
    report: Callable[[float], None],
) -> Built:
    edit, tolerance = layout.edit, _tolerance(layout)
    arrangement = Arrangement(edit.geometry, sheets, patches, edit.removed, tolerance)
    checks.check_folds(arrangement, layout.folded)
    checks.check_contacts(arrangement)
    report(0.2)
    traces = trace_crossings(arrangement)
    report(0.5)
    pieces = cut_pieces(arrangement, traces)
    chosen = choose_edges(arrangement, pieces)
    if not chosen and (ledges := ledge_pieces(arrangement, pieces)):
        chosen = choose_edges(arrangement, pieces + ledges)
    if not chosen:
        raise Untrimmable(sheets[0].number)
    pieces = merge_pieces(chosen)
    solid, numbers = assemble(arrangement, pieces, edit.largest_gap)
    report(0.8)
    lost = set(range(len(arrangement.faces))) - set(numbers)
    overflowed = _find_overflows(arrangement, pieces) | _find_covering(arrangement, lost)
    by_doubt = sorted(sheets, key=lambda sheet: sheet.edge not in overflowed)
    checks.check_closed(solid, by_doubt[0].number)
    if len(lost) == len(arrangement.faces):
        checks.check_remnant(solid, arrangement.topology.solid, by_doubt[0].number)
    checks.check_clearance(solid, numbers, sheets)
    checks.check_material(arrangement, solid, by_doubt)
    origins = {each.number: FaceOrigin("blend", each.supports, (each.edge,)) for each in sheets}
    origins |= {n: FaceOrigin("face", (cap,)) for n, cap in arrangement.flipped.items()}
    for patch in patches:
        supports, edges = zip(*((e.support(e.left), e.face.edge) for e in patch.ring), strict=True)
        origins[patch.number] = FaceOrigin("corner", supports, edges)
    return Built(
        solid,
        [origins.get(number) or FaceOrigin("face", (number,)) for number in numbers],
        min(sheet.surface.least_radius(*sheet.span) for sheet in sheets),
        _notes(layout, overflowed, mitred, len(lost))
        + smoothness_notes(arrangement.topology.name, [each.face for each in sheets], patches),
    )


def _find_overflows(arrangement: Arrangement, pieces: Sequence[Candidate]) -> set[int]:
    """The edges whose blends meet a face or blend that the edge did not touch, or cross a gap."""
    topology, sheets = arrangement.topology, arrangement.sheets
    neighbours: dict[int, set[int]] = {number: set() for number in sheets}
    for piece in pieces:
        for own, other in piece.sides, piece.sides[::-1]:
            if own in sheets and other not in arrangement.patches:
                neighbours[own].add(other)
    found = set()
    for number, sheet in sheets.items():
        edges = {e.edge for v in topology.vertices_of[sheet.edge] for e in topology.ends_at[v]}
        usual = {face for edge in edges for face in topology.sides[edge]}
        usual |= {n for n, other in sheets.items() if other.edge in edges}
        strangers = [n for n in neighbours[number] - usual if not arrangement.touch(number, n)]
        is_bridged = sheet.span != tuple(sheet.face.segment.span)
        if is_bridged or strangers or not neighbours[number] >= set(sheet.supports):
            found.add(sheet.edge)
    return found


def _find_covering(arrangement: Arrangement, lost: set[int]) -> set[int]:
    """The edges whose wedges hold a vertex of one of these faces."""
    topology = arrangement.topology
    vertices = [
        v for face in lost for e in topology.edges_of[face] for v in topology.vertices_of[e]
    ]
    points, sheets = topology.points[vertices], arrangement.sheets.values()
    return {sheet.edge for sheet in sheets if arrangement.cover(sheet, points).core.any()}


def _notes(
    layout: SheetLayout, overflowed: set[int], mitred: Sequence[int], lost: int
) -> list[str]:
    texts = (
        (overflowed, "The blend overflows at {}: it meets the faces in its way in sharp edges."),
        (
            layout.folded,
            "The blend overflows at {}, where the edge turns too tightly: it is mitred.",
        ),
        (mitred, "A smooth corner has no room at the end of {}: it is mitred."),
    )
    name = layout.plan.topology.name
    notes = [text.format(list_edges(name, edges)) for edges, text in texts if edges]
    if lost == len(layout.plan.topology.faces):
        notes.append("None of the solid's faces is left, so it is smaller than it was.")
    elif lost:
        notes.append(f"Faces that the blend covers wholly are gone: {lost}.")
    return notes
