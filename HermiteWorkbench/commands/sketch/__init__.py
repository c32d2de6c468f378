"""What each command asks for inside a sketch: picks and settings in, sketch_* call out."""

from .base import Tool
from .blend import BlendTool
from .corner_blend import CornerTool
from .offset import OffsetTool
from .parallel_blend import ParallelTool

# By the command's word.
TOOLS: dict[str, Tool] = {
    "TangentBlend": BlendTool("G1"),
    "CurvatureBlend": BlendTool("G2"),
    "ParallelBlend": ParallelTool(),
    "CornerBlend": CornerTool(),
    "Offset": OffsetTool(),
}
