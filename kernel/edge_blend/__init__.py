"""The surface of an edge blend, and where it ends."""
