"""Juhász's cubic swept along edges of constant cross-section, with mitres in closed form.

It builds blends sized by setback or least radius. Saved documents refer to their faces and edges
by number, so the order in which it makes them must not change.
"""
