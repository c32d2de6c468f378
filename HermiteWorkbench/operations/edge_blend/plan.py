"""The blend of one solid by a rolling ball: what holds for every size, and how one is built."""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from ...brep.edit import Edit
from ...brep.geometry import ELEMENTARY, TANGENT, SolidGeometry
from ...brep.graph import EdgeGraph
from ...brep.misfit import Misfit
from ...brep.writing import SolidWriter
from ...kernel.edge_blend.spines import SmoothSpine
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.edge_blend.surfaces import Extruded
from ...kernel.errors import HermiteError
from ...kernel.round_profile import pole_fractions
from . import checks
from .chains import EdgeChain, exit_of, find_chains, is_mitred
from .faces import BlendFace
from .layout import BlendLayout, MarchedChain, lay_out
from .marching import Marcher
from .notes import smoothness_notes
from .routes import RadiusLaw, Route, radius_laws
from .settings import BlendSettings, Built, FaceOrigin

# Fitted curves and surfaces keep within this fraction of the radius, but within the range that
# follows, in millimetres. Each factor of 64 less doubles their poles.
ACCURACY_FRACTION, ACCURACIES = 1e-6, (5e-7, 2e-5)
# A step or an edge below this, in millimetres or as a fraction of the radius if that is more, is
# left to a tolerance: as an edge it would be too short to use.
NEGLIGIBLE, NEGLIGIBLE_FRACTION = 2e-5, 2e-5
# The widest gap that a tolerance may close, in the same way. More would hide an edge that has left
# its face. A loose solid may pass its own tolerance on, up to the third figure of the radius.
LARGEST_GAP, LARGEST_GAP_FRACTION, LOOSE_FRACTION = 2e-4, 5e-4, 0.02
# The least and the most that new vertices inherit of the old ones' tolerance, in millimetres.
TOLERANCES = (1e-6, 1e-4)
# A blend must be this many tolerances wide to be told from its edge.
LEAST_WIDTH = 50
# The outline of this many exact blends takes about a tenth of a second.
FEW_EDGES = 40
# With more faces than this untouched, only those that change are checked: the rest would take most
# of the time, to find no fault but one that the solid came with.
MOST_BYSTANDERS = 30


class RollingPlan:
    """Builds the blend of one solid at any size.

    `picked` maps each picked edge to whether its chain runs against it.
    """

    def __init__(self, geometry: SolidGeometry, picked: Mapping[int, bool]) -> None:
        self.geometry, self.topology = geometry, geometry.topology
        self.chains, self.origins, self.notes = find_chains(geometry, picked)
        self.edges = list(self.origins)
        vertices = [end for edge in self.edges for end in self.topology.vertices_of[edge]]
        self._inherited = float(self.topology.vertex_tolerances[vertices].max())
        self._tolerance = min(max(self._inherited, TOLERANCES[0]), TOLERANCES[1])

    @cached_property
    def routes(self) -> list[list[Route]]:
        """The routes of each chain."""
        for edge in self.edges:
            if abs(self.geometry.turn(edge)) > np.pi - TANGENT:
                raise HermiteError(
                    f"{self.subject(edge)} is a knife edge: its faces lie on each other."
                )
        return [[Route(self.geometry, entry) for entry in chain.entries] for chain in self.chains]

    @cached_property
    def is_quick(self) -> bool:
        """Whether the edges are a few lines and circles on elementary faces, with no lofts."""
        routes = [route for chain in self.routes for route in chain]
        faces = {face for route in routes for face in route.faces}
        is_elementary = all(isinstance(self.geometry.surface(n), ELEMENTARY) for n in faces)
        is_plain = not any(isinstance(route.spine, SmoothSpine) for route in routes)
        return is_elementary and is_plain and len(routes) <= FEW_EDGES

    def subject(self, edge: int) -> str:
        """Gives an edge's name, and that of the pick which led to it."""
        name, origin = self.topology.name(edge), self.origins.get(edge, edge)
        return name if origin == edge else f"{name}, which continues {self.topology.name(origin)},"

    def least_size(self, settings: BlendSettings) -> float:
        """Gives the size below which a blend is lost in the solid's tolerance."""
        widths = [
            self._unit_radius(routes, settings) * min(route.turn for route in routes)
            for routes in self.routes
        ]
        ratio = min(1, (settings.end_radius or settings.size) / settings.size)
        return LEAST_WIDTH * self._tolerance / min(widths) / ratio

    def build(self, settings: BlendSettings, report: Callable[[float], None]) -> Built:
        """Builds and checks the solid. Raises `Misfit` if a smaller size may do."""
        edit, blends, corners, accuracy = self._lay_out(settings)
        for done, corner in enumerate(corners):
            report(0.2 + 0.5 * done / len(corners))
            corner.fill(edit)
        graph, writer = self._write(edit, blends, accuracy, False)
        solid, numbers = writer.solid()
        report(0.8)
        faces = solid.Faces
        if len(faces) - len(writer.loops) > MOST_BYSTANDERS:
            checks.check_changes(writer, graph, blends)
            checks.check_voids(solid, self.edges[0])
        else:
            checks.check_solid(solid, numbers, writer.loops)
            old = {n: loops for n, loops in writer.loops.items() if n not in edit.faces}
            checks.check_faces(faces, numbers, old, False)
        clouds = [*map(checks.blend_cloud, blends), *map(checks.corner_cloud, corners)]
        checks.check_clearance(graph, faces, numbers, clouds)
        origins = {b.number: FaceOrigin("blend", b.segment.faces, (b.edge,)) for b in blends}
        for corner in corners:
            supports, edges = zip(
                *((e.support(e.left), e.face.edge) for e in corner.ring), strict=True
            )
            origins[corner.number] = FaceOrigin("corner", supports, edges)
        return Built(
            solid,
            [origins.get(number) or FaceOrigin("face", (number,)) for number in numbers],
            min(blend.surface.least_radius(*blend.extent) for blend in blends),
            smoothness_notes(self.topology.name, blends, corners),
        )

    def try_ball(self, settings: BlendSettings) -> None:
        """Only tests whether the ball has room along each edge: the quickest trial."""
        self.check_size(settings)
        for marcher in self.marchers(settings, *self.start_edit(settings)[1:]):
            marcher.check_room()

    def try_outline(self, settings: BlendSettings) -> None:
        """Builds only the old faces that change: quick, and where most sizes fail."""
        edit, blends, _, accuracy = self._lay_out(settings)
        graph, writer = self._write(edit, blends, accuracy, True)
        checks.check_changes(writer, graph, blends)

    def _unit_radius(self, routes: list[Route], settings: BlendSettings) -> float:
        """The ball's radius for a size of 1. The other sizes hold where a chain turns most."""
        if settings.sizing == "Radius":
            return 1.0
        turn = max(route.turn for route in routes)
        if settings.sizing == "Setback":
            return float(1 / np.tan(turn / 2))
        steps = np.array([1, *pole_fractions(turn, settings.fullness, settings.profile)])[:, None]
        leg = np.array([np.cos(turn / 2), np.sin(turn / 2), 0]) * np.tan(turn / 2)
        poles = np.concatenate([steps * leg * [-1, 1, 1], steps[::-1] * leg])
        return 1 / Extruded(poles, np.array([0, 0, 1.0])).least_radius(0, 1)

    def _least_radius(self, settings: BlendSettings) -> float:
        size = min(settings.size, settings.end_radius or settings.size)
        return size * min(self._unit_radius(routes, settings) for routes in self.routes)

    def _laws(self, routes: list[Route], settings: BlendSettings) -> list[RadiusLaw]:
        """Gives the radius along each route of a chain."""
        sizes = [settings.size, settings.end_radius or settings.size]
        start, end = (size * self._unit_radius(routes, settings) for size in sizes)
        return radius_laws(routes, start, end)

    def check_size(self, settings: BlendSettings) -> None:
        """Refuses sizes that no way of building could meet."""
        if settings.end_radius not in (None, settings.size):
            for chain in (each for each in self.chains if each.is_closed):
                raise HermiteError(
                    f"{self.subject(chain.entries[0].edge)} is part of a closed chain, which has "
                    "no end for an end radius. Give one radius, or blend it separately."
                )
        if settings.size < (least := self.least_size(settings)):
            thinnest = min(self.edges, key=lambda edge: abs(self.geometry.turn(edge)))
            raise HermiteError(
                f"The blend of {self.subject(thinnest)} would be lost in the solid's "
                f"tolerance. Use a size of {1.05 * least:.2g} mm or more."
            )
        most, edge = self._bound(settings)
        if settings.size > most:
            raise Misfit(edge, "is larger than the solid", most / settings.size)

    def most_size(self, settings: BlendSettings) -> float:
        """Gives the size at which a blend's setback is the solid's diagonal. None above it fits."""
        return self._bound(settings)[0]

    def _bound(self, settings: BlendSettings) -> tuple[float, int]:
        """Gives `most_size`, and the edge that sets it."""
        ratio = max(1, (settings.end_radius or 0) / settings.size)
        setbacks = [
            self._unit_radius(each, settings) * np.tan(each[0].turn / 2) for each in self.routes
        ]
        widest = int(np.argmax(setbacks))
        return float(self._diagonal / ratio / setbacks[widest]), self.routes[widest][0].edge

    @cached_property
    def _diagonal(self) -> float:
        return float(self.topology.solid.BoundBox.DiagonalLength)

    def start_edit(self, settings: BlendSettings) -> tuple[Edit, float, float]:
        """Gives an edit that removes the edges, the accuracy of fits, and a negligible length."""
        radius = self._least_radius(settings)
        accuracy = _accuracy(radius)
        negligible = max(NEGLIGIBLE, NEGLIGIBLE_FRACTION * radius, self._tolerance)
        loose = min(2 * self._inherited, LOOSE_FRACTION * radius)
        largest_gap = max(LARGEST_GAP, LARGEST_GAP_FRACTION * radius, loose)
        edit = Edit(self.geometry, max(self._tolerance, 4 * accuracy), largest_gap, set(self.edges))
        return edit, accuracy, negligible

    def _lay_out(self, settings: BlendSettings) -> BlendLayout:
        """The edit with all its edges. Its corner patches have no surfaces yet."""
        self.check_size(settings)
        edit, accuracy, negligible = self.start_edit(settings)
        marchers = self.marchers(settings, accuracy, negligible)
        chains = [MarchedChain(each.segments(), each.vertices) for each in marchers]
        return lay_out(edit, chains, settings.corners == "Smooth", accuracy, negligible)

    def marchers(
        self, settings: BlendSettings, accuracy: float, negligible: float
    ) -> list[Marcher]:
        """Gives one for each smooth part of each chain."""
        found = []
        for chain, routes in zip(self.chains, self.routes, strict=True):
            laws = self._laws(routes, settings)
            for part, is_closed in self._smooth_parts(chain):
                own = [routes[k] for k in part], [laws[k] for k in part]
                found.append(Marcher(*own, is_closed, settings, accuracy, negligible))
        return found

    def _smooth_parts(self, chain: EdgeChain) -> list[tuple[list[int], bool]]:
        """Gives a chain's edges between its kinks, which are mitred, and whether they close."""
        entries, count = chain.entries, len(chain.entries)
        starts = [
            k
            for k in range(count)
            if not (k or chain.is_closed)
            or is_mitred(self.geometry, exit_of(entries[k - 1]), entries[k])
        ]
        if not starts:
            return [(list(range(count)), True)]
        stops = [*starts[1:], starts[0] + count]
        return [
            ([k % count for k in range(*each)], False) for each in zip(starts, stops, strict=True)
        ]

    def _write(
        self, edit: Edit, blends: list[BlendFace], accuracy: float, only_old: bool
    ) -> tuple[EdgeGraph, SolidWriter]:
        try:
            graph = EdgeGraph(edit)
            checks.check_covered(graph, blends)
            return graph, SolidWriter(graph, accuracy, only_old)
        except NoCrossing:
            raise Misfit(self.edges[0], "leaves the surface of a face") from None


def _accuracy(radius: float) -> float:
    return min(max(ACCURACY_FRACTION * radius, ACCURACIES[0]), ACCURACIES[1])
