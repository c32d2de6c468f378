"""Lets Pad tell an outline from the offset around it.

Before 1.1, FreeCAD takes the wire with the larger bounding box for the outer one. The box of a
B-spline with long spans is too large, so Pad would fail or fill in the hole.
"""

from collections.abc import Sequence

import FreeCAD as App
import numpy as np
import Part

from ..kernel.vectors import Array
from ..occ.edges import spread_points
from ..occ.wires import link
from ..text import tr
from .change import Change
from .copies import follow_original
from .curves import divide_spans
from .elements import END, START, Element

# Into how many each span is divided; the excess of the box falls with the square.
DIVISIONS = (2, 4, 8, 16, 32)
# Points of each edge that stand for its true box.
SAMPLES = 100


def keep_nested(change: Change, sources: Sequence[int], offsets: Sequence[Part.Wire]) -> None:
    """Gives a source spline more knots where Pad would else mistake which outline is inside."""
    if tuple(map(int, App.Version()[:2])) >= (1, 1):
        return
    edges = {n: change.edge(n) for n in sources if n >= 0 and not change.is_construction(n)}
    indices = {id(edge): index for index, edge in edges.items()}
    boxes = [wire.BoundBox for wire in offsets if wire.isClosed()]
    for chain in (each for each in link(list(edges.values())) if each.closed):
        own = [oriented.edge for oriented in chain.edges]
        points = spread_points(own, SAMPLES)[:, :2]
        around = (box for box in boxes if _holds(box, points.min(axis=0), points.max(axis=0)))
        limit = min((box.DiagonalLength for box in around), default=np.inf)
        if _size(own) < limit:
            continue
        for count in DIVISIONS:
            refined = [divide_spans(edge, count) for edge in own]
            if _size(refined) < limit:
                break
        for old, new in zip(own, refined, strict=True):
            if new is not old:
                _substitute(change, indices[id(old)], new, count)


def _holds(box: App.BoundBox, low: Array, high: Array) -> bool:
    return bool((low > (box.XMin, box.YMin)).all() and (high < (box.XMax, box.YMax)).all())


def _size(edges: Sequence[Part.Edge]) -> float:
    return float(Part.Compound(edges).BoundBox.DiagonalLength)


def _substitute(change: Change, index: int, edge: Part.Edge, count: int) -> None:
    twin = change.substitute(index, edge)
    for part in (START, END) if change.has_ends(index) else ():
        change.join(Element(twin, part), Element(index, part), is_tangent=False)
    follow_original(change, twin, index, edge.FirstParameter, edge.LastParameter, count)
    note = tr(
        "{} becomes construction geometry. A copy with more knots takes its place, "
        "or Pad would not see that it lies inside its offset."
    )
    change.notes.append(note.format(Element(index).label))
