"""Each way of installing, tried in a FreeCAD that does not know the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from fresh_freecad import mod_folder, result_of

CHECKOUT = Path(__file__).resolve().parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]

FIRST_USE = """
import os, sys
import FreeCADGui as Gui, Part

heavy = lambda: sorted({"numpy", "scipy"} & set(sys.modules))
result = {"loaded at start": heavy()}
Gui.activateWorkbench("HermiteWorkbench")
result["loaded with the toolbar"] = heavy()
result["icon"] = os.path.isfile(Gui.activeWorkbench().Icon)

doc = App.newDocument()
for start, stop in ((-9, 0, 0), (0, 0, 0)), ((20, 10, 0), (29, 10, 0)):
    Gui.Selection.addSelection(Part.show(Part.makeLine(start, stop)) or doc.Objects[-1], "Edge1")
Gui.runCommand("Hermite_CurvatureBlend")
doc.Blend.ViewObject.Proxy.panel.accept()
doc.saveAs(os.path.abspath("first.FCStd"))
result["length"] = doc.Blend.Shape.Length
result["package"] = sys.modules["HermiteWorkbench"].__file__
"""

REOPEN = """
doc = App.openDocument("first.FCStd")
doc.Blend.StartPosition = 0.5
doc.recompute()
result = doc.Blend.Shape.Edges[0].Curve.StartPoint.x
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    copy = tmp_path_factory.mktemp("source") / "hermite"
    unwanted = shutil.ignore_patterns(".git", ".*_cache", "__pycache__", "build", "*venv")
    shutil.copytree(CHECKOUT, copy, symlinks=True, ignore=unwanted)
    author = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for command in ["init"], ["add", "."], [*author, "commit", "-m", "Snapshot"]:
        run("git", *command, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, repository)
    (built,) = folder.glob("*.whl")
    return built


def pip_install(source, home):
    site = home / ".local/lib/python{}.{}/site-packages".format(*sys.version_info)
    run(*PIP, "install", *OFFLINE, "--target", site, source)
    return site


@pytest.mark.parametrize("way", ["clone", "wheel", "git URL"])
def test_a_new_user_blends_saves_and_reopens(way, repository, wheel, tmp_path):
    if way == "clone":
        run("git", "clone", repository, mod_folder(tmp_path) / "Hermite")
    else:
        pip_install(wheel if way == "wheel" else f"git+{repository.as_uri()}", tmp_path)
    seen = result_of(FIRST_USE, tmp_path, gui=True)
    assert Path(seen.pop("package")).is_relative_to(tmp_path)
    assert 22.4 < seen.pop("length") < 25
    assert seen == {"loaded at start": [], "loaded with the toolbar": [], "icon": True}
    assert result_of(REOPEN, tmp_path, gui=False) == pytest.approx(-4.5)


def test_another_add_on_may_own_the_name_kernel(repository, tmp_path):
    mod = mod_folder(tmp_path)
    (mod / "Hermite").symlink_to(repository)
    for name in "Aaa", "Zzz":
        (mod / name / "kernel").mkdir(parents=True)
        (mod / name / "kernel" / "__init__.py").write_text("")
        (mod / name / "Init.py").write_text("import kernel")
    assert result_of(FIRST_USE, tmp_path, gui=True)["length"] > 22.4


def test_the_wheel_claims_only_its_own_names(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    top = {name.partition("/")[0] for name in names if ".dist-info/" not in name}
    assert top == {"HermiteWorkbench", "freecad"}
    assert "freecad/__init__.py" not in names


def test_the_kernel_works_from_the_wheel_without_freecad(wheel, tmp_path):
    code = """
import importlib, pkgutil, sys
import numpy as np
import HermiteWorkbench.kernel as kernel
from HermiteWorkbench.kernel import blend, end, measures

for module in pkgutil.walk_packages(kernel.__path__, "HermiteWorkbench.kernel."):
    importlib.import_module(module.name)
assert "FreeCAD" not in sys.modules
x, y = np.eye(3)[:2]
print(measures.length(blend.blend(end.End(x, y), end.End(-x, -y), "Circular")))
"""
    environment = {**os.environ, "PYTHONPATH": str(pip_install(wheel, tmp_path))}
    length = run(sys.executable, "-c", code, cwd=tmp_path, env=environment)
    assert float(length) == pytest.approx(3.14159265359)


def test_freecad_reads_the_metadata(wheel, tmp_path):
    code = f"""
data = App.Metadata({str(CHECKOUT / "package.xml")!r})
result = data.Name, data.Version, data.Icon, data.Content["workbench"][0].Classname
"""
    name, version, icon, class_name = result_of(code, tmp_path, gui=False)
    assert (name, class_name) == ("Hermite", "HermiteWorkbench")
    assert version == wheel.name.split("-")[1]
    assert (CHECKOUT / icon).is_file()
