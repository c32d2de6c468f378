"""The panel of a curve between two ends, with handles that slide and flip them."""

from collections.abc import Sequence
from functools import partial

import FreeCAD as App
import numpy as np
import Part

from ..document.anchors import Anchor
from ..features.edge_pair import SIDES
from ..kernel.errors import HermiteError
from ..kernel.vectors import Array, norm
from .curve_panel import CurvePanel
from .handles import SLIDER, Handle

# How far behind its end the flip handle lies, in chords.
FLIP_ARM = 1 / 8
SLIDE_SEGMENTS = 400


class EndsPanel(CurvePanel):
    """`anchors` are the feature's two ends, or none while they cannot be found."""

    PAIRS_ENDS = True

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        super().__init__(obj, is_new)
        self.anchors: list[Anchor] = []
        # It repeats the panel's own title, and the height is needed for the results.
        self.sections.boxes["Blend"].setTitle("")

    def refresh(self) -> None:
        """Finds the ends, then shows the object's state."""
        try:
            self.anchors = self.obj.Proxy.anchors(self.obj)
        except HermiteError:
            self.anchors = []
        super().refresh()

    @property
    def chord(self) -> float:
        """The distance between the ends."""
        return float(norm(self.anchors[1].point - self.anchors[0].point))

    def handle_layout(self) -> list[Handle]:
        """Lists a slider and a flip switch for each end that lies on an edge."""
        handles = []
        for side, anchor in zip(SIDES, self.anchors, strict=False):
            if anchor.approach is not None:
                track = partial(_edge_track, anchor.approach.edge)
                slide = partial(self._slide, side, self.anchors)
                handles += [
                    Handle(f"{side}Position", anchor.point, SLIDER, track, slide),
                    Handle(f"{side}Flip", anchor.point - FLIP_ARM * self.chord * anchor.tangent),
                ]
        unused = self.obj.Proxy.unused(self.obj)
        return [each for each in handles if each.property_name not in unused]

    def _slide(self, side: str, before: Sequence[Anchor], position: float) -> None:
        """Moves an end along its edge.

        An end heads for the other one, and would turn round as it slides past it.
        """
        setattr(self.obj, f"{side}Position", position)
        try:
            after = self.obj.Proxy.anchors(self.obj)
        except HermiteError:
            return
        for each, old, new in zip(SIDES, before, after, strict=True):
            turned = old.approach and new.approach and old.approach.forward != new.approach.forward
            if turned and old.label == new.label:
                setattr(self.obj, f"{each}Flip", not getattr(self.obj, f"{each}Flip"))


def _edge_track(edge: Part.Edge) -> tuple[Array, Array]:
    points = edge.Curve.discretize(
        Number=SLIDE_SEGMENTS + 1, First=edge.FirstParameter, Last=edge.LastParameter
    )
    return np.array([tuple(point) for point in points]), np.linspace(0, 1, len(points))
