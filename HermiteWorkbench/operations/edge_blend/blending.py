"""Blends the picked edges of a shape, or says which edge prevents it and what size would fit."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from statistics import mode
from typing import NamedTuple

import Part

from ...brep.layout import Misfit
from ...brep.matching import EdgeFinder, Picked
from ...kernel.edge_blend.limit import largest_fit
from ...kernel.errors import HermiteError
from .plan import Plan

Report = Callable[[float], None]

SIZE_WORDS = {"MinRadius": "minimum radius", "Setback": "setback"}
# removeSplitter() is trusted if it keeps the volume to this share.
SAME_VOLUME = 1e-6
# The share of the progress bar's rest that each attempt of a search leaves.
PACE = 0.85


class Blended(NamedTuple):
    shape: Part.Shape
    edge_count: int
    length: float
    min_radius: float
    notes: list[str]


class EdgeBlender:
    """`label` names the shape in messages. `sizing` is a key of `SIZE_WORDS`."""

    def __init__(self, shape: Part.Shape, label: str, picks: Sequence[Picked], sizing: str) -> None:
        self._shape, self._label, self._picks, self._sizing = shape, label, picks, sizing
        self._solids = shape.Solids
        if not self._solids:
            raise HermiteError(
                f"{label} is not a solid. Edge Blend takes edges of solids; for the corners of a "
                "sketch or wire use Corner Blend."
            )
        if sum(len(solid.Faces) for solid in self._solids) < len(shape.Faces):
            raise HermiteError(f"{label} has loose faces beside its solids. Separate them first.")
        self._plans = {n: self._plan(n, chosen) for n, chosen in self._shared_out().items()}

    def blended(self, size: float, report: Report) -> Blended:
        try:
            solids = self._build(size, report)
        except _Refused as refused:
            raise HermiteError(self._explain(size, refused, report)) from None
        plans = self._plans.values()
        return Blended(
            solids[0] if len(solids) == 1 else Part.Compound(solids),
            sum(len(plan.creases) for plan in plans),
            sum(plan.length for plan in plans),
            size * min(plan.unit_radius for plan in plans),
            [note for plan in plans for note in plan.notes],
        )

    def largest_size(self, most: float, report: Report) -> float:
        """`most` if that fits."""
        try:
            self._build(most, report)
        except _Refused as refused:
            found, refused = self._search(most, refused, report)
            if found is None:
                raise HermiteError(self._hopeless(refused)) from None
            return found
        return most

    def _shared_out(self) -> dict[int, list[Picked]]:
        """The picks of each solid. Where solids touch, the edge itself tells which is meant."""
        if len(self._solids) == 1:
            return {0: list(self._picks)}
        edges = [(n, edge) for n, solid in enumerate(self._solids) for edge in solid.Edges]
        finder = EdgeFinder([edge for _, edge in edges])
        shares: dict[int, list[Picked]] = {}
        for pick in self._picks:
            own = [n for n, edge in edges if edge.isSame(pick.shape)]
            near = own[:1] or {edges[each][0] for each in finder.overlapping(pick.shape)}
            for number in near or [0]:
                shares.setdefault(number, []).append(pick)
        return shares

    def _plan(self, number: int, picks: Sequence[Picked]) -> Plan:
        return Plan(self._solids[number], picks, self._sizing, self._label, self._name)

    def _name(self, edge: Part.Edge) -> str:
        for pick in self._picks:
            if EdgeFinder([edge]).overlapping(pick.shape):
                return pick.label
        numbers = EdgeFinder(self._shape.Edges).overlapping(edge)
        return f"{self._label}.Edge{numbers[0] + 1}" if numbers else f"An edge of {self._label}"

    def _build(self, size: float, report: Report) -> list[Part.Solid]:
        solids = list(self._solids)
        for number in self._plans:
            solids[number] = self._build_one(number, size, report)
        return solids

    def _build_one(self, number: int, size: float, report: Report) -> Part.Solid:
        plan = self._plans[number]
        try:
            return plan.solid(size, report)
        except (Misfit, HermiteError) as error:
            if self._merge_faces(number):
                return self._build_one(number, size, report)
            if isinstance(error, Misfit):
                raise _Refused(plan, error) from None
            raise

    def _merge_faces(self, number: int) -> bool:
        """Once: a fusion leaves lines across flat faces, which a blend could not cross."""
        plan = self._plans[number]
        if plan.is_merged:
            return False
        plan.is_merged, solid = True, self._solids[number]
        if not solid.isValid():
            raise HermiteError(
                f"{self._label} is not a valid solid. Part > Check Geometry shows where."
            )
        with suppress(Part.OCCError, HermiteError):
            (merged,) = solid.copy().removeSplitter().Solids or [solid]
            simpler = len(merged.Edges) < len(solid.Edges) and merged.isValid()
            if simpler and abs(merged.Volume / solid.Volume - 1) <= SAME_VOLUME:
                self._plans[number] = Plan(
                    merged, plan.sharp_picks, self._sizing, self._label, self._name
                )
                self._plans[number].is_merged = True
                return True
        return False

    def _search(
        self, size: float, refused: "_Refused", report: Report
    ) -> tuple[float | None, "_Refused"]:
        """The largest size that fits, and what stops the next.

        The outlines are searched first, as they take a third of the time of the solids.
        """
        refusals, tries = [refused], count(1)

        def attempt(smaller: float, whole: bool) -> float | None:
            report(1 - PACE ** next(tries))
            for plan in self._plans.values():
                try:
                    plan.solid(smaller, lambda _: None) if whole else plan.outline(smaller)
                except Misfit as misfit:
                    refusals.append(_Refused(plan, misfit))
                    return misfit.share
            return None

        least = max(plan.least_size for plan in self._plans.values())
        found: float | None = size
        for whole in False, True:
            if found is not None and (share := attempt(found, whole)) is not None:
                found = largest_fit(partial(attempt, whole=whole), found, share, least)
        if found is None:
            cause = mode(each.misfit.cause for each in refusals)
            return None, next(each for each in refusals if each.misfit.cause == cause)
        return found, refusals[-1]

    def _explain(self, size: float, refused: "_Refused", report: Report) -> str:
        found, refused = self._search(size, refused, report)
        if found is None:
            return self._hopeless(refused)
        word = SIZE_WORDS[self._sizing]
        return (
            f"The blend of {refused.subject} {refused.misfit.cause}. The largest {word} that "
            f"fits is {found:g} mm; {size:g} mm was asked for."
        )

    def _hopeless(self, refused: "_Refused") -> str:
        return (
            f"The blend of {refused.subject} {refused.misfit.cause}, and no smaller size fits. "
            "Blend it together with the edges at its ends, or before the features there are added."
        )


class _Refused(Exception):
    def __init__(self, plan: Plan, misfit: Misfit) -> None:
        self.plan, self.misfit = plan, misfit

    @property
    def subject(self) -> str:
        return self.plan.subject(self.misfit.edge)
