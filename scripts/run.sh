#!/usr/bin/env bash
# Runs a Python file with FreeCAD and this workbench importable, installing what is missing.
#   scripts/run.sh [--freecad BUILD] [--gui] FILE [ARGUMENT...]
# BUILD is 0.20, 1.0, 1.1, conda-1.1 or conda-26.3.
# With --gui the file runs in the FreeCAD GUI, on a virtual screen.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
honour_freecad_option "$@"
install_tools

if [ "${1:-}" = --gui ]; then
    run_in_gui "${@:2}"
else
    PYTHONPATH=$CHECKOUT:$CHECKOUT/scripts "$PYTHON" -c \
        'import freecad_path, runpy, sys; del sys.argv[0]; runpy.run_path(sys.argv[0], run_name="__main__")' "$@"
fi
