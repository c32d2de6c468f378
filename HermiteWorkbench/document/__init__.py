"""Reads a document: references, the selection and anchors. This file loads no numpy."""
