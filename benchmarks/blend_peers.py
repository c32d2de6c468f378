"""Today's practice for a blend from (0, 0) to (1, 0) between two headings, in degrees."""

from math import cos, radians, sin

import FreeCAD as App
import numpy as np
import Part
from scipy.optimize import minimize

SAMPLES = np.linspace(0, 1, 201).tolist()
START, END, STRAIGHT = App.Vector(), App.Vector(1, 0, 0), App.Vector()


def heading(degrees):
    return App.Vector(cos(radians(degrees)), sin(radians(degrees)), 0)


def bezier(theta, phi, scales=(1, 1)):
    """The G2 quintic between straight edges, with end derivatives of these lengths."""
    return _interpolated(heading(theta) * scales[0], heading(phi) * scales[1])


def nelder_mead(theta, phi):
    """The baseline: the two scales with which the curvature has its least range."""
    leaving, arriving = heading(theta), heading(phi)

    def curvature_range(scales):
        curve = _interpolated(leaving * scales[0], arriving * scales[1])
        try:
            curvatures = [curve.curvature(u) for u in SAMPLES]
        except (Part.OCCError, RuntimeError):
            return 1e300
        return max(curvatures) - min(curvatures)

    return bezier(theta, phi, minimize(curvature_range, [1, 1], method="Nelder-Mead").x)


def _interpolated(leaving, arriving):
    curve = Part.BezierCurve()
    curve.interpolate([[START, leaving, STRAIGHT], [END, arriving, STRAIGHT]])
    return curve


def surface_blend(document, start, end):
    """FreeCAD's own G2 blend from the end of one line to the start of another, on 1.0 and later."""
    if App.Version()[0] == "0":
        return None
    blend = document.addObject("Surface::FeatureBlendCurve", "BlendCurve")
    blend.StartEdge, blend.EndEdge = start, end
    blend.StartParameter, blend.EndParameter = 1.0, 0.0
    blend.StartContinuity = blend.EndContinuity = 2
    return blend
