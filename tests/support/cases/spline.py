import numpy as np
import Part

import HermiteWorkbench as hw

from ..documents import add
from ..sweep import distance


def case(stage):
    steps = stage.random.normal(size=(stage.random.integers(1, 9), 3)) * [1, 1, stage.pick(0, 1)]
    steps[stage.random.integers(len(steps))] *= stage.small()
    steps[:, 1:] *= stage.pick(1, 1, stage.small())
    points = [stage.placement.multVec(stage.point(*row)) for row in np.cumsum(steps, axis=0)]
    cloud = add(stage.doc, Part.Compound([Part.Vertex(point) for point in points]))
    method = stage.pick("CTHI", "CTHI", "OGH", "Circular", "PH")
    obj = hw.make_spline(
        cloud,
        closed=stage.pick(None, True),
        method=method,
        corners=stage.pick(None, "Auto", [0]),
        tolerance=stage.pick(None, None, stage.point(0.01, 0, 0).Length),
        wire=stage.pick(False, True),
        split_closed=stage.pick(False, True),
    )

    def check(shape):
        knots = [vertex.Point for vertex in shape.Vertexes]
        knots += [e.valueAt(u) for e in shape.Edges for u in getattr(e.Curve, "KnotSequence", [])]
        for point in points:
            gap = min((point - place).Length for place in knots)
            assert min(gap, distance(shape, point)) <= 10 * stage.blur

    return obj, check
