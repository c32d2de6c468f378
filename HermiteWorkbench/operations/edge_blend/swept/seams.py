"""Carries a closed surface's seam over to its new face. Healing does not always find one."""

from collections.abc import Sequence

import numpy as np
import Part

from ....kernel.vectors import norm
from ....occ.shapes import array
from .network import Link, Network, on_vertices, parameter_on


def split_at_seams(network: Network, number: int) -> None:
    """Gives a seam a vertex to end on where a blend's end curve crosses it."""
    face, tolerance = network.layout.topology.faces[number], network.layout.tolerance
    if isinstance(face.Surface, Part.Plane):
        return
    for seam in (edge for edge in face.Edges if _is_seam(face, edge)):
        if isinstance(seam.Curve, Part.Line):
            reach = 2 * max(band.sweep.setback for band in network.layout.bands)
            seam = seam.Curve.toShape(seam.FirstParameter - reach, seam.LastParameter + reach)
        for link in [each for each in network.links[number] if each.cause is not None]:
            distance, pairs, _ = link.shape.distToShape(seam)
            point = array(pairs[0][0])
            if distance <= tolerance < norm(network.points[list(link.ends)] - point).min() / 10:
                network.split(number, link, [point])


def with_seams(network: Network, carrier: Part.Face, loops: list[list[Link]]) -> list[list[Link]]:
    """The loops joined by the seams; as they were if a blend has cut a seam's end away."""
    edges = carrier.Edges
    seams = [edge for edge in edges if _is_seam(carrier, edge)]
    if not seams:
        return loops
    plain = {link.ends[0]: link for loop in loops for link in loop}
    for edge in (each for each in edges if each.Degenerated):
        pole = network.vertex_at(array(edge.Vertexes[0].Point))
        plain.setdefault(pole, Link(edge, (pole, pole), None))
    across: dict[int, Link] = {}
    for seam in seams:
        link = _refitted(
            network, seam if seam.Orientation == "Forward" else seam.reversed(), [*plain]
        )
        if link is None or len(set(link.ends) - set(across)) < 2:
            return loops
        across.update({link.ends[0]: link, link.ends[1]: link.reversed()})

    joined = []
    while plain:
        loop, vertex = [], next(iter(plain))
        while vertex in plain:
            loop.append(plain.pop(vertex))
            if loop[-1].ends[1] in across:
                loop.append(across[loop[-1].ends[1]])
            vertex = loop[-1].ends[1]
        # Healing adds a pole's edge again, with the range that the seam's new curves need.
        joined.append([link for link in loop if not link.shape.Degenerated])
    return joined


def _is_seam(face: Part.Face, edge: Part.Edge) -> bool:
    """A seam lies on the surface in one place for each direction."""
    there, back = (face.curveOnSurface(each) for each in (edge, edge.reversed()))
    here, yonder = there[0].value(there[1]), back[0].value(there[1])
    return bool((here.x, here.y) != (yonder.x, yonder.y))


def _refitted(network: Network, seam: Part.Edge, vertices: Sequence[int]) -> Link | None:
    """The seam between those of the vertices on it that lie nearest to its ends."""
    curve, span, ends = seam.Curve, list(seam.ParameterRange), []
    points, tolerance = network.points[vertices], network.layout.tolerance
    for end, u in enumerate(seam.ParameterRange):
        distances = norm(points - array(curve.value(u)))
        for index in np.argsort(distances):
            if distances[index] > max(tolerance, *(each.Tolerance for each in seam.Vertexes)):
                span[end] = parameter_on(curve, points[index], u)
                if norm(array(curve.value(span[end])) - points[index]) > tolerance:
                    continue
            ends.append(vertices[index])
            break
    if len(ends) < 2 or ends[0] == ends[1] or span[1] <= span[0]:
        return None
    edge = seam if tuple(span) == seam.ParameterRange else curve.toShape(*span)
    return Link(on_vertices(edge, [network.vertices[n] for n in ends]), (ends[0], ends[1]), None)
