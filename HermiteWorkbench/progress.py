"""FreeCAD's progress bar, for work that turns out to be long."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import FreeCAD as App

from .text import tr

# Seconds before the bar appears; a live preview must not make it flicker.
PATIENCE = 0.3
STEPS = 100


@contextmanager
def progress(title: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the fraction done, from 0 to 1."""
    began, bar, shown = time.monotonic(), None, 0

    def report(done: float) -> None:
        nonlocal bar, shown
        if not App.GuiUp or time.monotonic() - began < PATIENCE:
            return
        if bar is None:
            bar = App.Base.ProgressIndicator()
            bar.start(tr(title), STEPS)
        for _ in range(shown, min(int(done * STEPS), STEPS)):
            bar.next()
            shown += 1

    try:
        yield report
    finally:
        if bar is not None:
            bar.stop()
