"""The planar offset of FreeCAD's shapes; `shape.offset_shape` is the way in."""
