"""Finds the icons, in a checkout or a wheel."""

import os

from .. import ROOT


def icon_path(word: str) -> str:
    """The icon of a command or a feature. The blend has two commands, and takes the first's."""
    word = "TangentBlend" if word == "Blend" else word
    return os.path.join(ROOT, "icons", f"{word}.svg")
