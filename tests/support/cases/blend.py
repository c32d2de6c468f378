import HermiteWorkbench as hw
from HermiteWorkbench.kernel.ph.blend import SCHEMES

from ..sweep import assert_continues, element


def case(stage):
    start = stage.curve()
    end = stage.pick(start, *[stage.curve(stage.small(), stage.small())] * 4)
    order = int(stage.random.integers(4))
    method = stage.pick("Auto", "Fair", *["OGH", "Circular"][: 2 * (order < 2)], "PH", "Juhasz")
    tension = stage.pick(1, 1, 10 ** stage.random.uniform(-1.3, 1.3))
    options = {"method": method, "tension": tension, "wire": stage.pick(False, True)}
    if method == "PH":
        options |= {"scheme": stage.pick("Auto", *SCHEMES), "solution": stage.pick(1, 1, 2, 3, 4)}
    obj = hw.make_blend(start, end, continuity=f"G{order}", **options)
    sources = start, end
    return obj, lambda shape: assert_continues(stage, *shape.Edges, map(element, sources), order)
