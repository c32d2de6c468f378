"""The blend of one solid: what holds for every size, and the steps that build it at one."""

from collections.abc import Callable, Sequence

import numpy as np
import Part

from ....brep.matching import EdgeFinder, Picked
from ....brep.misfit import Misfit
from ....brep.topology import EdgeEnd
from ....kernel.errors import HermiteError
from ....kernel.juhasz.corner import min_radius, setback_for
from ..settings import BlendSettings, Built, FaceOrigin
from .bands import add_borders, check_length, check_radius
from .checks import check_clearance, check_solid
from .corners import end_bands
from .creases import chained, is_drop, is_sharp, subject
from .faces import rebuilt
from .layout import Layout
from .network import Network
from .seams import split_at_seams
from .topology import SweptTopology, flattened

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
        edges = _find(topology, picks, label)
        drops = [edge for edge in edges if is_drop(topology, edge)]
        if drops:
            self.topology = topology = SweptTopology(_halved(topology, drops), namer)
            edges = _find(topology, picks, label)
        self.creases, self.notes = chained(topology, edges)
        turns = np.array([each.sweep.turn for each in self.creases.values()])
        self._setbacks = setback_for(sizing, 1.0, turns)
        self.unit_radius = float(min_radius(turns, self._setbacks, self._setbacks).min())
        self.edges = list(self.creases)

        tips = [EdgeEnd(edge, end) for edge in self.creases for end in (0, 1)]
        inherited = max(topology.vertices[topology.vertex_of[tip]].Tolerance for tip in tips)
        self._tolerance = float(np.clip(inherited, *TOLERANCES))
        heights = self._setbacks * np.sin(turns)
        self._thinnest = list(self.creases)[heights.argmin()]
        self._least_size = float(LEAST_HEIGHT * self._tolerance / heights.min())
        # Larger sizes cannot fit, and would only overflow on the way to that answer.
        self._most_size = float(solid.BoundBox.DiagonalLength / self._setbacks.max())

    def subject(self, edge: int) -> str:
        return subject(self.topology, edge, self.creases[edge].origin)

    def least_size(self, settings: BlendSettings) -> float:
        """Gives the size below which a blend is lost in the solid's tolerance."""
        return self._least_size

    def try_outline(self, settings: BlendSettings) -> None:
        """Builds only the flat faces that change: quick, and where most sizes fail."""
        self._outline(settings.size)

    def build(self, settings: BlendSettings, report: Callable[[float], None]) -> Built:
        """Builds and checks the solid. Raises `Misfit` if a smaller size may do."""
        network, carriers, faces = self._outline(settings.size)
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
        origins = []
        for number in range(len(layout.topology.faces)):
            origins += [FaceOrigin("face", (number,))] * len(faces[number])
            for band in layout.bands:
                sides = layout.topology.sides[band.edge]
                if sides[0] == number:
                    origins += [FaceOrigin("blend", sides, (band.edge,))] * len(faces[band.face])
        return Built(solid, origins, settings.size * self.unit_radius, [])

    def _outline(self, size: float) -> tuple[Network, list[Part.Face], dict[int, list[Part.Face]]]:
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
        if size < self._least_size:
            raise HermiteError(
                f"The blend of {self.subject(self._thinnest)} would be lost in the solid's "
                f"tolerance. Use a size of {1.05 * self._least_size:.2g} mm or more."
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


def _find(topology: SweptTopology, picks: Sequence[Picked], label: str) -> list[int]:
    """The sharp edges among the picks."""
    finder = EdgeFinder(topology.edges)
    edges = {edge for pick in picks for edge in finder.overlapping(pick.shape)}
    if not (sharp := sorted(edge for edge in edges if is_sharp(topology, edge))):
        raise HermiteError(f"The selection has no sharp edge in {label}. Pick other edges.")
    return sharp
