import Part

import HermiteWorkbench as hw


def case(stage):
    prism = Part.Face(stage.polygon()).extrude(stage.point(0, 0, 1))
    others = Part.makeCylinder(stage.size, stage.size), Part.makeSphere(stage.size)
    source = stage.place(stage.pick(prism, prism, prism, *others))
    number, size = stage.random.integers(len(source.Shape.Edges)), stage.length() / 5
    options = stage.pick(
        {"setback": size},
        {"radius": size},
        {"radius": size, "end_radius": size / 2, "corners": "Mitre"},
        {"setback": size, "profile": "Round", "fullness": stage.random.random()},
    )
    obj = hw.make_edge_blend(source, [f"Edge{number + 1}"], **options)

    def check(shape):
        (solid,) = shape.Solids
        kinds = {face.Surface.TypeId for face in source.Shape.Faces}
        assert any(face.Surface.TypeId not in kinds for face in solid.Faces)
        if "setback" in options:
            most = size**2 / 2 * (obj.Length.Value + 4 * size)
            assert abs(solid.Volume - source.Shape.Volume) <= most + 1e-4 * solid.Volume

    return obj, check
