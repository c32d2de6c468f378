import gc

from PySide import QtGui

from HermiteWorkbench.gui.wrappers import live, viewport_of
from support import gui


def test_the_garbage_collector_does_not_delete_the_3d_view(doc):
    viewport, deleted = viewport_of(gui.view()), []
    viewport.destroyed.connect(lambda: deleted.append(True))
    # Surviving one collection puts the viewport before its frame in the next.
    gc.collect()
    del viewport
    gc.collect()
    assert not deleted
    assert live(gui.view().graphicsView, QtGui.QGraphicsView).viewport().isVisible()
