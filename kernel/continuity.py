"""Grades the joint between two ends."""

from dataclasses import dataclass
from math import degrees, inf

from .end import End
from .tolerances import GAP
from .vectors import Array, across, angle_between, norm

GRADES = ("none", "G0", "G1", "G2", "G3")
# A relative tolerance would allow no error at zero curvature, so curvatures count as at least this
# over the length. By default, a jump that passes then turns the curve by less than `angle`.
GENTLEST = 0.1
# Curvatures agree if they differ by less than this fraction of the larger.
CURVATURE_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Tolerances:
    """`gap` in millimetres, `angle` in degrees, `curvature` as a fraction of the larger value."""

    gap: float = GAP
    angle: float = 0.01
    curvature: float = CURVATURE_TOLERANCE


@dataclass(frozen=True, eq=False)
class Joint:
    """How two edges meet, in millimetres and degrees.

    The jumps are those of vectors, so they see a change of side or of plane. What an edge
    lacks, such as curvature where two poles coincide, jumps by infinity.
    """

    first: str
    second: str
    point: Array
    gap: float
    angle: float
    curvature_jump: float
    rate_jump: float
    grade: str

    @property
    def edges(self) -> str:
        """The names of the two elements that meet."""
        return f"{self.first} – {self.second}"

    @property
    def order(self) -> int:
        """The grade as a number, from -1 for "none" to 3 for "G3"."""
        return GRADES.index(self.grade) - 1


def joint(
    arriving: End, leaving: End, names: tuple[str, str], length: float, tolerances: Tolerances
) -> Joint:
    """Measures and grades the joint between two ends.

    `length` is that of the shorter free-form curve, and infinite between lines and circles.
    """
    ends = arriving, leaving
    known = min(each.continuity for each in ends)
    rates = [across(each.rate, each.tangent) for each in ends]
    measured = [
        float(norm(leaving.point - arriving.point)),
        degrees(angle_between(arriving.tangent, leaving.tangent)),
        float(norm(leaving.curvature - arriving.curvature)),
        float(norm(rates[1] - rates[0])),
    ]
    gap, angle, jump, rate_jump = measured = measured[: known + 1] + [inf] * (3 - known)
    allowed = [
        tolerances.gap,
        tolerances.angle,
        tolerances.curvature * max(*(float(norm(e.curvature)) for e in ends), GENTLEST / length),
        tolerances.curvature * max(*(float(norm(e.rate)) for e in ends), GENTLEST / length**2),
    ]
    passed = [value <= limit for value, limit in zip(measured, allowed, strict=True)]
    grade = GRADES[[*passed, False].index(False)]
    return Joint(*names, (arriving.point + leaving.point) / 2, gap, angle, jump, rate_jump, grade)
