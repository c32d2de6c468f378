"""Where points of the model appear in a 3D view."""

from typing import Any

import FreeCAD as App
import numpy as np

from ..kernel.vectors import Array
from .wrappers import viewport_of

# Points behind the camera are given this depth, which sends them far off the screen.
LEAST_DEPTH = 1e-12
# The least squared length, in pixels, of a segment that is seen end on.
LEAST_SQUARE = 1e-12


def on_screen(view: Any, placement: App.Placement, points: Array) -> Array:
    """Projects points, which `placement` makes global, to the view's pixels as complex numbers."""
    widget = viewport_of(view)
    width, height = widget.width(), max(widget.height(), 1)
    volume = view.getCameraNode().getViewVolume(width / height)
    if width < height:
        # In an upright view Coin fits the camera's height to the width.
        volume.scale(height / width)
    # Coin multiplies row vectors, and FreeCAD columns.
    matrix = np.reshape(placement.toMatrix().A, (4, 4)).T @ np.array(volume.getMatrix().getValue())
    x, y, _, w = (points @ matrix[:3] + matrix[3]).T
    w = np.maximum(w, LEAST_DEPTH)
    return (1 + x / w) * width / 2 + 1j * (1 - y / w) * height / 2


def nearest_on_polyline(pixels: Array, cursor: complex) -> float:
    """Finds the place nearest to the cursor, counted in segments from the polyline's start."""
    steps = np.diff(pixels)
    along = ((cursor - pixels[:-1]) * steps.conj()).real / np.maximum(
        np.abs(steps) ** 2, LEAST_SQUARE
    )
    along = along.clip(0, 1)
    segment = np.abs(pixels[:-1] + along * steps - cursor).argmin()
    return float(segment + along[segment])
