"""Tells straight edges from curved ones, whatever kind of curve they are stored as."""

import Part

from .edges import spread_points
from .kernel.errors import HermiteError
from .kernel.vectors import CONFUSION, across, norm, unit


def is_straight(edge: Part.Edge) -> bool:
    if isinstance(edge.Curve, Part.Line):
        return True
    points = spread_points([edge])
    offsets = points - points[0]
    if norm(across(offsets, unit(offsets[-1]))).max() > CONFUSION / 10:
        return False
    # The length gives away a bump that lies between the points.
    return bool(edge.Length <= (1 + 1e-6) * norm(offsets[-1]))


def check_straight(edge: Part.Edge, label: str, advice: str) -> None:
    if not is_straight(edge):
        raise HermiteError(f"{label} is not straight. {advice}")
