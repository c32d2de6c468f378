"""Data and strategies for kernel tests; nothing here needs FreeCAD."""

from dataclasses import dataclass, replace

import numpy as np
from hypothesis import strategies as st
from scipy.spatial.distance import directed_hausdorff
from scipy.spatial.transform import Rotation

from HermiteWorkbench.kernel.end import End


def heading(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0.0])


def chord_ends(theta, phi, **options):
    """Ends at (0, 0) and (1, 0) with the given headings, in degrees."""
    return (
        End(np.zeros(3), heading(theta), **options),
        End(np.array([1.0, 0, 0]), heading(phi), **options),
    )


def sample(curve, count=101):
    return curve.points(np.linspace(curve.knots[0], curve.knots[-1], count))


def hausdorff(one, other):
    a, b = sample(one, 1001), sample(other, 1001)
    return max(directed_hausdorff(a, b)[0], directed_hausdorff(b, a)[0])


@dataclass(frozen=True)
class Similarity:
    """A turn, perhaps a mirroring, a scaling and a move."""

    matrix: np.ndarray
    scale: float
    shift: np.ndarray

    def points(self, points):
        return self.scale * self.vectors(points) + self.shift

    def vectors(self, vectors):
        return np.asarray(vectors) @ self.matrix.T

    def end(self, end):
        return replace(
            end,
            point=self.points(end.point),
            tangent=self.vectors(end.tangent),
            curvature=self.vectors(end.curvature) / self.scale,
            rate=self.vectors(end.rate) / self.scale**2,
        )


# Drawn through a seed, so that they are in general position rather than on a method's borders.
generators = st.integers(0, 2**32 - 1).map(np.random.default_rng)


@st.composite
def similarities(draw):
    random = draw(generators)
    matrix = Rotation.from_quat(random.normal(size=4)).as_matrix() * random.choice([-1, 1])
    return Similarity(matrix, 10 ** random.uniform(-1, 3), random.uniform(-1000, 1000, 3))


@st.composite
def end_pairs(draw, planar=False):
    """Two straight G1 ends a unit apart."""
    tangents = draw(generators).normal(size=(2, 3)) * [1, 1, not planar]
    tangents /= np.linalg.norm(tangents, axis=1)[:, None]
    return End(np.zeros(3), tangents[0]), End(np.array([1.0, 0, 0]), tangents[1])
