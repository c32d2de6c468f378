"""The Gauss rule that the kernel's fixed integrals share."""

from numpy.polynomial import legendre

from .vectors import Array


def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on 0..1."""
    nodes, weights = legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
