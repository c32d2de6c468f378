"""Spline's panel: the curve of a new spline follows the picks."""

from ..commands.spline import spline_call
from ..document.selection import Pick
from ..features.properties import Property
from ..features.spline import make_spline
from . import recording
from .curve_panel import CurvePanel
from .fields import Field, LinkField
from .picking import toggle_pick
from .repicking import refuse_dependent
from .spline_fields import FIELDS


class SplinePanel(CurvePanel):
    """Picks one by one give the spline that the same selection would have given at once."""

    LIVE_LINK = "Sources"
    _suggested: dict[str, str] | None = None

    def field_for(self, declared: Property) -> Field | None:
        """Adds rows for the corners and the tangents, which are lists."""
        if declared.name in FIELDS:
            return FIELDS[declared.name](self.obj, declared)
        return super().field_for(declared)

    def take_pick(self, field: LinkField, pick: Pick) -> None:
        """Changes what the command would have set otherwise, and leaves the user's settings."""
        if not self.command_picks or field.declared.name != self.LIVE_LINK:
            super().take_pick(field, pick)
            return
        refuse_dependent(field, pick)
        picks = toggle_pick(self.command_picks, pick)
        call = spline_call(picks)
        keywords = {key: value for key, value in call.keywords.items() if value is not None}
        model = make_spline(*call.arguments, **keywords | {"method": self.obj.Method})
        try:
            before, self._suggested = (
                self._suggested or self.opening_settings,
                recording.settings(model),
            )
            for name, statement in self._suggested.items():
                if statement != before[name]:
                    setattr(self.obj, name, getattr(model, name))
        finally:
            self.document.removeObject(model.Name)
        self.command_picks = picks
