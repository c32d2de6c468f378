"""The choices that a panel remembers from one use to the next."""

from collections.abc import Iterable
from typing import Any

import FreeCAD as App

from ..features.properties import Property

REMEMBERED = "Method", "Profile"


def _group(feature: str) -> Any:
    return App.ParamGet(f"User parameter:BaseApp/Preferences/Mod/Hermite/{feature}")


def last_choices(feature: str, properties: Iterable[Property]) -> dict[str, str]:
    """Gives the method and the profile that the user last chose for this kind of feature."""
    stored = {each: _group(feature).GetString(each.name) for each in properties if each.choices}
    return {each.name: choice for each, choice in stored.items() if choice in each.choices}


def remember(feature: str, changes: dict[str, Any]) -> None:
    """Stores the method and the profile, if they are among the values that the user changed."""
    for name in REMEMBERED:
        if name in changes:
            _group(feature).SetString(name, changes[name])
