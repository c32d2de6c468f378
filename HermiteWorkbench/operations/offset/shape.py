"""The planar offset of a shape, without a document object."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import Part

from ...kernel.curve import Curve
from ...kernel.errors import HermiteError
from ...kernel.offset.paths import offset
from ...kernel.offset.search import Unresolved
from ...kernel.offset.settings import OffsetSettings
from ...kernel.offset.strokes import StrokePath
from ...kernel.plane import Plane
from ...kernel.vectors import Array
from ...occ.wires import join_in_order
from ...progress import progress
from .building import PlanarBuilder
from .reading import read_source


class OffsetShape(NamedTuple):
    """`error` is the most that it lies from the true offset; `pole_count` is of its splines.

    `edges` are those that were built for each path; the shape holds copies of them.
    """

    shape: Part.Shape
    plane: Plane
    error: float
    pole_count: int
    notes: list[str]
    edges: list[tuple[StrokePath, list[Part.Edge]]]


def offset_shape(
    shape: Part.Shape,
    distance: float,
    normal: Array | None = None,
    *,
    label: str = "The source",
    split_closed: bool = False,
    **options: Any,
) -> OffsetShape:
    """Faces from faces, wires from wires and edges. The options are those of `OffsetSettings`.

    `normal` picks the front of the plane, and the plane itself for a straight line. With
    `split_closed`, no edge is closed on itself.
    """
    settings = OffsetSettings(distance, **options)
    with progress("Offsetting") as report:
        rejoin = split_closed and settings.method == "PH"
        pieces, plane, deviation, notes = read_source(shape, normal, settings, label, rejoin)
        builder = PlanarBuilder(plane)
        try:
            result = offset(pieces, settings, float(np.abs(plane.origin).max()), deviation, report)
        except Unresolved as failure:
            place = ", ".join(f"{each:.6g}" for each in builder.point(complex(failure.point)))
            raise HermiteError(
                f"{label}: the offset by {distance:g} mm could not be verified near ({place}), so "
                "none is given. Try a slightly different distance, or a larger tolerance."
            ) from None
        except HermiteError as error:
            raise HermiteError(f"{label}: {error}") from None

        paths = [*(path for region in result.regions for path in region), *result.paths]
        wires, edges = [], []
        for count, path in enumerate(paths):
            edges.append((path, builder.edges(path, split_closed)))
            wires.append(_wire(*edges[-1], label))
            report(0.7 + 0.3 * count / len(paths))
    remaining = iter(wires)
    shapes = [builder.face([next(remaining) for _ in region]) for region in result.regions]
    if settings.fill and not settings.both_sides and not all(face.isValid() for face in shapes):
        raise HermiteError(
            f"{label} touches itself or the boundary of its fill, so the fill is no valid face. "
            "Fill both sides, or use a smaller distance or round joins."
        )
    shapes += remaining
    curves = (each for path in paths for each in path.strokes if isinstance(each, Curve))
    return OffsetShape(
        shapes[0] if len(shapes) == 1 else Part.Compound(shapes),
        plane,
        result.error,
        sum(len(curve.poles) for curve in curves),
        notes + result.notes,
        edges,
    )


def _wire(path: StrokePath, edges: list[Part.Edge], label: str) -> Part.Wire:
    with suppress(HermiteError):
        wire = join_in_order(edges)
        if wire.isClosed() == path.closed:
            return wire
    raise HermiteError(
        f"{label}: the offset's edges are too small, for their distance from the origin, to "
        "form a wire. Try a slightly different distance."
    )
