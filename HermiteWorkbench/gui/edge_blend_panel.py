"""Edge Blend's panel: a list of edges, picking on the preview, and handles for the radii."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import FreeCAD as App
import Part
from PySide import QtGui

from ..brep.wedges import wedge_at
from ..document.references import linked, placement_between
from ..document.selection import Pick
from ..features.edge_blend import EDGES, SWAPPED, is_variable, size_property
from ..features.properties import RESULT, Property
from ..kernel.errors import HermiteError
from ..kernel.vectors import Array
from ..occ.shapes import array
from ..text import tr
from .edge_blend_continuity import measure_continuity
from .edge_blend_list import EdgeListField, push_button, with_switch
from .edge_blend_picks import BlendPicks
from .fields import Field, LinkField
from .handles import Handle, arrow
from .overlay import GREEN, ORANGE, Overlay
from .panel import FeaturePanel
from .picking import MAX_HIGHLIGHTED
from .visibility import TemporaryVisibility
from .widgets import plain_label


class EdgeBlendPanel(FeaturePanel):
    """The preview itself takes the clicks; while there is none, the base stands in for it."""

    LIVE_LINK = EDGES.name
    PICKS_ON_PREVIEW = True

    def __init__(self, obj: App.DocumentObject, is_new: bool) -> None:
        self._known: tuple[Any, BlendPicks] | None = None
        self._stand_in: TemporaryVisibility | None = None
        self._readings: Iterator[str] = iter(())
        super().__init__(obj, is_new)
        self._measure_soon = self._timer(0, self._measure)
        self._overlay = Overlay(obj.Document)
        self._list.widget.itemSelectionChanged.connect(self._light_chains)
        self._continuity = plain_label()
        self._continuity.setObjectName("Continuity")
        self._continuity.setToolTip(tr("Measured across each edge of the new faces"))
        self.sections.add_row(RESULT, QtGui.QLabel(tr("Continuity")), self._continuity)

    def field_for(self, declared: Property) -> Field | None:
        """Makes the list of edges, the switch of the end radius, and the swap button."""
        if declared is EDGES:
            self._list = EdgeListField(self.obj, declared, self._remove)
            return self._list
        if declared is SWAPPED:
            tip = tr("Swap the radii on the selected rows' chains, or on all chains")
            self._swap = push_button("SwapEnds", tr("Swap ends"), tip, self._swap_ends)
            self._beside_swap = QtGui.QLabel()
            self.sections.add_row(declared.group, self._beside_swap, self._swap)
            return None
        field = super().field_for(declared)
        if field is not None and declared.name == "EndRadius":
            self._varies = with_switch(field)
        if field is not None and declared.name == "Radius":
            self._radius_label = field.label
        return field

    def hint(self) -> str:
        """Explains the handle."""
        return tr("Drag ■ to set the size.")

    @property
    def picks(self) -> BlendPicks:
        """The picks and their chains, which are found again only when the picks have changed."""
        obj = self.obj
        links = [linked(obj, each.name) for each in (EDGES, SWAPPED)]
        key = links, obj.UseAllEdges, is_variable(obj), getattr(obj, "BaseFeature", None)
        if self._known is None or self._known[0] != key:
            self._known = key, BlendPicks(obj)
        return self._known[1]

    def take_pick(self, field: LinkField, pick: Pick) -> None:
        """Adds the clicked element, or takes back the blend that was clicked."""
        source = pick.reference
        if source.owner.isDerivedFrom("PartDesign::Body") and self.obj is source.owner.Tip:
            pick = pick._replace(reference=source._replace(owner=self.obj))
        self.picks.toggle(pick)

    def _remove(self) -> None:
        chosen = self._list.selected()
        if chosen:
            with suppress(HermiteError):
                self.picks.assign([each for each in self.picks.elements if each not in chosen])

    def _swap_ends(self) -> None:
        with suppress(HermiteError):
            self.picks.swap_ends(self._list.selected())

    def handle_layout(self) -> list[Handle]:
        """Lists a handle on the first chain's contact curve, or one at each of its ends."""
        if not self.picks.chains:
            return []
        chain = self.picks.chains[0]
        if not is_variable(self.obj) or chain.closed:
            longest = max(chain.edges, key=lambda edge: edge.Length)
            return self._handle(size_property(self.obj), longest, None)
        start = self._handle("Radius", chain.edges[0], chain.start)
        return start + self._handle("EndRadius", chain.edges[-1], chain.end)

    def _handle(self, name: str, edge: Part.Edge, end: App.Vector | None) -> list[Handle]:
        edge, fraction = self.picks.own_edge(edge), 0.5
        if end is not None:
            first, last = ((edge.valueAt(u) - end).Length for u in edge.ParameterRange)
            fraction = float(last < first)
        wedge = wedge_at(self.picks.shape, edge, fraction)
        if wedge is None:
            return []
        setback = math.tan(abs(wedge.turn) / 2) if self.obj.Sizing == "Radius" else 1.0
        size = getattr(self.obj, name).Value
        return [arrow(name, array(wedge.point), setback * array(wedge.inward), size)]

    def refresh(self) -> None:
        """Shows the object's state, and lights its chains."""
        super().refresh()
        self._readings = iter(())
        varies = is_variable(self.obj)
        self._varies.setChecked(varies)
        self._swap.setVisible(varies)
        self._beside_swap.setVisible(varies)
        captions = tr("Minimum radius"), tr("Start radius") if varies else tr("Radius")
        self._radius_label.setText(captions[self.obj.Sizing == "Radius"])
        self._show_base(self.is_picking and not self.obj.isValid())
        self._light_chains()

    def _show_base(self, is_shown: bool) -> None:
        """A blend in error keeps its last shape, which lacks the edges to be clicked."""
        if is_shown and self._stand_in is None:
            with suppress(HermiteError):
                base = self.picks.base.owner
                self._stand_in = TemporaryVisibility(self.document, [self.obj], [base])
        elif not is_shown and self._stand_in is not None:
            self._stand_in.restore()
            self._stand_in = None

    def _light_chains(self) -> None:
        if not self.is_open:
            return
        self._overlay.clear(placement_between(self.obj, None))
        with suppress(HermiteError):
            chains = self.picks.chains
            chosen = self.picks.chains_of(self._list.selected())
            for lit, colour, width in (chosen, ORANGE, 9), (chains * self.is_picking, GREEN, 3):
                edges = [edge for each in lit for edge in each.edges][:MAX_HIGHLIGHTED]
                self._overlay.lines([[*map(tuple, e.discretize(33))] for e in edges], colour, width)
            for each in chains if is_variable(self.obj) else []:
                if not each.closed:
                    self._overlay.label(_near(each.edges[0], each.start), tr("Start"), ORANGE)
                    self._overlay.label(_near(each.edges[-1], each.end), tr("End"), ORANGE)

    def settle(self) -> None:
        """Starts to measure the continuity across the edges of the new faces."""
        self._continuity.setText("")
        if self.is_open and self.obj.isValid():
            self._readings = measure_continuity(self.obj.Shape, self.obj.Proxy.base_faces)
            self._measure()

    def _measure(self) -> None:
        """Takes the next reading, and lets keys and clicks through before the one after."""
        if (reading := next(self._readings, None)) is not None:
            self._continuity.setText(reading)
            self._measure_soon.start()

    def release(self) -> None:
        """Lets go of the document and the view."""
        self._measure_soon.stop()
        self._show_base(False)
        self._overlay.remove()
        super().release()


def _near(edge: Part.Edge, end: App.Vector) -> Array:
    """A point of the edge near one end, where a label is clear of that end's handle."""
    points = edge.discretize(9)
    return array(min(points[1], points[-2], key=lambda point: (point - end).Length))
