"""Which panel edits which feature."""

import FreeCAD as App

from ..features.base import CURVE_TYPE, check_format
from ..kernel.errors import HermiteError
from ..text import spaced, tr
from . import task_view
from .bend_panel import BendPanel
from .blend_panel import BlendPanel
from .blend_surface_panel import BlendSurfacePanel
from .comb_panel import CombPanel
from .corner_blend_panel import CornerBlendPanel
from .curve_panel import CurvePanel
from .edge_blend_panel import EdgeBlendPanel
from .fill_panel import FillPanel
from .offset_panel import OffsetPanel
from .panel import FeaturePanel
from .parallel_blend_panel import ParallelBlendPanel
from .report_panel import ReportPanel
from .spline_panel import SplinePanel
from .transition_panel import TransitionPanel

# The features that need more than a `CurvePanel` or a `FeaturePanel`.
_SPECIAL: dict[str, type[FeaturePanel]] = {
    "Bend": BendPanel,
    "Blend": BlendPanel,
    "BlendSurface": BlendSurfacePanel,
    "Comb": CombPanel,
    "Fill": FillPanel,
    "CornerBlend": CornerBlendPanel,
    "EdgeBlend": EdgeBlendPanel,
    "Offset": OffsetPanel,
    "ParallelBlend": ParallelBlendPanel,
    "Spline": SplinePanel,
    "Transition": TransitionPanel,
}


def picks_live(word: str) -> bool:
    """Tells whether a command's feature goes on taking picks in its own panel."""
    return bool(_SPECIAL.get(word, FeaturePanel).LIVE_LINK)


def open_panel(obj: App.DocumentObject, is_new: bool) -> FeaturePanel | None:
    """Opens a feature's panel. If it cannot be edited, a notice says why and this gives None."""
    try:
        check_format(obj)
    except HermiteError as error:
        notice = ReportPanel(obj.Document, tr(spaced(obj.Proxy.NAME)), obj.Proxy.NAME)
        notice.add_line(str(error), error=True)
        task_view.show(notice)
        return None
    usual = CurvePanel if obj.TypeId == CURVE_TYPE else FeaturePanel
    panel = _SPECIAL.get(obj.Proxy.NAME, usual)(obj, is_new)
    panel.start()
    return panel
