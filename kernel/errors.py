"""The one error family."""


class HermiteError(ValueError):
    """A request that cannot be met. The message names the cause and what would work."""
