"""The surface between two boundaries: fair Bézier sections, interpolated along them."""

from .fit import BlendStrips, Strip, blend_boundaries
from .sections import Rim

__all__ = ["BlendStrips", "Rim", "Strip", "blend_boundaries"]
