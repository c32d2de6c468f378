"""Checks the options that `make_offset` and `sketch_offset` share."""

from typing import Any

from ... import arguments
from ...kernel.offset.settings import CAPS, JOINS, METHODS


def check_options(
    method: Any, tolerance: Any, join: Any, mitre_limit: Any, both_sides: Any, caps: Any
) -> dict[str, Any]:
    """Checks a macro's options, and gives them by their names in `OffsetSettings`."""
    return {
        "method": arguments.choice(method, "method", METHODS),
        "tolerance": arguments.length(tolerance, "tolerance"),
        "join": arguments.choice(join, "join", JOINS),
        "mitre_limit": arguments.number(mitre_limit, "mitre_limit"),
        "both_sides": arguments.flag(both_sides, "both_sides"),
        "caps": arguments.choice(caps, "caps", CAPS),
    }
