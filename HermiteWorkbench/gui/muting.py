"""Keeps FreeCAD from repeating what a panel shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product

import FreeCAD as App

_REPORTERS = "ReportOutput", "StatusBar", "NotificationAreaObserver"


@contextmanager
def messages_unreported() -> Iterator[None]:
    """Mutes FreeCAD's reports, which would pop up at each half-typed number."""
    console = App.Console
    muted = [each for each in product(_REPORTERS, ("Err", "Wrn")) if console.GetStatus(*each)]
    for each in muted:
        console.SetStatus(*each, False)
    try:
        yield
    finally:
        for each in muted:
            console.SetStatus(*each, True)
