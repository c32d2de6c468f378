"""Chooses the pieces that become edges, as a small integer programme.

Round every face, as many edges arrive at a vertex as leave it, and at most one. Old edges outside
all wedges stay, and those under a blend go. Among the choices left, contacts that lie on a face are
wanted, and every other new edge costs: so a blend changes only what its contacts are joined to.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ....brep.misfit import Misfit
from ....kernel.dependencies import scipy_module
from ....kernel.vectors import Array, cross, dot
from .arrangement import Arrangement
from .pieces import Candidate, group_coinciding

# The costs of pieces as long as a blend is wide, or longer. Only their order matters.
CONTACT_COST = -1.0  # beside the blended edge, on a face as it is
OLD_COST = 0.01  # in a wedge's core; elsewhere an old piece gains as much
TRIMMING_COST = 0.05  # beside the blended edge, on a face as it is or on another blend
OVERHANG_COST = 0.2  # the same beyond the edge's ends
EXTENSION_COST = 1.0  # on the extension of a face or an edge
UNLIKELY_COST = 3.0  # on a ledge, the wrong way round, or in the wedge of a blend of the other kind
OMISSION_COST = 100.0  # of leaving a blend out, which is right if others cover it wholly
# A traced piece costs this much more than the same piece on an exact curve.
TRACING_COST = 0.002
# Most choices take milliseconds; it takes seconds where each of a dozen blends crosses all others.
SOLVER_SECONDS = 10.0
OUT_OF_TIME = 1  # the solver's status
# The margin at an edge's ends, as a fraction of the blend's width.
END_MARGIN = 1e-3

Row = tuple[dict[int, int], float, float]


def choose_edges(arrangement: Arrangement, pieces: Sequence[Candidate]) -> list[Candidate] | None:
    """Gives the pieces that close every face, or None if no choice does.

    Running out of time raises `Misfit`, which ends all attempts at this size.
    """
    beside = _beside_edges(arrangement, pieces)
    costs, low, high = _weigh(arrangement, pieces, beside)
    rows = _constraints(arrangement, pieces)
    for k, own in enumerate(beside.values()):
        rows.append(({**dict.fromkeys(own, 1), len(pieces) + k: 1}, 1, np.inf))
    entries = [(r, n, value) for r, row in enumerate(rows) for n, value in row[0].items()]
    r, n, values = np.array(entries, np.int32).T
    shape = len(rows), len(pieces) + len(beside)
    matrix = scipy_module("sparse").csc_matrix((values.astype(float), (r, n)), shape)
    optimize, ones = scipy_module("optimize"), np.ones(len(beside))
    answer = optimize.milp(
        np.r_[costs, OMISSION_COST * ones],
        constraints=optimize.LinearConstraint(matrix, *np.array([row[1:] for row in rows]).T),
        integrality=np.ones(shape[1]),
        bounds=optimize.Bounds(np.r_[low, 0 * ones], np.r_[high, ones]),
        options={"time_limit": SOLVER_SECONDS, "mip_rel_gap": 0},
    )
    if answer.status == OUT_OF_TIME:
        edge = next(iter(arrangement.sheets.values())).edge
        raise Misfit(edge, "overlaps too many others to be trimmed in time")
    if answer.status != 0:
        return None
    return [piece for piece, chosen in zip(pieces, answer.x, strict=False) if chosen > 0.5]


def _beside_edges(arrangement: Arrangement, pieces: Sequence[Candidate]) -> dict[int, set[int]]:
    """Each sheet's pieces, without those on its extensions."""
    beside: dict[int, set[int]] = {}
    for number, sheet in arrangement.sheets.items():
        own = np.array([n for n, piece in enumerate(pieces) if number in piece.sides], int)
        middles = np.array([pieces[n].middle for n in own]).reshape(-1, 3)
        t = sheet.projector.project(middles).uv[:, 0]
        beside[number] = set(own[sheet.is_beside_edge(t, END_MARGIN * sheet.width)].tolist())
    return beside


def _weigh(
    arrangement: Arrangement, pieces: Sequence[Candidate], beside: dict[int, set[int]]
) -> tuple[Array, Array, Array]:
    """The cost of each piece, and the least and the most that it may be used."""
    middles = np.array([piece.middle for piece in pieces])
    sides = np.array([piece.sides for piece in pieces])
    old = np.array([piece.is_old for piece in pieces])
    near = np.array([piece.is_near for piece in pieces])
    touched, covered, gone = np.zeros((3, len(pieces)), bool)
    for number, sheet in arrangement.sheets.items():
        own = [number, *(each.number for each in sheet.joined if each)]
        rows = np.flatnonzero(near & ~np.isin(sides, own).any(axis=1))
        cover = arrangement.cover(sheet, middles[rows])
        touched[rows] |= cover.touched
        covered[rows] |= np.where(old[rows], cover.core, cover.deep)
        alike = [n for n, other in arrangement.sheets.items() if other.sense == sheet.sense]
        on_support = old[rows] & np.isin(sides[rows], sheet.supports + sheet.edge_faces).any(axis=1)
        gone[rows] |= (cover.core & on_support) | (
            cover.deep & np.isin(sides[rows], alike).any(axis=1)
        )
    fixed = np.isin(sides, list(arrangement.patches)).any(axis=1)
    costs = np.where(covered, OLD_COST, -OLD_COST)
    for n in np.flatnonzero(~old & ~gone & ~fixed):
        sheets = [each for each in pieces[n].sides if each in beside]
        if pieces[n].on_ledge:
            costs[n] = UNLIKELY_COST
        elif not sheets:
            costs[n] = EXTENSION_COST
        elif covered[n]:
            costs[n] = UNLIKELY_COST
        else:
            costs[n] = _cost(arrangement, pieces[n], all(n in beside[each] for each in sheets))
        costs[n] += TRACING_COST * (pieces[n].curve is None)
    width = min(sheet.width for sheet in arrangement.sheets.values())
    lengths = np.array([piece.length for piece in pieces])
    return costs * np.clip(lengths / width, 0.02, 1), (old & ~touched) | fixed, ~gone | fixed


def _cost(arrangement: Arrangement, piece: Candidate, is_beside: bool) -> float:
    """The cost of a piece on a sheet."""
    face, sheet = min(piece.sides), arrangement.sheets[max(piece.sides)]
    trimming = TRIMMING_COST if is_beside else OVERHANG_COST
    if face in arrangement.sheets:
        return trimming
    on_face = arrangement.is_on_face(face, piece.middle)
    if piece.curve is not None:
        return (CONTACT_COST if is_beside else trimming) if on_face else EXTENSION_COST
    # A face that is trimmed meets a convex blend in a convex edge; an extended one does not.
    left, right = (arrangement.distance(n)(piece.middle[None])[1][0] for n in piece.sides)
    k = len(piece.points) // 2
    heading = piece.points[min(k + 1, len(piece.points) - 1)] - piece.points[k - 1]
    if ((dot(heading, cross(left, right)) > 0) == (sheet.sense > 0)) != on_face:
        return UNLIKELY_COST
    return trimming if on_face else EXTENSION_COST


def _constraints(arrangement: Arrangement, pieces: Sequence[Candidate]) -> list[Row]:
    """Rows of coefficients by piece, each with its least and its greatest sum."""
    flows: dict[tuple[int, int], dict[int, int]] = defaultdict(lambda: defaultdict(int))
    leaving, seams = defaultdict(list), defaultdict(list)
    for n, piece in enumerate(pieces):
        (left, right), (first, last) = piece.sides, piece.ends
        if left == right:
            for vertex in {first, last}:
                seams[left, vertex].append(n)
            continue
        for face, start, end in (left, first, last), (right, last, first):
            flows[face, start][n] += 1
            flows[face, end][n] -= 1
            leaving[face, start].append(n)
    rows: list[Row] = [(row, 0, 0) for row in flows.values()]
    for (_, vertex), listed in leaving.items():
        most = max(1 + (vertex in arrangement.pinches), sum(pieces[n].is_old for n in listed))
        rows.append((dict.fromkeys(listed, 1), 0, most))
    for listed in group_coinciding(arrangement, pieces):
        rows.append((dict.fromkeys(listed, 1), 0, max(1, sum(pieces[n].is_old for n in listed))))
    for key, listed in seams.items():
        # A seam ends at a boundary or a pole, and a boundary that crosses its line ends a seam.
        for n in listed if key[1] not in arrangement.poles else ():
            if pieces[n].ends[0] != pieces[n].ends[1]:
                rows.append(({**dict.fromkeys([*leaving[key], *listed], 1), n: -1}, 0, np.inf))
        rows.append(({**dict.fromkeys(listed, 2), **dict.fromkeys(leaving[key], -1)}, 0, np.inf))
    return rows
