"""Draws one object's faces with stripes, in place of its usual look."""

from math import log2
from typing import Any

import FreeCAD as App
import Part
from pivy import coin

from ...analysis.zebra import DEFLECTION, Mesh, mesh_face
from .shader import Shader

# A new face first gets a mesh this much coarser, so that the stripes keep up with a drag.
DRAFT = 8
EDGE_COLOUR, EDGE_POINTS = (0.95, 0.35, 0.1), 48
# The finest mesh that is asked for, in millimetres, however small the shape.
LEAST_DEFLECTION = 1e-6


class Skin:
    """Lives in the view provider's scene graph, so it moves with the object's containers."""

    def __init__(self, obj: App.DocumentObject) -> None:
        self.obj, self.shader = obj, Shader()
        self._shape = Part.Shape()
        self._deflection = 0.0
        self._nodes: dict[str, Any] = {}
        self._drafts: dict[str, Part.Face] = {}
        self._faces, self._edges = coin.SoGroup(), coin.SoSeparator()

        unpickable, two_sided = coin.SoPickStyle(), coin.SoShapeHints()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        two_sided.shapeType = coin.SoShapeHints.UNKNOWN_SHAPE_TYPE
        behind_edges = coin.SoPolygonOffset()
        striped = _group(coin.SoSeparator, two_sided, behind_edges, self.shader.node, self._faces)
        # The usual look follows in the graph. It is not drawn, but can still be picked.
        hidden = coin.SoDrawStyle()
        hidden.style = coin.SoDrawStyle.INVISIBLE
        hidden.setOverride(True)
        drawn = _group(coin.SoSeparator, unpickable, self._edges, striped)
        self._node = _group(coin.SoGroup, drawn, hidden)
        # The reference keeps the graph alive, so `remove` is safe after the object is deleted.
        self._root = obj.ViewObject.RootNode
        self._root.ref()
        self._root.insertChild(self._node, self._root.findChild(obj.ViewObject.SwitchNode))

    def remove(self) -> None:
        """Gives the object its usual look back. Call it once."""
        # A Link keeps its own list of the object's nodes, so this one is emptied as well.
        self._node.removeAllChildren()
        if self._root.findChild(self._node) >= 0:
            self._root.removeChild(self._node)
        self._root.unref()

    def update(self) -> None:
        """Follows the object's shape. New faces get a draft mesh, which `refine` replaces."""
        self._shape = Part.getShape(self.obj, transform=False)
        faces = {face.exportBrepToString(): face for face in self._shape.copy().Faces}
        self._nodes = {key: node for key, node in self._nodes.items() if key in faces}
        self._drafts = {key: face for key, face in self._drafts.items() if key in faces}
        if faces:
            box = self._shape.BoundBox
            # In steps, so that faces meshed before and after a small edit still close up.
            self._deflection = 2 ** round(
                log2(max(DEFLECTION * box.DiagonalLength, LEAST_DEFLECTION))
            )
        self._faces.removeAllChildren()
        for key, face in faces.items():
            if key not in self._nodes:
                self._nodes[key] = _triangles(mesh_face(face, DRAFT * self._deflection, 0))
                self._drafts[key] = face
            self._faces.addChild(self._nodes[key])

    def refine(self) -> bool:
        """Gives one face its fine mesh. False if none was left."""
        if not self._drafts:
            return False
        key, face = self._drafts.popitem()
        fine = _triangles(mesh_face(face, self._deflection))
        self._faces.replaceChild(self._nodes[key], fine)
        self._nodes[key] = fine
        return True

    def show_edges(self, is_shown: bool) -> None:
        """Draws the edges over the stripes, or takes them away."""
        self._edges.removeAllChildren()
        edges = [edge for edge in self._shape.Edges if not edge.Degenerated] if is_shown else []
        if edges:
            light, colour = coin.SoLightModel(), coin.SoBaseColor()
            light.model, colour.rgb = coin.SoLightModel.BASE_COLOR, EDGE_COLOUR
            points = [tuple(point) for edge in edges for point in edge.discretize(EDGE_POINTS)]
            places, lines = coin.SoCoordinate3(), coin.SoLineSet()
            places.point.setValues(0, len(points), points)
            lines.numVertices.setValues(0, len(edges), [EDGE_POINTS] * len(edges))
            for node in light, colour, places, lines:
                self._edges.addChild(node)


def _group(kind: Any, *children: Any) -> Any:
    group = kind()
    for child in children:
        group.addChild(child)
    return group


def _triangles(mesh: Mesh) -> Any:
    vertices, faces = coin.SoVertexProperty(), coin.SoIndexedFaceSet()
    vertices.vertex.setValues(0, len(mesh.points), mesh.points.tolist())
    vertices.normal.setValues(0, len(mesh.normals), mesh.normals.tolist())
    vertices.normalBinding = coin.SoVertexProperty.PER_VERTEX_INDEXED
    indices = [index for triangle in mesh.triangles.tolist() for index in (*triangle, -1)]
    faces.coordIndex.setValues(0, len(indices), indices)
    faces.vertexProperty = vertices
    return faces
