"""What Blend Surface and Fill share: sewing their faces, naming them, and owning up to a miss."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..document.element_names import derived_name, match_names, name_elements
from ..kernel.errors import HermiteError
from ..kernel.surface import Surface
from ..kernel.surface_match import LIMITS, Mismatch
from ..kernel.vectors import norm
from ..occ.surfaces import to_bspline_surface


class NamedFace(NamedTuple):
    """A face with its lasting name, and those of `face.Edges`."""

    face: Part.Face
    name: str
    edge_names: Sequence[str]


class Sheet(NamedTuple):
    """A face or a shell, its elements' names, the worst mismatch with its neighbours, and notes."""

    shape: Part.Shape
    names: dict[str, str]
    mismatch: Mismatch
    pole_count: int
    notes: list[str]


def strip_face(surface: Surface, name: str) -> NamedFace:
    """The whole of a surface, with each edge named for the side on which it lies."""
    face = to_bspline_surface(surface).toShape()
    u, v = (np.linspace(*basis.knots[[0, -1]], 3) for basis in (surface.u, surface.v))
    middles = surface.grid(u, v)[0][[1, 1, 0, 2], [0, 2, 1, 1]]
    roles, names = ("start", "end", "first section", "last section"), []
    for edge in face.Edges:
        middle = np.array(tuple(edge.valueAt(sum(edge.ParameterRange) / 2)))
        # The two sides of a seam are equally near; the first takes it.
        names.append(derived_name(roles[int(norm(middles - middle).round(6).argmin())], name))
    return NamedFace(face, name, names)


def sew_faces(
    faces: Sequence[NamedFace], closed: bool, reverse: bool
) -> tuple[Part.Shape, dict[str, str]]:
    """One face, or a shell of several, and the names of its elements.

    `closed` tells that even a single face has two edges to be sewn. `reverse` turns it over.
    """
    shape = faces[0].face
    if len(faces) > 1 or closed:
        shape = Part.Shell([each.face for each in faces])
        shape.sewShape(2 * LIMITS.gap)
        shape = shape.Shells[0] if len(shape.Shells) == 1 else shape
    if len(shape.Faces) != len(faces) or shape.ShapeType == "Compound" or not shape.isValid():
        raise HermiteError(
            "OpenCASCADE cannot make a valid shape of the surface. Check the edges for gaps and "
            "slivers with Part's Check Geometry."
        )
    if reverse:
        shape.reverse()
    named = [pair for each in faces for pair in zip(each.edge_names, each.face.Edges, strict=True)]
    # Sewing keeps the faces, but not their order.
    by_place = {_place(each.face): each.name for each in faces}
    return shape, name_elements(
        shape,
        faces=[by_place.get(_place(face)) for face in shape.Faces],
        edges=match_names(shape.Edges, named),
    )


def _place(face: Part.Face) -> tuple[float, ...]:
    surface = face.Surface
    u0, u1, v0, v1 = surface.bounds()
    return tuple(surface.value((u0 + u1) / 2, (v0 + v1) / 2))


def shortfalls(mismatch: Mismatch, order: int, where: str) -> list[str]:
    """A note if a joint is worse than its continuity promises. `where` is as "At the start"."""
    faults = (
        f"a gap of {mismatch.gap:.2g} mm",
        f"an angle of {math.degrees(mismatch.angle):.2g}°",
        f"a jump in curvature of {mismatch.absolute_jump:.2g} /mm",
    )
    missed = [faults[k] for k in range(order + 1) if mismatch[k] > LIMITS[k]]
    if not missed:
        return []
    return [
        f"{where} {' and '.join(missed)} remains in places, as the faces there are not smooth "
        f"enough for G{order}."
    ]
