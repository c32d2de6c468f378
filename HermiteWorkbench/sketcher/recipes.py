"""What a sketch remembers about the curves that were inserted, so that they can be refitted.

A recipe rides on its curve as one of FreeCAD's own geometry extensions. So it is saved, undone and
deleted with the curve, and the file needs no workbench. It refers to other curves by keys, which
ride on those, as indices shift. FreeCAD loads this at start-up, so it imports little.
"""

import base64
import json
from typing import Any

RECIPE, KEY = "HermiteRecipe", "HermiteKey"

Recipe = dict[str, Any]


def read_extension(geometry: Any, name: str) -> Any:
    """The value that a curve carries under this name; None if it has none, or an unreadable one."""
    if not geometry.hasExtensionOfName(name):
        return None
    try:
        return json.loads(base64.b64decode(geometry.getExtensionOfName(name).Value))
    except ValueError:
        return None


def write_extension(geometry: Any, name: str, value: Any) -> None:
    """Lets a curve carry a value that JSON can hold."""
    import Part

    # FreeCAD saves the text unescaped: one quotation mark would lose the whole sketch.
    text = base64.b64encode(json.dumps(value, separators=(",", ":")).encode()).decode()
    geometry.setExtension(Part.GeometryStringExtension(text, name))


def has_recipes(sketch: Any) -> bool:
    """Whether the sketch holds a curve that `refresh_sketch` would look at."""
    return any(each.hasExtensionOfName(RECIPE) for each in sketch.Geometry)
