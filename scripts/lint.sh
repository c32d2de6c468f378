#!/usr/bin/env bash
# Runs ruff on all code and mypy on the source.
set -euo pipefail
. "$(dirname "$0")/environment.sh"
install_tools lint
cd "$CHECKOUT"
"$PYTHON" -m ruff check .
"$PYTHON" -m ruff format --check .
"$PYTHON" -m mypy
