"""Which panel edits which feature."""

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtGui

from ..features.base import CURVE_TYPE, check_format
from ..kernel.errors import HermiteError
from ..text import spaced, tr
from .blend_panel import BlendPanel
from .curve_panel import CurvePanel
from .panel import FeaturePanel
from .widgets import Message, panel_form, standard_buttons

_SPECIAL = {"Blend": BlendPanel, "Comb": FeaturePanel}


def open_panel(obj: App.DocumentObject, is_new: bool) -> FeaturePanel | None:
    """None if the object cannot be edited; a notice then says why."""
    try:
        check_format(obj)
    except HermiteError as error:
        Gui.Control.showDialog(_Notice(obj.Proxy.NAME, str(error)))
        return None
    usual = CurvePanel if obj.TypeId == CURVE_TYPE else FeaturePanel
    panel = _SPECIAL.get(obj.Proxy.NAME, usual)(obj, is_new)
    panel.start()
    return panel


class _Notice:
    def __init__(self, name: str, text: str) -> None:
        self.form, self.message = panel_form(tr(spaced(name)), name), Message()
        self.form.layout().addWidget(self.message)
        self.message.say(text, error=True)

    def getStandardButtons(self) -> int:
        return standard_buttons(QtGui.QDialogButtonBox.Close)
