import numpy as np
import Part
from pytest import approx

import HermiteWorkbench as hw

from ..documents import curvature_vector
from ..sweep import Z, element, ends


def case(stage):
    circle = Part.makeCircle(stage.size, stage.point(0, 1 + stage.small()), Z, 150, 260)
    arc = stage.pick(stage.curve(), *[(stage.place(circle), "Edge1")] * 3)
    line = stage.line((1, 0), (4, stage.pick(0, stage.small())))
    obj = hw.make_transition(arc, line, length=stage.pick(None, 3 * stage.length()))

    def check(shape):
        (first, start), (last, stop) = ends(shape)
        circle, straight = element(arc).Curve, element(line)
        assert (start - circle.Location).Length == approx(circle.Radius, abs=10 * stage.blur)
        assert stop.distanceToLine(straight.valueAt(0), straight.tangentAt(0)) <= 10 * stage.blur
        bends = [np.linalg.norm(curvature_vector(shape, u)) * circle.Radius for u in (first, last)]
        assert bends == approx([1, 0], abs=1e-3)

    return obj, check
