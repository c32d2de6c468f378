#!/usr/bin/env bash
# Prints quality and speed beside the peers, installing what is missing.
#   scripts/benchmark.sh [--freecad BUILD] [TOPIC [ARGUMENT...]]
# BUILD is 0.20, 1.0, 1.1, conda-1.1 or conda-26.3.
# A topic is a file in benchmarks/; the default is all of them.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
honour_freecad_option "$@"
# pyclothoids is compiled where it has no wheel.
install_packages g++ python3-dev
install_tools benchmarks
exec bash "$CHECKOUT/scripts/run.sh" "$CHECKOUT/benchmarks/run.py" "$@"
