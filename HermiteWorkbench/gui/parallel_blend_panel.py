"""Parallel Blend's panel: it adds a handle on each control leg."""

from contextlib import suppress
from functools import partial

from ..features.edge_pair import SIDES
from ..features.parallel_blend import shape_keywords
from ..kernel.errors import HermiteError
from ..operations.parallel_blend import parallel_curve, parallel_options
from ..text import tr
from .ends_panel import EndsPanel
from .handles import Handle, arrow


class ParallelBlendPanel(EndsPanel):
    """Dragging a leg makes the blend one that is shaped by its handles."""

    SHOWS_COMB = True
    _legs: tuple[float, ...] = ()

    def hint(self) -> str:
        """Explains the handles."""
        return tr("Drag ● to slide an end and ■ to shape it. Click ▲ to flip.")

    def handle_layout(self) -> list[Handle]:
        """Lists the ends' handles, and the legs that the present shaping gives."""
        handles, obj = super().handle_layout(), self.obj
        if not self.anchors:
            return handles
        origins, self._legs = [anchor.point for anchor in self.anchors], ()
        with suppress(HermiteError):
            start, end = self.anchors
            found = parallel_curve(start, end, parallel_options(**shape_keywords(obj)))
            origins, self._legs = list(found.curve.poles[[0, -1]]), found.handles
        if obj.Shaping == "Handles":
            self._legs = obj.StartHandle.Value, obj.EndHandle.Value
        for side, origin, anchor, leg in zip(
            SIDES, origins, self.anchors, self._legs, strict=False
        ):
            write = partial(self._set_leg, side)
            handles.append(arrow(f"{side}Handle", origin, anchor.tangent, leg, write=write))
        return handles

    def _set_leg(self, side: str, length: float) -> None:
        if self.obj.Shaping != "Handles":
            self.obj.StartHandle, self.obj.EndHandle = map(float, self._legs)
            self.obj.Shaping = "Handles"
        setattr(self.obj, f"{side}Handle", length)
