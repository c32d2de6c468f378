"""All the faces of a selection, for the tools that inspect them."""

from collections.abc import Sequence

import Part

from ..kernel.errors import HermiteError
from .references import Reference, shape_of

MAX_FACES = 5_000


def has_faces(source: Reference) -> bool:
    """Whether the reference is a face, or a whole shape with one."""
    return source.kind not in ("Edge", "Vertex") and bool(shape_of(source).Faces)


def label_faces(sources: Sequence[Reference]) -> dict[str, Part.Face]:
    """Lists each face once, with its label, in global coordinates."""
    found: dict[str, Part.Face] = {}
    for source in sources:
        faces = shape_of(source).Faces
        if not faces:
            raise HermiteError(f"{source.label} has no face. Pick a face, a shell or a solid.")
        if len(found) + len(faces) > MAX_FACES:
            raise HermiteError(f"With {source.label} there are over {MAX_FACES} faces. Pick fewer.")
        if source.kind == "Face":
            found[source.label] = faces[0]
        else:
            found |= {source.sibling(f"Face{n}").label: face for n, face in enumerate(faces, 1)}
    return found
