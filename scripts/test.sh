#!/usr/bin/env bash
# Runs the tests in the real FreeCAD, installing what is missing.
#   scripts/test.sh [--freecad 0.20|1.0|1.1] [pytest arguments]
# Without arguments it runs everything. Paths under tests/gui run in the GUI, on a virtual screen.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
honour_freecad_option "$@"
install_tools
cd "$CHECKOUT"

if [ $# -eq 0 ]; then
    "$PYTHON" -m pytest --numprocesses auto
    run_in_gui scripts/pytest_main.py tests/gui
elif [[ "$*" == *tests/gui* ]]; then
    run_in_gui scripts/pytest_main.py "$@"
else
    "$PYTHON" -m pytest "$@"
fi
