"""Ends Convert Fillet: closes its undo step, and lists the Fillets that had to stay."""

from typing import Any

import FreeCAD as App

from ..text import tr
from . import task_view
from .report_panel import ReportPanel


def present(conversions: Any) -> None:
    """Takes what `convert_fillet` gave. One Fillet that has been converted needs no words."""
    document = App.ActiveDocument
    (document.commitTransaction if conversions else document.abortTransaction)()
    App.closeActiveTransaction()
    if hasattr(conversions, "kept"):
        panel = ReportPanel(document, tr("Convert Fillet"), "ConvertFillet")
        total = len(conversions) + len(conversions.kept)
        panel.add_line(
            tr("Fillets converted: {} of {}.").format(len(conversions), total), error=False
        )
        for reason in conversions.kept:
            panel.add_line(reason, error=True)
        task_view.show(panel)
