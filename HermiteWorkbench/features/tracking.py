"""Marks a feature for recompute when a container moves it relative to its sources.

FreeCAD cannot do this by a link: a feature that depended on its own Part would be a cycle.
"""

from collections.abc import Sequence
from functools import cache

import FreeCAD as App

from ..document.references import Reference, placement_between


def follow(obj: App.DocumentObject, sources: Sequence[Reference]) -> bool:
    """Notes where the sources' containers are; tells whether that differs from the last time."""
    _observer()
    owners = {source.owner.Name: source.owner for source in sources}
    now = [placement_between(owner, obj) for owner in owners.values()]
    before, obj.Proxy.source_placements = getattr(obj.Proxy, "source_placements", now), now
    return now != before


class _ContainerObserver:
    def slotChangedObject(self, changed: App.DocumentObject, name: str) -> None:
        if name not in ("Placement", "Group") or changed.Document.Restoring:
            return
        if changed.hasExtension("App::GeoFeatureGroupExtension"):
            for obj in changed.Document.findObjects("Part::Feature"):
                proxy = getattr(obj, "Proxy", None)
                if hasattr(proxy, "source_placements") and follow(obj, obj.Proxy.sources(obj)):
                    obj.touch()


@cache
def _observer() -> _ContainerObserver:
    observer = _ContainerObserver()
    App.addDocumentObserver(observer)
    return observer
