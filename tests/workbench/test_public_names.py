"""Macros and documents rely on these names. Lines may be added to the list, never changed."""

import ast
import dataclasses
import importlib.util
import inspect
from pathlib import Path

import translate

import HermiteWorkbench as hw
from HermiteWorkbench.analysis.continuity import Report
from HermiteWorkbench.commands import command_groups
from HermiteWorkbench.features.base import Feature, Result
from HermiteWorkbench.kernel.blend import Method
from HermiteWorkbench.kernel.continuity import Joint
from HermiteWorkbench.kernel.ph import kong

RELEASED = Path(__file__).resolve().parents[1] / "fixtures" / "public-names.txt"
# Files store the first two; the manual offers the rest to those who extend the workbench.
OFFERED = {
    "gui.view_provider": "ViewProvider",
    "features.edge_blend_patterns": "Complement",
    "features.base": "Feature Result create FORMAT_VERSION",
    "document.element_names": "name_elements",
    "gui.panel": "FeaturePanel",
    "features.properties": "Property",
    "commands": "GROUPS",
    "commands.base": "Call Command",
    "kernel.blend": "METHODS Method",
    "kernel.curve": "Curve",
    "kernel.end": "End",
}


def names_in(module):
    """Read from the source, as the GUI's modules cannot be imported without it."""
    source = Path(importlib.util.find_spec(f"HermiteWorkbench.{module}").origin).read_text("utf-8")
    for node in ast.parse(source).body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.ImportFrom):
            yield from (each.asname or each.name for each in node.names)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            yield from (each.id for each in names if isinstance(each.ctx, ast.Store))


def kept_names(lines):
    """Those of the lines "module NAME: name name" whose module still has all its names."""
    for line in lines:
        if line.startswith("module "):
            module, names = line.removeprefix("module ").split(": ")
            if set(names.split()) <= set(names_in(module)):
                yield line


def offered_names():
    for module, names in OFFERED.items():
        yield from (f"name {module}.{n}" for n in names.split() if n in names_in(module))
    methods = "build", "unused", "upgrade", "onDocumentRestored"
    yield from (f"name features.base.Feature.{n}" for n in methods if n in vars(Feature))
    for kind in Result, Method:
        yield from (f"field {kind.__name__}, {k}: {n}" for k, n in enumerate(kind._fields, 1))
    for name, function in inspect.getmembers(kong, inspect.isfunction):
        if function.__module__ == kong.__name__ and not name.startswith("_"):
            yield f"name kernel.ph.kong.{name}({', '.join(inspect.signature(function).parameters)})"


def public_names():
    yield from offered_names()
    yield from (f"command {command.name}" for group in command_groups() for command in group)
    yield f"error HermiteError({hw.HermiteError.__base__.__name__})"
    for name in filter(str.islower, hw.__all__):
        for place, each in enumerate(inspect.signature(getattr(hw, name)).parameters.values(), 1):
            default = "" if each.default is each.empty else f"={each.default!r}"
            how = "keyword" if each.kind is each.KEYWORD_ONLY else f"argument {place}"
            yield f"function {name}, {how}: {each.name}{default}"
    for kind in Report, Joint:
        names = {*vars(kind), *(field.name for field in dataclasses.fields(kind))}
        yield from (f"report {kind.__name__}.{n}" for n in sorted(names) if not n.startswith("_"))
    for kind in translate.features():
        yield f"class {kind.__module__}.{kind.__name__}"
        for each in kind.PROPERTIES:
            yield f"property {kind.NAME}.{each.name}: {each.kind}"
            # Documents store a choice by its number.
            for number, choice in enumerate(each.choices):
                yield f"choice {kind.NAME}.{each.name}, {number}: {choice}"


def test_no_released_name_is_gone_or_changed():
    listed = RELEASED.read_text("utf-8").splitlines()
    assert sorted(set(listed) - {*public_names(), *kept_names(listed)}) == []


def test_every_public_name_is_listed():
    listed = RELEASED.read_text("utf-8").splitlines()
    new = [name for name in public_names() if name not in listed]
    assert not new, f"Add to {RELEASED.name}:\n" + "\n".join(new)
