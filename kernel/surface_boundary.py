"""A chain of edges with the faces beside it: what a blend surface or a fill starts from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from .surface import SurfacePoints
from .surface_match import LIMITS
from .vectors import Array, angle_between, cross

# A count this little above a whole number is not rounded up, so round-off adds no node.
COUNT_MARGIN = 1e-3


class BoundaryPoints(NamedTuple):
    """Places on a boundary: the face there, and the unit direction of travel.

    Seen from where the normals point, the face lies on the right. An edge without a face has
    zero normals.
    """

    face: SurfacePoints
    tangents: Array

    @property
    def conormals(self) -> Array:
        """The unit tangents of the face that leave it square to the boundary."""
        return cross(self.face.normals, self.tangents)


# One edge, at fractions of its length.
BoundaryEdge = Callable[[Array], BoundaryPoints]


@dataclass(frozen=True, eq=False)
class SurfaceBoundary:
    """Edges that run head to tail. A place on it is a fraction of its whole length."""

    edges: tuple[BoundaryEdge, ...]
    lengths: Array
    closed: bool

    @cached_property
    def breaks(self) -> Array:
        """Where each edge starts, and then 1."""
        return np.r_[0, np.cumsum(self.lengths)] / self.lengths.sum()

    def edge_numbers(self, places: Array) -> Array:
        """Tells which edge each place lies on."""
        return np.searchsorted(self.breaks[1:-1], places % 1 if self.closed else places, "right")

    def at(self, places: Array) -> BoundaryPoints:
        """The boundary at places in any order; a closed one repeats outside 0..1."""
        places = places % 1 if self.closed else places
        numbers = self.edge_numbers(places)
        local = (places - self.breaks[numbers]) / np.diff(self.breaks)[numbers]
        parts = [self.edges[k](local[numbers == k].clip(0, 1)) for k in np.unique(numbers)]
        order = np.argsort(np.argsort(numbers, kind="stable"))
        return BoundaryPoints(
            SurfacePoints.join([part.face for part in parts]).take(order),
            np.concatenate([part.tangents for part in parts])[order],
        )

    @cached_property
    def joints(self) -> list[tuple[float, BoundaryPoints]]:
        """Where edges meet: the place, and the boundary just before and just after it.

        A single closed edge has a joint only if it has a corner.
        """
        found = []
        for k in range(0 if self.closed else 1, len(self.edges)):
            before, after = self.edges[k - 1](np.ones(1)), self.edges[k](np.zeros(1))
            face = SurfacePoints.join([before.face, after.face])
            both = BoundaryPoints(face, np.r_[before.tangents, after.tangents])
            if len(self.edges) > 1 or _is_corner(both):
                found.append((float(self.breaks[k]), both))
        return found

    @property
    def has_tangent_faces(self) -> bool:
        """Whether the faces share their tangent plane at every joint."""
        return all(angle_between(*joint.face.normals) <= LIMITS.angle for _, joint in self.joints)

    def reversed(self) -> "SurfaceBoundary":
        """The same boundary and faces, travelled the other way."""
        edges = tuple(partial(_backwards, edge) for edge in self.edges[::-1])
        return SurfaceBoundary(edges, self.lengths[::-1], self.closed)

    def flipped(self) -> "SurfaceBoundary":
        """Gives the same boundary as if the faces lay on its other side."""
        return replace(self, edges=tuple(partial(_flip, edge) for edge in self.edges))


def _is_corner(joint: BoundaryPoints) -> bool:
    """Whether the edges, or their faces, meet at an angle."""
    return any(angle_between(*pair) > LIMITS.angle for pair in (joint.tangents, joint.face.normals))


def _backwards(edge: BoundaryEdge, fractions: Array) -> BoundaryPoints:
    face, tangents = edge(1 - fractions)
    return BoundaryPoints(face.flipped(), -tangents)


def _flip(edge: BoundaryEdge, fractions: Array) -> BoundaryPoints:
    face, tangents = edge(fractions)
    return BoundaryPoints(face.flipped(), tangents)


def midpoint_rule(breaks: Array, density: float) -> tuple[Array, Array]:
    """Nodes and weights, about `density` to the unit, with no step across a break."""
    steps = np.diff(breaks)
    counts = np.maximum(np.ceil(density * steps - COUNT_MARGIN), 2).astype(int)
    weights = np.repeat(steps / counts, counts)
    return breaks[0] + np.cumsum(weights) - weights / 2, weights


class SmoothField(NamedTuple):
    """Values along a boundary, blurred by a Gaussian of deviation `blur`: smooth to all orders."""

    nodes: Array
    weights: Array
    values: Array
    blur: float
    closed: bool

    def __call__(self, places: Array) -> Array:
        """The blurred values, (n, m)."""
        offsets = self.nodes - places[:, None]
        distances = np.sin(math.pi * offsets) / math.pi if self.closed else offsets
        kernel = self.weights * np.exp(-0.5 * (distances / self.blur) ** 2)
        if not self.closed:
            # Fitting a line at each place, not a constant, keeps a trend right up to the ends.
            first, second = ((kernel * offsets**k).sum(1, keepdims=True) for k in (1, 2))
            kernel = kernel * (second - first * offsets)
        return kernel @ self.values / kernel.sum(1, keepdims=True)
