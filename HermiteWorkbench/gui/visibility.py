"""Shows and hides objects while a feature is edited, and puts back what was visible."""

from collections.abc import Iterable

import FreeCAD as App

from ..document.references import containers


class TemporaryVisibility:
    """Hides and shows objects until `restore`.

    A Body hides its other solids when one is shown, so the whole document is compared.
    """

    def __init__(
        self,
        document: App.Document,
        hide: Iterable[App.DocumentObject] = (),
        show: Iterable[App.DocumentObject] = (),
    ) -> None:
        self._document = document
        before = [(obj, obj.Visibility) for obj in document.Objects]
        # Through the view: the object's own Visibility would not begin the waiting undo step.
        for objects, is_visible in (hide, False), (show, True):
            for obj in objects:
                if obj.Document is document and obj.Visibility != is_visible:
                    obj.ViewObject.Visibility = is_visible
        self._before = {obj.Name: was for obj, was in before if obj.Visibility != was}

    def restore(self) -> None:
        """Puts back what this changed, and leaves what the user has changed since."""
        if self._document.Transacting:
            return  # Undo is putting it back itself.
        for name, was_visible in sorted(self._before.items(), key=lambda item: item[1]):
            obj = self._document.getObject(name)
            if obj is not None and obj.Visibility != was_visible:
                obj.ViewObject.Visibility = was_visible


def uncover(obj: App.DocumentObject) -> TemporaryVisibility:
    """Shows a feature in place of what is built on it, which stays out of date until OK."""
    around = containers(obj)
    dependents = obj.InListRecursive
    covers = [
        each
        for each in dependents
        if each.Visibility and each.isDerivedFrom("Part::Feature") and each not in around
    ]
    shown = [obj, *around]
    if not obj.isDerivedFrom("PartDesign::Feature"):
        # A curve in a Body is seen against the last solid that does not depend on it.
        for solid in covers:
            while solid in dependents and solid.isDerivedFrom("PartDesign::Feature"):
                solid = solid.BaseFeature
            if solid is not None and solid not in dependents:
                shown.insert(0, solid)
    return TemporaryVisibility(obj.Document, covers, shown)
