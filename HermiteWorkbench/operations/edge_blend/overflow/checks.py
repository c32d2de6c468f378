"""Judges a trimmed solid by OpenCASCADE's own meshes and tests, and not by how it was built."""

from collections.abc import Iterable, Sequence

import FreeCAD as App
import numpy as np
import Part

from ....kernel.vectors import Array, cross, unit
from ....occ.shapes import vector
from .arrangement import NO_FACE, Arrangement, Untrimmable, bounds_of
from .distances import grid_of
from .sheets import BlendSheet, boxes_overlap, in_box

# Meshes follow the faces to this fraction of the narrowest blend, and to this angle in radians.
# Finer ones take longer; coarser ones would refuse thicker walls as broken through.
MESH_SAG, MESH_ANGLE = 4e-3, 0.5
# Meshes of neighbours may cross within this many sags of the edge between them.
EDGE_ZONE = 8
# Probes lie these fractions of the bound for a wedge's depth in it, and the first also behind it.
WEDGE_PROBES = (0.1, 0.4)
PROBE_PLACES = np.array([0.23, 0.52, 0.81])
# Each probe takes some milliseconds, so only this many blends are probed.
MOST_PROBED = 8
# A result with less than this fraction of the solid's volume is a remnant, and no rounded solid.
LEAST_VOLUME = 0.05
# The points at which each contact curve is tested.
CONTACT_POINTS = 17


def check_folds(arrangement: Arrangement, folded: Iterable[int]) -> None:
    """Refuses to leave out an edge that is too tight for a blend, unless others cover it."""
    for edge in folded:
        points = np.array([tuple(each) for each in arrangement.topology.edges[edge].discretize(9)])
        covers = [arrangement.cover(sheet, points).touched for sheet in arrangement.sheets.values()]
        if not np.any(covers, axis=0).all():
            raise Untrimmable(NO_FACE)


def check_contacts(arrangement: Arrangement) -> None:
    """Refuses at once blends that touch no face, and one that runs under its opposite."""
    sheets, is_touching = list(arrangement.sheets.values()), False
    places = [grid_of(np.linspace(*sheet.span, CONTACT_POINTS), np.arange(2.0)) for sheet in sheets]
    points = np.array([sheet.at(each)[0] for sheet, each in zip(sheets, places, strict=True)])
    covered = {sense: np.zeros(points.shape[:2], bool) for sense in (-1, 1)}
    for sheet in sheets:
        cover = arrangement.cover(sheet, points.reshape(-1, 3))
        covered[sheet.sense] |= cover.core.reshape(points.shape[:2])
    for k, sheet in enumerate(sheets):
        is_opposed = covered[-sheet.sense][k] & ~covered[sheet.sense][k]
        for n, point in enumerate(points[k]):
            support, is_middle = sheet.supports[n % 2], n // 2 == CONTACT_POINTS // 2
            if is_opposed[n] and is_middle and arrangement.is_on_face(support, point):
                raise Untrimmable(sheet.number, "runs into a blend that curves the other way")
            is_touching = is_touching or arrangement.is_on_face(support, point)
    if not is_touching:
        raise Untrimmable(sheets[0].number, "leaves nothing of its faces")


def check_closed(solid: Part.Solid, blamed: int) -> None:
    """Refuses a solid that is open, invalid or inside out."""
    closed = all(shell.isClosed() for shell in solid.Shells)
    if not (closed and solid.isValid() and solid.Volume > 0):
        raise Untrimmable(blamed, "gives no valid solid")


def check_remnant(solid: Part.Solid, before: Part.Solid, blamed: int) -> None:
    """Refuses blends that take nearly the whole solid away."""
    if solid.Volume < LEAST_VOLUME * before.Volume:
        raise Untrimmable(blamed, "leaves hardly anything of the solid")


def check_clearance(
    solid: Part.Solid, numbers: Sequence[int], sheets: Sequence[BlendSheet]
) -> None:
    """Refuses faces that pass through each other near a blend. `numbers` has one for each face."""
    import MeshPart  # loading it takes longer than most blends

    # Meshes have single precision, and stay in the shape that is meshed.
    boxes = np.array([sheet.box for sheet in sheets])
    centre, faces = boxes.mean(axis=(0, 1)), solid.Faces
    near = [k for k, face in enumerate(faces) if boxes_overlap(boxes, bounds_of(face)).any()]
    part = Part.Compound([faces[k] for k in near]).copy()
    part.translate(vector(-centre))
    sag, faces = MESH_SAG * min(sheet.width for sheet in sheets), part.Faces
    mesh = MeshPart.meshFromShape(
        Shape=part, LinearDeflection=sag, AngularDeflection=MESH_ANGLE, Segments=True
    )
    crossings = mesh.getSelfIntersections()
    if not crossings:
        return
    owners = np.zeros(mesh.CountFacets, int)
    for k in range(mesh.countSegments()):
        owners[list(mesh.getSegment(k))] = k
    pairs: dict[tuple[int, int], list[App.Vector]] = {}
    for first, second, start, end in crossings:
        if owners[first] != owners[second] and (end - start).Length > sag / 10:
            pairs.setdefault(tuple(sorted(owners[[first, second]])), []).append((start + end) / 2)
    for (a, b), found in pairs.items():
        points = np.array([tuple(point) for point in found])
        shared = [e for e in faces[a].Edges if any(e.isSame(other) for other in faces[b].Edges)]
        shared += [v for v in faces[a].Vertexes if any(v.isSame(w) for w in faces[b].Vertexes)]
        for point in points[:: -(-len(points) // 6)]:
            near_blend = boxes_overlap(boxes, np.array([point, point]) + centre)
            if near_blend.any() and not (
                shared
                and Part.Compound(shared).distToShape(Part.Vertex(vector(point)))[0]
                <= EDGE_ZONE * sag
            ):
                blamed = max(
                    numbers[near[a]], numbers[near[b]], sheets[int(near_blend.argmax())].number
                )
                raise Untrimmable(blamed, "breaks through a wall, or touches another face")


def check_material(
    arrangement: Arrangement, solid: Part.Solid, sheets: Sequence[BlendSheet]
) -> None:
    """Refuses a blend that has left its wedge as it was, or has changed what lies behind it."""
    before, tolerance = arrangement.topology.solid, arrangement.tolerance

    def is_solid(shape: Part.Solid, point: Array) -> bool:
        return bool(shape.isInside(vector(point), tolerance, True))

    for sheet in sheets[:MOST_PROBED]:
        in_wedge, behind = _probes(sheet)
        for other in arrangement.sheets.values():
            if other is not sheet:
                behind = behind[~arrangement.cover(other, behind).touched]
        for patch in arrangement.patches:
            behind = behind[~in_box(behind, bounds_of(arrangement.untrimmed[patch]))]
        if all(is_solid(solid, point) == (sheet.sense > 0) for point in in_wedge):
            raise Untrimmable(sheet.number, "would be left out")
        if any(is_solid(solid, point) != is_solid(before, point) for point in behind):
            raise Untrimmable(sheet.number, "would change the solid beyond itself")


def _probes(sheet: BlendSheet) -> tuple[Array, Array]:
    """Points on either side of the middle of a blend."""
    first, last = sheet.span
    points, du, dv = sheet.at(grid_of(first + PROBE_PLACES * (last - first), np.array([0.5])))[:3]
    steps = sheet.depth * sheet.sense * unit(cross(dv, du))
    in_wedge = [points + fraction * steps for fraction in WEDGE_PROBES]
    return np.vstack(in_wedge), points - WEDGE_PROBES[0] * steps
