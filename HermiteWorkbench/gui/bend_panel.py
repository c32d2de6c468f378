"""Bend's panel: its handles slide the channel, and set its depth and its width."""

from functools import partial

import numpy as np

from ..document.references import element_of, required
from ..kernel.vectors import across, norm, unit
from ..occ.shapes import array
from ..text import tr
from .curve_panel import CurvePanel
from .handles import SLIDER, Handle, arrow

# How far above the line the flip switch lies, in depths.
FLIP_ARM = 1 / 2


class BendPanel(CurvePanel):
    """The opening of a bend is 2 × area ÷ depth − bottom width, whatever shapes its walls."""

    def hint(self) -> str:
        """Explains the handles."""
        return tr("Drag ● to slide the channel, and ■ for its depth and width. Click ▲ to flip.")

    def handle_layout(self) -> list[Handle]:
        """Lists the position, the depth, the width and the flip switch."""
        obj = self.obj
        if obj.Shape.isNull():
            return []
        line = element_of(required(obj, "Line")[0], ("Edge",), obj)
        ends = np.array([array(line.valueAt(u)) for u in line.ParameterRange])
        along, middle = unit(ends[1] - ends[0]), ends[0] + obj.Position * (ends[1] - ends[0])
        sideways = (across(array(vertex.Point) - middle, along) for vertex in obj.Shape.Vertexes)
        down = unit(max(sideways, key=lambda offset: float(norm(offset))))
        depth, area, bottom = obj.Depth.Value, obj.Area.Value, obj.BottomWidth.Value
        handles = [Handle("Position", middle, SLIDER, lambda: (ends, np.array([0.0, 1.0])))]
        if depth > 0:
            deepen = partial(self._set_depth, area / depth)
            handles += [
                arrow("Depth", middle, down, depth, write=deepen),
                arrow("Area", middle - bottom / 2 * along, along / depth, area),
                Handle("Flip", middle - FLIP_ARM * depth * down),
            ]
        return handles

    def _set_depth(self, mean_width: float, depth: float) -> None:
        """The area follows, so that the opening stays."""
        self.obj.Depth = depth
        if "Area" not in dict(self.obj.ExpressionEngine):
            self.obj.Area = mean_width * depth
