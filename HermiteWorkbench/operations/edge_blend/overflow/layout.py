"""Gets the untrimmed blends and corner patches of a plan, wherever their contacts fall."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby

import numpy as np

from ....brep.misfit import Misfit
from ....kernel.edge_blend.supports import NoCrossing
from ..chains import fades
from ..corners import CornerPatch, open_corner
from ..ends import edge_end, find_ring, is_mixed
from ..faces import BlendEnd, BlendFace, add_chain, make_surface
from ..marching import Marcher
from ..plan import RollingPlan
from ..segments import NO_ROOM, Segment
from ..settings import BlendSettings
from .bridges import SheetEnd, bridge_gaps
from .sheets import OVERHANG, BlendSheet


class SheetLayout:
    """The `sheets` of a plan at one size, and the `folded` edges, too tight to have any.

    With `rolls_on`, a ball passes on to tangent faces where it can. Otherwise each blend keeps the
    surface that its edge's own two faces give it.
    """

    def __init__(self, plan: RollingPlan, settings: BlendSettings, rolls_on: bool) -> None:
        self.plan = plan
        self.edit, self.accuracy, self._negligible = plan.start_edit(settings)
        self.sheets: list[BlendSheet] = []
        self.folded: dict[int, Misfit] = {}
        self.has_rolled_on = False
        self._ends: dict[int, list[BlendEnd]] = defaultdict(list)
        for marcher in plan.marchers(settings, self.accuracy, self._negligible):
            if not (rolls_on and self._roll_on(marcher)):
                self._add_edges(marcher)

    def fill_corners(self) -> tuple[list[CornerPatch], list[int]]:
        """Gives the patches that have room, and an edge at each corner where one has not."""
        rings = [find_ring(self.edit, ends) for ends in self._ends.values() if len(ends) > 2]
        opened, mitred = [], list[Sequence[BlendEnd]]()
        for ring in filter(None, rings):
            try:
                opened.append(open_corner(self.edit, ring, self.accuracy))
            except (Misfit, NoCrossing):
                mitred.append(ring)
        roomy = [corner for corner in opened if all(map(self._has_room, corner.ring))]
        mitred += [corner.ring for corner in opened if corner not in roomy]
        _refuse_mixed(mitred)
        filled = []
        for corner in roomy:
            try:
                corner.fill(self.edit)
                filled.append(corner)
            except (Misfit, NoCrossing):
                mitred.append(corner.ring)
                _refuse_mixed(mitred)
        return filled, [ring[0].face.edge for ring in mitred]

    def bridge_gaps(self, tolerance: float) -> list[BlendSheet]:
        """Gives the sheets joined across notches and ribs; none if there are no such gaps."""
        by_face = {sheet.number: sheet for sheet in self.sheets}
        lone = [ends[0] for ends in self._ends.values() if len(ends) == 1]
        free = [SheetEnd(by_face[each.face.number], each.end) for each in lone]
        spare_number = max(self.edit.faces) + 1
        return bridge_gaps(self.sheets, free, self.edit.geometry.topology, tolerance, spare_number)

    def _has_room(self, end: BlendEnd) -> bool:
        face = end.face
        margin = self.edit.tolerance / face.segment.route.speed
        return bool((face.limits[:, 0] <= face.limits[:, 1] + margin).all())

    def _roll_on(self, marcher: Marcher) -> bool:
        """Adds a chain whose ball leaves the faces of its edges, if it does and can."""
        if all(route.is_confined for route in marcher.routes):
            return False
        with suppress(Misfit, NoCrossing):
            segments = marcher.segments()
            if any(each.faces != each.route.faces for each in segments):
                self._add_chain(segments, marcher.is_closed)
                self.has_rolled_on = True
                return True
        return False

    def _add_edges(self, marcher: Marcher) -> None:
        """Adds a chain edge by edge. A fold breaks it, and its neighbours run on into a mitre."""
        segments: list[Segment | None] = []
        is_closed = marcher.is_closed
        for index, route in enumerate(marcher.routes):
            try:
                segment = marcher.whole_edge(index)
                make_surface(segment, (0, 0), self.accuracy)
                segments.append(segment)
            except (Misfit, NoCrossing) as error:
                segments.append(None)
                self.folded[route.edge] = Misfit(route.edge, getattr(error, "cause", NO_ROOM))
        if is_closed and None in segments:
            start = segments.index(None)
            segments, is_closed = segments[start:] + segments[:start], False
        for _, group in groupby(segments, bool):
            if chain := [segment for segment in group if segment]:
                self._add_chain(chain, is_closed)

    def _add_chain(self, segments: list[Segment], is_closed: bool) -> None:
        """Adds blends that continue each other. A closed edge gives two, so none has a seam."""
        route = segments[0].route
        if len(segments) == 1 and route.vertex(0) == route.vertex(1):
            segments = segments[0].halves()
        overruns = [0.0, 0.0]
        for end in () if is_closed else (0, 1):
            if not fades(self.plan.geometry, edge_end(segments[-end], end)):
                poles = segments[-end].section(segments[-end].span[end])
                overruns[end] = OVERHANG * float(np.linalg.norm(poles[0] - poles[-1]))
        faces: list[BlendFace] = add_chain(
            self.edit, segments, None if is_closed else overruns, self.accuracy, self._negligible
        )
        last = len(faces) - 1
        sheets = [
            BlendSheet(face, (overruns[0] * (k == 0), overruns[1] * (k == last)))
            for k, face in enumerate(faces)
        ]
        for before, after in zip(sheets, [*sheets[1:], *sheets[:is_closed]], strict=False):
            before.joined[1], after.joined[0] = after, before
        self.sheets += sheets
        for end in (each for each in (0, 1) if overruns[each]):
            self._ends[segments[-end].route.vertex(end)].append(BlendEnd(faces[-end], end))


def _refuse_mixed(mitred: Sequence[Sequence[BlendEnd]]) -> None:
    """Refuses to mitre a convex with a concave blend: they do not cross."""
    for ring in filter(is_mixed, mitred):
        raise Misfit(
            ring[0].face.edge, "has no room for its corner with a blend that curves the other way"
        )
