"""A change to a solid: the edges that go, those that are cut short, and new edges and faces."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ..kernel.edge_blend.spines import Path
from ..kernel.vectors import Array
from .geometry import SolidGeometry

# In place of a face: the other side of an edge that has shrunk to a point.
NO_FACE = -1


@dataclass(eq=False)
class NewEdge:
    """A curve with the faces left and right of it. `cause` is the edge whose blend made it.

    `traces` are its (u, v, 0) on those faces, with its own parameter; those on old faces are
    found later. It strays from them by `gap`. `source` is the old edge that it is a piece of.
    """

    path: Path
    span: tuple[float, float]
    sides: tuple[int, int]
    cause: int
    traces: list[Path | None] = field(default_factory=lambda: [None, None])
    gap: float = 0.0
    is_smooth: bool = False
    source: int | None = None
    ends: tuple[int, int] = (-1, -1)


@dataclass(eq=False)
class NewFace:
    """A surface as BREP text. It `is_reversed` if Su × Sv points into the solid.

    The face joins the shell of the old face `host`. `cause` is the edge whose blend made it.
    """

    surface: str
    is_reversed: bool
    host: int
    cause: int


class Cut(NamedTuple):
    """A place on an old edge, or its extension, where a piece that stays `starts` or stops."""

    u: float
    point: Array
    starts: bool
    cause: int


@dataclass(eq=False)
class Edit:
    """Points within `tolerance` are one point. No edge may stray by more than `largest_gap`.

    New faces are numbered on from the old ones. Old edges that hang on the ends of `removed` ones
    go too, as far as the next cut.
    """

    geometry: SolidGeometry
    tolerance: float
    largest_gap: float
    removed: set[int] = field(default_factory=set)
    cuts: dict[int, list[Cut]] = field(default_factory=lambda: defaultdict(list))
    edges: list[NewEdge] = field(default_factory=list)
    faces: dict[int, NewFace] = field(default_factory=dict)

    def add_face(self, face: NewFace) -> int:
        """Adds a face, and returns its number."""
        number = len(self.geometry.topology.faces) + len(self.faces)
        self.faces[number] = face
        return number

    def cut(self, edge: int, u: float, point: Array, starts: bool, cause: int) -> None:
        """Lets a piece of an old edge start or stop at a point, which has the parameter `u`."""
        self.cuts[edge].append(Cut(u, point, starts, cause))

    def bridge(self, gap: float) -> None:
        """Widens the tolerance, so that points this far apart are one."""
        self.tolerance = max(self.tolerance, 1.5 * gap)
