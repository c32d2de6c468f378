"""Sources for the kernel's offset, with points as complex numbers."""

from math import pi

from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.offset import paths
from HermiteWorkbench.kernel.offset.settings import OffsetSettings
from HermiteWorkbench.kernel.offset.strokes import Arc, Line, Origin, StrokePath, pieces_of

SQUARE = 0, 10, 10 + 10j, 10j
HORSESHOE = 0, 20, 20 + 9j, 17 + 9j, 17 + 3j, 3 + 3j, 3 + 17j, 17 + 17j, 17 + 11j, 20 + 11j
HORSESHOE += 20 + 20j, 20j


def path(strokes, closed=True):
    return StrokePath(strokes, closed, [(Origin("side", 2 * k),) for k in range(len(strokes))])


def polygon(*corners, closed=True):
    stops = corners[1:] + corners[:closed]
    return path(
        [Line(complex(a), complex(b)) for a, b in zip(corners, stops, strict=False)], closed
    )


def circle(radius, centre=0j):
    return path([Arc(centre + radius, centre + radius, centre, 2 * pi)])


def bezier(*poles):
    return Curve.bezier([(z.real, z.imag, 0) for z in poles])


def offset(sources, distance, **options):
    return paths.offset(pieces_of(sources), OffsetSettings(distance, **options))
