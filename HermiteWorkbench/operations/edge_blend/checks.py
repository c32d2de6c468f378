"""Refuses a result that is not sound: invalid faces, and collisions that `isValid()` misses."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from ...brep.graph import EdgeGraph
from ...brep.loops import FaceLoops
from ...brep.misfit import Misfit
from ...brep.topology import Wire
from ...brep.writing import SolidWriter
from ...kernel.edge_blend.spines import foot_on
from ...kernel.edge_blend.surfaces import profile_points
from ...kernel.vectors import CONFUSION, TINIEST, Array, across, cross, dot, norm, unit
from ...occ.shapes import array
from .corners import CornerPatch
from .faces import BlendFace

COLLISION = "breaks through a wall, or touches another face"
# A vertex counts as covered unless it stands off the blend by this fraction of the setback.
COVER_MARGIN = 0.01


class Cloud(NamedTuple):
    """Points (rows, columns, 3) on a new face, which strays from their grid by less than `sag`."""

    number: int
    edge: int
    points: Array
    sag: float


def check_faces(
    faces: Sequence[Part.Face], numbers: Sequence[int], loops: Mapping[int, FaceLoops], whole: bool
) -> None:
    """Refuses a changed face that is inside out, or, with `whole`, whose loops cross."""
    for face, number in zip(faces, numbers, strict=True):
        if number in loops and not (face.Area > 0 and (not whole or face.isValid())):
            raise loops[number].misfit()


def check_solid(solid: Part.Solid, numbers: Sequence[int], loops: Mapping[int, FaceLoops]) -> None:
    """Has OpenCASCADE judge the whole, and blames the face that fails."""
    if not solid.isValid():
        check_faces(solid.Faces, numbers, loops, True)
        raise Misfit(next(iter(loops.values())).misfit().edge, "gives no valid solid")


def check_changes(writer: SolidWriter, graph: EdgeGraph, blends: Sequence[BlendFace]) -> None:
    """Has OpenCASCADE judge the faces that change, without their holes far from any blend."""
    edges = graph.topology.edges

    @cache
    def bounds() -> list[App.BoundBox]:
        found = []
        for blend in blends:
            points, margin = blend_cloud(blend).points.reshape(-1, 3), 2 * blend.segment.setback
            found.append(App.BoundBox(*points.min(axis=0) - margin, *points.max(axis=0) + margin))
        return found

    def is_near(wire: Wire) -> bool:
        box = App.BoundBox()
        for edge, _ in wire.edges:
            box.add(edges[edge].BoundBox)
        return any(box.intersect(each) for each in bounds())

    faces, numbers = writer.changed_faces(is_near)
    check_faces(faces.Faces, numbers, writer.loops, True)


def check_covered(graph: EdgeGraph, blends: Sequence[BlendFace]) -> None:
    """Refuses to drop an old vertex that no blend covers, with the edges and faces at it."""
    topology = graph.topology
    own = {end for edge in graph.edit.removed for end in topology.vertices_of[edge]}
    for vertex in graph.covered - own:
        if not any(_covers(blend, topology.points[vertex]) for blend in blends):
            raise Misfit(blends[0].edge, "runs off a face")


def _covers(blend: BlendFace, point: Array) -> bool:
    """Whether a point lies in what a blend takes away or adds."""
    route, margin = blend.segment.route, COVER_MARGIN * blend.segment.setback
    low, high = (
        min(blend.extent[0], blend.segment.span[0]),
        max(blend.extent[1], blend.segment.span[1]),
    )
    t = np.linspace(low, high, 17)
    near = foot_on(route.spine, point, t[norm(route.spine.derivatives(t, 0)[0] - point).argmin()])
    if not low - margin / route.speed <= near <= high + margin / route.speed:
        return False
    profile, ahead, sideways = blend.surface.at(np.full(65, near), np.linspace(0, 1, 65))
    k = norm(profile - point).argmin()
    offset, normal = point - profile[k], unit(cross(sideways[k], ahead[k]))
    is_beside = norm(across(offset, normal)) > norm(np.diff(profile, axis=0)).max() + 0.3 * norm(
        offset
    )
    return bool(
        not is_beside
        and route.sign * offset @ normal <= margin
        and norm(offset) <= blend.segment.setback
    )


def blend_cloud(blend: BlendFace) -> Cloud:
    """Samples a blend face."""
    points = profile_points(blend.surface.rows(blend.surface.samples(*blend.extent), 0)[0])
    return Cloud(blend.number, blend.edge, points, _sag(points))


def corner_cloud(corner: CornerPatch) -> Cloud:
    """Samples a corner patch, on rays from its middle to its boundary."""
    assert corner.patch is not None
    rim = np.concatenate([side(np.linspace(0, 1, 9)).points for side in corner.sides])
    uv = corner.patch.chart.project(rim)
    uv = uv.mean(0) + (uv - uv.mean(0))[:, None] * np.linspace(0, 1, 5)[:, None]
    points = corner.patch.surface.derivatives(uv.reshape(-1, 2))[0].reshape(len(rim), -1, 3)
    return Cloud(corner.number, corner.edge, points, 2 * _sag(points, 1))


def _sag(points: Array, *axes: int) -> float:
    """Bounds a surface's distance from its grid: twice that of parabolas through the points."""
    total = 0.0
    for axis in (each for each in axes or (0, 1) if points.shape[each] > 2):
        steps = np.diff(points, axis=axis).swapaxes(0, axis)
        lengths, turns = norm(steps), norm(np.diff(unit(steps), axis=0))
        total += float((np.maximum(lengths[1:], lengths[:-1]) * turns).max()) / 4
    return total


def check_clearance(
    graph: EdgeGraph, faces: Sequence[Part.Face], numbers: Sequence[int], clouds: Sequence[Cloud]
) -> None:
    """Refuses a new face that meets a face other than its neighbours."""
    boxes = np.array([_corners(face.BoundBox) for face in faces])
    by_number = {cloud.number: cloud for cloud in clouds}
    corners: dict[int, set[int]] = {}
    for cloud in clouds:
        margin = cloud.sag + graph.edit.tolerance
        low, high = _piece_boxes(cloud, margin)
        overlaps = ((boxes[:, None, 0] <= high) & (boxes[:, None, 1] >= low)).all(axis=2)
        for index in overlaps.any(axis=1).nonzero()[0]:
            number = numbers[index]
            if number >= cloud.number or cloud.number not in numbers:
                continue
            for each in {number, cloud.number} - set(corners):
                corners[each] = graph.vertices_of(each)
            if corners[number] & corners[cloud.number]:
                continue
            rows = overlaps[index].nonzero()[0]
            points = cloud.points[rows[0] : rows[-1] + 2]
            if _is_clear(faces[index], by_number.get(number), points, margin):
                continue
            if (
                faces[numbers.index(cloud.number)].distToShape(faces[index])[0]
                <= graph.edit.tolerance
            ):
                raise Misfit(cloud.edge, COLLISION)


def check_voids(solid: Part.Solid, edge: int) -> None:
    """Refuses a solid with a void that a blend has left outside it."""
    shells = solid.Shells
    if len(shells) > 1:
        outer = max(shells, key=lambda shell: shell.BoundBox.DiagonalLength)
        hull = Part.Solid(outer)
        for shell in (each for each in shells if each is not outer):
            if not hull.isInside(shell.Vertexes[0].Point, CONFUSION, True):
                raise Misfit(edge, COLLISION)


def _corners(box: App.BoundBox) -> list[tuple[float, float, float]]:
    return [(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)]


def _piece_boxes(cloud: Cloud, margin: float) -> tuple[Array, Array]:
    """The boxes round each two consecutive rows."""
    low, high = cloud.points.min(axis=1), cloud.points.max(axis=1)
    return np.minimum(low[1:], low[:-1]) - margin, np.maximum(high[1:], high[:-1]) + margin


def _is_clear(face: Part.Face, other: Cloud | None, points: Array, margin: float) -> bool:
    """Cheap proofs that a face misses a grid of points. The distance of faces takes far longer."""
    flat = points.reshape(-1, 3)
    surface = None if other else face.Surface
    if isinstance(surface, Part.Plane):
        heights = (flat - array(surface.Position)) @ array(surface.Axis)
        if heights.min() > margin or heights.max() < -margin:
            return True
    elif isinstance(surface, Part.Cylinder):
        radial = across(
            points - array(surface.value(0, 0) + surface.getDN(0, 0, 2, 0)), array(surface.Axis)
        )
        steps = radial[1:] - radial[:-1]
        x = (-dot(radial[:-1], steps) / (dot(steps, steps) + TINIEST)).clip(0, 1)
        nearest = norm(radial[:-1] + x[..., None] * steps).min()
        width = norm(np.diff(radial, axis=1)).max()
        if norm(radial).max() < surface.Radius - margin or nearest > np.hypot(
            surface.Radius + margin, width / 2
        ):
            return True
    # A box along the points' own axes is much tighter than one along x, y and z.
    axes = np.linalg.eigh(np.cov(flat.T))[1].T
    axes[2] = cross(axes[0], axes[1])
    if other:
        turned = other.points.reshape(-1, 3) @ axes.T
        low, high = turned.min(axis=0) - other.sag, turned.max(axis=0) + other.sag
    else:
        moved = Part.Compound([face])
        moved.Placement = App.Placement(
            App.Matrix(*np.c_[axes, np.zeros(3)].ravel().tolist(), 0, 0, 0, 1)
        )
        low, high = np.array(_corners(moved.BoundBox))
    own = flat @ axes.T
    if ((low > own.max(axis=0) + margin) | (high < own.min(axis=0) - margin)).any():
        return True
    return other is not None and _are_apart(points, other.points, margin + other.sag)


def _are_apart(first: Array, second: Array, margin: float) -> bool:
    """Whether a plane separates each piece of one grid from each piece of another."""
    a, b = (np.concatenate([grid[1:], grid[:-1]], axis=1) for grid in (first, second))
    if len(a) * len(b) > 4000:
        return False
    directions = unit(b.mean(axis=1)[None] - a.mean(axis=1)[:, None])
    ahead = (directions @ a.swapaxes(1, 2)).max(axis=2)
    behind = (directions.swapaxes(0, 1) @ b.swapaxes(1, 2)).min(axis=2).T
    return bool((behind - ahead > margin).all())
