#!/usr/bin/env bash
# Runs the tests in the real FreeCAD, installing what is missing.
#   scripts/test.sh [--freecad BUILD] [pytest arguments]
# BUILD is 0.20, 1.0, 1.1, conda-1.1 or conda-26.3.
# Without arguments it runs everything. Paths under tests/gui run in the GUI, on a virtual screen.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
honour_freecad_option "$@"
install_tools
cd "$CHECKOUT"

if [ $# -eq 0 ]; then
    # The GUI tests wait for much of their time, so they run beside the others.
    log=$(mktemp)
    trap 'rm -f "$log"' EXIT
    run_in_gui scripts/pytest_main.py tests/gui >"$log" 2>&1 &
    gui=$! status=0
    nice "$PYTHON" -m pytest --numprocesses auto --dist worksteal || status=$?
    wait "$gui" || status=$?
    cat "$log"
    exit "$status"
elif [[ "$*" == *tests/gui* ]]; then
    run_in_gui scripts/pytest_main.py "$@"
else
    "$PYTHON" -m pytest "$@"
fi
