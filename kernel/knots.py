"""Knot vectors in OpenCASCADE's convention: distinct knots with multiplicities."""

import numpy as np

from .vectors import Array


def flat_indices(multiplicities: Array, degree: int, periodic: bool) -> Array:
    """Gives for each entry of the full knot vector the number of its distinct knot.

    A periodic vector runs on into the neighbouring periods, so numbers may lie outside 0..n.
    """
    spans = len(multiplicities) - 1
    if not periodic:
        return np.repeat(np.arange(spans + 1), multiplicities)
    period = np.repeat(np.arange(spans), multiplicities[:-1])
    lead = degree + 1 - multiplicities[0]
    turns, places = np.divmod(np.arange(-lead, len(period) + degree + 1), len(period))
    return period[places] + turns * spans


def knot_values(knots: Array, indices: Array) -> Array:
    """The knots with these numbers, continued periodically outside 0..n."""
    spans = len(knots) - 1
    turns, places = np.divmod(indices, spans)
    return np.where(indices == spans, knots[-1], knots[places] + turns * (knots[-1] - knots[0]))
