"""Offset inside a sketch."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import FreeCAD as App
import Part

from .. import arguments
from ..kernel.errors import HermiteError
from ..kernel.offset.settings import MITRE_LIMIT, TOLERANCE
from ..kernel.vectors import CONFUSION, norm
from ..occ.wires import Chain, Run, chains
from ..operations.offset.options import checked_options
from ..operations.offset.shape import offset_shape
from ..text import tr
from .change import Change, insertion
from .elements import NORMAL, WHOLE, Drawing
from .nesting import keep_nested

# Tangencies slow the solver ten times: with more curves, each edit would take over a second.
MAX_TANGENT = 100


@insertion
def sketch_offset(
    sketch: App.DocumentObject,
    distance: Any,
    curves: Any = None,
    *,
    method: str = "Light",
    tolerance: Any = TOLERANCE,
    join: str = "Round",
    mitre_limit: float = MITRE_LIMIT,
    both_sides: bool = False,
    caps: str = "None",
    replace: bool = False,
) -> Change:
    """Inserts an offset as lines, arcs and B-splines, and returns their geometry indices.

    `curves` lists geometry indices or names such as "Edge4"; None takes all but construction
    geometry. `replace` turns them into construction geometry. The other options are those of
    `make_offset`, but the default method is the one with few poles. The new curves are
    constrained to each other, and not to their sources.
    """
    reach = arguments.length(distance, "distance", positive=False)
    if not reach:
        raise HermiteError("At the distance 0 the offset would lie on its source. Give another.")
    options = checked_options(method, tolerance, join, mitre_limit, both_sides, caps)
    change = Change(sketch)
    sources = source_curves(change, curves)
    if arguments.flag(replace, "replace"):
        for index in sources:
            if index >= 0:
                change.make_construction(index)
    shape = Part.Compound([change.edge(index) for index in sources])
    made = offset_shape(shape, reach, NORMAL, label=sketch.Label, **options)
    holds_tangents = len(made.shape.Edges) <= MAX_TANGENT
    for chain in chains(made.shape):
        _insert(change, chain, holds_tangents)
    if not holds_tangents:
        change.notes.append(tr("With so many curves, the joints are only constrained to coincide."))
    keep_nested(change, sources, made.shape.Wires)
    change.notes += made.notes
    return change


def source_curves(drawing: Drawing, curves: Any) -> Sequence[int]:
    if curves is None:
        if indices := drawing.outline():
            return indices
        raise HermiteError(f"{drawing.sketch.Label} has no curves yet.")
    elements = drawing.elements(curves, "curves")
    if points := [each for each in elements if each.part != WHOLE]:
        raise HermiteError(f"A point of {points[0].label} has no offset. Give whole curves.")
    return [each.geometry for each in elements]


def _insert(change: Change, chain: Chain, holds_tangents: bool) -> None:
    added = [(run, change.add_edge(run.edge)) for run in chain.runs]
    for (before, first), (after, second) in pairwise(added + added[:1] * chain.closed):
        if change.has_ends(first):
            stop = change.end_at(first, before.forward)
            start = change.end_at(second, not after.forward)
            # Only the first curve's end is made to fit exactly, and a spline needs that.
            if isinstance(change.geometry[second], Part.BSplineCurve):
                stop, start = start, stop
            is_tangent = holds_tangents and first != second and _is_tangent(before, after)
            change.join(stop, start, is_tangent)


def _is_tangent(before: Run, after: Run) -> bool:
    """So exactly that the solver has nothing to move, and without being redundant."""
    first, second = before.edge.Curve, after.edge.Curve
    are_arcs = isinstance(first, Part.Circle) and isinstance(second, Part.Circle)
    if are_arcs and first.Center.isEqual(second.Center, CONFUSION):
        return False
    ends = before.end_at(before.parameters[1], 1), after.end_at(after.parameters[0], 1)
    reach = max(before.edge.Length, after.edge.Length)
    return bool(norm(ends[0].tangent - ends[1].tangent) * reach <= 10 * CONFUSION)
