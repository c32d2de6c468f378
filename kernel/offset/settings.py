"""What an offset is asked to be."""

from dataclasses import dataclass
from math import inf, isfinite

from ..errors import HermiteError
from ..vectors import CONFUSION

METHODS = ("PH", "Light")
JOINS = ("Round", "Sharp", "Chamfer")
CAPS = ("None", "Round", "Flat", "Square")
# Millimetres, by default. A tighter fit costs poles.
TOLERANCE = 1e-3
# By default a sharp corner is cut off this many distances from its vertex.
MITRE_LIMIT = 4.0
MITRE_RANGE = (1.0, 1000.0)
DISTANCE_RANGE = (1e-6, 1e9)
# A fit may err by this fraction of the distance at most, so that it stays clear of its source.
COARSEST = 0.02


@dataclass(frozen=True)
class OffsetSettings:
    """`mitre_limit` is how far a sharp corner may extend from its vertex, in distances."""

    distance: float
    method: str = "PH"
    tolerance: float = TOLERANCE
    join: str = "Round"
    mitre_limit: float = MITRE_LIMIT
    both_sides: bool = False
    caps: str = "None"
    fill: bool = False
    base_curve: bool = False

    def __post_init__(self) -> None:
        low, high = DISTANCE_RANGE
        if self.distance == 0 and (self.fill or self.both_sides):
            raise HermiteError("At the distance 0 there is no fill and no second side.")
        if self.distance != 0 and not low <= abs(self.distance) <= high:
            raise HermiteError(
                f"The distance is 0, or lies between {low:g} and {high:g} mm, of either sign; "
                f"{self.distance:g} mm was given."
            )
        if not (isfinite(self.tolerance) and self.tolerance >= CONFUSION):
            raise HermiteError(
                f"The tolerance must be at least {CONFUSION:g} mm, below which FreeCAD takes two "
                f"points for one; {self.tolerance:g} mm was given."
            )
        low, high = MITRE_RANGE
        if not low <= self.mitre_limit <= high:
            raise HermiteError(
                f"The mitre limit lies between {low:g} and {high:g}; "
                f"{self.mitre_limit:g} was given."
            )
        for value, choices in (self.method, METHODS), (self.join, JOINS), (self.caps, CAPS):
            if value not in choices:
                raise HermiteError(f"{value!r} is not one of {', '.join(choices)}.")
        if self.caps != "None" and not self.both_sides:
            raise HermiteError("Caps join the two sides of a curve. Ask for both sides as well.")
        if self.base_curve and self.method != "PH":
            raise HermiteError('Only the method "PH" has a base curve.')

    @property
    def radius(self) -> float:
        """The distance without its sign: the radius of a round join."""
        return abs(self.distance)

    @property
    def accuracy(self) -> float:
        """The error aimed at."""
        return min(self.tolerance, max(COARSEST * (self.radius or inf), CONFUSION))
