"""The tolerances that more than one module relies on, in millimetres."""

from .vectors import CONFUSION

# Ends nearer than this meet. Imported outlines have gaps of about 1e-6.
GAP = 1e-5
# OpenCASCADE takes a shorter edge for a point: each of its vertices has the radius CONFUSION.
SHORTEST_EDGE = 3 * CONFUSION
