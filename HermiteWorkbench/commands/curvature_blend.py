"""Curvature Blend: a G2 blend between two selected edges or vertices."""

from functools import partial

from .base import Command
from .tangent_blend import blend_call

COMMAND = Command(
    "CurvatureBlend",
    "Curvature Blend",
    "Joins two edges with a fair, curvature-continuous (G2 or G3) curve. "
    "Select two edges near the ends to join, or two vertices.",
    partial(blend_call, continuity="G2"),
)
