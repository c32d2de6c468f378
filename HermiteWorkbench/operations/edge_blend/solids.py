"""One solid with its picks, and the plan that builds its blend."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property

import Part

from ...brep.geometry import SolidGeometry
from ...brep.matching import EdgeFinder, Picked
from ...brep.misfit import Misfit
from ...brep.topology import Topology
from ...kernel.errors import HermiteError
from .overflow.trimming import build_overflowing
from .plan import RollingPlan
from .settings import BlendSettings, Built, FaceOrigin, TangentChain
from .swept.plan import SweptPlan

MAX_EDGES = 2000
# removeSplitter() is trusted if it keeps the volume to this fraction.
SAME_VOLUME = 1e-6


class PickedSolid:
    """Builds the blend of one solid. `label` names the shape in messages, and `namer` its edges."""

    def __init__(
        self,
        solid: Part.Solid,
        picks: Sequence[Picked],
        label: str,
        namer: Callable[[Part.Edge], str],
    ) -> None:
        if len(picks) > MAX_EDGES:
            raise HermiteError(
                f"Edge Blend takes up to {MAX_EDGES} edges; {len(picks)} were picked."
            )
        self._solid, self._label, self._namer = solid, label, namer
        self.topology = Topology(solid, namer)
        self.geometry = SolidGeometry(self.topology)
        self.picked: dict[int, bool] = {}
        self.passed_over: list[Picked] = []
        self._sharp_picks: list[Picked] = []
        for pick in picks:
            sharp = [edge for edge in self._find(pick) if self.geometry.turn(edge)]
            (self._sharp_picks if sharp else self.passed_over).append(pick)
            for edge in sharp:
                self.picked[edge] = self.picked.get(edge, False) or pick.reversed
        self._swept: dict[str, SweptPlan] = {}
        self._is_merged = False

    @cached_property
    def rolling(self) -> RollingPlan:
        """The plan of the rolling ball."""
        return RollingPlan(self.geometry, self.picked)

    def plan(self, settings: BlendSettings) -> RollingPlan | SweptPlan:
        """Gives the plan for these settings."""
        if not settings.is_swept:
            return self.rolling
        if settings.sizing not in self._swept:
            self._swept[settings.sizing] = self._sweep(self._solid, settings)
        return self._swept[settings.sizing]

    def build(self, settings: BlendSettings, report: Callable[[float], None]) -> Built:
        """Builds the blend. One that is sized by its radius may overflow its faces."""
        try:
            return self.build_within_faces(settings, report)
        except (Misfit, HermiteError) as error:
            if not (settings.may_overflow and self._is_valid):
                raise
            try:
                return build_overflowing(self.rolling, settings, report)
            except Misfit as misfit:
                raise (misfit if isinstance(error, Misfit) else error) from None

    def build_within_faces(self, settings: BlendSettings, report: Callable[[float], None]) -> Built:
        """Builds the blend, with origins by the numbers of the solid as it was given."""
        plan = self.plan(settings)
        try:
            built = plan.build(settings, report)
        except (Misfit, HermiteError):
            if not self._is_valid:
                raise HermiteError(
                    f"{self._label} is not a valid solid. Part > Check Geometry shows where."
                ) from None
            if settings.is_swept and self._merge_faces(settings):
                return self.build_within_faces(settings, report)
            raise
        if len(plan.topology.edges) == len(self.topology.edges):
            return built
        return built._replace(origins=[self._trace(plan.topology, e) for e in built.origins])

    def chains(self) -> list[TangentChain]:
        """Gives the tangent chains of the picks."""
        found = []
        for entries, is_closed in self.rolling.chains:
            edges = [self.topology.edges[entry.edge] for entry in entries]
            start = edges[0].valueAt(edges[0].ParameterRange[entries[0].end])
            end = edges[-1].valueAt(edges[-1].ParameterRange[1 - entries[-1].end])
            found.append(TangentChain(edges, is_closed, start, end))
        return found

    @cached_property
    def _is_valid(self) -> bool:
        return bool(self.topology.solid.isValid())

    @cached_property
    def _finder(self) -> EdgeFinder:
        return EdgeFinder(self.topology.edges)

    def _find(self, pick: Picked) -> list[int]:
        if pick.shape.Degenerated:
            return []
        # FreeCAD 0.20 lacks this call, which finds the solid's own edges at once.
        if hasattr(self._solid, "findSubShape") and (
            own := self._solid.findSubShape(pick.shape)[1]
        ):
            return [own - 1]
        found = self._finder.overlapping(pick.shape)
        if not found and not pick.face:
            raise HermiteError(
                f"{pick.label} is no longer an edge of {self._label}. Pick it again."
            )
        return found

    def _sweep(self, solid: Part.Solid, settings: BlendSettings) -> SweptPlan:
        return SweptPlan(solid, self._sharp_picks, settings.sizing, self._label, self._namer)

    def _merge_faces(self, settings: BlendSettings) -> bool:
        """Plans the sweep again, once, without the lines that a fusion left across flat faces."""
        if self._is_merged:
            return False
        self._is_merged, solid = True, self.topology.solid
        with suppress(Part.OCCError, HermiteError):
            (merged,) = solid.copy().removeSplitter().Solids or [solid]
            simpler = len(merged.Edges) < len(solid.Edges) and merged.isValid()
            if simpler and abs(merged.Volume / solid.Volume - 1) <= SAME_VOLUME:
                self._swept[settings.sizing] = self._sweep(merged, settings)
                return True
        return False

    def _trace(self, other: Topology, origin: FaceOrigin) -> FaceOrigin:
        """Renumbers an origin in a solid whose faces were merged, or whose edges were halved."""
        faces = [self._same_face(other, face) for face in origin.faces]
        edges = [(self._finder.overlapping(other.edges[n]) or [0])[0] for n in origin.edges]
        return FaceOrigin(origin.kind, tuple(faces), tuple(edges))

    def _same_face(self, other: Topology, face: int) -> int:
        """The face on the same side of one of a face's edges."""
        for edge in other.edges_of[face]:
            for number in self._finder.overlapping(other.edges[edge]):
                own, theirs = self.topology.edges[number], other.edges[edge]
                u = sum(own.ParameterRange) / 2
                tangent = theirs.Curve.tangent(theirs.Curve.parameter(own.valueAt(u)))[0]
                is_opposite = own.tangentAt(u) * tangent < 0
                return self.topology.sides[number][other.sides[edge].index(face) ^ is_opposite]
        return min(face, len(self.topology.faces) - 1)
