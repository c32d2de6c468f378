"""The offset beside FreeCAD's makeOffset2D and kurbo: correctness, poles and time."""

import cmath
import multiprocessing
import resource
import statistics
import sys
import time
from functools import partial
from pathlib import Path

import kurbopy
import Part
from harness import print_table, seconds

from HermiteWorkbench import HermiteError
from HermiteWorkbench.operations.offset.shape import offset_shape

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from support.offsets import (
    V,
    assert_offset,
    bezier,
    circle,
    ellipse,
    faces,
    font,
    glyph,
    polygon,
    rectangle,
)

FONTS = "DejaVuSerif", "LiberationSans-Regular"
CHARACTERS = "ABORSaegk8&@"
DISTANCES = 1, -1, 4, -3, 10
METHODS = "PH", "Light"
# Seconds after which a call counts as giving nothing.
PATIENCE = 3


def ours(method, source, distance):
    return offset_shape(source, distance, method=method).shape


def theirs(source, distance):
    return source.makeOffset2D(distance)


def outcome(make, source, distance, pipe):
    """Sends the CPU time of a second call, then the verdict on its result."""
    for _ in range(2):
        began = time.process_time()
        try:
            result = make(source, distance)
        except (HermiteError, Part.OCCError, RuntimeError, ValueError):
            result = None
    pipe.send(time.process_time() - began)
    result = result if result is not None and not result.isNull() and result.Edges else None
    try:
        assert_offset(source, result, distance)
        pipe.send("right")
    except AssertionError:
        pipe.send("nothing" if result is None else "wrong")


def apart(make, source, distance):
    """In a process of its own, as makeOffset2D can crash or hang."""
    context = multiprocessing.get_context("fork")
    mine, its = context.Pipe(False)
    child = context.Process(target=outcome, args=(make, source, distance, its))
    child.start()
    its.close()
    try:
        if not mine.poll(2 * PATIENCE):
            return None, "nothing"
        return mine.recv(), mine.recv() if mine.poll(2 * PATIENCE) else "unjudged"
    except EOFError:
        return None, "nothing"
    finally:
        child.kill()
        child.join()


def glyphs():
    sources = [faces(glyph(character, name)) for name in FONTS for character in CHARACTERS]
    cases = [(source, distance) for source in sources for distance in DISTANCES]
    tools = {method: partial(ours, method) for method in METHODS} | {"makeOffset2D": theirs}
    ours("PH", sources[1], 1)
    rounds = [[apart(make, *case) for make in tools.values()] for case in cases]
    results = dict(zip(tools, zip(*rounds, strict=True), strict=True))
    peer = results["makeOffset2D"]
    common = [k for k, (_, verdict) in enumerate(peer) if verdict == "right"]
    rows = []
    for name, found in results.items():
        verdicts, times = [verdict for _, verdict in found], [found[k][0] * 1e3 for k in common]
        ratios = [peer[k][0] / found[k][0] for k in common]
        counts = map(verdicts.count, ("right", "wrong", "nothing", "unjudged"))
        speed = statistics.mean(times), statistics.median(times), statistics.median(ratios)
        rows.append([name, *counts, *speed, min(ratios)])
    header = [
        "",
        "Right",
        "Wrong",
        "Nothing",
        "Unjudged",
        "Mean, ms",
        "Median, ms",
        "Median gain",
        "Least gain",
    ]
    print_table(f"{len(cases)} offsets of glyphs", header, rows)


def poles():
    wave = Part.BSplineCurve()
    points = (0, 0), (30, 25), (60, -20), (90, 30), (120, -25), (150, 20), (180, 0)
    wave.buildFromPoles([V(*point) for point in points], False, 3)
    sources = {"ellipse 50 × 20": ellipse(50, 20), "wave": wave.toShape(), "glyph g": glyph("g")}
    rows = []
    for name, source in sources.items():
        for tolerance in 1e-3, 1e-6:
            work = [
                partial(offset_shape, source, 5, method=m, tolerance=tolerance) for m in METHODS
            ]
            ph, light = (each().pole_count for each in work)
            times = (seconds(each) * 1e3 for each in work)
            rows.append([name, f"{tolerance:g}", ph, light, ph / light, *times])
    header = ["Source", "Tolerance", "PH poles", "Light poles", "Ratio", "PH, ms", "Light, ms"]
    print_table("PH and Light, by 5 mm", header, rows)


def lines_of_text():
    rows = []
    for count in 10, 100:
        letters = Part.makeWireString("Hamburgefo" * (count // 10), font(FONTS[0]), 100.0, 0)
        text = Part.Compound([faces(Part.Compound(wires)) for wires in letters])
        times = [seconds(partial(offset_shape, text, each), 3) * 1e3 for each in (-1, 10)]
        rows.append([count, *times, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024])
    print_table("A line of text", ["Glyphs", "By −1, ms", "By 10, ms", "Process peak, MB"], rows)


def one_cubic():
    points = (0, 0), (30, 40), (70, -20), (100, 10)
    edge, cubic = bezier(*points), kurbopy.CubicBez(*(kurbopy.Point(*each) for each in points))
    rows = []
    for method in METHODS:
        work = partial(offset_shape, edge, 5, method=method)
        rows.append([method, work().pole_count, seconds(work, 21) * 1e3])
    work = partial(kurbopy.offset_cubic, cubic, -5, 1e-3)
    rows.append(["kurbo", 3 * len(list(work().segments())) + 1, seconds(work, 21) * 1e3])
    print_table("One cubic, by 5 mm", ["", "Poles", "Time, ms"], rows)


def lines_and_arcs():
    zigzag = [(140 + 7 * (k % 2)) * cmath.exp(1j * k * cmath.tau / 120) for k in range(120)]
    sources = {
        "circle": circle(9),
        "rectangle": rectangle(40, 20),
        "rounded rectangle": rectangle(50, 30).makeOffset2D(4),
        "L": polygon((0, 0), (40, 0), (40, 10), (15, 12), (15, 30), (0, 30)),
        "plate with two holes": faces(
            Part.Compound([rectangle(60, 30), circle(3, 10, 10), rectangle(9, 9, 30, 10)])
        ),
        "zigzag of 120 lines": polygon(*((z.real, z.imag) for z in zigzag)),
    }
    rows = []
    for name, source in sources.items():
        for distance in 2, -1:
            works = partial(offset_shape, source, distance), partial(theirs, source, distance)
            own, peer = (seconds(work, 21) * 1e3 for work in works)
            rows.append([name, distance, own, peer, own / peer])
    print_table("Lines and arcs", ["Source", "By", "Ours, ms", "makeOffset2D, ms", "Ratio"], rows)


def main():
    lines_and_arcs()
    lines_of_text()
    glyphs()
    poles()
    one_cubic()
