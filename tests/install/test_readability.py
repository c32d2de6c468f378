"""A class name has one meaning, and all that is public says what it does."""

import ast
from collections import Counter
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
DEFINITIONS = ast.ClassDef, ast.FunctionDef


@pytest.fixture(scope="module")
def modules():
    return {
        str(path.relative_to(CHECKOUT)): ast.parse(path.read_text("utf-8"))
        for folder in ("HermiteWorkbench", "kernel")
        for path in (CHECKOUT / folder).rglob("*.py")
    }


def undocumented(node, name):
    """The names of this module, class or function and of its public parts that lack a docstring."""
    if not ast.get_docstring(node):
        yield name
    for part in [] if isinstance(node, ast.FunctionDef) else node.body:
        if isinstance(part, DEFINITIONS) and not part.name.startswith("_"):
            yield from undocumented(part, f"{name}:{part.name}")


def test_no_two_classes_have_one_name(modules):
    nodes = (node for module in modules.values() for node in ast.walk(module))
    counts = Counter(node.name.lstrip("_") for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


def test_all_that_is_public_has_a_docstring(modules):
    assert [each for name, module in modules.items() for each in undocumented(module, name)] == []
