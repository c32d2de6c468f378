"""Picking one of a feature's references again, from its panel."""

from collections.abc import Callable

from ..document.selection import Pick
from ..features.base import CURVE_TYPE
from ..features.properties import LINK
from ..kernel.errors import HermiteError
from ..text import tr
from .fields import LinkField
from .picking import Picker, toggled


class Repicking:
    """Lasts while the field's button is down. `complain` is told why a pick was refused."""

    def __init__(self, field: LinkField, complain: Callable[[str], None]) -> None:
        self.field, self.obj, self._complain = field, field.obj, complain
        self._picker = Picker(self.obj.Document, self._add)
        self._picker.highlight(field.picks())
        # The feature would cover its sources, or catch the clicks meant for them.
        cover = "Selectable" if self.obj.TypeId == CURVE_TYPE else "Visibility"
        changes = [(self.obj.ViewObject, cover, False)]
        changes += [(pick.reference.owner.ViewObject, "Visibility", True) for pick in field.picks()]
        self._restore = [(view, name, getattr(view, name)) for view, name, _ in changes]
        for view, name, value in changes:
            setattr(view, name, value)

    @property
    def prompt(self) -> str:
        if self.field.declared.kind == LINK:
            return tr("Pick the new source in the 3D view or the tree.")
        return tr("Click elements to add or remove them, then press the button again.")

    def stop(self) -> None:
        self._picker.stop()
        for view, name, value in reversed(self._restore):
            setattr(view, name, value)

    def _add(self, pick: Pick) -> None:
        declared = self.field.declared
        try:
            pick = self._usable(pick)
            picks = [pick] if declared.kind == LINK else toggled(self.field.picks(), pick)
            self.obj.Proxy.repick(self.obj, declared, picks)
        except HermiteError as error:
            self._complain(str(error))
            return
        self._picker.highlight(self.field.picks())
        if declared.kind == LINK:
            self.field.button.setChecked(False)

    def _usable(self, pick: Pick) -> Pick:
        source, kinds = pick.reference, self.field.declared.picks
        if source.owner is self.obj or source.owner in self.obj.InListRecursive:
            raise HermiteError(tr("{} depends on this feature.").format(source.owner.Label))
        if source.kind in kinds:
            return pick
        if "Object" in kinds:
            return Pick(source.sibling(), pick.point)
        names = {"Vertex": tr("a vertex"), "Edge": tr("an edge"), "Face": tr("a face")}
        wanted = tr(" or ").join(names[kind] for kind in kinds)
        raise HermiteError(tr("{} is not {}.").format(source.label, wanted))
