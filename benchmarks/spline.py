"""The spline beside OpenCASCADE's `BSplineCurve.interpolate`: error, wiggles and time."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import FreeCAD as App
import numpy as np
import Part
from harness import print_table, seconds
from scipy.signal import find_peaks
from scipy.spatial import cKDTree

import HermiteWorkbench as hw

CHORD = 200.0
PEER = "BSplineCurve.interpolate"
WAYS = {
    "CTHI, Round": {},
    "CTHI, Jerk": {"fairing": "Jerk"},
    "OGH": {"method": "OGH"},
    "Circular": {"method": "Circular"},
    "PH": {"method": "PH"},
}
# A curvature extreme counts if it stands out by this fraction of its own value.
PROMINENCE = 1e-3
SAMPLES = 24


def naca_0012(s: np.ndarray) -> np.ndarray:
    """From the trailing edge at -pi round the nose to pi; even steps give cosine spacing."""
    x = (1 - np.cos(s)) / 2
    rest = -0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4
    return CHORD * np.column_stack([x, 0.6 * (0.2969 * np.sin(s / 2) + np.sign(s) * rest), 0 * s])


def wavy_ring(count: int) -> np.ndarray:
    t = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return (1000 + 50 * np.sin(40 * t))[:, None] * np.column_stack([np.cos(t), np.sin(t), 0 * t])


def peer(points: np.ndarray) -> Callable[[], Part.Edge]:
    vectors = [App.Vector(*row) for row in points.tolist()]

    def make() -> Part.Edge:
        curve = Part.BSplineCurve()
        curve.interpolate(vectors)
        return curve.toShape()

    return make


def ours(points: np.ndarray, **options: object) -> Callable[[], Part.Edge]:
    spline = hw.make_spline(points, **options)

    def make() -> Part.Edge:
        assert spline.recompute(), spline.getStatusString()
        return spline.Shape

    return make


def wiggles(curvatures: np.ndarray) -> int:
    logs = np.log(np.maximum(curvatures, 1e-12))
    return sum(len(find_peaks(sign * logs, prominence=PROMINENCE)[0]) for sign in (1, -1))


def span_samples(curve: Part.BSplineCurve) -> np.ndarray:
    knots = np.array(curve.getKnots())
    return (
        knots[:-1, None] + np.diff(knots)[:, None] * (np.arange(SAMPLES) + 0.5) / SAMPLES
    ).ravel()


def quality(edge: Part.Edge, dense: np.ndarray, tree: cKDTree) -> tuple[float, int, float]:
    """The largest distance from the section, and the extremes and total variation of curvature."""
    curve = edge.Curve
    u = span_samples(curve)
    places = np.array([tuple(curve.value(each)) for each in u])
    nearest = np.clip(tree.query(places)[1], 1, len(dense) - 2)
    along = dense[nearest + 1] - dense[nearest - 1]
    errors = np.cross(places - dense[nearest], along)[:, 2] / np.linalg.norm(along, axis=1)
    curvatures = np.array([curve.curvature(each) for each in u])
    return float(np.abs(errors).max()), wiggles(curvatures), variation(curvatures)


def variation(curvatures: np.ndarray) -> float:
    return float(np.abs(np.diff(curvatures)).sum())


def true_curvatures() -> np.ndarray:
    first = np.gradient(naca_0012(np.linspace(-np.pi, np.pi, 4001)), axis=0)
    turning = np.cross(first, np.gradient(first, axis=0))[:, 2]
    return np.abs(turning / np.linalg.norm(first, axis=1) ** 3)[2:-2]


def makers(points: np.ndarray) -> dict[str, Callable[[], Callable[[], Part.Edge]]]:
    found = {name: partial(ours, points, **options) for name, options in WAYS.items()}
    return {PEER: partial(peer, points), **found}


def read_airfoil(path: Path) -> np.ndarray:
    """A file of the Selig format: a title, then x and y for a chord of 1."""
    rows = (line.split() for line in path.read_text("latin-1").splitlines()[1:])
    return CHORD * np.array([(float(row[0]), float(row[1]), 0) for row in rows if len(row) == 2])


def compare_light_curves(folders: list[str]) -> None:
    sections = {f"NACA 0012, {n}": naca_0012(np.linspace(-np.pi, np.pi, n)) for n in (41, 161)}
    for path in (path for folder in folders for path in sorted(Path(folder).glob("selig_*.dat"))):
        sections[path.stem.removeprefix("selig_")] = read_airfoil(path)
    rows = []
    for name, points in sections.items():
        makes = peer(points), *(ours(points, tolerance=each) for each in (None, 0.01, 0.001))
        cells = []
        for curve in (make().Curve for make in makes):
            curvatures = np.array([curve.curvature(u) for u in span_samples(curve)])
            cells.append(f"{curve.NbPoles}, {wiggles(curvatures)}")
        rows.append((name, *cells))
    print_table(
        f"Poles and curvature extremes with a tolerance, at a chord of {CHORD:g} mm",
        ["Section", PEER, "Exact", "0.01 mm", "0.001 mm"],
        rows,
    )


def main() -> None:
    document = App.newDocument()
    compare_light_curves(sys.argv[1:])
    dense = naca_0012(np.linspace(-np.pi, np.pi, 400_001))
    tree, true = cKDTree(dense), true_curvatures()
    rows = []
    for count in 21, 41, 81, 161, 641:
        for name, maker in makers(naca_0012(np.linspace(-np.pi, np.pi, count))).items():
            make = maker()
            edge = make()
            error, extremes, total = quality(edge, dense, tree)
            shape = 1000 * error, extremes, total / variation(true), edge.Curve.NbPoles
            rows.append((count, name, *shape, 1000 * seconds(make)))
    print_table(
        f"NACA 0012, {CHORD:g} mm, with {wiggles(true)} true curvature extremes",
        ["Points", "Curve", "Error (µm)", "Extremes", "Variation", "Poles", "Time (ms)"],
        rows,
    )

    sets = {f"{count:,} points": wavy_ring(count) for count in (1000, 10_000, 100_000)}
    sets["10,000 scattered"] = np.random.default_rng(0).uniform(0, 1000, (10_000, 3)) * [1, 1, 0]
    times = {}
    for points in sets.values():
        for name, maker in makers(points).items():
            repeats = 3 if len(points) < 1e5 else 1
            times.setdefault(name, []).append(seconds(maker(), repeats=repeats))
            for obj in document.Objects:
                document.removeObject(obj.Name)
    rows = [(name, *each) for name, each in times.items()]
    print_table("Seconds for many points", ["Curve", *sets], rows)
    App.closeDocument(document.Name)
