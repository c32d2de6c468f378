"""Runs the file named in HERMITE_ARGUMENTS inside the GUI, and quits with its status."""

import faulthandler
import os
import sys
import traceback
from pathlib import Path

import FreeCADGui
from PySide import QtCore, QtGui


def run_file() -> int:
    """Runs the file as a script, and gives its exit status."""
    sys.argv = os.environ["HERMITE_ARGUMENTS"].splitlines()
    sys.path.insert(0, os.environ["HERMITE_TOOLS"])
    path = Path(sys.argv[0]).resolve()
    try:
        # runpy would replace __main__, where FreeCAD keeps its own names.
        exec(compile(path.read_bytes(), path, "exec"), {"__name__": "__main__", "__file__": path})
    except SystemExit as stop:
        return int(bool(stop.code))
    except Exception:
        traceback.print_exc()
        return 1
    return 0


def arrange_window() -> None:
    """Gives the window the same size and docks on every build."""
    window = FreeCADGui.getMainWindow()
    window.setGeometry(0, 0, 1400, 1000)
    for dock in window.findChildren(QtGui.QDockWidget):
        if dock.objectName() in ("Python console", "Report view", "Selection view"):
            dock.hide()
        else:
            dock.setMinimumWidth(340)


def main() -> None:
    """Runs the file and ends the process."""
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    faulthandler.enable()
    arrange_window()
    status = run_file()
    sys.stdout.flush()
    sys.stderr.flush()
    Path(os.environ["HERMITE_FINISHED"]).touch()
    os._exit(status)  # An orderly exit would ask about unsaved documents.


QtCore.QTimer.singleShot(0, main)
