"""A command turns a selection into a macro call, which is then run as text and so recorded."""

from collections.abc import Callable, Sequence, Sized
from dataclasses import dataclass
from typing import Any

import FreeCAD as App

from ..document.references import Reference
from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr


class Incomplete(HermiteError):
    """The picks are right so far, but too few. The message says what to pick next."""


class Call:
    """A call of a public function; its `str` is a line of a macro. None keywords are left out."""

    def __init__(self, function: str, *arguments: Any, **keywords: Any) -> None:
        self.function, self.arguments, self.keywords = function, arguments, keywords

    def __str__(self) -> str:
        parts = [source_text(value) for value in self.arguments]
        parts += [f"{key}={source_text(v)}" for key, v in self.keywords.items() if v is not None]
        return f"hw.{self.function}({', '.join(parts)})"


def source_text(value: Any) -> str:
    """Writes a value as Python. Objects go by their internal names, never by their labels."""
    if isinstance(value, Reference):
        return source_text((value.owner, value.path) if value.path else value.owner)
    if isinstance(value, App.DocumentObject):
        return f"App.ActiveDocument.getObject({value.Name!a})"
    if isinstance(value, App.Units.Quantity):
        return repr(value.Value)
    if isinstance(value, App.Vector):
        return source_text(tuple(value))
    if isinstance(value, list):
        return f"[{', '.join(map(source_text, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(source_text, value))}{',' * (len(value) == 1)})"
    return repr(float(value)) if isinstance(value, float) else ascii(value)


@dataclass(frozen=True)
class Button:
    """A toolbar entry. `word` names its command (Hermite_<word>) and its icon (<word>.svg)."""

    word: str
    title: str
    tooltip: str

    @property
    def name(self) -> str:
        """The command's name in FreeCAD."""
        return f"Hermite_{self.word}"


@dataclass(frozen=True)
class DirectCommand(Button):
    """Opens no panel, but calls this `function` of this `module` below `gui`."""

    module: str
    function: str


@dataclass(frozen=True)
class ViewCommand(DirectCommand):
    """Switches a display on and off."""

    function: str = "toggle"


@dataclass(frozen=True)
class Command(Button):
    """Turns the selection into a macro call.

    `call` picks sizes that suit the selection, so that the first click gives a good result.
    It raises `Incomplete` for too few picks, and `HermiteError` for one that it cannot use.
    `takes_more` keeps the panel picking once the first usable elements are there.
    `presenter` is a module below `gui` whose `present(result)` takes the place of a panel.
    """

    call: Callable[[Sequence[Pick]], Call]
    takes_more: bool = False
    presenter: str = ""


def expect(picks: Sized, *prompts: str) -> None:
    """Demands one pick for each prompt, and raises the first prompt that is unanswered."""
    if len(picks) < len(prompts):
        raise Incomplete(prompts[len(picks)])
    if len(picks) > len(prompts):
        count = tr("{given} elements are selected, but the command takes {wanted}.")
        raise HermiteError(f"{count.format(given=len(picks), wanted=len(prompts))} {prompts[0]}")
