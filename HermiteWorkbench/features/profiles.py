"""The profile and fullness that Corner Blend and Edge Blend share, as properties and arguments."""

from typing import Any

from .. import arguments
from ..kernel.round_profile import DEFAULT_FULLNESS, PROFILES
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
    """Checks a macro's `profile` and `fullness`, either of which may be None, and names them.

    The default is Round if the blend is sized by radius or a fullness is given, else Juhasz.
    """
    if profile is None:
        profile = "Round" if by_radius or fullness is not None else "Juhasz"
    if arguments.choice(profile, "profile", PROFILES) != "Round" and fullness is not None:
        raise arguments.refusal("profile", '"Round" if a fullness is given', profile)
    fullness = DEFAULT_FULLNESS if fullness is None else fullness
    return {PROFILE.name: profile, FULLNESS.name: arguments.bounded(fullness, "fullness", (0, 1))}
