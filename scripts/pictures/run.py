"""Draws the named pictures, or all of them, into docs/images: see scripts/pictures.sh."""

import importlib
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
CHECKOUT = FOLDER.parents[1]
sys.path += [str(FOLDER), str(CHECKOUT / "tests"), str(CHECKOUT / "benchmarks")]

# The module that draws each picture.
PICTURES = {
    **dict.fromkeys(importlib.import_module("screens").SCREENS, "screens"),
    "blend-comparison": "comparison",
    "sketcher": "screens",
    "zebra": "zebra",
    "enclosure": "zebra",
    "tutorial": "tutorial",
}

chosen = sys.argv[1:] or list(PICTURES)
if not set(chosen) <= set(PICTURES):
    print(f"Choose from: {', '.join(PICTURES)}.")
    sys.exit(1)
for name in chosen:
    importlib.import_module(PICTURES[name]).draw(CHECKOUT / "docs" / "images" / f"{name}.png")
    print(f"Drew docs/images/{name}.png")
