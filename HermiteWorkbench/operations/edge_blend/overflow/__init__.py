"""Trims blends that do not stay on the two faces of their edges."""
