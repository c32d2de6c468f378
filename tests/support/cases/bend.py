from pytest import approx

import HermiteWorkbench as hw

from ..sweep import element


def case(stage):
    line = stage.pick(stage.curve(), *[stage.line((0, 0), (3, stage.small()))] * 3)
    depth = stage.length()
    obj = hw.make_bend(line, depth, area=depth * stage.length())

    def check(shape):
        axis = element(line).valueAt(0), element(line).tangentAt(0)
        deepest = max(vertex.Point.distanceToLine(*axis) for vertex in shape.Vertexes)
        assert deepest == approx(depth, rel=1e-7, abs=10 * stage.blur)

    return obj, check
