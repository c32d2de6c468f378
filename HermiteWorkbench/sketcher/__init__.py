"""Inserts native geometry into a sketch: one sketch_* call a file, and what they share."""
