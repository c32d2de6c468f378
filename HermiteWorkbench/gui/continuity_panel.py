"""Shows a continuity report: a table in the task panel, and each joint coloured in the view."""

import FreeCAD as App
import numpy as np
from PySide import QtCore, QtGui

from ..analysis.continuity import Report, count_grades
from ..analysis.seams import Seam
from ..kernel.continuity import Joint
from ..text import tr
from . import task_view
from .overlay import BLUE, GREEN, MAGENTA, ORANGE, RED, Overlay
from .report_panel import ReportPanel
from .widgets import plain_label

COLOURS = {"none": RED, "G0": MAGENTA, "G1": ORANGE, "G2": GREEN, "G3": BLUE}
# With more joints than this, labels would hide the model: only the selected rows get one.
MAX_LABELS = 100
MAX_SEAM_LABELS = 8
VISIBLE_ROWS = 12
SEAM_POINTS, SEAM_WIDTH = 49, 6


def show(report: Report) -> None:
    """Prints the report and opens its panel."""
    App.Console.PrintMessage(f"{report}\n")
    task_view.show(ContinuityPanel(report))


class ContinuityPanel(ReportPanel):
    """Lists the joints or seams, and marks them in the view until it closes."""

    def __init__(self, report: Report) -> None:
        super().__init__(App.ActiveDocument, tr("Check Continuity"), "Continuity")
        self.report = report
        self.overlay = Overlay(self.document)
        # Seams at the back of a solid would clutter its front, so the solid may hide them.
        self._seams = Overlay(self.document, on_top=False)
        self._lines: dict[Joint, np.ndarray] = {
            joint: _polyline(joint) for joint in report if isinstance(joint, Seam)
        }
        self.table = _table(report)
        self.table.itemSelectionChanged.connect(self._mark)
        self.detail, summary = plain_label(), plain_label(_headline(report))
        summary.setStyleSheet("font-weight: bold")
        for widget in summary, self.table, self.detail, plain_label(report.tolerance_text()):
            self.form.layout().addWidget(widget)
        self._mark()

    def _mark(self) -> None:
        joints = self.report.joints
        chosen = [joints[index.row()] for index in self.table.selectionModel().selectedRows()]
        self.overlay.clear()
        self._seams.clear()
        for grade, colour in COLOURS.items():
            graded = [joint for joint in joints if joint.grade == grade]
            if self.report.of_seams:
                self._seams.lines([self._lines[seam] for seam in graded], colour, SEAM_WIDTH)
            else:
                self.overlay.markers([joint.point for joint in graded], colour)
        if self.report.of_seams and chosen:
            self.overlay.lines([self._lines[chosen[0]]], COLOURS[chosen[0].grade], 2 * SEAM_WIDTH)
        most = MAX_SEAM_LABELS if self.report.of_seams else MAX_LABELS
        for number, joint in enumerate(joints, 1):
            if joint in chosen or (not chosen and len(joints) <= most):
                self.overlay.label(joint.point, f"{number}: {joint.grade}", COLOURS[joint.grade])
        named = joints if len(joints) == 1 else chosen
        self.detail.setText(
            named[0].edges if named else tr("Select a row to see what meets there.")
        )

    def reject(self) -> bool:
        """Takes the marks away and closes."""
        self.overlay.remove()
        self._seams.remove()
        return super().reject()


def _headline(report: Report) -> str:
    is_mixed = len({joint.grade for joint in report}) > 1
    return report.summary() + (f"\n{count_grades(report.joints)}" if is_mixed else "")


def _polyline(seam: Seam) -> np.ndarray:
    return np.array([tuple(seam.edge.valueAt(t)) for t in np.linspace(*seam.span, SEAM_POINTS)])


def _table(report: Report) -> QtGui.QTableWidget:
    """The report's table without the elements' names, as the panel is narrow."""
    headings, *rows = (row[:-1] for row in report.table())
    table = QtGui.QTableWidget(len(rows), len(headings))
    table.setObjectName("Joints")
    table.setHorizontalHeaderLabels([heading.replace(", ", "\n") for heading in headings])
    for number, (row, joint) in enumerate(zip(rows, report, strict=True)):
        items = [QtGui.QTableWidgetItem(text) for text in row]
        items[0].setData(QtCore.Qt.DecorationRole, QtGui.QColor.fromRgbF(*COLOURS[joint.grade]))
        for column, item in enumerate(items):
            table.setItem(number, column, item)
    table.setIconSize(QtCore.QSize(10, 10))
    table.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
    table.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
    table.setSelectionMode(QtGui.QAbstractItemView.SingleSelection)
    table.resizeColumnsToContents()
    table.horizontalHeader().setStretchLastSection(True)
    # The extra row leaves room for a scroll bar.
    shown = min(len(rows), VISIBLE_ROWS) + 1
    table.setFixedHeight(table.horizontalHeader().sizeHint().height() + shown * table.rowHeight(0))
    return table
