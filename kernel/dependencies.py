"""scipy is slow to import and missing from some FreeCAD builds, so it loads on first need."""

import importlib
from typing import Any

from .errors import HermiteError


def scipy_module(name: str) -> Any:
    """Imports `scipy.<name>`, or raises an error that says how to get it."""
    try:
        return importlib.import_module(f"scipy.{name}")
    except ImportError as error:
        raise HermiteError(
            "Hermite needs scipy, which FreeCAD's Python cannot import. Install it "
            "(Debian, Ubuntu: 'sudo apt install python3-scipy'; elsewhere: "
            "'python -m pip install scipy' with FreeCAD's own Python) and restart FreeCAD."
        ) from error
