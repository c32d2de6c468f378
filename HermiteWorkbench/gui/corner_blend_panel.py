"""Corner Blend's panel: a handle sets the size, and dots mark the corners that were shrunk."""

import math
from functools import partial

import FreeCAD as App
import numpy as np

from ..document.references import placement_between
from ..features.corner_blend_sizes import SIZINGS
from ..kernel.vectors import Array, norm
from ..text import tr
from .curve_panel import CurvePanel
from .handles import Handle, arrow
from .overlay import ORANGE, Overlay


class CornerBlendPanel(CurvePanel):
    """The handle lies where one blend meets its side, and stays at that corner."""

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        super().__init__(obj, is_new)
        self._marks = Overlay(self.document)
        self._corner: Array | None = None

    def hint(self) -> str:
        """Explains the handle and the marks."""
        return tr("Drag ■ to set the size. Orange dots mark corners that were shrunk to fit.")

    def handle_layout(self) -> list[Handle]:
        """Lists the size's handle. While the size is refused, the last one stays."""
        corners = getattr(self.obj.Proxy, "corners", None)
        if not self.obj.isValid() or not corners:
            return self.handles.handles
        if self._corner is None:
            self._corner = max(corners, key=lambda c: (not c.shrunk, c.setbacks[0])).point
        corner = min(corners, key=lambda each: float(norm(each.point - self._corner)))
        leg = (corner.curve.poles[0] - corner.point) / corner.scale
        name = SIZINGS[self.obj.Sizing][0]
        size = getattr(self.obj, name).Value
        if name != "Area":
            return [arrow(name, corner.point, leg / size, size)]
        side = math.sqrt(size)
        return [arrow(name, corner.point, leg / side, side, write=partial(_set_square, self.obj))]

    def refresh(self) -> None:
        """Shows the object's state, and marks the corners that were shrunk."""
        super().refresh()
        self._marks.clear(placement_between(self.obj, None))
        self._marks.markers(np.array([tuple(each) for each in self.obj.ShrunkCorners]), ORANGE)

    def release(self) -> None:
        """Lets go of the object, and takes the marks away."""
        super().release()
        self._marks.remove()


def _set_square(obj: App.DocumentObject, side: float) -> None:
    obj.Area = side**2
