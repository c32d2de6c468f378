import Part

import HermiteWorkbench as hw

from ..documents import V
from ..sweep import distance, element


def sheet_edge(stage, outline, direction):
    """The outline's edges, on a wall that runs from it."""
    obj = stage.place(outline.extrude(direction * stage.size))
    edges = enumerate(outline.extrude(direction * stage.size).Edges, 1)
    return obj, [f"Edge{n}" for n, e in edges if distance(outline, e.discretize(3)[1]) < stage.blur]


def assert_reaches(stage, obj, shape, *sides):
    """The surface comes as near to the edges as it says, which is the limit unless it warns."""
    assert obj.Notes or obj.Gap.Value <= 1e-4
    for owner, names in sides:
        point = element((owner, names[0])).discretize(4)[1]
        assert distance(shape, point) <= 1e-4 + 2 * obj.Gap.Value + stage.blur


def case(stage):
    height = stage.pick(stage.small(), 1, 2)
    top = stage.point(stage.small(), 0, height)
    sides = stage.pick(
        lambda: (Part.makeCircle(stage.size), Part.makeCircle(stage.length(), top)),
        lambda: (stage.polygon(), Part.makeCircle(stage.size, top)),
        lambda: (Part.makeLine(V(), stage.point(1)), Part.makeLine(top, stage.point(1, 1, 1))),
    )()
    start, end = sheet_edge(stage, sides[0], V(0, 0, -1)), sheet_edge(stage, sides[1], V(0, 0, 1))
    obj = hw.make_blend_surface(
        stage.pick(start, start, start, stage.curve()),
        end,
        continuity=(stage.pick("G0", "G1", "G2"), stage.pick("G0", "G1", "G2")),
        tension=stage.pick(1, (0.5, 1.5), 20),
        flip=stage.pick(False, False, (True, False)),
        other_face=stage.pick(False, True),
    )
    return obj, lambda shape: assert_reaches(stage, obj, shape, end)
