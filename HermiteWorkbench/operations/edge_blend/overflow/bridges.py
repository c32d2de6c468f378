"""Joins blends on one surface across the notch or rib that interrupts their edge.

Left apart, their extensions would coincide, and have no curve in which to meet.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import Part

from ....brep.topology import Topology
from ....kernel.edge_blend.surfaces import Extruded, Revolved
from ....kernel.vectors import Array, norm
from .distances import is_on_face
from .sheets import BlendSheet

# Two blends meet this far across the gap: not in its middle, where a notch may have an edge.
JOINT = 0.47


class SheetEnd(NamedTuple):
    """The start (0) or the end (1) of a sheet."""

    sheet: BlendSheet
    end: int


def bridge_gaps(
    sheets: Sequence[BlendSheet],
    free_ends: Sequence[SheetEnd],
    topology: Topology,
    tolerance: float,
    spare_number: int,
) -> list[BlendSheet]:
    """Gives copies of the sheets, joined across their gaps; none if there is no gap to bridge.

    An arc that closes on itself becomes two sheets. They are numbered from `spare_number`.
    """
    ends = [each for each in free_ends if isinstance(each.sheet.surface, Extruded | Revolved)]
    joints: dict[SheetEnd, tuple[float, SheetEnd]] = {}
    faces = topology.solid.Faces
    for own in ends:
        for t, other in _ends_ahead(own, ends, tolerance):
            start = own.sheet.span[own.end]
            joint = start + JOINT * (t - start)
            section = own.sheet.section(joint)
            there = float(other.sheet.projector.project(section[2:3]).uv[0, 0])
            if other.sheet is own.sheet:
                there = joint - np.sign(t - start) * 2 * np.pi
            if (
                not {own, other} & set(joints)
                and _coincide(section, other.sheet.section(there), tolerance)
                and _has_contact(own.sheet, section, faces)
                and not _has_vertex(own.sheet, sorted((start, t)), topology.points, tolerance)
            ):
                joints[own], joints[other] = (joint, other), (there, own)
            break
    return _join(sheets, joints, spare_number) if joints else []


def _ends_ahead(
    own: SheetEnd, ends: Sequence[SheetEnd], tolerance: float
) -> Iterator[tuple[float, SheetEnd]]:
    """The ends that lie on a sheet's extension, each with its t there, the nearest first."""
    sheet, way = own.sheet, 2 * own.end - 1
    sections = np.array([each.sheet.ends[each.end] for each in ends])
    t = sheet.projector.project(sections.mean(axis=1)).uv[:, 0]
    if isinstance(sheet.surface, Revolved) and (back := SheetEnd(sheet, 1 - own.end)) in ends:
        t[ends.index(back)] = sheet.span[back.end] + way * 2 * np.pi
    gaps = way * (t - sheet.span[own.end]) * sheet.speed
    for k in np.argsort(gaps):
        is_near = tolerance < gaps[k] < sheet.overruns[own.end]
        if is_near and _coincide(sheet.section(t[k]), sections[k], tolerance):
            yield float(t[k]), ends[k]


def _coincide(first: Array, second: Array, tolerance: float) -> bool:
    return bool(min(norm(first - each).max() for each in (second, second[::-1])) <= tolerance)


def _has_contact(sheet: BlendSheet, section: Array, faces: Sequence[Part.Face]) -> bool:
    """Tells whether a section touches either support. If not, the blends end at the gap."""
    return any(is_on_face(faces[n], section[-side]) for side, n in enumerate(sheet.supports))


def _has_vertex(sheet: BlendSheet, gap: Sequence[float], points: Array, tolerance: float) -> bool:
    """Whether the edge goes on within the gap. That part was not picked, and must stay sharp."""
    t, margin = sheet.projector.project(points).uv[:, 0], 10 * tolerance / sheet.speed
    misses = norm(sheet.face.segment.route.spine.derivatives(t, 0)[0] - points)
    return bool(((t > gap[0] + margin) & (t < gap[1] - margin) & (misses <= 10 * tolerance)).any())


def _join(
    sheets: Sequence[BlendSheet], joints: dict[SheetEnd, tuple[float, SheetEnd]], spare_number: int
) -> list[BlendSheet]:
    copies: dict[BlendSheet, BlendSheet] = {}
    halves: list[BlendSheet] = []
    for sheet in sheets:
        span, overruns = list(sheet.span), list(sheet.overruns)
        for end in (each for each in (0, 1) if (sheet, each) in joints):
            span[end], overruns[end] = joints[SheetEnd(sheet, end)][0], 0.0
        copies[sheet] = BlendSheet(sheet.face, overruns, span)
    for sheet, copy in list(copies.items()):
        for end, other in enumerate(sheet.joined):
            if (sheet, end) in joints:
                other = joints[SheetEnd(sheet, end)][1].sheet
            copy.joined[end] = copies[other] if other else None
        if copy.joined[0] is copy:
            stops = np.linspace(*copy.span, 3).tolist()
            first, second = (BlendSheet(sheet.face, (0, 0), stops[k : k + 2]) for k in (0, 1))
            first.joined, second.joined = [second, second], [first, first]
            copies[sheet], second.number = first, spare_number + len(halves)
            halves.append(second)
    return [*copies.values(), *halves]
