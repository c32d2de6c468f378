"""An N-sided patch: one regular B-spline surface, to be trimmed, that closes a hole up to G2."""

from .chart import PatchChart
from .fit import Patch, Side, fit_patch

__all__ = ["Patch", "PatchChart", "Side", "fit_patch"]
