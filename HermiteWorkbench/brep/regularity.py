"""Marks edges as smooth, so that drawings show them as such."""

from collections.abc import Iterable

import Part

from ..occ.brep_text import compose, invert
from .geometry import SolidGeometry
from .topology import Topology


def mark_smooth_edges(solid: Part.Solid, faces: Iterable[int]) -> Part.Solid:
    """Gives the solid with the smooth edges of these faces marked. Nothing is renumbered."""
    topology = Topology(solid, str)
    geometry, text = SolidGeometry(topology), topology.text.draft()
    for edge in {edge for face in faces for edge in topology.edges_of[face]}:
        left, right = topology.sides[edge]
        if left != right and not geometry.turn(edge):
            use, places = topology.uses["Ed"][edge], []
            for face in left, right:
                number, location = text.surface_of(topology.uses["Fa"][face])
                relative = compose(invert(use.location), location)
                places.append(f"{number} {text.location_number(relative)}")
            # An edge's curves follow its first two lines, in any order.
            kind, tolerance, rest = text.records[use.record].text.split("\n", 2)
            marked = "\n".join([kind, tolerance, f"4 G1 {' '.join(places)}", rest])
            text.records[use.record] = text.records[use.record]._replace(text=marked)
    return text.shape(text.root).Solids[0]
