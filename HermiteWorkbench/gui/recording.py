"""Runs changes as lines of Python, so that the console shows them and a macro records them."""

import sys
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from ..commands.base import Call, source_text

# The name that a recorded call's result gets in the console.
RESULT_NAME = "hermite_result"


def run(call: Call) -> Any:
    """Runs a call as a line in the console, and gives its result."""
    # Not addModule: it writes the import only once, so a second macro would lack it.
    Gui.doCommand("import HermiteWorkbench as hw")
    Gui.doCommand(f"{RESULT_NAME} = {call}")
    return getattr(sys.modules["__main__"], RESULT_NAME)


def settings(obj: App.DocumentObject) -> dict[str, str]:
    """Writes, for each input property, the statement that sets its value or expression."""
    expressions = dict(obj.ExpressionEngine)
    return {
        each.name: (
            f"setExpression({each.name!a}, {expressions[each.name]!a})"
            if each.name in expressions
            else f"{each.name} = {source_text(getattr(obj, each.name))}"
        )
        for each in obj.Proxy.PROPERTIES
        if not each.is_output
    }


def record_changes(obj: App.DocumentObject, before: dict[str, str]) -> None:
    """Records how the object differs from its earlier `settings`, and recomputes."""
    App.setActiveDocument(obj.Document.Name)
    for name, statement in settings(obj).items():
        if statement != before[name]:
            if before[name].startswith("setExpression("):
                Gui.doCommand(f"{source_text(obj)}.setExpression({name!a}, None)")
            Gui.doCommand(f"{source_text(obj)}.{statement}")
    Gui.doCommand("App.ActiveDocument.recompute()")


def record_removal(obj: App.DocumentObject) -> None:
    """Removes an object by a macro line, as the line that made it is recorded already."""
    App.setActiveDocument(obj.Document.Name)
    Gui.doCommand(f"App.ActiveDocument.removeObject({obj.Name!a})")
