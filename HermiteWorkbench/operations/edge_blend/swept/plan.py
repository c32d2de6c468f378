"""The blend of one solid: what holds for every size, and the steps that build it at one."""

from collections.abc import Callable, Sequence

import numpy as np
import Part

from ....brep.analytic import flatten
from ....brep.matching import EdgeFinder, Picked
from ....brep.misfit import Misfit
from ....brep.regularity import mark_smooth_edges
from ....brep.topology import EdgeEnd
from ....kernel.errors import HermiteError
from ....kernel.juhasz.corner import min_radius, setback_for
from ..settings import BlendSettings, Built, FaceOrigin
from .checks import check_clearance, check_solid
from .corners import end_blends
from .faces import rebuild_face
from .graph import SweptGraph
from .layout import SweptLayout
from .seams import split_at_seams
from .sharp_edges import closes_in_corner, follow_chains, is_sharp, subject
from .surfaces import add_contacts, check_length, check_radius
from .topology import SweptTopology

# The least and the most that new edges inherit of the old ones' tolerance, in millimetres.
TOLERANCES = (1e-6, 1e-4)
# A blend must stand this many tolerances off its faces to be told from them.
LEAST_HEIGHT = 50


class SweptPlan:
    """Builds the swept blend of one solid at any size. `sizing` says what the size measures."""

    def __init__(
        self,
        solid: Part.Solid,
        picks: Sequence[Picked],
        sizing: str,
        label: str,
        namer: Callable[[Part.Edge], str],
    ) -> None:
        self.topology = topology = SweptTopology(solid, namer)
        edges = _find(topology, picks, label)
        cornered = [edge for edge in edges if closes_in_corner(topology, edge)]
        if cornered:
            self.topology = topology = SweptTopology(_halve(topology, cornered), namer)
            edges = _find(topology, picks, label)
        self.sharp_edges, self.notes = follow_chains(topology, edges)
        turns = np.array([each.sweep.turn for each in self.sharp_edges.values()])
        self._setbacks = setback_for(sizing, 1.0, turns)
        self.unit_radius = float(min_radius(turns, self._setbacks, self._setbacks).min())
        self.edges = list(self.sharp_edges)

        blend_ends = [EdgeEnd(edge, end) for edge in self.sharp_edges for end in (0, 1)]
        inherited = max(
            topology.vertices[topology.vertex_of[each]].Tolerance for each in blend_ends
        )
        self._tolerance = float(np.clip(inherited, *TOLERANCES))
        heights = self._setbacks * np.sin(turns)
        self._thinnest = list(self.sharp_edges)[heights.argmin()]
        self._least_size = float(LEAST_HEIGHT * self._tolerance / heights.min())
        # Larger sizes cannot fit, and would only overflow on the way to that answer.
        self._most_size = float(solid.BoundBox.DiagonalLength / self._setbacks.max())

    def subject(self, edge: int) -> str:
        """Gives an edge's name, and that of the pick which led to it."""
        return subject(self.topology, edge, self.sharp_edges[edge].origin)

    def least_size(self, settings: BlendSettings) -> float:
        """Gives the size below which a blend is lost in the solid's tolerance."""
        return self._least_size

    def try_outline(self, settings: BlendSettings) -> None:
        """Builds only the flat faces that change: quick, and where most sizes fail."""
        self._outline(settings.size)

    def build(self, settings: BlendSettings, report: Callable[[float], None]) -> Built:
        """Builds and checks the solid. Raises `Misfit` if a smaller size may do."""
        graph, supports, faces = self._outline(settings.size)
        layout, curved = graph.layout, sorted(set(graph.coedges) - set(faces))
        for done, number in enumerate(curved):
            report(0.3 + 0.4 * done / len(curved))
            faces[number] = rebuild_face(graph, number, supports[number])
        for number, face in enumerate(layout.topology.faces):
            faces.setdefault(number, [face])
        for blend in layout.blends:
            faces.setdefault(blend.face, [])
        check_clearance(graph, faces, lambda done: report(0.7 + 0.2 * done))
        solid = layout.topology.assemble(faces, {blend.face: blend.edge for blend in layout.blends})
        check_solid(layout, self.sharp_edges, solid)
        origins = []
        for number in range(len(layout.topology.faces)):
            origins += [FaceOrigin("face", (number,))] * len(faces[number])
            for blend in layout.blends:
                sides = layout.topology.sides[blend.edge]
                if sides[0] == number:
                    origins += [FaceOrigin("blend", sides, (blend.edge,))] * len(faces[blend.face])
        solid = mark_smooth_edges(solid, [n for n, each in enumerate(origins) if each.edges])
        return Built(solid, origins, settings.size * self.unit_radius, [])

    def _outline(
        self, size: float
    ) -> tuple[SweptGraph, list[Part.Face], dict[int, list[Part.Face]]]:
        """The edges, the surfaces and the new flat faces: quick, and where most sizes fail."""
        layout = self._layout(size)
        supports = list(layout.topology.faces)
        for blend in layout.blends:
            check_length(layout, blend)
            supports.append(add_contacts(layout, blend))
        graph = SweptGraph(layout)
        for number in graph.coedges.keys() & range(len(layout.topology.faces)):
            split_at_seams(graph, number)
            supports[number] = flatten(supports[number])
        flat = [n for n in sorted(graph.coedges) if isinstance(supports[n].Surface, Part.Plane)]
        return graph, supports, {n: rebuild_face(graph, n, supports[n]) for n in flat}

    def _layout(self, size: float) -> SweptLayout:
        if size < self._least_size:
            raise HermiteError(
                f"The blend of {self.subject(self._thinnest)} would be lost in the solid's "
                f"tolerance. Use a size of {1.05 * self._least_size:.2g} mm or more."
            )
        if size > self._most_size:
            edge = list(self.sharp_edges)[self._setbacks.argmax()]
            raise Misfit(edge, "is larger than the solid", self._most_size / size)
        layout = SweptLayout(self.topology.working_copy(), self._tolerance)
        for each, setback in zip(self.sharp_edges.values(), self._setbacks, strict=True):
            sides, sweep = self.topology.sides[each.edge], each.sweep.scale(size * setback)
            check_radius(layout.add_blend(each.edge, sides, each.curve, each.span, sweep))
        end_blends(layout, self.sharp_edges)
        return layout


def _halve(topology: SweptTopology, numbers: Sequence[int]) -> Part.Solid:
    """The solid with these edges cut in two, as a blend cannot be mitred with itself."""
    edges = [topology.edges[number] for number in numbers]
    middles = [Part.Vertex(edge.valueAt(sum(edge.ParameterRange) / 2)) for edge in edges]
    return topology.solid.copy().generalFuse(middles)[0].Solids[0]


def _find(topology: SweptTopology, picks: Sequence[Picked], label: str) -> list[int]:
    """The sharp edges among the picks."""
    finder = EdgeFinder(topology.edges)
    edges = {edge for pick in picks for edge in finder.overlapping(pick.shape)}
    if not (sharp := sorted(edge for edge in edges if is_sharp(topology, edge))):
        raise HermiteError(f"The selection has no sharp edge in {label}. Pick other edges.")
    return sharp
