"""The continuity check: how smoothly edges meet. It adds nothing to the document."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

import Part

from .. import arguments
from ..document.edge_sets import named_edges
from ..document.references import references
from ..kernel.continuity import Joint, Tolerances
from ..kernel.errors import HermiteError
from ..text import tr
from .joints import DEFAULTS, grade_shape, joints_among, joints_between

# With more edges than this, grading the joints for a panel would hold up typing.
MAX_GRADED = 600


@dataclass(frozen=True, repr=False)
class Report:
    """The `joints`, and the `tolerances` that graded them. It prints as a table.

    `grade` is the lowest among the joints; `gap`, `angle` and `curvature_jump` are the largest.
    """

    joints: list[Joint]
    tolerances: Tolerances

    @property
    def grade(self) -> str:
        return min(self.joints, key=lambda joint: joint.order).grade

    @property
    def gap(self) -> float:
        return max(joint.gap for joint in self.joints)

    @property
    def angle(self) -> float:
        return max(joint.angle for joint in self.joints)

    @property
    def curvature_jump(self) -> float:
        return max(joint.curvature_jump for joint in self.joints)

    def __iter__(self) -> Iterator[Joint]:
        return iter(self.joints)

    def __len__(self) -> int:
        return len(self.joints)

    def summary(self) -> str:
        if len(self) == 1:
            return tr("Continuity: {grade}").format(grade=self.grade)
        return tr("Lowest continuity of {count} joints: {grade}").format(
            count=len(self), grade=self.grade
        )

    def table(self) -> list[list[str]]:
        """The headings, then a row for each joint."""
        headings = [tr("Grade"), tr("Gap, mm"), tr("Angle, °"), tr("Curvature jump, 1/mm")]
        rows = [
            [j.grade, *map(_figure, (j.gap, j.angle, j.curvature_jump)), j.edges]
            for j in self.joints
        ]
        return [[*headings, tr("Edges")], *rows]

    def tolerance_text(self) -> str:
        return tr(
            "Tolerances: gap {gap:g} mm (G0), angle {angle:g}° (G1), "
            "{share:g} % of the curvature (G2) and of its rate (G3)."
        ).format(
            gap=self.tolerances.gap,
            angle=self.tolerances.angle,
            share=100 * self.tolerances.curvature,
        )

    def __repr__(self) -> str:
        table = self.table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join([self.summary(), *lines, self.tolerance_text()])


def _figure(value: float) -> str:
    """Rounding noise reads as zero."""
    return "∞" if value == inf else f"{round(value, 8):.4g}"


def grade_summary(shape: Part.Shape, sources: Sequence[Part.Edge] = ()) -> str:
    """The grades of `joints.grade_shape` in one line, for a panel; empty without a joint."""
    if len(shape.Edges) > MAX_GRADED:
        return tr("Too many joints; use the Continuity command")
    try:
        grades = [joint.grade for joint in grade_shape(shape, sources)]
    except HermiteError as error:
        return str(error)
    if len(grades) <= 2:
        return ", ".join(grades)
    return ", ".join(f"{count} × {grade}" for grade, count in sorted(Counter(grades).items()))


def check_continuity(
    first: Any,
    second: Any = None,
    *,
    gap: float = DEFAULTS.gap,
    angle: float = DEFAULTS.angle,
    curvature: float = DEFAULTS.curvature,
) -> Report:
    """Reports how `first` meets `second`, or every joint within `first`. Adds nothing.

    Each is an edge, a face, a whole object or a list of these. Two edges that do not touch are
    compared at their nearest ends. The tolerances are `gap` (a length), `angle` (in degrees) and
    `curvature`, a share of the larger curvature that also serves for its rate.

    The report prints as a table. It has `grade` ("none" or "G0" to "G3"), `gap`, `angle` and
    `curvature_jump` for the worst case, and the same for each of its `joints`.
    """
    tolerances = Tolerances(
        arguments.length(gap, "gap"),
        arguments.angle(angle, "angle", positive=True),
        arguments.number(curvature, "curvature", positive=True),
    )
    sources = references(first, "first")
    others = sources if second is None else references(second, "second")
    edges = named_edges(sources)
    if others != sources:
        return Report(joints_between(edges, named_edges(others), tolerances), tolerances)
    joints = joints_among(edges, tolerances)
    if not joints:
        raise HermiteError(
            f"No two ends meet in {', '.join(source.label for source in sources[:3])}. "
            "Give two edges, or a wire with a joint."
        )
    return Report(joints, tolerances)
