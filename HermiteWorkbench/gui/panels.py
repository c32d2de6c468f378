"""Which panel edits which feature."""

import FreeCAD as App

from ..features.base import CURVE_TYPE
from .blend_panel import BlendPanel
from .curve_panel import CurvePanel
from .panel import FeaturePanel

_SPECIAL = {"Blend": BlendPanel, "Comb": FeaturePanel}


def panel_for(obj: App.DocumentObject, is_new: bool) -> FeaturePanel:
    usual = CurvePanel if obj.TypeId == CURVE_TYPE else FeaturePanel
    return _SPECIAL.get(obj.Proxy.NAME, usual)(obj, is_new)
