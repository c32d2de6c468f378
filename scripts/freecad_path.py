"""Importing this makes FreeCAD importable from a plain Python: conda-forge's, else Debian's."""

import sys
from pathlib import Path

if "FreeCAD" not in sys.modules:
    prefix = Path(sys.prefix)
    is_conda = (prefix / "conda-meta").is_dir()
    sys.path.append(str(prefix / "lib") if is_conda else "/usr/lib/freecad-python3/lib")
    import FreeCAD  # noqa: F401

    # Without these a Body cannot be made, and Part.makeCompound ends the process on 1.0.
    modules = (prefix if is_conda else Path("/usr/share/freecad")) / "Mod"
    sys.path += [str(modules), str(modules / "Part")]
