"""What a click means to an Edge Blend, whether it lands on the base or on the preview."""

from collections.abc import Sequence

import FreeCAD as App
import Part

from ..brep.matching import EdgeFinder
from ..brep.wedges import wedge_at
from ..document.references import Reference, linked, placement_between, shape_of
from ..document.selection import Pick
from ..features.edge_blend import EDGES, SWAPPED, blender_of, directions_of
from ..features.edge_blend_sources import base_of, picked_edges, shape_reader
from ..kernel.errors import HermiteError
from ..operations.edge_blend.settings import TangentChain
from ..text import tr


class BlendPicks:
    """An Edge Blend's present picks and their chains, in the coordinates that it lies in."""

    def __init__(self, obj: App.DocumentObject) -> None:
        self.obj, self.read = obj, shape_reader(obj)
        self.base = base_of(obj)
        self.shape = self.read(self.base)
        self._edges = self.shape.Edges
        self._finder = EdgeFinder(self._edges)
        self.elements = [each for each in linked(obj, EDGES.name) if each.element]
        try:
            self.chains = blender_of(obj, self.read, directions_of(obj)).chains()
        except HermiteError:
            self.chains = []
        self._numbers = [self._find(chain.edges) for chain in self.chains]

    def _find(self, edges: Sequence[Part.Edge]) -> set[int]:
        sound = (edge for edge in edges if not edge.Degenerated)
        return {number for edge in sound for number in self._finder.overlapping(edge)}

    def _numbers_of(self, element: Reference) -> set[int]:
        """The indices of the base's edges that an element stands for; none if it is lost."""
        try:
            return self._find([each.shape for each in picked_edges([element], self.read)])
        except HermiteError:
            return set()

    def own_edge(self, edge: Part.Edge) -> Part.Edge:
        """Gives the base's own edge for one of a chain."""
        return self._edges[min(self._find([edge]))]

    def chains_of(self, elements: Sequence[Reference]) -> list[TangentChain]:
        """Gives the chains that these elements lie on."""
        wanted = set().union(*map(self._numbers_of, elements))
        return [
            c for c, numbers in zip(self.chains, self._numbers, strict=True) if numbers & wanted
        ]

    def assign(self, elements: Sequence[Reference]) -> None:
        """Makes these the picks. With none, the link still tells which shape is blended."""
        self.obj.Proxy.repick(self.obj, EDGES, [Pick(each) for each in elements or [self.base]])
        if self.obj.UseAllEdges:
            self.obj.UseAllEdges = False

    def toggle(self, pick: Pick) -> None:
        """Adds the clicked edge or face, or takes back the blend that is there."""
        source = pick.reference
        if source.kind not in ("Edge", "Face"):
            raise HermiteError(tr("{} is not an edge or a face.").format(source.label))
        if source.owner is self.obj:
            element = self._on_base(source)
            if element is None:
                self._drop(self._nearest_chain(pick))
                return
            source = element
        elif source.sibling() != self.base and source.owner not in self.base.owner.OutListRecursive:
            raise HermiteError(tr("{} is not on {}.").format(source.label, self.base.label))
        numbers = self._numbers_of(source)
        blended = [each for each in self._numbers if each & numbers]
        if source.kind == "Edge" and blended:
            self._drop(blended[0])
        elif self.obj.UseAllEdges:
            self._drop(set().union(*blended))
        elif source in self.elements:
            self.assign([each for each in self.elements if each != source])
        elif any(wedge_at(self.shape, self._edges[n]) for n in numbers):
            self.assign([*self.elements, source])
        else:
            raise HermiteError(tr("There is no sharp edge at {}.").format(source.label))

    def swap_ends(self, chosen: Sequence[Reference]) -> None:
        """Turns round the chains of the `chosen` elements, or all chains if none is chosen."""
        elements = [self.base] if self.obj.UseAllEdges else self.elements
        if chosen:
            numbers = self._find([edge for each in self.chains_of(chosen) for edge in each.edges])
            elements = [each for each in elements if self._numbers_of(each) & numbers]
        swapped = linked(self.obj, SWAPPED.name)
        kept = [each for each in swapped if each not in elements]
        SWAPPED.assign(self.obj, kept + [each for each in elements if each not in swapped])

    def _on_base(self, source: Reference) -> Reference | None:
        """The base's element that an element of the preview was; None for a new one."""
        if source.kind == "Face":
            faces, index = self.obj.Proxy.base_faces, int(source.element[4:]) - 1
            was = faces[index] if index < len(faces) else None
            return None if was is None else self.base.sibling(f"Face{was + 1}")
        numbers = self._find([self._remove_placement(shape_of(source, self.obj))])
        return self.base.sibling(f"Edge{min(numbers) + 1}") if numbers else None

    def _remove_placement(self, shape: Part.Shape) -> Part.Shape:
        """Takes off the placement by which a Part feature moves its result."""
        if not self.obj.isDerivedFrom("PartDesign::Feature"):
            shape.Placement = self.obj.Placement.inverse() * shape.Placement
        return shape

    def _nearest_chain(self, pick: Pick) -> set[int]:
        if pick.point is None:
            point = shape_of(pick.reference, self.obj).CenterOfMass
        else:
            point = placement_between(None, self.obj).multVec(pick.point)
        place = self._remove_placement(Part.Vertex(point))
        distances = [Part.Compound(each.edges).distToShape(place)[0] for each in self.chains]
        return self._numbers[distances.index(min(distances))] if distances else set()

    def _drop(self, numbers: set[int]) -> None:
        """Leaves these edges sharp. A face or shape that stood for them gives way to its others."""
        blended, kept = set().union(*self._numbers), []
        for each in [self.base] if self.obj.UseAllEdges else self.elements:
            own = self._numbers_of(each)
            others = sorted((own & blended) - numbers)
            kept += [self.base.sibling(f"Edge{n + 1}") for n in others] if own & numbers else [each]
        self.assign(list(dict.fromkeys(kept)))
