"""Turns runs into strokes."""

from typing import NamedTuple

import numpy as np

from ..curve import Curve
from ..vectors import Array
from .exact import exact_curve, stretch_of
from .fit import fitted
from .outline import ARC, PH, Outline
from .runs import Runs
from .strokes import Line, Stroke, arc_through
from .track import Track

# An arc of fewer radians has a centre too uncertain to build it on.
FLAT = 1e-7


class Drawing(NamedTuple):
    """A stroke for each run, and how far each may lie from the true curve."""

    strokes: list[Stroke]
    errors: Array


def drawn(source: Outline, track: Track, runs: Runs, kind: Array, distance: float) -> Drawing:
    """Every run but those of kind `FREE`, which get their chord for now."""
    strokes: list[Stroke] = [Line(*ends) for ends in runs.vertices.T.tolist()]
    errors = np.zeros(len(runs))
    rows = np.flatnonzero(kind == ARC)
    if len(rows):
        arcs = runs.take(rows)
        u = arcs.u[0] + (arcs.u[1] - arcs.u[0]) * np.linspace(0, 1, 9)[:, None]
        point, tangent, speed, swing = arcs.at(track, np.arange(len(rows)), u, distance)
        sweeps = np.angle(tangent[1:] * tangent[:-1].conj()).sum(axis=0)
        curved = np.abs(swing[4].imag) > FLAT * speed[4] / np.maximum(arcs.length, abs(distance))
        centres = point[4] + 1j * tangent[4] * speed[4] / np.where(curved, swing[4].imag, 1)
        errors[rows] = ~curved * arcs.length * np.abs(sweeps) / 8
        data = arcs.vertices.T[curved].tolist(), centres[curved].tolist(), sweeps[curved].tolist()
        for row, (start, stop), centre, sweep in zip(rows[curved].tolist(), *data, strict=True):
            strokes[row] = arc_through(start, stop, centre, sweep)
    for row in np.flatnonzero(kind == PH).tolist():
        curve = exact_curve(stretch_of(source, runs, row), distance)
        errors[row] = _pin(curve, runs.vertices[:, row])
        strokes[row] = curve
    return Drawing(strokes, errors)


def _pin(curve: Curve, vertices: Array) -> float:
    """Puts a curve's ends on the vertices, and returns the longer move."""
    ends = curve.poles[:: len(curve.poles) - 1]
    moved = float(np.abs(ends @ [1, 1j, 0] - vertices).max())
    ends[:, 0], ends[:, 1] = vertices.real, vertices.imag
    return moved


def add_fits(
    drawing: Drawing, track: Track, runs: Runs, distance: float, method: str, tolerances: Array
) -> None:
    """Fits the runs that have a tolerance."""
    rows = np.flatnonzero(tolerances)
    if len(rows):
        fits = fitted(track, runs.take(rows), distance, method, tolerances[rows])
        for row, fit in zip(rows.tolist(), fits, strict=True):
            drawing.strokes[row], drawing.errors[row] = fit
