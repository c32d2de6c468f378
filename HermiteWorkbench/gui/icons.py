"""Finds the icons, in a checkout or a wheel."""

import os

from .. import ROOT


def icon_path(word: str) -> str:
    return os.path.join(ROOT, "icons", f"{word}.svg")
