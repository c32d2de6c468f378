import HermiteWorkbench as hw

from ..sweep import assert_continues, element


def case(stage):
    start = stage.curve()
    end = stage.pick(start, *[stage.curve(stage.small(), stage.small())] * 4)
    order = int(stage.random.integers(4))
    method = stage.pick("Auto", "Fair", *["OGH", "Circular"][: 2 * (order < 2)], "PH")
    tension = stage.pick(1, 1, 10 ** stage.random.uniform(-1.3, 1.3))
    obj = hw.make_blend(start, end, continuity=f"G{order}", method=method, tension=tension)
    return obj, lambda shape: assert_continues(stage, shape, map(element, (start, end)), order)
