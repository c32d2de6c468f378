"""The failure that a smaller blend may cure."""


class Misfit(Exception):
    """The blend of the edge with this number fails at this size.

    `cause` completes "its blend ...". `fraction` estimates the part of the size that would fit,
    or is 0.
    """

    def __init__(self, edge: int, cause: str, fraction: float = 0.0) -> None:
        self.edge, self.cause, self.fraction = edge, cause, fraction
