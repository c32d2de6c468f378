"""The blend of one solid: what holds for every size, and the steps that build it at one."""

from collections.abc import Callable, Sequence

import numpy as np
import Part

from .faces import rebuilt
from .layout import Layout
from ....brep.misfit import Misfit
from ....brep.matching import EdgeFinder, Picked
from .network import Network
from .seams import split_at_seams
from ....brep.topology import EdgeEnd
from .topology import SweptTopology, flattened
from ....kernel.errors import HermiteError
from ....kernel.juhasz.corner import min_radius, setback_for
from .bands import add_borders, check_length, check_radius
from .checks import check_clearance, check_solid
from .corners import end_bands
from .creases import chained, is_drop, is_sharp, subject

MAX_EDGES = 2000
# The least and the most that new edges inherit of the old ones' tolerance, in millimetres.
TOLERANCES = (1e-6, 1e-4)
# A blend must stand this many tolerances off its faces to be told from them.
LEAST_HEIGHT = 50


class SweptPlan:
    def __init__(
        self,
        solid: Part.Solid,
        picks: Sequence[Picked],
        sizing: str,
        label: str,
        namer: Callable[[Part.Edge], str],
    ) -> None:
        self.topology = topology = SweptTopology(solid, namer)
        self.is_merged = False
        self.sharp_picks, edges = _chosen(topology, picks, label)
        drops = [edge for edge in edges if is_drop(topology, edge)]
        if drops:
            self.topology = topology = SweptTopology(_halved(topology, drops), namer)
            _, edges = _chosen(topology, picks, label)
        self.creases, self.notes = chained(topology, edges)
        turns = np.array([each.sweep.turn for each in self.creases.values()])
        self._setbacks = setback_for(sizing, 1.0, turns)
        self.unit_radius = float(min_radius(turns, self._setbacks, self._setbacks).min())
        self.length = sum(topology.edges[edge].Length for edge in self.creases)

        tips = [EdgeEnd(edge, end) for edge in self.creases for end in (0, 1)]
        inherited = max(topology.vertices[topology.vertex_of[tip]].Tolerance for tip in tips)
        self._tolerance = float(np.clip(inherited, *TOLERANCES))
        heights = self._setbacks * np.sin(turns)
        self._thinnest = list(self.creases)[heights.argmin()]
        self.least_size = float(LEAST_HEIGHT * self._tolerance / heights.min())
        # Larger sizes cannot fit, and would only overflow on the way to that answer.
        self._most_size = float(solid.BoundBox.DiagonalLength / self._setbacks.max())

    def subject(self, edge: int) -> str:
        return subject(self.topology, edge, self.creases[edge].origin)

    def solid(self, size: float, report: Callable[[float], None]) -> Part.Solid:
        network, carriers, faces = self.outline(size)
        layout, curved = network.layout, sorted(set(network.links) - set(faces))
        for done, number in enumerate(curved):
            report(0.3 + 0.4 * done / len(curved))
            faces[number] = rebuilt(network, number, carriers[number])
        for number, face in enumerate(layout.topology.faces):
            faces.setdefault(number, [face])
        for band in layout.bands:
            faces.setdefault(band.face, [])
        check_clearance(network, faces, lambda done: report(0.7 + 0.2 * done))
        solid = layout.topology.assembled(faces, {band.face: band.edge for band in layout.bands})
        check_solid(layout, self.creases, solid)
        return solid

    def outline(self, size: float) -> tuple[Network, list[Part.Face], dict[int, list[Part.Face]]]:
        """The edges, the surfaces and the new flat faces: quick, and where most sizes fail."""
        layout = self._layout(size)
        carriers = list(layout.topology.faces)
        for band in layout.bands:
            check_length(layout, band)
            carriers.append(add_borders(layout, band))
        network = Network(layout)
        for number in network.links.keys() & range(len(layout.topology.faces)):
            split_at_seams(network, number)
            carriers[number] = flattened(carriers[number])
        flat = [n for n in sorted(network.links) if isinstance(carriers[n].Surface, Part.Plane)]
        return network, carriers, {n: rebuilt(network, n, carriers[n]) for n in flat}

    def _layout(self, size: float) -> Layout:
        if size < self.least_size:
            raise HermiteError(
                f"The blend of {self.subject(self._thinnest)} would be lost in the solid's "
                f"tolerance. Use a size of {1.05 * self.least_size:.2g} mm or more."
            )
        if size > self._most_size:
            edge = list(self.creases)[self._setbacks.argmax()]
            raise Misfit(edge, "is larger than the solid", self._most_size / size)
        layout = Layout(self.topology.working_copy(), self._tolerance)
        for each, setback in zip(self.creases.values(), self._setbacks, strict=True):
            sides, sweep = self.topology.sides[each.edge], each.sweep.scaled(size * setback)
            check_radius(layout.add_band(each.edge, sides, each.curve, each.span, sweep))
        end_bands(layout, self.creases)
        return layout


def _halved(topology: SweptTopology, numbers: Sequence[int]) -> Part.Solid:
    """The solid with these edges cut in two, as a blend cannot be mitred with itself."""
    edges = [topology.edges[number] for number in numbers]
    middles = [Part.Vertex(edge.valueAt(sum(edge.ParameterRange) / 2)) for edge in edges]
    return topology.solid.copy().generalFuse(middles)[0].Solids[0]


def _chosen(
    topology: SweptTopology, picks: Sequence[Picked], label: str
) -> tuple[list[Picked], list[int]]:
    """The picks and their edges. Of a face's edges only the sharp ones count."""
    if len(picks) > MAX_EDGES:
        raise HermiteError(f"Edge Blend takes up to {MAX_EDGES} edges; {len(picks)} were picked.")
    finder = EdgeFinder(topology.edges)
    kept, edges = [], []
    for pick in picks:
        found = finder.overlapping(pick.shape)
        if pick.face:
            found = [edge for edge in found if is_sharp(topology, edge)]
        elif not found:
            raise HermiteError(f"{pick.label} is no longer an edge of {label}. Pick it again.")
        kept += [pick] * bool(found)
        edges += found
    if not edges:
        where = picks[0].face if picks else "The selection"
        raise HermiteError(f"{where} has no sharp edge in {label}. Pick another face, or edges.")
    return kept, sorted(set(edges))
