"""The planar offset. Points are complex; `paths.offset` is the way in.

The true offset of the source is trimmed first, and only what is left of it is fitted.

A *piece* is one Bézier curve of the source, a *segment* a part of its offset that hardly turns, a
*stretch* the segments that become one edge, and a *stroke* that edge: a line, an arc or a spline.
"""
