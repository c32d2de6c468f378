"""Turns stretches into strokes."""

from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..vectors import Array
from .evaluator import OffsetEvaluator
from .exact import exact_curve, pieces_under
from .fit import fit_stretches
from .outline import ARC, PH, SourceCurves
from .stretches import Stretches
from .strokes import Line, Stroke, arc_through

# An arc of fewer radians has a centre too uncertain to build it on.
FLAT = 1e-7


class Strokes(NamedTuple):
    """A stroke for each stretch, and how far each may lie from the true curve."""

    strokes: list[Stroke]
    errors: Array


def draw(
    source: SourceCurves,
    evaluator: OffsetEvaluator,
    stretches: Stretches,
    kind: Array,
    distance: float,
) -> Strokes:
    """Draws every stretch but those of kind `FREE`, which get their chord for now."""
    strokes: list[Stroke] = [Line(*ends) for ends in stretches.vertices.T.tolist()]
    errors = np.zeros(len(stretches))
    rows = np.flatnonzero(kind == ARC)
    if len(rows):
        arcs = stretches.take(rows)
        u = arcs.u[0] + (arcs.u[1] - arcs.u[0]) * np.linspace(0, 1, 9)[:, None]
        point, tangent, speed, log_derivative = arcs.at(
            evaluator, np.arange(len(rows)), u, distance
        )
        sweeps = np.angle(tangent[1:] * tangent[:-1].conj()).sum(axis=0)
        curved = np.abs(log_derivative[4].imag) > FLAT * speed[4] / np.maximum(
            arcs.length, abs(distance)
        )
        centres = point[4] + 1j * tangent[4] * speed[4] / np.where(
            curved, log_derivative[4].imag, 1
        )
        errors[rows] = ~curved * arcs.length * np.abs(sweeps) / 8
        data = arcs.vertices.T[curved].tolist(), centres[curved].tolist(), sweeps[curved].tolist()
        for row, (start, stop), centre, sweep in zip(rows[curved].tolist(), *data, strict=True):
            strokes[row] = arc_through(start, stop, centre, sweep)
    for row in np.flatnonzero(kind == PH).tolist():
        curve = exact_curve(pieces_under(source, stretches, row), distance)
        errors[row] = _pin(curve, stretches.vertices[:, row])
        strokes[row] = curve
    return Strokes(strokes, errors)


def _pin(curve: Curve, vertices: Array) -> float:
    """Puts a curve's ends on the vertices, and returns the longer move."""
    ends = curve.poles[:: len(curve.poles) - 1]
    moved = float(np.abs(ends @ [1, 1j, 0] - vertices).max())
    ends[:, 0], ends[:, 1] = vertices.real, vertices.imag
    return moved


def add_fits(
    drawing: Strokes,
    evaluator: OffsetEvaluator,
    stretches: Stretches,
    distance: float,
    method: str,
    tolerances: Array,
) -> None:
    """Fits the stretches that have a tolerance."""
    rows = np.flatnonzero(tolerances)
    if len(rows):
        fits = fit_stretches(evaluator, stretches.take(rows), distance, method, tolerances[rows])
        for row, fit in zip(rows.tolist(), fits, strict=True):
            drawing.strokes[row], drawing.errors[row] = fit
