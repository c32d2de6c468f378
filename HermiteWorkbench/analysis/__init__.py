"""Measures shapes and adds nothing to the document: combs and continuity."""
