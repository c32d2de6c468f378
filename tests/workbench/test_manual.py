"""The examples and the manual's macros run, and the manual matches the code."""

import inspect
import math
import os
import re
import runpy
import subprocess
from pathlib import Path

import FreeCAD as App
import Part
import pytest

import HermiteWorkbench as hw
from support.documents import built

CHECKOUT = Path(hw.ROOT)
PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/**/*.md"))]
MACROS = {
    page.stem: blocks
    for page in PAGES
    if (blocks := re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
}


def example(name):
    return runpy.run_path(str(CHECKOUT / "examples" / f"{name}.py"))


def all_built(doc):
    return [built(obj) for obj in doc.Objects if obj.isDerivedFrom("Part::Feature")]


def test_the_enclosure_has_a_constant_wall_and_follows_its_outline(doc):
    example("enclosure")
    (solid,) = built(doc.Enclosure).Solids
    inner, outer = sorted(solid.slice(App.Vector(0, 0, 1), 10), key=lambda wire: wire.Length)
    gaps = [outer.distToShape(Part.Vertex(point))[0] for point in inner.discretize(40)]
    assert gaps == pytest.approx([2.5] * 40, abs=1e-3)
    assert {joint.grade for joint in hw.check_continuity(doc.CornerBlend)} == {"G2"}
    doc.CornerBlend.Radius = 7
    assert built(doc.Enclosure).Volume > solid.Volume


def test_the_duct_jogs_by_its_length(doc):
    example("duct")
    spine = built(doc.ParallelBlend)
    assert spine.Edges[1].Length == pytest.approx(220)
    (solid,) = built(doc.Duct).Solids
    assert solid.Volume == pytest.approx(spine.Length * math.pi * (25**2 - 23**2), rel=2e-3)


def test_the_wing_rib_has_a_constant_wall(doc):
    example("wing_rib")
    (solid,) = built(doc.Rib).Solids
    inner, outer = sorted(solid.slice(App.Vector(0, 0, 1), 3), key=lambda wire: wire.Length)
    gaps = [outer.distToShape(Part.Vertex(point))[0] for point in inner.discretize(20)]
    assert gaps == pytest.approx([3] * 20, abs=2e-3)


def test_without_a_display_the_demo_writes_its_files(doc, tmp_path):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    subprocess.run([CHECKOUT / "scripts/demo.sh", tmp_path], env=environment, check=True)
    assert Part.read(str(tmp_path / "demo.step")).Solids[0].isValid()
    demo = App.openDocument(str(tmp_path / "demo.FCStd"))
    assert len(all_built(demo)) > 15


@pytest.mark.parametrize("page", MACROS)
def test_the_manuals_macros_run_in_a_fresh_freecad(doc, page):
    App.closeDocument(doc.Name)
    assert App.ActiveDocument is None
    names = {}
    for block in MACROS[page]:
        exec(block, names)
    assert all_built(App.ActiveDocument)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(CHECKOUT)))
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", [name for name in hw.__all__ if name.islower()])
def test_every_argument_is_documented(name):
    texts = [page.read_text("utf-8") for page in PAGES]
    shown = " ".join(text for text in texts if f"`{name}(" in text)
    arguments = inspect.signature(getattr(hw, name)).parameters
    assert [each for each in arguments if not re.search(rf"[`( ]{each}[`,=)]", shown)] == []
