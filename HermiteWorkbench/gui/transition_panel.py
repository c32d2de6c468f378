"""Transition's panel: its handles move where it leaves the arc and where it lands."""

import math

import numpy as np

from ..kernel.vectors import Array
from ..operations.transition import TransitionFrame
from ..text import tr
from .ends_panel import EndsPanel
from .handles import SLIDER, Handle, arrow

# The turns, in degrees, to which the departure can be dragged.
TURNS = np.arange(1.0, 180.0)


class TransitionPanel(EndsPanel):
    """Dragging the departure prescribes the angle, and dragging the landing the length."""

    def hint(self) -> str:
        """Explains the handles."""
        return tr("Drag ● to where it leaves the arc, and ■ for its length. Click ▲ to flip.")

    def handle_layout(self) -> list[Handle]:
        """Lists the flip switches, the departure and the landing."""
        # The transition finds its own ends, so sliding the picked ones would show little.
        handles = [each for each in super().handle_layout() if each.track is None]
        if not self.anchors or not self.obj.Length.Value:
            return handles
        obj, site, turn = self.obj, TransitionFrame(*self.anchors), self.obj.Turn.Value

        def departure(degrees: Array) -> Array:
            rays = site.frame.space_vectors(-1j * np.exp(-1j * np.radians(degrees)))
            return site.circle.centre + site.circle.radius * rays

        turns = math.copysign(1, turn) * TURNS
        landing = self.anchors[1].point + obj.Slide.Value * site.along
        length = obj.Length.Value
        return [
            Handle(
                "Angle",
                departure(np.array([turn]))[0],
                SLIDER,
                lambda: (departure(turns), turns),
                self._set_angle,
            ),
            arrow(
                "BlendLength",
                landing - length * site.along,
                site.along,
                length,
                write=self._set_length,
            ),
            *handles,
        ]

    def _set_angle(self, degrees: float) -> None:
        self.obj.Departure, self.obj.Angle = "Angle", degrees

    def _set_length(self, length: float) -> None:
        self.obj.Constraint, self.obj.BlendLength = "Length", length
