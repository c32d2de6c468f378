"""Fair blends beside today's practice, each with its curvature comb."""

from pathlib import Path

import blend_peers
import numpy as np
import Part
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.occ.shapes import to_edge
from support.documents import curvature_vector
from support.geometry import chord_ends

ANGLES = (45, -45), (60, 30), (30, 120), (120, 90), (150, -120)
# Teeth in chords for a curvature of one over the chord; longer ones than the limit are cut.
COMB_SCALE, LONGEST_TOOTH = 0.05, 0.45


def fair(theta: float, phi: float) -> Part.Edge:
    return to_edge(blend(*chord_ends(theta, phi, continuity=2), "Fair"))


ROWS = {
    "One quintic,\nscales of 1": lambda *angles: blend_peers.bezier(*angles).toShape(),
    "One quintic,\nNelder–Mead": lambda *angles: blend_peers.nelder_mead(*angles).toShape(),
    "Fair": fair,
}


def plot(axes, edge: Part.Edge, angles: tuple[float, float]) -> None:
    parameters = np.linspace(*edge.ParameterRange, 1201)
    points = np.array([complex(*tuple(edge.valueAt(u))[:2]) for u in parameters])
    bends = np.array([complex(*curvature_vector(edge, u)[:2]) for u in parameters])
    tips = points - COMB_SCALE * bends / np.maximum(1, COMB_SCALE * abs(bends) / LONGEST_TOOTH)
    teeth = np.array([points, tips])[:, ::20]
    axes.plot(teeth.real, teeth.imag, color="#ff8000", linewidth=0.5)
    for end, way in zip((0, 1), np.exp(1j * np.radians(angles)) * [-0.3, 0.3], strict=True):
        axes.plot([end, end + way.real], [0, way.imag], color="grey")
    axes.plot(points.real, points.imag, color="black")
    note = f"peak {abs(bends).max():.1f}" if edge.Length < 10 else "runs away"
    axes.text(0.5, -0.95, note, ha="center")
    axes.set(xlim=(-0.7, 1.7), ylim=(-1, 1.3), aspect="equal", xticks=[], yticks=[])


def draw(path: Path) -> None:
    figure = Figure(figsize=(10.5, 6.2), layout="constrained")
    FigureCanvasAgg(figure)
    grid = figure.subplots(len(ROWS), len(ANGLES))
    for row, (name, build) in zip(grid, ROWS.items(), strict=True):
        row[0].set_ylabel(name)
        for axes, top, angles in zip(row, grid[0], ANGLES, strict=True):
            top.set_title("{}°, {}°".format(*angles))
            plot(axes, build(*angles), angles)
    figure.savefig(path, dpi=100, metadata={"Software": None})
