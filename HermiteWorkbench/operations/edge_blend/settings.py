"""What an Edge Blend is asked for, and what it gives back."""

from dataclasses import dataclass
from typing import NamedTuple

import FreeCAD as App
import Part

from ...kernel.round_profile import DEFAULT_FULLNESS

# What the size can measure, and the word for it in messages.
SIZE_WORDS = {"MinRadius": "minimum radius", "Setback": "setback", "Radius": "radius"}
CORNERS = ("Mitre", "Smooth")


@dataclass(frozen=True)
class BlendSettings:
    """The size and shape of a blend.

    `sizing` is a key of `SIZE_WORDS`.

    With `end_radius`, `size` holds at the start of each chain.
    """

    sizing: str
    size: float
    end_radius: float | None = None
    profile: str = "Juhasz"
    fullness: float = DEFAULT_FULLNESS
    corners: str = "Mitre"

    @property
    def is_swept(self) -> bool:
        """Whether the swept cubic builds it, and not the rolling ball."""
        plain = self.profile == "Juhasz" and self.corners == "Mitre" and self.end_radius is None
        return plain and self.sizing != "Radius"

    @property
    def may_overflow(self) -> bool:
        """Whether the blend may leave its faces. The older sizes are refused there."""
        return self.sizing == "Radius"


class TangentChain(NamedTuple):
    """Edges that continue each other, in order from the point `start` to `end`."""

    edges: list[Part.Edge]
    closed: bool
    start: App.Vector
    end: App.Vector


class FaceOrigin(NamedTuple):
    """What a face of the result comes from, by numbers from 0 in the shape that was given.

    `kind` is "face" for one of its own, "blend" for that of one edge between two supports, or
    "corner" for a patch between the blends of several edges.
    """

    kind: str
    faces: tuple[int, ...]
    edges: tuple[int, ...] = ()


class Built(NamedTuple):
    """A blended solid, with an origin for each face by the numbers of the old solid."""

    solid: Part.Solid
    origins: list[FaceOrigin]
    min_radius: float
    notes: list[str]


class Blended(NamedTuple):
    """The result, which has no element names. `origins` has an entry for each of its faces."""

    shape: Part.Shape
    edge_count: int
    length: float
    min_radius: float
    notes: list[str]
    origins: list[FaceOrigin]
