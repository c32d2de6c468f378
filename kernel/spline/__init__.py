"""Splines through points and tangents. `composite.interpolate_between_corners` is the way in."""
