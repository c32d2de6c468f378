"""Fill's panel, with a handle for the bulge of a cap."""

from ..kernel.fill import BULGE_RANGE
from ..text import tr
from .handles import Handle, arrow
from .panel import FeaturePanel


class FillPanel(FeaturePanel):
    """The handle sits on the top of the cap."""

    def handle_layout(self) -> list[Handle]:
        """Lists the bulge's handle."""
        summit = self.obj.Proxy.summit
        if summit is None or self.obj.Continuity == "G0":
            return []
        return [arrow("Bulge", summit.foot, summit.rise, self.obj.Bulge, limits=BULGE_RANGE)]

    def hint(self) -> str:
        """Explains the handle."""
        return tr("In the view, drag ■ for the bulge.")
