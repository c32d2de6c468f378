"""Blend Surface's panel, with a handle for each side's tension and one to flip it."""

from ..features.edge_pair import SIDES
from ..kernel.blend import TENSION_RANGE
from ..text import tr
from .handles import Handle, arrow
from .panel import FeaturePanel

# Where the handles lie along a section's first leg; the first at tension 1.
TENSION_ARM, FLIP_ARM = 1.5, -0.8


class BlendSurfacePanel(FeaturePanel):
    """The handles stay where the last good surface had them, so a fold can be dragged out."""

    PAIRS_ENDS = True

    def handle_layout(self) -> list[Handle]:
        """Lists each side's tension handle and flip switch."""
        obj, handles = self.obj, []
        for side, (point, leg) in zip(SIDES, obj.Proxy.legs, strict=False):
            if getattr(obj, f"{side}Continuity") != "G0":
                leaving = -leg if getattr(obj, f"{side}Flip") else leg
                name = f"{side}Tension"
                handles += [
                    arrow(
                        name, point, TENSION_ARM * leaving, getattr(obj, name), limits=TENSION_RANGE
                    ),
                    Handle(f"{side}Flip", point + FLIP_ARM * leaving),
                ]
        return handles

    def hint(self) -> str:
        """Explains the handles."""
        return tr("In the view, drag ■ for a side's tension. Click ▲ to flip it.")
