"""Finds the icons, in a checkout or a wheel."""

import os

from .. import ROOT


def icon_path(word: str) -> str:
    """Gives the icon file of a command or a feature. Blend takes that of its first command."""
    word = "TangentBlend" if word == "Blend" else word
    return os.path.join(ROOT, "icons", f"{word}.svg")
