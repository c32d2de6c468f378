"""Makes the surface that closes a loop of edges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part

from ..document.element_names import derived_name
from ..kernel.curve import Curve
from ..kernel.edge_blend.fit import fit
from ..kernel.errors import HermiteError
from ..kernel.fill import Filling, fill_boundary
from ..kernel.vectors import CONFUSION, Array
from ..occ.face_chains import FaceChain, FaceEdge, inner_knots
from ..occ.shapes import to_edge, vector
from ..occ.surfaces import trimmed_face
from .sheets import NamedFace, Sheet, sew_faces, shortfalls, strip_face

# How closely an edge's curve on the patch follows the edge, in mm. It adds to the tolerance.
TRACE_ACCURACY = 2e-6
TRACE_DEGREE, MOST_TRACE_SPANS = 5, 5000


class Summit(NamedTuple):
    """The middle of a hole, and the vector from there to the middle of its fill."""

    foot: Array
    rise: Array


def fill(
    edges: Sequence[FaceEdge], order: int = 2, bulge: float = 1.0, other_face: bool = False
) -> tuple[Sheet, Summit]:
    """The surface. Of an edge's two faces it continues the one that points into the hole."""
    chain = FaceChain(edges, "The boundary")
    if not chain.closed:
        first, last = (chain.edges[k].source.label for k in (0, -1))
        raise HermiteError(
            f"The boundary is not closed: it ends at {first} and at {last}. "
            "Pick all the edges round the hole."
        )
    if order:
        chain.require_faces(f"G{order}")
    boundary = chain.boundary(lambda points: points.mean(0), other_face)
    made = fill_boundary(boundary, order, bulge)
    surface, chart = made.patch.surface, made.patch.chart
    names = [each.source.name for each in chain.edges]
    notes = shortfalls(made.mismatch, order, "Along the boundary")
    poles = surface.poles.size // 3

    if made.collar is None:
        loop = [each.to_edge() for each in chain.edges]
        faces = [_patch_face(made, loop, [derived_name("fill edge", name) for name in names])]
    else:
        faces = [
            strip_face(strip.surface, derived_name("fill collar", names[strip.edges[0]]))
            for strip in made.collar.strips
        ]
        loop = [to_edge(strip.surface.curve_at_v(1)) for strip in made.collar.strips]
        faces.insert(0, _patch_face(made, loop, [derived_name("end", f.name) for f in faces]))
        poles += sum(strip.surface.poles.size // 3 for strip in made.collar.strips)
        if made.collar.corners:
            notes.append("A crease runs in from each corner of the boundary, and fades out.")
    shape, elements = sew_faces(faces, False, chain.faces_against(boundary))
    top = surface.derivatives(np.zeros((1, 2)))[0, 0]
    return Sheet(shape, elements, made.mismatch, poles, notes), Summit(
        chart.origin, top - chart.origin
    )


def _patch_face(made: Filling, loop: Sequence[Part.Edge], names: Sequence[str]) -> NamedFace:
    """The patch within a loop of edges; on a plane if it is flat, so that it takes a sketch."""
    surface, chart = made.patch.surface, made.patch.chart
    face = trimmed_face(surface, loop, [_trace(made, edge) for edge in loop])
    if chart.size * np.abs(chart.local(surface.poles)[..., 2]).max() < CONFUSION:
        face = Part.Face(Part.Plane(vector(chart.origin), vector(chart.frame[2])), face.OuterWire)
    return NamedFace(face, derived_name("fill"), names)


def _trace(made: Filling, edge: Part.Edge) -> Curve:
    """The edge in the patch's (u, v), with the edge's own parameter."""
    curve, (first, last) = edge.Curve, edge.ParameterRange

    def parameters(t: Array) -> Array:
        uv = made.parameters(np.array([(p.x, p.y, p.z) for p in map(curve.value, t.tolist())]))
        return np.c_[uv, np.zeros(len(t))][:, None]

    knots, multiplicities = inner_knots(edge, first, last)
    smoothness = getattr(curve, "Degree", 0) - multiplicities
    accuracy = TRACE_ACCURACY / made.patch.chart.size
    knots = np.r_[first, knots, last]
    return fit(parameters, knots, smoothness, TRACE_DEGREE, accuracy, MOST_TRACE_SPANS)[0]
