"""Rows of Spline's panel for what is given at single points. Points are counted from 1."""

import math
from typing import Any

import FreeCAD as App
from PySide import QtGui

from ..kernel.errors import HermiteError
from ..text import tr
from .fields import Field

# Longer lists are left to the property view.
MAX_SHOWN = 200
_MISTYPED = "color: #c00000"


class _ListField(Field):
    """A line of text. One that cannot be read turns red, and changes nothing."""

    def _create(self) -> Any:
        widget = QtGui.QLineEdit()
        widget.setPlaceholderText(self._example())
        widget.textEdited.connect(self._read)
        return widget

    def _example(self) -> str:
        raise NotImplementedError

    def _entries(self) -> list[str]:
        raise NotImplementedError

    def _parse(self, text: str) -> dict[str, Any]:
        """The properties' values by name; raises `ValueError` for a text that makes no sense."""
        raise NotImplementedError

    def _read(self, text: str) -> None:
        try:
            values = self._parse(text)
        except (ValueError, HermiteError):
            self.widget.setStyleSheet(_MISTYPED)
            return
        self.widget.setStyleSheet("")
        for name, value in values.items():
            setattr(self.obj, name, value)

    def _show(self, value: Any) -> None:
        if not self.widget.hasFocus():
            entries = self._entries()
            self.widget.setEnabled(len(entries) <= MAX_SHOWN)
            self.widget.setText("; ".join(entries[:MAX_SHOWN]))
            self.widget.setStyleSheet("")

    def _number(self, text: str) -> int:
        if not 1 <= int(text) <= self._count():
            raise ValueError(text)
        return int(text)

    def _count(self) -> int:
        return len(self.obj.Proxy.read_points(self.obj).points)


class CornerPointsField(_ListField):
    """The numbers of the corners, such as "1; 7"."""

    def _example(self) -> str:
        return tr("such as {}").format("1; 7")

    def _entries(self) -> list[str]:
        return [str(number) for number in self.obj.CornerPoints]

    def _parse(self, text: str) -> dict[str, Any]:
        parts = text.replace(";", " ").replace(",", " ").split()
        return {"CornerPoints": [self._number(each) for each in parts]}


class TangentsField(_ListField):
    """The given tangents, such as "1: 30, 0; 2: 0, 0". A zero that is typed is meant."""

    def _example(self) -> str:
        return tr("estimated, or such as {}").format("1: 30, 0; 4: 0, 5")

    def _entries(self) -> list[str]:
        given = {n: each for n, each in enumerate(self.obj.Tangents, 1) if each.Length}
        given |= dict.fromkeys(self.obj.ZeroTangents, App.Vector())
        return [
            f"{number}: " + ", ".join(f"{x:.15g}" for x in tuple(each)[: 3 if each.z else 2])
            for number, each in sorted(given.items())
        ]

    def _parse(self, text: str) -> dict[str, Any]:
        tangents, zeros = [App.Vector()] * self._count(), []
        for entry in filter(str.strip, text.split(";")):
            label, vector = entry.split(":")
            number, parts = self._number(label), [float(each) for each in vector.split(",")]
            if len(parts) not in (2, 3) or not all(map(math.isfinite, parts)):
                raise ValueError(entry)
            tangents[number - 1] = App.Vector(*parts)
            zeros += [number] * (not any(parts))
        values = {"Tangents": tangents if any(each.Length for each in tangents) else []}
        return values | {"ZeroTangents": zeros} | ({"UseTangentLengths": True} if zeros else {})


FIELDS = {"CornerPoints": CornerPointsField, "Tangents": TangentsField}
