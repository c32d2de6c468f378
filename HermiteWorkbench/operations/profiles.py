"""Checks the profile and fullness that Corner Blend and Edge Blend share."""

from typing import Any

from .. import arguments
from ..kernel.round_profile import DEFAULT_FULLNESS, PROFILES


def check_profile(profile: Any, fullness: Any, by_radius: bool) -> tuple[str, float]:
    """Checks a macro's `profile` and `fullness`, either of which may be None.

    The default is Round if the blend is sized by radius or a fullness is given, else Juhasz.
    """
    if profile is None:
        profile = "Round" if by_radius or fullness is not None else "Juhasz"
    if arguments.choice(profile, "profile", PROFILES) != "Round" and fullness is not None:
        raise arguments.refusal("profile", '"Round" if a fullness is given', profile)
    fullness = DEFAULT_FULLNESS if fullness is None else fullness
    return profile, arguments.bounded(fullness, "fullness", (0, 1))
