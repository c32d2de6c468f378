"""Gathers what Spline passes through: its points, and the edges and values given for them."""
