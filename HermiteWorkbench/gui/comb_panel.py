"""Comb's panel, which tells the scale by an example."""

import math
from typing import Any

from ..features.properties import Property
from ..text import tr
from .fields import Field
from .panel import FeaturePanel
from .widgets import length_text


class _ToothLength(Field):
    """The scale as the length of the tooth at the minimum radius; their product is the scale."""

    def _show(self, value: Any) -> None:
        scale, radius = value.Value, self.obj.MinRadius.Value
        if not 0 < radius < math.inf:
            radius = math.sqrt(scale)
        example = tr("{} at radius {}")
        self.widget.setText(
            example.format(length_text(scale / radius), length_text(radius)) if radius else "–"
        )


class CombPanel(FeaturePanel):
    """Shows the scale in lengths, where the property is an area."""

    def field_for(self, declared: Property) -> Field | None:
        """Makes a row."""
        if declared.name != "ScaleUsed":
            return super().field_for(declared)
        field = _ToothLength(self.obj, declared)
        field.label.setText(tr("Tooth length"))
        field.widget.setToolTip(tr("At twice the radius, a tooth is half as long"))
        return field
