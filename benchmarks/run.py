"""Runs one benchmark with its arguments, or all of them: see scripts/benchmark.sh."""

import importlib
import os
import platform
import sys
from pathlib import Path

import FreeCAD as App
import numpy as np

FOLDER = Path(__file__).resolve().parent


def main() -> None:
    sys.path.insert(0, str(FOLDER))
    topics = [p.stem for p in sorted(FOLDER.glob("*.py")) if "\ndef main(" in p.read_text("utf-8")]
    topics.remove("run")
    chosen, sys.argv[1:] = sys.argv[1:2] or topics, sys.argv[2:]
    if not set(chosen) <= set(topics):
        sys.exit(f"There is no benchmark {chosen[0]!r}. Choose from: {', '.join(topics)}.")
    print(
        f"FreeCAD {'.'.join(App.Version()[:3])}, Python {platform.python_version()}, "
        f"numpy {np.__version__}, {os.cpu_count()} cores ({platform.machine()})"
    )
    for topic in chosen:
        importlib.import_module(topic).main()


if __name__ == "__main__":
    main()
