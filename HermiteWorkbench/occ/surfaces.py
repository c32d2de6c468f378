"""Reads the surfaces of faces at many places at once, and turns the kernel's into faces."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from ..kernel.curve import Curve
from ..kernel.errors import HermiteError
from ..kernel.surface import ORDERS, Basis, Surface, SurfacePoints
from ..kernel.vectors import Array, across, cross
from .shapes import array
from .splines import as_curve
from .surface_shells import EdgeUse, TrimmedSurface, build_shell

# The step of a central difference, as a fraction of a face's range: it balances truncation
# against round-off.
TWIST_STEP = 1e-6

Derivatives = Callable[[Array], Array]


def to_bspline_surface(surface: Surface, weights: Array | None = None) -> Part.BSplineSurface:
    """OpenCASCADE's surface, with the same parameters; with `weights`, a rational one."""
    if not np.isfinite(surface.poles).all():
        raise HermiteError("The surface is not finite: its sources are degenerate or too large.")
    u, v = surface.u, surface.v
    spline = Part.BSplineSurface()
    spline.buildFromPolesMultsKnots(
        [[App.Vector(x, y, z) for x, y, z in row] for row in surface.poles.tolist()],
        u.multiplicities.tolist(), v.multiplicities.tolist(), u.knots.tolist(), v.knots.tolist(),
        bool(u.periodic), bool(v.periodic), int(u.degree), int(v.degree),
        *([] if weights is None else [weights.tolist()]),
    )  # fmt: skip
    return spline


def from_bspline_surface(spline: Part.BSplineSurface) -> Surface:
    """The kernel's form of a B-spline surface; weights are left out."""
    u = np.array(spline.getUKnots()), np.array(spline.getUMultiplicities())
    v = np.array(spline.getVKnots()), np.array(spline.getVMultiplicities())
    return Surface(
        np.array([[(p.x, p.y, p.z) for p in row] for row in spline.getPoles()]),
        Basis(*u, spline.UDegree, spline.isUPeriodic()),
        Basis(*v, spline.VDegree, spline.isVPeriodic()),
    )


def _linear(t: Array) -> Array:
    """The functions 1 and t, with two derivatives: (3, 2, n)."""
    one, zero = np.ones_like(t), np.zeros_like(t)
    return np.array([[one, t], [zero, one], [zero, zero]])


def _circular(t: Array) -> Array:
    """The functions 1, cos t and sin t, with two derivatives: (3, 3, n)."""
    cos, sin, zero = np.cos(t), np.sin(t), np.zeros_like(t)
    return np.array([[zero + 1, cos, sin], [zero, -sin, cos], [zero, -cos, -sin]])


# Each elementary surface is a sum of products of these functions of u and of v.
_ELEMENTARY = {
    Part.Plane: (_linear, _linear),
    Part.Cylinder: (_circular, _linear),
    Part.Cone: (_circular, _linear),
    Part.Sphere: (_circular, _circular),
    Part.Toroid: (_circular, _circular),
}


def _elementary(surface: Any) -> Derivatives:
    """Finds the coefficients from a few values, which spares reading axes and their handedness."""
    of_u, of_v = _ELEMENTARY[type(surface)]
    sites = [np.array([0.0, 128.0] if f is _linear else [-1.5, 0, 1.5]) for f in (of_u, of_v)]
    values = np.array([[tuple(surface.value(u, v)) for v in sites[1]] for u in sites[0]])
    inverses = np.linalg.inv(of_u(sites[0])[0]), np.linalg.inv(of_v(sites[1])[0])
    coefficients = np.einsum("ai,bj,abx->ijx", *inverses, values).reshape(-1, 3)
    in_u, in_v = np.transpose(ORDERS)

    def derivatives(uv: Array) -> Array:
        products = of_u(uv[:, 0])[in_u, :, None] * of_v(uv[:, 1])[in_v, None]
        return products.reshape(6, len(coefficients), len(uv)).swapaxes(1, 2) @ coefficients

    return derivatives


def _rational(spline: Part.BSplineSurface) -> Derivatives:
    """The quotient rule on the surface of weighted poles and weights."""
    plain, weights = from_bspline_surface(spline), np.array(spline.getWeights())[..., None]
    origin = plain.poles[0, 0]
    lifted = replace(plain, poles=np.concatenate([(plain.poles - origin) * weights, weights], -1))

    def derivatives(uv: Array) -> Array:
        both = lifted.derivatives(uv)
        s, w = both[..., :3] / both[0, :, 3:], both[..., 3:] / both[0, :, 3:]
        s[1:] -= w[1:] * s[0]
        s[3:] -= w[[1, 1, 2]] * s[[1, 2, 2]] + w[[1, 2, 2]] * s[[1, 1, 2]]
        s[0] += origin
        return s

    return derivatives


def _profile(curve: Any) -> Derivatives:
    """A curve's points and two derivatives, (3, n, 3), as a function of its parameters."""
    if not isinstance(curve, Part.BSplineCurve):
        return lambda t: _rows([p for u in t.tolist() for p in curve.getD2(u)], -1, 3).swapaxes(
            0, 1
        )
    own = as_curve(curve)
    knots = own.knots
    return lambda t: np.array(
        own.derivatives(knots[0] + (t - knots[0]) % np.ptp(knots) if own.periodic else t, 2)
    )


def _read_extrusion(surface: Part.SurfaceOfExtrusion) -> Derivatives:
    profile, direction = _profile(surface.BasisCurve), array(surface.Direction)

    def derivatives(uv: Array) -> Array:
        points, first, second = profile(uv[:, 0])
        zero = np.zeros_like(points)
        return np.array(
            [points + uv[:, 1:] * direction, first, zero + direction, second, zero, zero]
        )

    return derivatives


def _read_revolution(surface: Part.SurfaceOfRevolution) -> Derivatives:
    profile = _profile(surface.BasisCurve)
    origin, axis = array(surface.Location), array(surface.Direction)

    def derivatives(uv: Array) -> Array:
        local = profile(uv[:, 1])
        local[0] -= origin
        flat = across(local, axis)
        radial = np.cos(uv[:, :1]) * flat + np.sin(uv[:, :1]) * cross(axis, flat)
        turned, moving = local - flat + radial, cross(axis, radial)
        return np.array(
            [origin + turned[0], moving[0], turned[1], -radial[0], moving[1], turned[2]]
        )

    return derivatives


def _one_by_one(surface: Any, uv: Array) -> Array:
    places, derivative = uv.tolist(), surface.getDN
    vectors = [surface.value(u, v) for u, v in places]
    vectors += [derivative(u, v, i, j) for i, j in ORDERS[1:] for u, v in places]
    return _rows(vectors, 6, len(uv))


def _offset(face: Part.Face, uv: Array) -> Array:
    """Evaluates an offset surface and its derivatives up to the second.

    `getDN` is wrong on offset surfaces, and a face gives no Suv: that one is a difference.
    """
    low, high = face.ParameterRange[2:]
    step, vectors = TWIST_STEP * (high - low), []
    for u, v in uv.tolist():
        (duu, dvv), first = face.derivative2At(u, v), face.derivative1At
        duv = (first(u, v + step)[0] - first(u, v - step)[0]) / (2 * step)
        vectors += [face.valueAt(u, v), *first(u, v), duu, duv, dvv]
    return _rows(vectors, len(uv), 6).swapaxes(0, 1)


def _rows(vectors: Sequence[App.Vector], *shape: int) -> Array:
    return np.array([(p.x, p.y, p.z) for p in vectors]).reshape(*shape, 3)


def _evaluator(face: Part.Face, surface: Any) -> Derivatives:
    if isinstance(surface, Part.RectangularTrimmedSurface):
        surface = getattr(surface, "BasisSurface", surface)
    if isinstance(surface, Part.OffsetSurface):
        return partial(_offset, face)
    if type(surface) in _ELEMENTARY:
        return _elementary(surface)
    if isinstance(surface, Part.BSplineSurface):
        is_rational = surface.isURational() or surface.isVRational()
        return _rational(surface) if is_rational else from_bspline_surface(surface).derivatives
    # FreeCAD cannot hand out every kind of profile.
    with suppress(TypeError, RuntimeError, Part.OCCError):
        if isinstance(surface, Part.SurfaceOfExtrusion):
            return _read_extrusion(surface)
        if isinstance(surface, Part.SurfaceOfRevolution):
            return _read_revolution(surface)
    return partial(_one_by_one, surface)


class FaceReader:
    """Evaluates a face's surface, in the face's placement and also beyond its edges.

    `derivatives(uv)` gives S, Su, Sv, Suu, Suv, Svv at n places, as (6, n, 3). `sign` is −1 where
    the face's normal is opposite to Su × Sv.
    """

    def __init__(self, face: Part.Face) -> None:
        self.face, self.surface = face, face.Surface
        self.sign = -1 if face.Orientation == "Reversed" else 1
        self.derivatives = _evaluator(face, self.surface)

    def at(self, uv: Array) -> SurfacePoints:
        """Points, the face's own normals and second fundamental forms at n places (u, v)."""
        found = SurfacePoints.from_derivatives(self.derivatives(uv))
        return found if self.sign > 0 else found.flipped()

    def project(self, points: Array) -> Array:
        """The (u, v) nearest to each point. It is slow on free forms: prefer `trace`."""
        return np.array([self.surface.parameter(App.Vector(*p)) for p in points.tolist()])

    def trace(self, edge: Part.Edge, parameters: Array) -> Array:
        """The (u, v) of one of the face's own edges, at parameters of the edge."""
        found = self.face.curveOnSurface(edge)
        if not found:
            return self.project(np.array([tuple(edge.valueAt(t)) for t in parameters.tolist()]))
        return np.array([(p.x, p.y) for p in map(found[0].value, parameters.tolist())])


def trimmed_face(surface: Surface, curves: Sequence[Curve], traces: Sequence[Curve]) -> Part.Face:
    """The part of a surface inside one loop. `face.Edges` are the curves, in their order.

    The curves run head to tail, anticlockwise in (u, v). `traces` are as in `EdgeUse`.
    """
    loop = [EdgeUse(number, 1, trace) for number, trace in enumerate(traces)]
    return build_shell(curves, [TrimmedSurface(surface, loop)])
