"""Quality and speed of the blend methods, beside today's practice."""

import time
from functools import partial
from itertools import product
from typing import NamedTuple

import blend_peers as peers
import FreeCAD as App
import numpy as np
import Part
from blend_limit import LONGEST, NODES, least_variation, least_variation_in_space
from harness import print_table, seconds
from pyclothoids import Clothoid

import HermiteWorkbench as hw
from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.outputs import length_and_min_radius
from HermiteWorkbench.kernel.spline.survey import survey
from HermiteWorkbench.kernel.vectors import across, norm, unit

GRID = list(product(range(-165, 181, 15), repeat=2))
BETWEEN = [tuple(each) for each in np.random.default_rng(1).uniform(-180, 180, (200, 2))]
# Peak curvature × chord above this counts as a failure.
SHARP = 8
HEADER = (
    "Method",
    "Tangled or too sharp",
    "Median variation ÷ limit",
    "Worst",
    "Longest (chords)",
    "Poles, median / most",
    "Single spans",
    "Median ms",
    "Mean ms",
)


class Outcome(NamedTuple):
    """Of one blend across a unit chord. `variation` is None where the curvature jumps."""

    seconds: float
    fails: bool
    variation: float | None = None
    length: float = 0.0
    poles: int | None = None
    is_single: bool = False


class Scene:
    """Two lines, which `turn` aims."""

    def __init__(self, document):
        self.document = document
        self.lines = [document.addObject("Part::Feature", "Line") for _ in range(2)]
        self.references = [(line, "Edge1") for line in self.lines]
        self.turn(0, 0)

    def turn(self, theta, phi):
        self.lines[0].Shape = Part.makeLine(-peers.heading(theta), peers.START)
        self.lines[1].Shape = Part.makeLine(peers.END, peers.END + peers.heading(phi))

    def outcomes(self, obj, cases, smooth=True):
        """Times the document's whole recompute, then removes the object."""
        self.document.recompute()
        found = []
        for case in cases:
            self.turn(*case)
            _, spent = timed(self.document.recompute)
            found.append(
                (None if "Invalid" in obj.State else obj.Shape.Edges[0].Curve, case, spent)
            )
        self.document.removeObject(obj.Name)
        return [judged(*each, smooth) for each in found]

    def ours(self, method, order, cases=GRID):
        obj = hw.make_blend(
            *self.references, continuity=f"G{order}", method=method, start_at=1, end_at=0
        )
        return self.outcomes(obj, cases, smooth=order > 1 or method == "Fair")


def timed(work, *arguments):
    began = time.process_time()
    result = work(*arguments)
    return result, time.process_time() - began


def judged(geometry, case, spent, smooth=True):
    if geometry is None:
        return Outcome(spent, fails=True)
    spline = geometry.toBSpline() if isinstance(geometry, Part.BezierCurve) else geometry
    curve = Curve(
        np.array([tuple(pole) for pole in spline.getPoles()]),
        np.array(spline.getKnots()),
        np.array(spline.getMultiplicities()),
        spline.Degree,
        np.array(spline.getWeights()) if spline.isRational() else None,
    )
    leaving = unit(curve.derivatives(curve.knots[[0, -1]], 1)[1])
    reversed_end = (leaving * [tuple(peers.heading(each)) for each in case]).sum(axis=1).min() < 0
    fails = bool(reversed_end or is_tangled(curve) or measures.peak_curvature(curve)[0] > SHARP)
    variation = measures.curvature_variation(curve, 1e-4) if smooth else None
    length = measures.length(curve, 1e-6)
    return Outcome(spent, fails, variation, length, len(curve.poles), curve.span_count == 1)


def is_tangled(curve):
    return measures.has_cusp(curve) or measures.has_loop(curve)


def nelder_mead(case):
    geometry, spent = timed(peers.nelder_mead, *case)
    return judged(geometry, case, spent)


def clothoid(case):
    theta, phi = np.radians(case).tolist()
    curve, spent = timed(Clothoid.G1Hermite, 0, 0, theta, 1, 0, phi)
    peak = max(abs(curve.KappaStart), abs(curve.KappaEnd))
    return Outcome(spent, peak > SHARP, curve.dk**2 * curve.length**4, curve.length)


def row(name, outcomes, order, cases=GRID):
    limits = [least_variation(*case, order) for case in cases]
    # Lines and circles have no variation to compare with.
    ratios = [
        each.variation / limit
        for each, limit in zip(outcomes, limits, strict=True)
        if each.variation is not None and limit > 1e-3
    ]
    poles = [each.poles for each in outcomes if each.poles]
    times = [1000 * each.seconds for each in outcomes]
    return (
        name,
        sum(each.fails for each in outcomes),
        *((float(np.median(ratios)), max(ratios)) if ratios else ("", "")),
        max(each.length for each in outcomes),
        f"{np.median(poles):g} / {max(poles)}" if poles else "",
        sum(each.is_single for each in outcomes) if poles else "",
        float(np.median(times)),
        float(np.mean(times)),
    )


def compare_speed(scene):
    """Case by case in turn, so that the machine's load is the same for both."""
    obj = hw.make_blend(*scene.references, start_at=1, end_at=0)

    def recompute():
        obj.touch()
        scene.document.recompute()

    times = []
    for case in BETWEEN[:60]:
        scene.turn(*case)
        times.append((seconds(lambda at=case: peers.nelder_mead(*at), 3), seconds(recompute)))
    scene.document.removeObject(obj.Name)
    baseline, ours = 1000 * np.array(times).T
    rows = [
        (name, float(of(baseline)), float(of(ours)), float(of(baseline) / of(ours)))
        for name, of in (("median", np.median), ("mean", np.mean))
    ]
    header = "Over 60 cases", "Nelder–Mead (ms)", "Fair, whole recompute (ms)", "Times as fast"
    print_table("Speed at G2", header, rows)


def curved_row(order, low, high, spatial):
    random = np.random.default_rng(order)

    def end(x):
        tangent, normal, change = random.normal(size=(3, 3)) * [1, 1, spatial]
        tangent, curvature = unit(tangent), low * (high / low) ** random.uniform()
        rate = curvature**2 * (across(change, tangent) / 2 - tangent)
        bend = curvature * unit(across(normal, tangent))
        return End(np.array([x, 0, 0]), tangent, bend, rate, order)

    found = []
    for ends in [(end(0.0), end(1.0)) for _ in range(100)]:
        curve, spent = timed(blend, *ends)
        own = max(SHARP, *(np.linalg.norm(each.curvature) for each in ends))
        peak = measures.peak_curvature(curve)[0] / own
        found.append((is_tangled(curve), peak, measures.length(curve), len(curve.poles), spent))
    tangled, peaks, lengths, poles, times = zip(*found, strict=True)
    name = f"G{order}, {low:g} to {high:g}, in {'space' if spatial else 'a plane'}"
    return name, sum(tangled), max(peaks), max(lengths), max(poles), 1000 * np.median(times)


def askew_row(name, least_ahead, count=30):
    """Fair between straight ends in space, over the optimum that is found from its own shape."""
    random, ratios = np.random.default_rng(3), []
    directions = unit(random.normal(size=(8 * count, 3)))
    for first, last in directions[directions[:, 0] > least_ahead][: 2 * count].reshape(-1, 2, 3):
        curve = blend(End(np.zeros(3), first, continuity=2), End(np.eye(3)[0], last, continuity=2))
        u = np.linspace(0, 1, 2001)
        along = np.r_[0, np.cumsum(norm(np.diff(curve.points(u), axis=0)))]
        tangents = unit(curve.derivatives(np.interp(NODES * along[-1], along, u), 1)[1])
        own = measures.curvature_variation(curve, 1e-4)
        ratios.append([own / least_variation_in_space(tangents, at) for at in (None, along[-1])])
    solved = np.array([each for each in ratios if min(each) > 0])
    return name, len(solved), *(float(of(each)) for each in solved.T for of in (np.median, np.max))


def compare_askew():
    header = "Tangents", "Cases", f"Median ÷ limit, to {LONGEST:g} chords", "Worst"
    rows = [askew_row("within 90° of the chord", 0), askew_row("any direction", -1)]
    print_table("Fair in space, G2", (*header, "Median at equal length", "Worst"), rows)


def compare_measures():
    """Why length and radius have two shortcuts beside the general `measures`."""
    t = np.linspace(0, 1000, 10_005)
    poles = np.column_stack([3 * t, 2 * np.sin(t), np.cos(0.7 * t)])
    long = Curve(poles, np.linspace(0, 1, 10_001), np.r_[6, np.ones(9_999, int), 6], 5)
    ends = ((0, 90), (1, 50))
    short = blend(
        *(End(np.eye(3)[0] * x, np.array(peers.heading(a)), continuity=2) for x, a in ends)
    )
    both = measures.length, measures.min_radius
    rows = [
        (
            name,
            *(1000 * sum(seconds(partial(f, curve)) for f in each) for each in (general, [quick])),
        )
        for name, curve, general, quick in (
            ("a Fair blend: `outputs`", short, both, length_and_min_radius),
            ("10,000 spans, with cusps: `survey`", long, (*both, measures.has_cusp), survey),
        )
    ]
    print_table(
        "Length and least radius", ("Curve: shortcut", "`measures` (ms)", "Shortcut (ms)"), rows
    )


def main() -> None:
    scene = Scene(App.newDocument("Blends"))
    rows = [row(name, scene.ours(name, 2), 2) for name in ("Fair", "PH")]
    rows.append(row("Nelder–Mead", [nelder_mead(case) for case in GRID], 2))
    own = peers.surface_blend(scene.document, *scene.references)
    if own is not None:
        rows.append(row("Surface BlendCurve", scene.outcomes(own, GRID), 2))
    rows.append(row("Fair, 200 random headings", scene.ours("Fair", 2, BETWEEN), 2, BETWEEN))
    print_table("G2, 576 cases", HEADER, rows)
    if own is None:
        print("\nPass --freecad 1.0 to include Surface BlendCurve.")
    compare_speed(scene)
    compare_askew()
    compare_measures()

    rows = [row(name, scene.ours(name, 1), 1) for name in ("Fair", "OGH", "Circular", "PH")]
    rows.append(row("pyclothoids", [clothoid(case) for case in GRID], 1))
    print_table("G1, 576 cases", HEADER, rows)
    print_table("G3, 576 cases", HEADER, [row("Fair", scene.ours("Fair", 3), 3)])

    kinds = product((2, 3), ((0.2, 8), (8, 500)), (False, True))
    header = (
        "Ends: curvature × chord",
        "Tangled",
        "Worst peak",
        "Longest",
        "Most poles",
        "Kernel ms",
    )
    rows = [curved_row(order, *span, spatial) for order, span, spatial in kinds]
    print_table("Fair between curved ends, 100 cases each", header, rows)
    App.closeDocument(scene.document.Name)
