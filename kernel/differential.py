"""From a curve's derivatives to what does not depend on its parameter."""

from .vectors import Array, across, dot, norm, unit


def curvature_vector(first: Array, second: Array) -> Array:
    """The second derivative by arc length."""
    return across(second, unit(first)) / dot(first, first)[..., None]


def curvature_rate(first: Array, second: Array, third: Array) -> Array:
    """The third derivative by arc length: the rate of the curvature vector.

    It is κ′·N + κτ·B − κ²·T, so it carries torsion too.
    """
    speed, tangent = norm(first)[..., None], unit(first)
    curvature = curvature_vector(first, second)
    stretch = dot(second, tangent)[..., None]
    normal_part = (across(third, tangent) - 3 * speed * stretch * curvature) / speed**3
    return normal_part - dot(curvature, curvature)[..., None] * tangent
