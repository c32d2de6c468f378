"""Makes the surface that closes a loop of edges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..document.element_names import derive_name
from ..kernel.errors import HermiteError
from ..kernel.fill import fill_boundary
from ..kernel.surface_boundary import SurfaceBoundary
from ..kernel.vectors import CONFUSION, Array
from ..occ.face_chains import FaceChain, FaceEdge
from ..occ.shapes import vector
from ..occ.surface_shells import EdgeUse
from .sheets import MeasuredSheet, SheetBuilder, angle_text, shortfalls


class Summit(NamedTuple):
    """The middle of a hole, and the vector from there to the middle of its fill."""

    foot: Array
    rise: Array


def fill(
    edges: Sequence[FaceEdge], order: int = 2, bulge: float = 1.0, other_face: bool = False
) -> tuple[MeasuredSheet, Summit]:
    """The surface. Of an edge's two faces it continues the one that points into the hole."""
    chain = FaceChain(edges, "The boundary")
    if not chain.closed:
        first, last = (chain.edges[k].source.label for k in (0, -1))
        ends = f"{first} is open" if first == last else f"it ends at {first} and at {last}"
        raise HermiteError(
            f"The boundary is not closed: {ends}. Pick all the edges round the hole."
        )
    if order:
        chain.require_faces(f"G{order}")
    boundary = chain.boundary(lambda points: points.mean(0), other_face)
    made = fill_boundary(boundary, order, bulge)
    surface, chart = made.patch.surface, made.patch.chart
    notes = shortfalls(made.mismatch, order, "Along the boundary")

    builder = SheetBuilder()
    if made.collar is None:
        senses = {
            builder.add_edge(each.to_edge(), derive_name("rim", each.source.name)): each.sense
            for each in chain.edges
        }
    else:
        senses = dict.fromkeys(builder.add_strips(made.collar, [chain]), 1)
        if made.collar.kink:
            notes.append(_kink_note(made.collar.kink, boundary, order))
    loop = [
        EdgeUse(k, sense, builder.trace(k, surface, lambda _, points: made.parameters(points)))
        for k, sense in senses.items()
    ]
    builder.add_face(surface, loop, derive_name("fill"))
    shape = builder.build()
    if (
        not made.collar
        and chart.size * np.abs(chart.local(surface.poles)[..., 2]).max() < CONFUSION
    ):
        # A true plane takes a sketch.
        shape = Part.Face(Part.Plane(vector(chart.origin), vector(chart.frame[2])), shape.OuterWire)
    sheet = builder.finish(shape, chain.faces_against(boundary), made.mismatch, notes)
    top = surface.derivatives(np.zeros((1, 2)))[0, 0]
    return sheet, Summit(chart.origin, top - chart.origin)


def _kink_note(angle: float, boundary: SurfaceBoundary, order: int) -> str:
    note = f"A sharp edge of up to {angle_text(angle)} runs in from the corners, and fades out."
    if order == 2 and boundary.has_tangent_faces:
        note += " The faces there differ in curvature: G1 gives one smooth face instead."
    return note
