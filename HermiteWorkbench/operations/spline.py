"""Turns a spline's parts into named edges."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import Part

from ..document.element_names import derive_name, match_names, name_elements
from ..kernel.errors import HermiteError
from ..kernel.spline.composite import SmoothPart
from ..kernel.spline.stations import REPEAT
from ..kernel.vectors import Array, norm
from ..occ.shapes import to_bspline, to_edge, to_path_edge, vector

# A periodic rational spline is cut at every point, into up to this many edges. OpenCASCADE may
# fail to taper a rational edge of several spans; more edges would clutter what is built on them.
RATIONAL_EDGES = 64


def build_shape(
    parts: Sequence[SmoothPart],
    identity: Callable[[int], str | None],
    *,
    wire: bool,
    split_closed: bool,
) -> tuple[Part.Shape, dict[str, str]]:
    """Builds one edge, or a wire if asked or if there are several, and names its elements.

    An edge is named after the corner where it starts: by `identity` of that point's index, else
    by its place in the row.
    """
    named = []
    for number, part in enumerate(parts):
        start = (len(parts) > 1 and identity(int(part.indices[0]))) or number
        edges = _edges(part, wire, split_closed)
        if split_closed and not part.curve.periodic:
            edges = [_over_unit_range(edge) for edge in edges]
        named += [(derive_name("spline", start, cut), edge) for cut, edge in enumerate(edges)]
    edges = [edge for _, edge in named]
    shape = Part.Wire(edges) if wire or len(edges) > 1 else edges[0]
    if shape.countElement("Edge") != len(named):
        raise HermiteError("The spline's corners lie too near to each other to form a wire.")
    return shape, name_elements(shape, edges=match_names(shape.Edges, named))


def _edges(part: SmoothPart, wire: bool, split_closed: bool) -> list[Part.Edge]:
    if part.curve.degree == 1:
        return [Part.LineSegment(*map(vector, part.curve.poles)).toShape()]
    if not split_closed or not part.is_closed:
        return [(to_path_edge if wire else to_edge)(part.curve)]
    spline, points, edges = to_bspline(part.curve), part.curve.points(part.parameters), []
    for first, last in pairwise(part.parameters[_cuts(part, points)].tolist()):
        piece = spline.copy()
        piece.segment(first, last)
        edges.append(piece.toShape())
    return edges


def _over_unit_range(edge: Part.Edge) -> Part.Edge:
    """Lets a spline's parameter run from 0 to 1, as a loft's does in its other direction.

    On a loft whose two ranges differ a hundredfold, OpenCASCADE's booleans miss intersections.
    """
    curve = edge.Curve
    if not isinstance(curve, Part.BSplineCurve):
        return edge
    knots = np.array(curve.getKnots())
    curve.setKnots(((knots - knots[0]) / (knots[-1] - knots[0])).tolist())
    return curve.toShape()


def _cuts(part: SmoothPart, points: Array) -> list[int]:
    """Chooses the points at which to cut a closed part.

    For two edges that is the point farthest from the start, such as an airfoil's nose.
    """
    if part.curve.periodic and part.curve.weights is not None:
        return sorted({n * (len(points) - 1) // RATIONAL_EDGES for n in range(RATIONAL_EDGES + 1)})
    distances = norm(points - points[0])
    # Of equally far points the first is taken, wherever the curve lies.
    return [0, int(np.argmax(distances >= distances.max() - REPEAT)), -1]
