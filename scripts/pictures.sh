#!/usr/bin/env bash
# Redraws the manual's pictures in the real GUI, installing what is missing.
#   scripts/pictures.sh [--freecad BUILD] [NAME...]
# BUILD is 0.20, 1.0, 1.1, conda-1.1 or conda-26.3.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
honour_freecad_option "$@"
install_tools
[ -n "${HERMITE_CONDA:-}" ] || install_packages python3-matplotlib
SETTINGS=$CHECKOUT/scripts/pictures/user.cfg run_in_gui "$CHECKOUT/scripts/pictures/run.py" "$@"
