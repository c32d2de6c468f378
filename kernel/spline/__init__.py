"""Splines through points and tangents. `interpolate.interpolate` is the way in."""
