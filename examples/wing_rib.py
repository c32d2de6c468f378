"""A wing rib: a NACA 2415 section through its points, hollowed to a wall of constant thickness."""

import FreeCAD as App
import numpy as np

import HermiteWorkbench as hw

CHORD, WALL, WIDTH = 200, 3, 6
CAMBER, CAMBER_PLACE, THICKNESS = 0.02, 0.4, 0.15

# From the trailing edge over the top and back, with more points where the section bends most.
angles = np.linspace(-np.pi, np.pi, 41)
x = (1 - np.cos(angles)) / 2
half = 5 * THICKNESS * (0.2969 * x**0.5 + np.polyval([-0.1036, 0.2843, -0.3516, -0.126, 0], x))
extent = np.where(x < CAMBER_PLACE, CAMBER_PLACE, 1 - CAMBER_PLACE)
camber = CAMBER * (1 - ((x - CAMBER_PLACE) / extent) ** 2)
slope = np.arctan(-2 * CAMBER * (x - CAMBER_PLACE) / extent**2)
outline = CHORD * (x + 1j * camber - 1j * np.sign(angles) * half * np.exp(1j * slope))

doc = App.ActiveDocument or App.newDocument("WingRib")
# Not `closed`: the ends meet, but the trailing edge stays sharp.
section = hw.make_spline([App.Vector(point.real, point.imag) for point in outline])
wall = hw.make_offset(section, -WALL, fill=True)

rib = doc.addObject("Part::Extrusion", "Rib")
rib.Base, rib.DirMode, rib.LengthFwd, rib.Solid = wall, "Normal", WIDTH, True
section.Visibility = wall.Visibility = False
doc.recompute()
