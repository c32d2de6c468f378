import numpy as np

import HermiteWorkbench as hw

from ..documents import curvature_vector
from ..sweep import element


def case(stage):
    source = stage.curve()
    obj = hw.make_comb(source)

    def check(shape):
        edge = element(source)
        samples = np.linspace(*edge.ParameterRange, 12)[1:-1]
        peak = max(np.linalg.norm(curvature_vector(edge, u)) for u in samples)
        assert peak * edge.Length < 1e-3 or obj.MinRadius.Value * peak <= 1 + 1e-3

    return obj, check
