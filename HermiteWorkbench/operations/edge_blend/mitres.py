"""Lets blends that meet at a vertex end on each other, in sharp edges."""

from collections.abc import Sequence

import numpy as np

from ...brep.edit import Edit
from ...brep.misfit import Misfit
from ...kernel.edge_blend.crossings import Places, meet_blend, meet_three, pierce, trace_curve
from ...kernel.edge_blend.supports import NoCrossing
from ...kernel.roots import find_root
from ...kernel.vectors import Array, cross, dot, norm, unit
from .caps import Capper, Stop
from .faces import BlendEnd

# A mitre that overshoots a cross-section by this fraction still ends on it.
SECTION_ROUND_OFF = 1e-9


class Mitre:
    """The curve in which two blends cross, from the support that they share on their `sides`.

    A depth is a fraction of a blend's width, counted from that support.
    """

    def __init__(self, ends: Sequence[BlendEnd], sides: Sequence[int], accuracy: float) -> None:
        self.ends, self.sides, self._accuracy = ends, sides, accuracy

    def swapped(self) -> "Mitre":
        """Gives the same mitre, counted by the other blend."""
        return Mitre(self.ends[::-1], self.sides[::-1], self._accuracy)

    def height(self, index: int) -> float:
        """Gives how far a blend's other contact lies from the shared support's tangent plane."""
        end, side = self.ends[index], self.sides[index]
        poles = end.face.surface.section(end.t)[:: 1 - 2 * side]
        return float(norm(cross(poles[5] - poles[0], unit(poles[1] - poles[0]))))

    def places(self, depths: Array, ratio: float) -> list[tuple[Array, Array]]:
        """Gives (t, v) on both blends at depths of the first. `ratio` guesses the second's."""
        surfaces = [end.face.surface for end in self.ends]
        t = [np.full(len(depths), end.t) for end in self.ends]
        v = np.abs(self.sides[0] - depths), np.abs(self.sides[1] - ratio * depths)
        return meet_blend(surfaces, t, v, self.sides[0], self._accuracy)

    def stop(self, depth: float) -> list[tuple[float, float]]:
        """Gives (t, v) on both blends at one depth of the first."""
        ratio = np.sqrt(self.height(0) / self.height(1))
        return [(float(t[0]), float(v[0])) for t, v in self.places(np.array([depth]), ratio)]

    def add(self, edit: Edit, stop: Sequence[tuple[float, float]]) -> None:
        """Adds the curve as far as a stop."""
        sides = self.sides
        depths = [abs(side - v) for side, (_, v) in zip(sides, stop, strict=True)]

        def places(x: Array) -> list[tuple[Array, Array]]:
            # The curve crosses the first blend from left to right.
            found = self.places(depths[0] * (1 - x if sides[0] else x), depths[1] / depths[0])
            for end, side, (t, _) in zip(self.ends, sides, found, strict=True):
                end.face.limits[side, end.end] = t[-sides[0]]
            return found

        _add_mitre(edit, self.ends, places, self._accuracy)


def mitre_two(edit: Edit, mitre: Mitre, accuracy: float, negligible: float) -> None:
    """Mitres two blends. What is left of the deeper one ends on the other's far support."""
    mitre = mitre if mitre.height(0) <= mitre.height(1) else mitre.swapped()
    if _end_on_cap(edit, mitre, accuracy):
        return None
    stop = mitre.stop(1)
    if abs(stop[1][1] - mitre.sides[1]) > 1 + SECTION_ROUND_OFF:
        mitre = mitre.swapped()
        stop = mitre.stop(1)
    (first, second), far = mitre.ends, [1 - side for side in mitre.sides]
    mitre.add(edit, stop)
    first.face.limits[far[0], first.end] = stop[0][0]
    capper, (t, v) = Capper(edit, second, accuracy), stop[1]
    exit_ = capper.find_exit(far[1])
    if exit_ is not None:
        ends = second.face.surface.at(np.array([t, exit_.t]), np.array([v, exit_.v]))[0]
        if (rest := float(norm(ends[1] - ends[0]))) > negligible:
            start = Stop(t, v, first.support(far[0]))
            return capper.cross(*((start, exit_) if far[1] else (exit_, start)))
        edit.bridge(rest)
    elif (exit_ := capper.find_exit(far[1], t)) is None:
        raise capper.misfit
    return capper.leave(far[1], exit_)


def _end_on_cap(edit: Edit, mitre: Mitre, accuracy: float) -> bool:
    """Ends a mitre on a face behind both blends, if a vertex of four edges has one."""
    first, geometry = mitre.ends[0], edit.geometry
    edges = geometry.topology.ends_at[first.vertex]
    if sum(bool(geometry.turn(each.edge)) for each in edges) < 4:
        return False
    cappers = [Capper(edit, end, accuracy) for end in mitre.ends]
    exits = [each.find_exit(1 - side) for each, side in zip(cappers, mitre.sides, strict=True)]
    if exits[0] is None or exits[1] is None or exits[0].face != exits[1].face:
        return False
    support = geometry.support(exits[0].face)

    def height(depth: float) -> float:
        point = first.face.surface.at(*np.array(mitre.stop(depth)[0])[:, None])[0]
        foot = support.nearest(point)
        return float(dot(point - foot.points, foot.normals)[0])

    if height(0) * height(1) >= 0:
        return False
    stop = mitre.stop(find_root(height, 0, 0, 1))
    mitre.add(edit, stop)
    for capper, exit_, place in zip(cappers, exits, stop, strict=True):
        assert exit_ is not None
        capper.cross(*sorted((exit_, Stop(*place, exit_.face)), key=lambda each: each.v))
    return True


def mitre_head_on(edit: Edit, ends: Sequence[BlendEnd], accuracy: float, negligible: float) -> bool:
    """Mitres two blends that share no support, but run into each other's, as at a parting line.

    Returns False if they end on other faces.
    """
    cappers, stops = [Capper(edit, end, accuracy) for end in ends], []
    sides = [(side, side if ends[0].end != ends[1].end else 1 - side) for side in (0, 1)]
    exits = [[each.find_exit(k) for each, k in zip(cappers, pair, strict=True)] for pair in sides]
    pairs = [(a, b) for a, b in exits if a and b and a.edge == b.edge]
    if len(pairs) < 2:
        return False
    surfaces = [end.face.surface for end in ends]
    vertex = edit.geometry.topology.points[ends[0].vertex]
    for own, pair in zip(sides, pairs, strict=True):
        points = np.array([surfaces[k].section(pair[k].t)[-own[k]] for k in (0, 1)])
        deep = int(norm(points - vertex).argmax())
        other, stop = ends[1 - deep], [(each.t, each.v) for each in pair]
        if (gap := float(norm(points[1] - points[0]))) <= negligible:
            edit.bridge(gap)
            cappers[deep].leave(own[deep], pair[deep])
        else:
            # The wider blend ends on the other's support, until the other's contact curve.
            contact = surfaces[1 - deep].contact(own[1 - deep])
            hit = pierce(surfaces[deep], pair[deep].t, contact, other.t)
            if hit is None or not 0 < hit[1] < 1:
                raise NoCrossing
            stop[deep], stop[1 - deep] = hit[:2], (hit[2], own[1 - deep])
            inner = Stop(*hit[:2], pair[deep].face)
            cappers[deep].cross(*sorted((pair[deep], inner), key=lambda each: each.v))
        other.face.limits[own[1 - deep], other.end] = stop[1 - deep][0]
        stops.append(stop)
    first, last = np.array(stops)

    def places(x: Array) -> list[tuple[Array, Array]]:
        guess = first[..., None] + (last - first)[..., None] * x
        return meet_blend(surfaces, guess[:, 0], guess[:, 1], None, accuracy)

    _add_mitre(edit, ends, places, accuracy)
    return True


def _add_mitre(edit: Edit, ends: Sequence[BlendEnd], places: Places, accuracy: float) -> None:
    """Adds a curve on two blends, which crosses the first from left to right."""
    first, second = ends
    curve, traces, gap = trace_curve([end.face.surface for end in ends], places, accuracy)
    for end, trace in zip(ends, traces, strict=True):
        t = trace.points(np.linspace(0, 1, 17))[:, 0]
        end.face.reached += [t.min(), t.max()]
    edge = first.add_curve(edit, curve, first.face.trace(traces[0]), second.face.number, gap)
    edge.traces[first.left] = second.face.trace(traces[1])


def mitre_all(edit: Edit, ring: Sequence[BlendEnd], accuracy: float) -> None:
    """Mitres a ring of blends, each with the next on its right, up to the point that all share."""
    count, points = len(ring), []
    stops: list[tuple[float, float]] = []
    for k, end in enumerate(ring):
        three = [ring[(k + step) % count] for step in range(3)]
        if not stops or count > 3:
            found = meet_three([each.face.surface for each in three], [each.t for each in three])
        stops.append(found[0 if count > 3 else k].tolist())
        points.append(end.face.surface.at(*np.array(stops[-1])[:, None])[0][0])
    if np.ptp(points, axis=0).max() > edit.tolerance or not all(0 < v < 1 for _, v in stops):
        raise Misfit(ring[0].face.edge, "has no mitre with those at its end; try smooth corners")
    for k, end in enumerate(ring):
        following = ring[(k + 1) % count]
        mitre = Mitre((end, following), (1 - end.left, following.left), accuracy)
        mitre.add(edit, [stops[k], stops[(k + 1) % count]])
