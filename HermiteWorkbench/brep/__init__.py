"""Edits a solid's boundary: its topology, loops, faces and seams."""
