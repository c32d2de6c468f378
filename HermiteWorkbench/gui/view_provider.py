"""How a feature appears in the tree, and how its panel opens. Files store this class's name."""

from typing import Any

import FreeCADGui as Gui

from .edge_blend_colours import take_looks as take_looks
from .icons import icon_path

DEFAULT_EDIT = 0


class ViewProvider:
    """The view proxy of every feature. `panel` is its task panel while that is open."""

    view_object: Any
    panel: Any = None
    _is_new = False

    def attach(self, view_object: Any) -> None:
        """Learns the view that this proxy belongs to."""
        self.view_object = view_object

    def onChanged(self, view_object: Any, name: str) -> None:
        """Learns the view too: FreeCAD calls `attach` only for a view's first proxy."""
        self.view_object = view_object

    def getIcon(self) -> str:
        """Gives the path of the icon in the tree."""
        return icon_path(getattr(self.view_object.Object.Proxy, "NAME", "Hermite"))

    def getDefaultDisplayMode(self) -> str:
        """Shows faces with their edges."""
        # FreeCAD would show only the edges of a flat object's faces.
        return "Flat Lines"

    def claimChildren(self) -> list[Any]:
        """Lists the objects that the tree shows under the feature."""
        obj = self.view_object.Object
        return obj.Proxy.replaced(obj) if hasattr(obj.Proxy, "replaced") else []

    def onDelete(self, view_object: Any, elements: Any) -> bool:
        """Shows again what the feature stood in for."""
        for child in self.claimChildren():
            child.Visibility = True
        # This has FreeCAD go on with its own handling, which mends a Body's chain.
        raise NotImplementedError

    def edit(self, is_new: bool = False) -> None:
        """Opens the panel. Cancelling it removes an object that `is_new`."""
        obj = self.view_object.Object
        self._is_new = is_new
        try:
            Gui.getDocument(obj.Document.Name).setEdit(obj, DEFAULT_EDIT)
        finally:
            self._is_new = False

    def doubleClicked(self, view_object: Any) -> bool:
        """Opens the panel, unless another is open."""
        if not Gui.Control.activeDialog():
            self.edit()
        return True

    def setEdit(self, view_object: Any, mode: int = DEFAULT_EDIT) -> bool | None:
        """Opens the panel as FreeCAD begins the editing; other modes are left to FreeCAD."""
        from .panels import open_panel

        if mode != DEFAULT_EDIT:
            return None
        if Gui.Control.activeDialog():
            return False
        self.panel = open_panel(view_object.Object, self._is_new)
        return self.panel is not None

    def unsetEdit(self, view_object: Any, mode: int = DEFAULT_EDIT) -> bool | None:
        """Closes the panel, if it is still open, as FreeCAD ends the editing."""
        if mode != DEFAULT_EDIT:
            return None
        panel, self.panel = self.panel, None
        if panel is not None:
            panel.interrupt()
        return True

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: None) -> None:
        return None

    dumps, loads = __getstate__, __setstate__
