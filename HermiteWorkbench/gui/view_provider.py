"""How a feature appears in the tree, and how its panel opens. Files store this class's name."""

from typing import Any

import FreeCADGui as Gui

from .icons import icon_path

DEFAULT_EDIT = 0


class ViewProvider:
    def attach(self, view_object: Any) -> None:
        self.view_object = view_object

    def getIcon(self) -> str:
        return icon_path(getattr(self.view_object.Object.Proxy, "NAME", "Hermite"))

    def doubleClicked(self, view_object: Any) -> bool:
        Gui.getDocument(view_object.Object.Document.Name).setEdit(view_object.Object, DEFAULT_EDIT)
        return True

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: None) -> None:
        return None

    dumps, loads = __getstate__, __setstate__
