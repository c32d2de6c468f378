"""Planar cubics of given tangents and curvatures (Juhász 1998)."""
