"""Each layer imports only from those listed before it, and no modules import in a circle."""

import ast
import graphlib
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
LAYERS = (
    "kernel", "", "occ", "document", "brep", "operations", "analysis", "features", "sketcher",
    "commands", "gui",
)  # fmt: skip
PATHS = {
    path.relative_to(root).with_suffix("").parts: path
    for root, folder in ((CHECKOUT / "HermiteWorkbench", "."), (CHECKOUT, "kernel"))
    for path in (root / folder).rglob("*.py")
}


def imports(module):
    """The project's modules that one imports, also inside its functions."""
    for node in ast.walk(ast.parse(PATHS[module].read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
            for alias in node.names:
                named = (*source, alias.name)
                options = named, (*named, "__init__"), source, (*source, "__init__")
                yield next(each for each in options if each in PATHS)


def rank(module):
    return LAYERS.index(module[0] if len(module) > 1 else "")


@pytest.fixture(scope="module")
def graph():
    return {module: set(imports(module)) - {module} for module in PATHS}


def test_each_layer_imports_only_from_those_before_it(graph):
    upward = [(a, b) for a, imported in graph.items() for b in imported if rank(b) > rank(a)]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle(graph):
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(PATHS)


def test_the_package_has_few_loose_modules():
    loose = {module[0] for module in PATHS if len(module) == 1}
    assert loose == {"__init__", "arguments", "progress", "text"}
