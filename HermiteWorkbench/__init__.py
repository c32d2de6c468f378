"""Smooth blends, corners, offsets and splines for FreeCAD: `import HermiteWorkbench as hw`.

FreeCAD imports this at start-up, so each public name loads its module on first use.
"""

import importlib
import os

_PACKAGE = os.path.dirname(os.path.realpath(__file__))
# A wheel has kernel/ and icons/ inside the package; a checkout has them beside it.
ROOT = _PACKAGE if os.path.isdir(os.path.join(_PACKAGE, "kernel")) else os.path.dirname(_PACKAGE)
if ROOT != _PACKAGE:
    __path__.append(ROOT)

_MODULES = {
    "HermiteError": "kernel.errors",
    "check_continuity": "analysis.continuity",
    "convert_fillet": "features.convert_fillet",
    "make_bend": "features.bend",
    "make_blend": "features.blend",
    "make_blend_surface": "features.blend_surface",
    "make_comb": "features.comb",
    "make_corner_blend": "features.corner_blend",
    "make_edge_blend": "features.edge_blend",
    "make_fill": "features.fill",
    "make_offset": "features.offset",
    "make_parallel_blend": "features.parallel_blend",
    "make_spline": "features.spline",
    "make_transition": "features.transition",
    "refresh_sketch": "sketcher.refresh",
    "sketch_blend": "sketcher.blend",
    "sketch_corner_blend": "sketcher.corner_blend",
    "sketch_offset": "sketcher.offset",
    "sketch_parallel_blend": "sketcher.parallel_blend",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
