"""What `isValid()` does not see: faces that pass through each other, and a wrong volume."""

from collections.abc import Callable, Mapping, Sequence

import FreeCAD as App
import numpy as np
import Part

from ....brep.misfit import Misfit
from ....kernel.edge_blend.sweep import Sweep
from ....kernel.juhasz.corner import cut_area
from ....kernel.plane import Plane
from ....kernel.vectors import Array, cross, dot, norm, unit
from ....occ.edges import parameter_near
from ....occ.shapes import array, vector
from .graph import SweptGraph
from .layout import SweptFace, SweptLayout
from .sharp_edges import SharpEdge
from .surfaces import spine_samples

COLLISION = "breaks through a wall, or touches another face"
# OpenCASCADE integrates with a fixed rule. This is how far its volume may be off, as a fraction of
# the whole, with lines and circles alone and with splines.
VOLUME_ERROR = {False: 1e-6, True: 5e-3}
# A mesh may miss this fraction of the volume. Less takes longer.
MESH_SAG = 0.05
# The centroid of the area that the profile cuts off, as a fraction of each leg.
CENTROID = 5 / 42
# The pieces into which a curved blend is cut to box it in. More rule out more faces early.
PIECES = 16
# The accuracy of an edge's length, well below what the check of the volume allows.
LENGTH_ACCURACY = 1e-10


def check_clearance(
    graph: SweptGraph, faces: Mapping[int, Sequence[Part.Face]], report: Callable[[float], None]
) -> None:
    """Refuses a blend that meets a face other than its neighbours, or swallows a vertex."""
    layout = graph.layout
    listed = [(number, face) for number, found in faces.items() for face in found]
    numbers = np.array([number for number, _ in listed])
    boxes = np.array([_corners(face.BoundBox) for _, face in listed])
    corners = {number: graph.vertices_of(number) for number in faces}
    # The vertices of a sphere or a torus lie on seams alone.
    lone = set(range(len(layout.topology.vertices))) - set(layout.topology.ends_at)
    kept = graph.points[sorted(lone.union(*corners.values()))]
    for done, blend in enumerate(layout.blends):
        report(done / len(layout.blends))
        hulls = _hulls(blend)
        low, high = hulls.min(axis=(0, 1)), hulls.max(axis=(0, 1))
        if _swallows(blend, kept[((kept >= low) & (kept <= high)).all(axis=1)], layout.tolerance):
            raise Misfit(blend.edge, COLLISION)
        near = _overlap(boxes, hulls, layout.tolerance) & (numbers < blend.face)
        for number, face in (listed[index] for index in np.flatnonzero(near)):
            if corners[blend.face] & corners[number] or _is_clear(face, blend, hulls, layout):
                continue
            if any(blend.distToShape(face)[0] <= layout.tolerance for blend in faces[blend.face]):
                raise Misfit(blend.edge, COLLISION)


def _corners(box: App.BoundBox) -> Array:
    return np.array([(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)])


def _hulls(blend: SweptFace) -> Array:
    """Sets of points, of shape (pieces, n, 3), whose convex hulls hold the blend between them."""
    if isinstance(blend.curve, Part.Line):
        return blend.sweep.poles(np.array(blend.extent)).reshape(1, -1, 3)
    # The box of an edge is OpenCASCADE's bound, which sampling a long spline would not give.
    breaks = np.linspace(*blend.extent, PIECES + 1)
    inside = np.clip(breaks, *blend.span)
    extent = np.abs(blend.sweep.legs.real).max() * np.sqrt(np.maximum(1 - blend.sweep.normal**2, 0))
    lift = np.r_[0, blend.sweep.legs.imag][:, None] * blend.sweep.normal
    boxes = []
    for index in range(PIECES):
        points = blend.sweep.spine(np.linspace(breaks[index], breaks[index + 1], 3))[0]
        if inside[index + 1] > inside[index]:
            piece = blend.curve.toShape(*inside[index : index + 2])
            points = np.vstack([points, _corners(piece.BoundBox)])
        boxes.append([points.min(0) - extent + lift.min(0), points.max(0) + extent + lift.max(0)])
    return np.array(boxes)


def _overlap(boxes: Array, hulls: Array, margin: float) -> Array:
    """Which of the boxes reach the box of any hull."""
    low, high = hulls.min(axis=1) - margin, hulls.max(axis=1) + margin
    return ((boxes[:, None, 0] <= high) & (boxes[:, None, 1] >= low)).all(axis=2).any(axis=1)


def _is_clear(face: Part.Face, blend: SweptFace, hulls: Array, layout: SweptLayout) -> bool:
    """Cheap proofs that a face misses a blend. The distance between two faces takes far longer."""
    poles = blend.sweep.poles(np.array(blend.span[:1]))[0]
    if isinstance(blend.curve, Part.Line):
        frame = Plane.facing(poles[1], array(blend.curve.Direction), poles[3] - poles[0])
        hull = hulls[0]
    else:
        frame, hull = Plane.facing(poles[1], blend.sweep.normal), poles
    axes = np.array([frame.x_axis, frame.y_axis, frame.normal])
    turn = App.Placement(App.Matrix(*np.c_[axes, np.zeros(3)].ravel().tolist(), 0, 0, 0, 1))
    turned = Part.Compound([face])
    turned.Placement = turn
    low, high = _corners(turned.BoundBox)
    hull = hull @ axes.T
    apart = (low > hull.max(axis=0) + layout.tolerance) | (
        high < hull.min(axis=0) - layout.tolerance
    )
    if apart.any() if isinstance(blend.curve, Part.Line) else apart[2]:
        return True
    spine, (first, last) = blend.curve.toShape(*blend.span), blend.extent
    overhang = max(0, blend.span[0] - first, last - blend.span[1])
    speed = norm(blend.sweep.spine(np.array([first, *blend.span, last]))[1]).max()
    extent = blend.sweep.setback + speed * overhang + layout.tolerance
    return bool(spine.distToShape(face)[0] > extent)


def _swallows(blend: SweptFace, points: Array, tolerance: float) -> bool:
    """Whether a point lies inside what the blend takes away or adds, as a small void's would."""
    if not len(points):
        return False
    sweep, spine = blend.sweep, blend.curve.toShape(*blend.span)
    u = np.array([parameter_near(spine, vector(point)) for point in points])
    u += blend.span[0] - spine.FirstParameter
    fractions = _leg_fractions(sweep, u, points)
    margin = 10 * tolerance / sweep.height
    inside = (fractions > margin).all(axis=1) & (np.cbrt(fractions + margin).sum(axis=1) < 1)
    ends = blend.span + fractions @ (blend.limits - blend.span)
    return bool((inside & (ends[:, 0] + tolerance < u) & (u < ends[:, 1] - tolerance)).any())


def _leg_fractions(sweep: Sweep, u: Array, points: Array) -> Array:
    """Points in the cross-sections at `u`, as multiples of the two legs."""
    place, velocity, _ = sweep.spine(u)
    offsets = points - place
    flat = [dot(offsets, cross(sweep.normal, unit(velocity))), offsets @ sweep.normal]
    return np.linalg.solve([sweep.legs.real, sweep.legs.imag], flat).T


def check_solid(
    layout: SweptLayout, sharp_edges: Mapping[int, SharpEdge], solid: Part.Solid
) -> None:
    """Has OpenCASCADE judge the whole, and measure the volume that the cross-sections predict."""
    before = layout.topology.solid
    expected = doubt = 0.0
    for blend in layout.blends:
        volume, unsure = _volume(blend)
        expected += -volume if sharp_edges[blend.edge].convex else volume
        doubt += unsure
    splines = any(
        not isinstance(layout.topology.edges[edge].Curve, Part.Line | Part.Circle)
        for edge in layout.topology.sides
    )
    doubt += VOLUME_ERROR[splines] * before.Volume + layout.tolerance * before.Area
    if not solid.isValid():
        raise Misfit(layout.blends[0].edge, "gives no valid solid")
    if abs(solid.Volume - before.Volume - expected) <= doubt:
        return
    # On splines of many spans that rule can miss by more; a mesh has a known error.
    sag = MESH_SAG * before.Volume / before.Area
    if not splines or abs(_mesh_volume(solid, sag) - _mesh_volume(before, sag) - expected) > (
        doubt + sag * before.Area
    ):
        raise Misfit(layout.blends[0].edge, "gives a solid of the wrong volume")


def _mesh_volume(solid: Part.Solid, sag: float) -> float:
    points, triangles = solid.copy().tessellate(sag)
    a, b, c = (np.array(points) - array(points[0]))[np.array(triangles).T]
    return float(dot(a, cross(b, c)).sum() / 6)


def _volume(blend: SweptFace) -> tuple[float, float]:
    """Gives a blend's volume by Pappus's rule, and how much its slanted ends leave open."""
    sweep = blend.sweep
    area = float(cut_area(sweep.turn, sweep.setback, sweep.setback))
    tangents = sweep.spine(spine_samples(blend, *blend.span).ravel())[1]
    steps = cross(tangents[:-1], tangents[1:]) @ sweep.normal, dot(tangents[:-1], tangents[1:])
    turning = np.arctan2(*steps).sum()
    path = (
        blend.curve.length(*blend.span, LENGTH_ACCURACY)
        - CENTROID * sweep.legs.real.sum() * turning
    )
    slants = [
        np.abs(np.r_[blend.limits[:, end], blend.reached[end]] - u).max() * norm(tangents[-end])
        for end, u in enumerate(blend.span)
    ]
    return area * path, 2 * area * sum(slants)
