"""Adds the workbench to FreeCAD's GUI."""

from HermiteWorkbench.gui.workbench import register

register()
