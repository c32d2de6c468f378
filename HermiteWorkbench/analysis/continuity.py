"""The continuity check: how smoothly edges or faces meet. It adds nothing to the document."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from math import inf
from typing import Any

import Part

from .. import arguments
from ..document.edge_sets import label_edges
from ..document.face_sets import has_faces, label_faces
from ..document.references import Reference, references
from ..kernel.continuity import Joint, Tolerances
from ..kernel.errors import HermiteError
from ..text import tr
from .joints import DEFAULTS, grade_shape, joints_among, joints_between
from .seams import SEAM_DEFAULTS, Seam, seams_among, seams_between

# With more edges than this, grading the joints for a panel would hold up typing.
MAX_GRADED = 600


class _Default(float):
    """A tolerance that the caller left alone. For seams, their own default takes its place."""


_GAP, _ANGLE, _CURVATURE = map(_Default, astuple(DEFAULTS))


@dataclass(frozen=True, repr=False)
class Report:
    """The `joints`, and the `tolerances` that graded them. It prints as a table.

    `grade` is the lowest among the joints; `gap`, `angle` and `curvature_jump` are the largest.
    """

    joints: Sequence[Joint]
    tolerances: Tolerances

    @property
    def grade(self) -> str:
        """The lowest grade of any joint: "none", or "G0" to "G3"."""
        return min(self.joints, key=lambda joint: joint.order).grade

    @property
    def gap(self) -> float:
        """The widest gap, in millimetres."""
        return max(joint.gap for joint in self.joints)

    @property
    def angle(self) -> float:
        """The largest angle between tangents, in degrees."""
        return max(joint.angle for joint in self.joints)

    @property
    def curvature_jump(self) -> float:
        """The largest jump in curvature, in 1/mm."""
        return max(joint.curvature_jump for joint in self.joints)

    @property
    def of_seams(self) -> bool:
        """Whether the joints are seams between faces, rather than places where edges meet."""
        return isinstance(self.joints[0], Seam)

    def __iter__(self) -> Iterator[Joint]:
        return iter(self.joints)

    def __len__(self) -> int:
        return len(self.joints)

    def summary(self) -> str:
        """The lowest grade, in one line."""
        if len(self) == 1:
            return tr("Continuity: {grade}").format(grade=self.grade)
        text = tr("Lowest continuity of {count} joints: {grade}")
        if self.of_seams:
            text = tr("Lowest continuity of {count} seams: {grade}")
        return text.format(count=len(self), grade=self.grade)

    def table(self) -> list[list[str]]:
        """The headings, then a row for each joint."""
        headings = [tr("Grade"), tr("Gap, mm"), tr("Angle, °"), tr("Curvature jump, 1/mm")]
        rows = [
            [j.grade, *map(_figure, (j.gap, j.angle, j.curvature_jump)), j.edges]
            for j in self.joints
        ]
        return [[*headings, tr("Faces") if self.of_seams else tr("Edges")], *rows]

    def tolerance_text(self) -> str:
        """The tolerances, in one sentence."""
        text = tr(
            "Tolerances: gap {gap:g} mm (G0), angle {angle:g}° (G1), "
            "{percent:g} % of the curvature (G2) and of its rate (G3)."
        )
        if self.of_seams:
            text = tr(
                "Tolerances: gap {gap:g} mm (G0), angle {angle:g}° (G1), "
                "{percent:g} % of the curvature (G2)."
            )
        gap, angle, curvature = astuple(self.tolerances)
        return text.format(gap=gap, angle=angle, percent=100 * curvature)

    def __repr__(self) -> str:
        table = self.table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join([self.summary(), *lines, self.tolerance_text()])


def _figure(value: float) -> str:
    """Formats a value; round-off reads as zero."""
    return "∞" if value == inf else f"{round(value, 8):.4g}"


def grade_summary(shape: Part.Shape, sources: Sequence[Part.Edge] = ()) -> str:
    """The grades of `joints.grade_shape` in one line, for a panel; empty without a joint."""
    if len(shape.Edges) > MAX_GRADED:
        return tr("Too many joints; use the Continuity command")
    try:
        return count_grades(grade_shape(shape, sources))
    except HermiteError as error:
        return str(error)


def count_grades(joints: Sequence[Joint]) -> str:
    """The grades of joints or seams in one line, such as "4 × G0, 12 × G2"."""
    grades = [joint.grade for joint in joints]
    if len(grades) <= 2:
        return ", ".join(grades)
    return ", ".join(f"{count} × {grade}" for grade, count in sorted(Counter(grades).items()))


def check_continuity(
    first: Any,
    second: Any = None,
    *,
    gap: float = _GAP,
    angle: float = _ANGLE,
    curvature: float = _CURVATURE,
    seams: bool = False,
) -> Report:
    """Reports how `first` meets `second`, or every joint within `first`. Adds nothing.

    Each is an edge, a face, a whole object or a list of these. Where both are faces, the seams
    between them are graded; `seams` grades those within `first`. Two edges that do not touch
    are compared at their nearest ends.

    The tolerances are `gap` (a length), `angle` (in degrees) and `curvature`, a fraction of the
    larger curvature that also serves for its rate. For seams they default to 0.001 mm, 0.1° and
    0.05.

    The report prints as a table. It has `grade` ("none" or "G0" to "G3"), `gap`, `angle` and
    `curvature_jump` for the worst case, and the same for each of its `joints`.
    """
    given = gap, angle, curvature
    tolerances = _tolerances(given, DEFAULTS)
    seams = arguments.flag(seams, "seams")
    sources = references(first, "first")
    others = sources if second is None else references(second, "second")
    if seams or (others != sources and all(map(has_faces, sources + others))):
        report = _check_seams(sources, others, _tolerances(given, SEAM_DEFAULTS))
        if report:
            return report
        if seams:
            raise HermiteError(
                f"No two faces meet along an edge in {_labels(sources + others)}. "
                "Give two neighbouring faces, a shell or a solid."
            )
    edges = label_edges(sources)
    if others != sources:
        return Report(joints_between(edges, label_edges(others), tolerances), tolerances)
    joints = joints_among(edges, tolerances)
    if not joints:
        raise HermiteError(
            f"No two ends meet in {_labels(sources)}. Give two edges, or a wire with a joint."
        )
    return Report(joints, tolerances)


def _tolerances(given: Sequence[Any], defaults: Tolerances) -> Tolerances:
    gap, angle, curvature = (
        default if isinstance(value, _Default) else value
        for value, default in zip(given, astuple(defaults), strict=True)
    )
    return Tolerances(
        arguments.length(gap, "gap"),
        arguments.angle(angle, "angle", positive=True),
        arguments.number(curvature, "curvature", positive=True),
    )


def _check_seams(
    sources: Sequence[Reference], others: Sequence[Reference], tolerances: Tolerances
) -> Report:
    faces = label_faces(sources)
    if others == sources:
        return Report(seams_among(list(faces.items()), tolerances), tolerances)
    # A face and the solid that holds it: the face counts on its own side only.
    beyond = label_faces(others)
    smaller, larger = sorted((faces, beyond), key=len)
    for name in smaller:
        larger.pop(name, None)
    found = seams_between(list(faces.items()), list(beyond.items()), tolerances)
    return Report(found, tolerances)


def _labels(sources: Sequence[Reference]) -> str:
    return ", ".join(list(dict.fromkeys(source.label for source in sources))[:3])
