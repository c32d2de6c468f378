"""Shows a toolbar while a sketch is being edited. FreeCAD loads this at start-up."""

from ..text import tr
from .guest_toolbar import GuestToolbar, active_workbench
from .sketch_editing import WORDS, edited_sketch

TOOLBAR = "HermiteSketcher"


def install() -> None:
    """Shows the toolbar during the editing, unless the Hermite workbench shows its own."""
    GuestToolbar(
        TOOLBAR,
        lambda: dict(zip(WORDS, _tips(), strict=True)) | {"RefreshSketch": ""},
        lambda: edited_sketch() is not None and active_workbench() != "HermiteWorkbench",
    )


def _tips() -> list[str]:
    ends = tr("Select two curves near the ends to join, or two points.")
    return [
        tr("Inserts a tangent (G1) B-spline.") + " " + ends,
        tr("Inserts a fair, curvature-continuous (G2 or G3) B-spline.") + " " + ends,
        tr("Inserts an S or a U. Select two parallel lines near the ends to join."),
        tr(
            "Rounds corners with no jump in curvature (G2), and keeps their dimensions. "
            "Select corner points or the curves that meet there, or nothing for all corners."
        ),
        tr(
            "Inserts an offset of any curves, B-splines and ellipses too. "
            "Select the curves, or nothing for the whole sketch."
        ),
    ]
