"""Picking one of a feature's references again, from its panel."""

from collections.abc import Callable

from ..document.selection import Pick
from ..features.base import CURVE_TYPE
from ..features.properties import LINK
from ..kernel.errors import HermiteError
from ..text import tr
from .fields import LinkField
from .picking import Picker, toggle_pick
from .visibility import TemporaryVisibility


class Repicking:
    """Takes clicks for a link while its button is down.

    `take` gets each pick, and raises `HermiteError` to refuse it; `complain` is then told why.
    With `on_preview` the feature stays as it is shown, and can be clicked itself.
    """

    def __init__(
        self,
        field: LinkField,
        take: Callable[[LinkField, Pick], None],
        complain: Callable[[str], None],
        on_preview: bool = False,
    ) -> None:
        self.field, self.obj, self._take, self._complain = field, field.obj, take, complain
        self._picker = Picker(self.obj.Document, self._add)
        self._picker.highlight(field.picks())
        self._was_selectable = self.obj.ViewObject.Selectable
        hide, show = [], []
        if not on_preview:
            show = [pick.reference.owner for pick in field.picks()]
            # A solid would cover its sources, and a curve catch the clicks meant for them.
            if self.obj.TypeId == CURVE_TYPE:
                self.obj.ViewObject.Selectable = False
            else:
                hide = [self.obj]
        self._visibility = TemporaryVisibility(self.obj.Document, hide, show)

    @property
    def prompt(self) -> str:
        """Says what the user is to pick."""
        if self.field.declared.kind == LINK:
            return tr("Pick the new source in the 3D view or the tree.")
        return tr("Click elements to add or remove them.")

    def stop(self) -> None:
        """Ends the picking, and shows again what was shown before."""
        self._picker.stop()
        self._visibility.restore()
        if self.obj.ViewObject.Selectable != self._was_selectable:
            self.obj.ViewObject.Selectable = self._was_selectable

    def _add(self, pick: Pick) -> None:
        try:
            self._take(self.field, pick)
        except HermiteError as error:
            self._complain(str(error))
            return
        self._picker.highlight(self.field.picks())
        if self.field.declared.kind == LINK:
            self.field.button.setChecked(False)


def apply_pick(field: LinkField, pick: Pick) -> None:
    """Makes a pick the source of a link, or toggles it in a list of links."""
    refuse_dependent(field, pick)
    pick = _of_wanted_kind(pick, field.declared.picks)
    picks = [pick] if field.declared.kind == LINK else toggle_pick(field.picks(), pick)
    field.obj.Proxy.repick(field.obj, field.declared, picks)


def refuse_dependent(field: LinkField, pick: Pick) -> None:
    """Raises `HermiteError` for a pick that would make the feature depend on itself."""
    owner = pick.reference.owner
    if owner is field.obj or owner in field.obj.InListRecursive:
        raise HermiteError(tr("{} depends on this feature.").format(owner.Label))


def _of_wanted_kind(pick: Pick, kinds: tuple[str, ...]) -> Pick:
    source = pick.reference
    if source.kind in kinds:
        return pick
    if "Object" in kinds:
        return Pick(source.sibling(), pick.point)
    names = {"Vertex": tr("a vertex"), "Edge": tr("an edge"), "Face": tr("a face")}
    wanted = tr(" or ").join(names[kind] for kind in kinds)
    raise HermiteError(tr("{} is not {}.").format(source.label, wanted))
