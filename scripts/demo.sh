#!/usr/bin/env bash
# Opens FreeCAD with the workbench and a demo document, installing what is missing.
#   scripts/demo.sh [--freecad BUILD] [FOLDER]
# BUILD is 0.20, 1.0, 1.1, conda-1.1 or conda-26.3.
# Without a display it writes demo.FCStd and demo.step to FOLDER instead; the default is build/.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
honour_freecad_option "$@"
install_freecad

if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    PYTHONPATH=$CHECKOUT exec "$PREFIX/bin/python3" "$CHECKOUT/scripts/demo.py" "${1:-$CHECKOUT/build}"
fi
settings=()
if [ "$(id -u)" -eq 0 ]; then
    # The usual settings open the Start page, which FreeCAD 0.20 does not survive as root.
    mkdir -p "$CACHE"
    cp "$CHECKOUT/scripts/user.cfg" "$CACHE/demo.cfg"
    settings=(-u "$CACHE/demo.cfg")
fi
# The file comes before -M, or FreeCAD 0.20 crashes.
exec "$PREFIX/bin/freecad" "$CHECKOUT/scripts/demo.py" -M "$CHECKOUT" "${settings[@]}"
