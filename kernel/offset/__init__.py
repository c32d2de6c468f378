"""The planar offset. Points are complex; `paths.offset` is the way in.

The true offset of the source is trimmed first, and only what is left of it is fitted.
"""
