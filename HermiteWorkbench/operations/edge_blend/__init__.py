"""Blends on solids, made by editing faces and edges rather than by booleans."""
