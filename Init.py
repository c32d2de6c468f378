"""FreeCAD restores saved objects only from packages that an add-on has imported."""

import HermiteWorkbench  # noqa: F401
