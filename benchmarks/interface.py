"""What the user waits for in the GUI: FreeCAD's start, and one step of a handle's drag."""

import statistics
import tempfile
from pathlib import Path

from fresh_freecad import mod_folder, result_of
from harness import print_table

CHECKOUT = Path(__file__).resolve().parents[1]
STARTS = 5

# FreeCAD starts without the add-on here, so that loading it can be timed alone.
START = f"""
import runpy, sys, time

def milliseconds(work):
    began = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - began)

sys.path.append({str(CHECKOUT)!r})
files = {[str(CHECKOUT / name) for name in ("Init.py", "InitGui.py")]!r}
result = [milliseconds(lambda: [exec(open(path).read(), {{}}) for path in files])]
result.append(milliseconds(lambda: __import__("numpy")))
"""

DRAG = f"""
import sys, time
import FreeCADGui as Gui, Part
import numpy as np
from PySide import QtCore, QtGui
import HermiteWorkbench as hw

sys.path.append({str(CHECKOUT / "tests")!r})
from support import gui

Gui.getMainWindow().setGeometry(0, 0, 1400, 1000)
V, result = App.Vector, []
line = Part.makeLine(V(-40, 0, 0), V(0, 0, 0))
sources = {{
    "line to line": Part.makeLine(V(40, 20, 0), V(70, 45, 0)),
    "line to arc": Part.Arc(V(40, 20, 0), V(60, 25, 0), V(70, 45, 0)).toShape(),
    "line to arc in space": Part.Arc(V(40, 20, 9), V(60, 25, 20), V(70, 45, 15)).toShape(),
}}
cases = [("G1", "line to line"), *(("G2", name) for name in sources), ("G3", "line to arc")]
for continuity, name in cases:
    doc = App.newDocument()
    gui.view().viewTop()
    ends = [doc.addObject("Part::Feature") for _ in range(2)]
    ends[0].Shape, ends[1].Shape = line, sources[name]
    blend = hw.make_blend(*ends, continuity=continuity)
    gui.fit()
    gui.reopen(blend)
    gui.mouse(QtCore.QEvent.MouseButtonPress, (0, 0, 0), held=True)
    times = []
    for x in np.linspace(-3, -35, 60):
        event = gui.mouse_event(QtCore.QEvent.MouseMove, (x, 0, 0), held=True)
        began = time.perf_counter()
        QtGui.QApplication.sendEvent(*event)
        times.append(1000 * (time.perf_counter() - began))
        gui.settle(0)
    assert blend.isValid() and blend.StartPosition < 0.2
    result.append([f"{{continuity}}, {{name}}", *np.percentile(times, [50, 95]).tolist()])
    del event
    gui.press("Cancel")
    App.closeDocument(doc.Name)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        ours, numpy = zip(*(result_of(START, home, gui=True) for _ in range(STARTS)), strict=True)
        rows = ("Hermite", statistics.median(ours)), ("numpy alone", statistics.median(numpy))
        print_table("Loading in a new FreeCAD", ["", "ms"], rows)
        (mod_folder(home) / "Hermite").symlink_to(CHECKOUT)
        steps = result_of(DRAG, home, gui=True)
        print_table("One drag step", ["Blend", "Median, ms", "95th percentile, ms"], steps)
