"""Writes or updates the Qt Linguist file of one language.

scripts/run.sh scripts/translate.py de
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import HermiteWorkbench as hw
from HermiteWorkbench.commands import command_groups
from HermiteWorkbench.features.base import Feature
from HermiteWorkbench.text import CONTEXT, TRANSLATIONS, spaced

PACKAGE = Path(hw.__file__).parent


def literals() -> Iterator[str]:
    """Yields the texts that the source passes to `tr` and `progress`."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "progress"):
                yield from (each.value for each in node.args if isinstance(each, ast.Constant))


def features() -> list[type[Feature]]:
    """Each make_* function lies beside the class that it is named after."""
    makers = [getattr(hw, name) for name in hw.__all__ if name.startswith("make_")]
    return [f.__globals__[f.__name__[5:].title().replace("_", "")] for f in makers]


def declared() -> Iterator[str]:
    """Yields the texts that commands and properties declare."""
    for group in command_groups():
        for command in group:
            yield from (command.title, command.tooltip)
    for feature in features():
        yield spaced(feature.NAME)
        for each in feature.PROPERTIES:
            yield from (each.group, each.caption, each.tip, *map(spaced, each.choices))


def update(path: Path) -> None:
    """Keeps the translations that the file has."""
    known = ElementTree.parse(path).iter("message") if path.exists() else ()
    messages = {each.findtext("source"): each for each in known}
    root = ElementTree.Element("TS", version="2.1", language=path.stem.partition("_")[2])
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for text in sorted({*literals(), *declared()}):
        if text not in messages:
            messages[text] = ElementTree.Element("message")
            ElementTree.SubElement(messages[text], "source").text = text
            ElementTree.SubElement(messages[text], "translation", type="unfinished")
        context.append(messages[text])
    ElementTree.indent(root)
    path.parent.mkdir(exist_ok=True)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not re.fullmatch(r"[a-z]{2,3}([-_][A-Z]{2})?", sys.argv[1]):
        sys.exit("Give one language code, such as de or pt-BR.")
    target = Path(TRANSLATIONS) / f"{CONTEXT}_{sys.argv[1]}.ts"
    update(target)
    print(f"Wrote {target}. Translate it in Qt Linguist, then compile it with lrelease.")
