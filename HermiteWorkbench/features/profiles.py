"""The profile and fullness that Corner Blend and Edge Blend share, as properties and arguments."""

from typing import Any

from ..kernel.round_profile import DEFAULT_FULLNESS, PROFILES
from ..operations.profiles import check_profile
from .properties import Property, options

PROFILE = options(
    "Profile", "Size", "Round is close to a circular arc; Juhasz hugs the corner", PROFILES
)
FULLNESS = Property(
    "Fullness",
    "Float",
    "Size",
    "0 is flatter, nearly a circular arc; 1 is fuller, nearer to the corner",
    DEFAULT_FULLNESS,
    span=(0, 1, 0.1),
)


def profile_values(profile: Any, fullness: Any, by_radius: bool) -> dict[str, Any]:
    """Gives the two properties' values for a macro's arguments; see `check_profile`."""
    profile, fullness = check_profile(profile, fullness, by_radius)
    return {PROFILE.name: profile, FULLNESS.name: fullness}
