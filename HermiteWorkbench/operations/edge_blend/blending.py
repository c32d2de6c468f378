"""Blends the picked edges of a shape, or says which edge prevents it and what size would fit."""

from collections.abc import Sequence

import Part

from ...brep.matching import EdgeFinder, Picked
from ...brep.misfit import Misfit
from ...brep.topology import Numbering
from ...kernel.errors import HermiteError
from .settings import SIZE_WORDS, Blended, BlendSettings, Built, FaceOrigin, TangentChain
from .size_search import Refusal, Report, SizeSearch, resize
from .solids import PickedSolid


class EdgeBlender:
    """Blends the `picks` of a shape of one or more solids. `label` names it in messages."""

    def __init__(self, shape: Part.Shape, label: str, picks: Sequence[Picked]) -> None:
        self._shape, self._label, self._picks = shape, label, picks
        self._solids = shape.Solids
        if not self._solids:
            raise HermiteError(
                f"{label} is not a solid. Edge Blend takes edges of solids; for the corners of a "
                "sketch or wire use Corner Blend."
            )
        if sum(solid.countElement("Face") for solid in self._solids) < shape.countElement("Face"):
            raise HermiteError(f"{label} has loose faces beside its solids. Separate them first.")
        found = {
            number: PickedSolid(self._solids[number], own, label, self._name)
            for number, own in self._picks_by_solid().items()
        }
        self._picked = {number: solid for number, solid in found.items() if solid.picked}
        self._notes = self._pass_over([pick for s in found.values() for pick in s.passed_over])

    def chains(self) -> list[TangentChain]:
        """Gives the tangent chains that the picks stand for, without building anything."""
        return [chain for solid in self._picked.values() for chain in solid.chains()]

    def blend(self, settings: BlendSettings, report: Report) -> Blended:
        """Builds the blend. A refusal names the edge, and the largest size that fits."""
        steps: list[float] = []

        def count_step(fraction: float) -> None:
            steps.append(fraction)
            report(fraction)

        try:
            built = self._build(settings, count_step)
        except Refusal as refusal:
            raise HermiteError(self._explain(settings, refusal, len(steps), report)) from None
        plans = [solid.plan(settings) for solid in self._picked.values()]
        solids = [built[n].solid if n in built else each for n, each in enumerate(self._solids)]
        return Blended(
            solids[0] if len(solids) == 1 else Part.Compound(solids),
            sum(len(plan.edges) for plan in plans),
            sum(plan.topology.edges[edge].Length for plan in plans for edge in plan.edges),
            min(each.min_radius for each in built.values()),
            self._notes + [note for each in (*plans, *built.values()) for note in each.notes],
            self._origins(built, solids),
        )

    def largest_size(self, settings: BlendSettings, report: Report) -> float:
        """Gives the size of the settings, or the largest below it that needs no overflow."""
        try:
            self._build(settings, report, may_overflow=False)
        except Refusal as refusal:
            search = SizeSearch([*self._picked.values()], settings, refusal, report)
            found, limiting = search.within_faces()
            if found is None:
                raise HermiteError(_hopeless(limiting)) from None
            return found
        return settings.size

    def _picks_by_solid(self) -> dict[int, list[Picked]]:
        """Gives each solid's picks. An edge that two solids share belongs to both."""
        if len(self._solids) == 1:
            return {0: list(self._picks)}
        edges = [(n, edge) for n, solid in enumerate(self._solids) for edge in solid.Edges]
        finder = EdgeFinder([edge for _, edge in edges])
        picks: dict[int, list[Picked]] = {}
        for pick in self._picks:
            own = [n for n, edge in edges if edge.isSame(pick.shape)]
            if not own and not pick.shape.Degenerated:
                own = [edges[each][0] for each in finder.overlapping(pick.shape)]
            for number in dict.fromkeys(own or [0]):
                picks.setdefault(number, []).append(pick)
        return picks

    def _pass_over(self, smooth: list[Picked]) -> list[str]:
        """The note on picks that are not sharp edges; an error if no others are left."""
        names = list(dict.fromkeys(pick.label for pick in smooth if not pick.face))
        if not self._picked and names:
            raise HermiteError(
                f"{names[0]} is not a sharp edge: the surface is smooth across it. Pick another."
            )
        if not self._picked:
            where = smooth[0].face if smooth else "The selection"
            raise HermiteError(
                f"{where} has no sharp edge in {self._label}. Pick another face, or edges."
            )
        return [f"Passed over, as the surface is smooth there: {', '.join(names)}."] * bool(names)

    def _name(self, edge: Part.Edge) -> str:
        for pick in self._picks:
            if not pick.shape.Degenerated and EdgeFinder([edge]).overlapping(pick.shape):
                return pick.label
        numbers = EdgeFinder(self._shape.Edges).overlapping(edge)
        return f"{self._label}.Edge{numbers[0] + 1}" if numbers else f"An edge of {self._label}"

    def _origins(self, built: dict[int, Built], solids: list[Part.Solid]) -> list[FaceOrigin]:
        """The origins by the numbers of the whole shape."""
        shape = self._shape
        if len(solids) == 1 and shape.countElement("Edge") == self._solids[0].countElement("Edge"):
            return built[0].origins
        face_numbers, edge_numbers = Numbering(shape.Faces), Numbering(shape.Edges)
        origins, seen = [], set()
        for number, solid in enumerate(self._solids):
            faces = [face_numbers[face] for face in solid.Faces]
            if number not in built:
                # Solids that stay as they are may share faces, which are then listed once.
                origins += [FaceOrigin("face", (face,)) for face in faces if face not in seen]
                seen.update(faces)
                continue
            edges = [edge_numbers[edge] for edge in solid.Edges]
            origins += [
                FaceOrigin(kind, tuple(faces[n] for n in own), tuple(edges[n] for n in blended))
                for kind, own, blended in built[number].origins
            ]
        return origins

    def _build(
        self, settings: BlendSettings, report: Report, may_overflow: bool = True
    ) -> dict[int, Built]:
        built = {}
        for number, solid in self._picked.items():
            try:
                build = solid.build if may_overflow else solid.build_within_faces
                built[number] = build(settings, report)
            except Misfit as misfit:
                raise Refusal(solid, settings, misfit) from None
        return built

    def _explain(
        self, settings: BlendSettings, refusal: Refusal, steps: int, report: Report
    ) -> str:
        """The message for a refused build, which had taken this many steps."""
        search = SizeSearch([*self._picked.values()], settings, refusal, report)
        found, limiting = search.within_faces()
        larger, is_whole = (
            search.with_overflow(found, steps) if settings.may_overflow else (None, True)
        )
        doubt = "" if is_whole and not larger else ", as far as was searched"
        clean = f" Up to {found:g} mm it stays on its faces." if found and larger else ""
        if larger:
            found, limiting = larger, refusal
        if found is None:
            return _hopeless(limiting)
        end_radius = resize(settings, found).end_radius
        ending = "" if end_radius is None else f", with an end radius of {end_radius:g} mm"
        return (
            f"{limiting}. The largest {SIZE_WORDS[settings.sizing]} that fits is {found:g} mm"
            f"{ending}{doubt}; {settings.size:g} mm was asked for.{clean}"
        )


def _hopeless(refusal: Refusal) -> str:
    return (
        f"{refusal}, and no smaller size fits. "
        "Blend it together with the edges at its ends, or before the features there are added."
    )
