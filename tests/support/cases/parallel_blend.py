from pytest import approx

import HermiteWorkbench as hw

from ..sweep import element, ends


def case(stage):
    gap, ahead, tilt = (
        stage.small(),
        stage.pick(1, -1) * stage.small(),
        stage.pick(0, stage.small()),
    )
    start = stage.line((-1, 0), (0, 0))
    end = stage.line((ahead, gap), (ahead + stage.pick(1, -1), gap + tilt))
    length = stage.pick(None, 5 * stage.length())
    options = stage.pick({}, {"handles": stage.length()}, {"radii": stage.length()})
    continuity = stage.pick("G1", "G2")
    obj = hw.make_parallel_blend(start, end, continuity=continuity, length=length, **options)

    def check(shape):
        for (u, point), line in zip(ends(shape), map(element, (start, end)), strict=True):
            assert point.distanceToLine(line.valueAt(0), line.tangentAt(0)) <= 10 * stage.blur
            assert shape.tangentAt(u).cross(line.tangentAt(0)).Length < 1e-5
        assert length is None or shape.Length == approx(length, rel=1e-3)

    return obj, check
