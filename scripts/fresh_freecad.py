"""Starts FreeCAD as a new user would: from a home folder of its own, outside the checkout."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

SCRIPTS = Path(__file__).resolve().parent
PROGRAMS = Path(os.environ.get("HERMITE_CONDA", "/usr"), "bin")
TIMEOUT = 300
# An exception in a script would leave the GUI open, and freecadcmd would still exit with 0.
_HARNESS = """
import json, os, traceback
import FreeCAD as App

def main():
    names = {{"App": App}}
    try:
        exec({code!r}, names)
        outcome = {{"result": names["result"]}}
    except BaseException:
        outcome = {{"error": traceback.format_exc()}}
    with open({answer!r}, "w") as file:
        json.dump(outcome, file)
    os._exit(0)

if App.GuiUp:
    from PySide import QtCore
    QtCore.QTimer.singleShot(0, main)
else:
    main()
"""


def result_of(code: str, home: Path, *, gui: bool) -> Any:
    """Runs the code in a new FreeCAD, and gives what it leaves in `result`."""
    script, answer = home / "probe.py", home / "answer.json"
    answer.unlink(missing_ok=True)
    script.write_text(_HARNESS.format(code=code, answer=str(answer)), "utf-8")
    settings = shutil.copy(SCRIPTS / "user.cfg", home)
    program = ["xvfb-run", "-a", "-s", "-screen 0 1400x1000x24 -dpi 96"] if gui else []
    program += [
        "timeout",
        "-k",
        "5",
        str(TIMEOUT),
        str(PROGRAMS / ("freecad" if gui else "freecadcmd")),
    ]
    environment = {
        "HOME": str(home),
        "XDG_RUNTIME_DIR": str(home),
        "LANG": "C.UTF-8",
        "PATH": os.defpath,
        **{name: value for name, value in os.environ.items() if name.startswith("OPENBLAS_")},
    }
    run = subprocess.run(
        [*program, script, "-u", settings],
        cwd=home,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    outcome = json.loads(answer.read_text()) if answer.exists() else {"error": "No answer."}
    if "error" in outcome:
        raise RuntimeError(f"{outcome['error']}\n{run.stdout}{run.stderr}")
    return outcome["result"]


def mod_folder(home: Path) -> Path:
    """Where this user's add-ons go; FreeCAD 1.1 keeps a folder for each version."""
    folder = Path(result_of("result = App.getUserAppDataDir()", home, gui=False)) / "Mod"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
