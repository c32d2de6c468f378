"""Importing this makes Debian's FreeCAD importable from a plain Python."""

import sys

if "FreeCAD" not in sys.modules:
    sys.path.append("/usr/lib/freecad-python3/lib")
    import FreeCAD  # noqa: F401

    # Without these a Body cannot be made, and Part.makeCompound ends the process on 1.0.
    sys.path += ["/usr/share/freecad/Mod", "/usr/share/freecad/Mod/Part"]
