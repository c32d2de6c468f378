import Part
from pytest import approx

import HermiteWorkbench as hw

from ..sweep import distance


def case(stage):
    outline = stage.polygon()
    source = stage.pick(
        stage.curve()[0], stage.curve()[0], stage.place(outline), stage.place(Part.Face(outline))
    )
    asked, tolerance = stage.pick(1, -1) * stage.length(), max(1e-4 * stage.size, 1e-6)
    obj = hw.make_offset(
        source,
        asked,
        method=stage.pick("PH", "Light"),
        tolerance=tolerance,
        split_closed=stage.size > 1,
    )

    def check(shape):
        border = Part.Compound(source.Shape.Edges)
        for edge in shape.Edges[:8]:
            for point in edge.discretize(3):
                assert distance(border, point) == approx(abs(asked), abs=tolerance + stage.blur)

    return obj, check
