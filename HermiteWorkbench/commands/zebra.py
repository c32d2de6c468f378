"""Zebra: reflection stripes on the selected shapes. It is a view, so no macro records it."""

from .base import ViewCommand

COMMAND = ViewCommand(
    "Zebra",
    "Zebra",
    "Shows reflection stripes, which break at a G0 joint, kink at G1 and flow on at G2. "
    "Select shapes, or nothing for all. Press again to take them away.",
    "zebra.window",
)
