"""Rounds the corners of outlines, for Corner Blend as a feature and in a sketch."""
