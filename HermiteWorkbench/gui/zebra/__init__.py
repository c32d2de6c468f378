"""Reflection stripes in the 3D view. Nothing here changes the document."""
