"""One toolbar command a file: selection in, make_* call out.

These load with the toolbar, so they import numpy and the features only inside `call`.
"""

import importlib

from .base import Button

# The toolbar's groups, in order. Each module has a `COMMAND`.
GROUPS = (
    ("tangent_blend", "curvature_blend", "parallel_blend", "transition"),
    ("corner_blend", "bend", "offset", "spline", "edge_blend", "convert_fillet"),
    ("blend_surface", "fill"),
    ("refresh_sketch",),
    ("comb", "continuity", "zebra"),
)


def command_groups() -> list[list[Button]]:
    """The commands, in the toolbar's groups."""
    return [
        [importlib.import_module(f".{name}", __name__).COMMAND for name in group]
        for group in GROUPS
    ]
