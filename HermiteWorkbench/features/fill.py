"""Fill: a surface that closes a hole or caps an open end, G0 to G2 with the faces round it."""

from typing import Any

import FreeCAD as App

from .. import arguments
from ..document.face_edges import face_edges
from ..document.references import references, required
from ..kernel.fill import BULGE_RANGE
from ..operations.fill import Summit, fill
from .base import Feature, Result
from .properties import Property, links, options
from .sheet import CONTINUITY_TIP, SHEET_OUTPUTS, SURFACE_CONTINUITIES, create_sheet, sheet_result


class Fill(Feature):
    """The proxy of a Fill."""

    NAME = "Fill"
    PROPERTIES = (
        links("Edges", "Fill", "The edges round the hole", ("Edge", "Object")),
        options("Continuity", "Fill", CONTINUITY_TIP, SURFACE_CONTINUITIES),
        Property(
            "Bulge",
            "Float",
            "Fill",
            "How full a cap is; 1 is about as high as a ball would be",
            default=1.0,
            span=(*BULGE_RANGE, 0.1),
        ),
        Property(
            "OtherFace",
            "Bool",
            "Fill",
            "Where an edge has two faces, continue the one that points less into the hole",
            default=False,
        ),
        *SHEET_OUTPUTS,
    )
    # For the handle: the summit at a bulge of 1, as estimated at the last success.
    summit: Summit | None = None

    def build(self, obj: App.DocumentObject) -> Result:
        """Fills the loop of edges with a patch."""
        order = SURFACE_CONTINUITIES.index(obj.Continuity)
        bulge = arguments.bounded(obj.Bulge, "Bulge", BULGE_RANGE) if order else 1.0
        sheet, summit = fill(face_edges(required(obj, "Edges"), obj), order, bulge, obj.OtherFace)
        self.summit = summit._replace(rise=summit.rise / bulge)
        return sheet_result(sheet)

    def unused(self, obj: App.DocumentObject) -> set[str]:
        """Names the properties that do not apply with the present choices."""
        return {"Bulge", "OtherFace"} if obj.Continuity == "G0" else set()


def make_fill(
    edges: Any,
    *,
    continuity: str = "G2",
    bulge: float = 1.0,
    other_face: bool = False,
    container: App.DocumentObject | None = None,
) -> App.DocumentObject:
    """Adds a surface within `edges`, which form one closed loop.

    `bulge` scales the height of a cap. An edge with two faces continues the one that points into
    the hole, or with `other_face` the other one.
    """
    sources = references(edges, "edges")
    values = {
        "Edges": sources,
        "Continuity": arguments.choice(continuity, "continuity", SURFACE_CONTINUITIES),
        "Bulge": arguments.bounded(bulge, "bulge", BULGE_RANGE),
        "OtherFace": arguments.flag(other_face, "other_face"),
    }
    face_edges(sources)
    return create_sheet(Fill, values, sources, container)
