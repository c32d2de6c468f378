"""Searches the largest size that fits, for a refusal. Every size that it gives has been built."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from statistics import mode

from ...brep.misfit import Misfit
from ...kernel.edge_blend.limit import largest_fit
from ...kernel.errors import HermiteError
from .overflow.trimming import build_overflowing
from .settings import BlendSettings
from .solids import PickedSolid

Report = Callable[[float], None]
Trial = Callable[[PickedSolid, BlendSettings], object]

# The fraction of the progress bar's rest that each attempt of a search leaves.
PROGRESS_DECAY = 0.85
# Where each attempt is slow, a size this near to the limit will do. Four digits take twice as many.
ROUGH_PRECISION = 0.05
# The work that a refusal may spend on overflow. A unit is one step of a build for one edge, and
# takes about 25 ms. Counting work, not time, gives the same answer on every machine.
MOST_WORK, STEPS_IN_A_BUILD = 44, 4
# A build that fails before its first step has cost this much.
EARLY_FAILURE_WORK = 0.4
# A lofted blend counts as this many exact ones.
LOFT_WORK = 3
# If no size stays within its faces, overflow is searched down to this fraction of the size asked.
LEAST_FRACTION = 1 / 16


class Refusal(Exception):
    """A misfit, with a function that names its edge."""

    def __init__(self, solid: PickedSolid, settings: BlendSettings, misfit: Misfit) -> None:
        self.misfit, self._subject = misfit, solid.plan(settings).subject

    def __str__(self) -> str:
        return f"The blend of {self._subject(self.misfit.edge)} {self.misfit.cause}"


class SizeSearch:
    """Searches below the size of `settings`, which met `refusal`. An end radius shrinks with it."""

    def __init__(
        self,
        solids: Sequence[PickedSolid],
        settings: BlendSettings,
        refusal: Refusal,
        report: Report,
    ) -> None:
        self._solids, self._settings, self._report = solids, settings, report
        self._refusals, self._attempts = [refusal], 0
        self._is_quick = settings.is_swept or all(solid.rolling.is_quick for solid in solids)

    def within_faces(self) -> tuple[float | None, Refusal]:
        """Gives the largest size that needs no overflow, or None, and what stops the next.

        Cheap trials narrow the size down before whole solids are built.
        """
        size, fraction = self._settings.size, 0.0
        first = _try_outline if self._is_quick else _try_ball
        for trial in dict.fromkeys((first, _try_outline)):
            missed = self._attempt(trial, size) if trial is first else fraction
            if missed is not None:
                found = self._search(trial, size, missed)
                if found is None or (missed := self._attempt(_build, found)) is None:
                    return self._conclude(found)
                size, fraction = found, missed
        return self._conclude(self._search(_build, size, fraction))

    def with_overflow(self, within_faces: float | None, steps: int) -> tuple[float | None, bool]:
        """Gives a larger size that fits by overflowing, or None, and whether the search was whole.

        It bisects in proportion. The refused build has taken `steps` already.
        """
        edges = sum(len(solid.rolling.edges) for solid in self._solids)
        left = MOST_WORK / edges / (1 if self._is_quick else LOFT_WORK) - steps
        most = min(solid.rolling.most_size(self._settings) for solid in self._solids)
        high = min(self._settings.size, most)
        found, low = None, within_faces or LEAST_FRACTION * high
        while low * (1 + ROUGH_PRECISION) < high:
            if left < STEPS_IN_A_BUILD:
                return found, False
            size, taken = _middle(low, high), list[float]()
            self._advance()
            with suppress(Misfit, HermiteError):
                for solid in self._solids:
                    build_overflowing(solid.rolling, resize(self._settings, size), taken.append)
                found = low = size
            high = high if low == size else size
            left -= 1 + len(taken) if taken else EARLY_FAILURE_WORK
        return found, True

    def _advance(self) -> None:
        self._attempts += 1
        self._report(1 - PROGRESS_DECAY**self._attempts)

    def _attempt(self, trial: Trial, size: float) -> float | None:
        """None if a size passes a trial, else the misfit's estimate of the fraction that would."""
        self._advance()
        smaller = resize(self._settings, size)
        for solid in self._solids:
            try:
                trial(solid, smaller)
            except Misfit as misfit:
                self._refusals.append(Refusal(solid, smaller, misfit))
                return misfit.fraction
        return None

    def _search(self, trial: Trial, too_large: float, fraction: float) -> float | None:
        settings = self._settings
        least = max(solid.plan(settings).least_size(settings) for solid in self._solids)
        precision = 0 if self._is_quick else ROUGH_PRECISION
        return largest_fit(partial(self._attempt, trial), too_large, fraction, least, precision)

    def _conclude(self, found: float | None) -> tuple[float | None, Refusal]:
        """Pairs a size with the last refusal; if none fits, with the commonest cause."""
        if found is not None:
            return found, self._refusals[-1]
        cause = mode(each.misfit.cause for each in self._refusals)
        return None, next(each for each in self._refusals if each.misfit.cause == cause)


def resize(settings: BlendSettings, size: float) -> BlendSettings:
    """Gives settings of another size. The end radius keeps its proportion, rounded as shown."""
    if settings.end_radius is None:
        return replace(settings, size=size)
    end_radius = float(f"{settings.end_radius * size / settings.size:g}")
    return replace(settings, size=size, end_radius=end_radius)


def _middle(low: float, high: float) -> float:
    """The geometric mean, with two digits if they keep it in the middle half of the range."""
    mean, margin = math.sqrt(low * high), (high / low) ** 0.25
    short = float(f"{mean:.2g}")
    return short if low * margin < short < high / margin else float(f"{mean:.3g}")


def _try_ball(solid: PickedSolid, settings: BlendSettings) -> None:
    solid.rolling.try_ball(settings)


def _try_outline(solid: PickedSolid, settings: BlendSettings) -> None:
    solid.plan(settings).try_outline(settings)


def _build(solid: PickedSolid, settings: BlendSettings) -> None:
    solid.plan(settings).build(settings, lambda _: None)
