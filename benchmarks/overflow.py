"""Blends that overflow, beside makeFillet. With a folder, it remakes real fillets larger instead.

The folder holds `cases.json`, a list of {"id", "radius", "edges"}, and each solid as ID.brep.gz.
"""

import gzip
import json
import multiprocessing
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD as App
import Part
from harness import print_table, seconds

import HermiteWorkbench as hw

V = App.Vector
FACTORS = (2, 4)
# makeFillet and OpenCASCADE's search for self-intersections can both crash or hang.
SECONDS_ALLOWED = 120


def blend(shape: Part.Shape, edges: list[str], radius: float) -> App.DocumentObject:
    source = App.newDocument().addObject("Part::Feature", "Part")
    source.Shape = shape
    feature = hw.make_edge_blend(source, edges, radius=radius)
    feature.Document.recompute()
    return feature


def verdict(before: Part.Shape, after: Part.Shape, radius: float) -> str:
    loosest = max(2 * before.getTolerance(1), 1e-3 * radius, 2e-4)
    is_sound = after.isValid() and len(after.Solids) == len(before.Solids) and after.Volume > 0
    return "sound" if is_sound and after.getTolerance(1) <= loosest else "unsound"


def crosses_itself(shape: Part.Shape) -> bool:
    try:
        shape.check(True)
    except ValueError as error:
        return "SelfIntersect" in str(error)
    return False


def try_blend(shape: Part.Shape, edges: list[str], radius: float) -> str:
    feature = blend(shape, edges, radius)
    if not feature.isValid():
        return "refused"
    outcome = verdict(shape, feature.Shape, radius)
    if outcome == "sound" and "overflows" in str(feature.Notes):
        is_new_fault = crosses_itself(feature.Shape) and not crosses_itself(shape)
        return "unsound" if is_new_fault else "sound, by overflow"
    return outcome


def try_fillet(shape: Part.Shape, edges: list[str], radius: float) -> str:
    try:
        result = shape.makeFillet(radius, [e for n in edges for e in shape.getElement(n).Edges])
    except Part.OCCError:
        return "refused"
    return verdict(shape, result, radius)


def in_process(job: Callable[..., str], *arguments: Any) -> str:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(False)
    process = context.Process(target=lambda: sender.send(job(*arguments)))
    process.start()
    process.join(SECONDS_ALLOWED)
    process.kill()
    return receiver.recv() if receiver.poll() else "crashed or hung"


def survey(folder: Path) -> None:
    rows = []
    for factor in FACTORS:
        ours, theirs = Counter[str](), Counter[str]()
        for case in json.loads((folder / "cases.json").read_text("utf-8")):
            shape = Part.Shape()
            text = gzip.decompress((folder / f"{case['id']}.brep.gz").read_bytes()).decode()
            shape.importBrepFromString(text, False)
            for counts, job in (ours, try_blend), (theirs, try_fillet):
                counts[in_process(job, shape, case["edges"], factor * case["radius"])] += 1
        rows += [[factor, outcome, ours[outcome], theirs[outcome]] for outcome in ours | theirs]
    print_table(
        "Real fillets, made larger", ["Factor", "Outcome", "Edge Blend", "makeFillet"], rows
    )


def timings() -> None:
    block, plate = Part.makeBox(60, 40, 20), Part.makeBox(60, 40, 4)
    drilled = block.cut(Part.makeCylinder(3, 20, V(25, 5, 0)))
    cases = [
        ("1 edge over a hole", drilled, lambda p: p.y == 0 and p.z == 20, 6),
        ("1 edge thicker than its plate", plate, lambda p: p.y == 0 and p.z == 4, 6),
        ("2 edges that overlap", block, lambda p: p.x == 30 and p.z == 20, 24),
        ("12 edges of a thin plate", plate, lambda p: True, 3),
    ]
    rows = []
    for name, shape, is_picked, radius in cases:
        middles = [edge.valueAt(sum(edge.ParameterRange) / 2) for edge in shape.Edges]
        edges = [f"Edge{n}" for n, point in enumerate(middles, 1) if is_picked(point)]
        feature = blend(shape, edges, radius)
        took = 1000 * seconds(partial(feature.Proxy.execute, feature), 3)
        rows.append([name, took, try_fillet(shape, edges, radius)])
        App.closeDocument(feature.Document.Name)
    print_table("Overflow", ["Case", "Edge Blend, ms", "makeFillet"], rows)


def main() -> None:
    if sys.argv[1:]:
        survey(Path(sys.argv[1]))
    else:
        timings()
