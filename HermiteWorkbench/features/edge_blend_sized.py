"""The names that version 0.1 offered for blending without a document object."""

from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App

from ..document.references import Reference
from ..operations.edge_blend.blending import EdgeBlender
from ..operations.edge_blend.settings import Blended, BlendSettings
from ..operations.edge_blend.size_search import Report
from .edge_blend_sources import picked_edges, shape_reader

# The type of an Edge Blend that version 0.1 made in a Body.
DRESS_UP_TYPE = "PartDesign::FeaturePython"


class SizedBlender(NamedTuple):
    """Blends with Juhász's profile and mitres, by sizes that measure `sizing`."""

    blender: EdgeBlender
    sizing: str

    def blended(self, size: float, report: Report) -> Blended:
        """Builds the blend."""
        return self.blender.blend(BlendSettings(self.sizing, size), report)

    def largest_size(self, most: float, report: Report) -> float:
        """Gives the largest size that fits, up to `most`."""
        return self.blender.largest_size(BlendSettings(self.sizing, most), report)


def edge_blender(
    base: Reference,
    elements: Sequence[Reference],
    sizing: str,
    seen_from: App.DocumentObject | None = None,
) -> SizedBlender:
    """Prepares to blend these edges and faces of a base."""
    read = shape_reader(seen_from)
    return SizedBlender(EdgeBlender(read(base), base.label, picked_edges(elements, read)), sizing)
