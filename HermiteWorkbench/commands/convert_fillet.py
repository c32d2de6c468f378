"""Convert Fillet: replaces the selected Fillets, or those of a Body, with Edge Blends."""

from collections.abc import Sequence

from ..document.selection import Pick
from ..kernel.errors import HermiteError
from ..text import tr
from .base import Call, Command, Incomplete


def convert_fillet_call(picks: Sequence[Pick]) -> Call:
    """Gives the call that converts the Fillets and Bodies that were picked."""
    from ..features.convert_fillet import fillets_in

    owners = list(dict.fromkeys(pick.reference.owner for pick in picks))
    if not owners:
        raise Incomplete(tr("Pick a Fillet in the tree, or a Body to convert all its Fillets."))
    for each in owners:
        if not fillets_in(each):
            raise HermiteError(tr("{} is not a Fillet, and holds none.").format(each.Label))
    return Call("convert_fillet", owners if len(owners) > 1 else owners[0])


COMMAND = Command(
    "ConvertFillet",
    "Convert Fillet",
    "Replaces a Fillet with a curvature-continuous Edge Blend of the same edges and radius. "
    "Select a Fillet, or a Body to convert all of its Fillets.",
    convert_fillet_call,
    presenter="convert_fillet_report",
)
