"""Refresh Sketch: refits the blends and offsets in a sketch. It needs no panel."""

from .base import DirectCommand

COMMAND = DirectCommand(
    "RefreshSketch",
    "Refresh Sketch",
    "Refits a sketch's blends and offsets after an edit, as closing the sketch does. "
    "It takes the open sketch, else the selected ones, else all.",
    "sketch_refresh",
    "refresh_chosen",
)
