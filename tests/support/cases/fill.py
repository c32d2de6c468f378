import Part

import HermiteWorkbench as hw

from ..documents import V
from .blend_surface import assert_reaches, sheet_edge


def case(stage):
    outline = stage.pick(
        lambda: Part.makeCircle(stage.size),
        lambda: Part.Ellipse(V(), stage.size, stage.size * stage.pick(0.5, 0.05)).toShape(),
        lambda: Part.makeCircle(stage.size, V(), V(0, 0, 1), 0, 300),
        stage.polygon,
    )()
    edges = sheet_edge(stage, outline, V(stage.small(), 0, -1))
    obj = hw.make_fill(
        edges,
        continuity=stage.pick("G0", "G1", "G2"),
        bulge=stage.pick(1, 0.3, 3),
        other_face=stage.pick(False, True),
    )
    return obj, lambda shape: assert_reaches(stage, obj, shape, edges)
