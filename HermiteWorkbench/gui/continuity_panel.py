"""Shows a continuity report: a table in the task panel, and a mark on each joint in the view."""

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui

from ..analysis.continuity import Report
from ..text import tr
from .overlay import BLUE, GREEN, MAGENTA, ORANGE, RED, Overlay
from .widgets import panel_form, plain_label, standard_buttons

COLOURS = {"none": RED, "G0": MAGENTA, "G1": ORANGE, "G2": GREEN, "G3": BLUE}
# With more joints than this, labels would hide the model: only the selected rows get one.
MAX_LABELS = 100
VISIBLE_ROWS = 12


def show(report: Report) -> None:
    App.Console.PrintMessage(f"{report}\n")
    Gui.Control.showDialog(ContinuityPanel(report))


class ContinuityPanel:
    def __init__(self, report: Report) -> None:
        self.report, self.document = report, App.ActiveDocument
        self.overlay = Overlay(self.document)
        self.form = panel_form(tr("Check Continuity"), "Continuity")
        self.table = _table(report)
        self.table.itemSelectionChanged.connect(self._mark)
        self.detail, summary = plain_label(), plain_label(report.summary())
        summary.setStyleSheet("font-weight: bold")
        for widget in summary, self.table, self.detail, plain_label(report.tolerance_text()):
            self.form.layout().addWidget(widget)
        self._mark()
        App.addDocumentObserver(self)

    def _mark(self) -> None:
        joints = self.report.joints
        chosen = [joints[index.row()] for index in self.table.selectionModel().selectedRows()]
        self.overlay.clear()
        for grade, colour in COLOURS.items():
            self.overlay.markers([j.point for j in joints if j.grade == grade], colour)
        for number, joint in enumerate(joints, 1):
            if joint in chosen or (not chosen and len(joints) <= MAX_LABELS):
                self.overlay.label(joint.point, f"{number}: {joint.grade}", COLOURS[joint.grade])
        named = joints if len(joints) == 1 else chosen
        self.detail.setText(named[0].edges if named else tr("Select a row to see its edges."))

    def getStandardButtons(self) -> int:
        return standard_buttons(QtGui.QDialogButtonBox.Close)

    def reject(self) -> bool:
        self.overlay.remove()
        App.removeDocumentObserver(self)
        Gui.Control.closeDialog()
        return True

    accept = reject

    def slotDeletedDocument(self, document: App.Document) -> None:
        if document is self.document:
            QtCore.QTimer.singleShot(0, self.reject)


def _table(report: Report) -> QtGui.QTableWidget:
    """The names of the edges are left out, as the panel is narrow."""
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
