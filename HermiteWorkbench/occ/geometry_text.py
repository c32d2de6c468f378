"""Writes numbers, curves and surfaces as they stand in BREP text."""

import numpy as np
import Part

from ..kernel.curve import Curve
from ..kernel.surface import Basis, Surface
from ..kernel.vectors import Array


def numbers_text(numbers: Array) -> str:
    """Writes numbers for BREP text, with all their digits."""
    return " ".join(map(repr, np.ravel(numbers).tolist()))


def _knots_text(basis: Basis | Curve) -> str:
    pairs = zip(basis.knots.tolist(), basis.multiplicities.tolist(), strict=True)
    return " ".join(f"{knot!r} {multiplicity}" for knot, multiplicity in pairs)


def curve_text(curve: Curve | Part.Edge, dimension: int) -> str:
    """Writes a curve as BREP text, with two or three coordinates."""
    if not isinstance(curve, Curve):
        text = curve.Curve.toShape(*curve.ParameterRange).exportBrepToString()
        return str(text.partition("\nCurves 1")[2].partition("Polygon3D")[0].strip())
    poles, rational = curve.poles[:, :dimension], curve.weights is not None
    numbers = numbers_text(poles if curve.weights is None else np.c_[poles, curve.weights])
    head = f"7 {rational:d} {curve.periodic:d} {curve.degree} {len(poles)} {len(curve.knots)}"
    return f"{head} {numbers} {_knots_text(curve)}"


def surface_text(surface: Surface, weights: Array | None = None) -> str:
    """Writes a surface as BREP text; with `weights`, a rational one."""
    u, v = surface.u, surface.v
    poles = surface.poles if weights is None else np.dstack([surface.poles, weights])
    kind = "9 0 0" if weights is None else "9 1 1"
    head = f"{kind} {u.periodic:d} {v.periodic:d} {u.degree} {v.degree} {u.count} {v.count}"
    knots = f"{_knots_text(u)} {_knots_text(v)}"
    return f"{head} {len(u.knots)} {len(v.knots)} {numbers_text(poles)} {knots}"
