"""Planar Pythagorean-hodograph (PH) curves, whose speed is a polynomial. Points are complex."""
