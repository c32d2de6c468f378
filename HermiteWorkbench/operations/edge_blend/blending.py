"""Blends the picked edges of a shape, or says which edge prevents it and what size would fit."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from statistics import mode

import Part

from ...brep.matching import EdgeFinder, Picked
from ...brep.misfit import Misfit
from ...brep.topology import Numbering
from ...kernel.edge_blend.limit import largest_fit
from ...kernel.errors import HermiteError
from .overflow.limit import search_size
from .settings import SIZE_WORDS, Blended, BlendSettings, Built, FaceOrigin, TangentChain
from .solids import PickedSolid

Report = Callable[[float], None]

# The fraction of the progress bar's rest that each attempt of a search leaves.
PROGRESS_DECAY = 0.85
# Where each attempt is slow, a size this near to the limit will do. Four digits take twice as many.
ROUGH_PRECISION = 0.05


class _Refused(Exception):
    """A misfit, with a function that names its edge."""

    def __init__(self, solid: PickedSolid, settings: BlendSettings, misfit: Misfit) -> None:
        self.misfit, self._subject = misfit, solid.plan(settings).subject

    def __str__(self) -> str:
        return f"The blend of {self._subject(self.misfit.edge)} {self.misfit.cause}"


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
        try:
            built = self._build(settings, report)
        except _Refused as refused:
            raise HermiteError(self._explain(settings, refused, report)) from None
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
        except _Refused as refused:
            found, refused = self._search(settings, refused, report)
            if found is None:
                raise HermiteError(_hopeless(refused)) from None
            return found
        return settings.size

    def _picks_by_solid(self) -> dict[int, list[Picked]]:
        """Where solids touch, the edge itself tells which is meant: both, if they share it."""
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
                raise _Refused(solid, settings, misfit) from None
        return built

    def _search(
        self, settings: BlendSettings, refused: _Refused, report: Report
    ) -> tuple[float | None, _Refused]:
        """The largest size that fits, and what stops the next. An end radius shrinks with it.

        The outlines are searched first, as they take a third of the time of the solids.
        """
        refusals, tries = [refused], count(1)

        def attempt(size: float, whole: bool) -> float | None:
            report(1 - PROGRESS_DECAY ** next(tries))
            smaller = _resize(settings, size)
            for solid in self._picked.values():
                plan = solid.plan(smaller)
                try:
                    plan.build(smaller, lambda _: None) if whole else plan.try_outline(smaller)
                except Misfit as misfit:
                    refusals.append(_Refused(solid, smaller, misfit))
                    return misfit.fraction
            return None

        least = max(solid.plan(settings).least_size(settings) for solid in self._picked.values())
        is_quick = settings.is_swept or all(s.rolling.is_quick for s in self._picked.values())
        search = partial(largest_fit, least=least, precision=0 if is_quick else ROUGH_PRECISION)
        found: float | None = settings.size
        fraction = attempt(settings.size, False) if is_quick else 0.0
        if fraction is not None:
            found = search(partial(attempt, whole=False), settings.size, fraction)
        if found is not None and (fraction := attempt(found, True)) is not None:
            found = search(partial(attempt, whole=True), found, fraction)
        if found is None:
            cause = mode(each.misfit.cause for each in refusals)
            return None, next(each for each in refusals if each.misfit.cause == cause)
        return found, refusals[-1]

    def _search_overflow(self, settings: BlendSettings, within_faces: float | None) -> float | None:
        """A size above the one that stays within its faces, if any fits by overflowing."""

        def fits(size: float) -> bool:
            with suppress(_Refused, HermiteError):
                return bool(self._build(_resize(settings, size), lambda _: None))
            return False

        edge_count = sum(len(solid.rolling.edges) for solid in self._picked.values())
        return search_size(fits, within_faces, settings.size, edge_count)

    def _explain(self, settings: BlendSettings, refused: _Refused, report: Report) -> str:
        found, limiting = self._search(settings, refused, report)
        doubt = ""
        if settings.may_overflow and (larger := self._search_overflow(settings, found)):
            found, limiting, doubt = larger, refused, ", as far as was searched"
        if found is None:
            return _hopeless(limiting)
        end_radius = _resize(settings, found).end_radius
        ending = "" if end_radius is None else f", with an end radius of {end_radius:g} mm"
        return (
            f"{limiting}. The largest {SIZE_WORDS[settings.sizing]} that fits is {found:g} mm"
            f"{ending}{doubt}; {settings.size:g} mm was asked for."
        )


def _resize(settings: BlendSettings, size: float) -> BlendSettings:
    """The end radius keeps its proportion, rounded as a message shows it."""
    if settings.end_radius is None:
        return replace(settings, size=size)
    end_radius = float(f"{settings.end_radius * size / settings.size:g}")
    return replace(settings, size=size, end_radius=end_radius)


def _hopeless(refused: _Refused) -> str:
    return (
        f"{refused}, and no smaller size fits. "
        "Blend it together with the edges at its ends, or before the features there are added."
    )
