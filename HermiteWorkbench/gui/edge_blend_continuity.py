"""Measures the seams of an Edge Blend for its panel, a few at a time."""

from collections.abc import Iterator, Sequence

import Part

from ..analysis.continuity import count_grades
from ..analysis.seams import grade_seam
from ..text import tr

# Enough for the rim of an enclosure in one go; more would hold up typing.
SEAMS_AT_ONCE = 24
# Degrees from which a seam is a mitre or a blend's end, rather than a poor smooth joint.
SHARP_ANGLE = 1.0


def measure_continuity(shape: Part.Shape, base_faces: Sequence[int | None]) -> Iterator[str]:
    """Grades the edges of the new faces. Yields its progress, and last such as "G2; 4 sharp"."""
    # This copy has no element names, which would slow every query.
    shape = shape.reversed().reversed()
    pairs = zip(shape.Faces, base_faces, strict=False)
    edges = Part.Compound([face for face, was in pairs if was is None]).Edges
    smooth, sharp = [], 0
    for count, edge in enumerate(edges):
        if count and count % SEAMS_AT_ONCE == 0:
            yield tr("Measuring: {} of {}").format(count, len(edges))
        faces = shape.ancestorsOfType(edge, Part.Face)
        if not edge.Degenerated and len(faces) == 2 and not faces[0].isSame(faces[1]):
            seam = grade_seam(edge, *faces)
            if seam is not None and seam.angle < SHARP_ANGLE:
                smooth.append(seam)
            elif seam is not None:
                sharp += 1
    grades = {seam.grade for seam in smooth}
    parts = [count_grades(smooth)] if len(grades) > 1 else [*grades]
    parts += [tr("{} sharp (ends, mitres)").format(sharp)] if sharp else []
    yield "; ".join(parts)
