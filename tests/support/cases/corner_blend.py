import HermiteWorkbench as hw

from ..sweep import ends


def case(stage):
    source = stage.pick(stage.curve(), *[stage.place(stage.polygon())] * 5)
    size = stage.length() / 10
    sizes = {"setback": size}, {"min_radius": size}, {"length": size}, {"area": size**2}
    sizes += {"radius": size}, {"radius": size, "shrink": True}, {"setback": size, "fullness": 1}
    obj = hw.make_corner_blend(source, **stage.pick(*sizes))

    def check(shape):
        if not obj.CornerCount:
            assert obj.Shrink and "no sharp corner" in obj.Notes[-1]
            return
        assert shape.isClosed()
        places = [(point, edge.tangentAt(u)) for edge in shape.Edges for u, point in ends(edge)]
        for point, tangent in places:
            near = [other for place, other in places if (place - point).Length <= 10 * stage.blur]
            assert min(tangent.cross(other).Length for other in near if other is not tangent) < 1e-3

    return obj, check
