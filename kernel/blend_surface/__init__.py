"""The surface between two boundaries: fair Bézier sections, interpolated along them."""

from .fit import BlendStrips, blend_boundaries
from .sections import Rim

__all__ = ["BlendStrips", "Rim", "blend_boundaries"]
