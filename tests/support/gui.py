"""Driving the real GUI: the event loop, the mouse, the keyboard and the task panel."""

import time

import FreeCAD as App
import FreeCADGui as Gui
from pivy import coin  # noqa: F401  (FreeCAD 1.0 needs it before it hands out Coin nodes)
from PySide import QtCore, QtGui

Qt = QtCore.Qt


def settle(seconds=0.03):
    """Runs the event loop, deferred deletions included."""
    until = time.monotonic() + seconds
    for turn in range(10_000):
        is_last = turn >= 3 and time.monotonic() > until
        QtGui.QApplication.processEvents()
        QtGui.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
        if is_last:
            return
        time.sleep(0.003)


def view():
    return Gui.ActiveDocument.ActiveView


def fit(margin=1.5):
    """Recomputes and shows everything, with room around it."""
    App.ActiveDocument.recompute()
    settle()
    view().fitAll()
    camera = view().getCameraNode()
    camera.height.setValue(camera.height.getValue() * margin)
    settle(0.1)


def select(*references):
    """Selects `(object, element)` or `(object, element, clicked point)`, in this order."""
    Gui.Selection.clearSelection()
    for obj, element, *point in references:
        Gui.Selection.addSelection(
            obj.Document.Name, obj.Name, element, *(point[0] if point else ())
        )


def run(word):
    Gui.runCommand(f"Hermite_{word}")
    settle()


def mouse_event(kind, point, held=False):
    """The 3D view, and a left-button event where this point of the model appears in it."""
    widget = view().graphicsView().viewport()
    x, y = view().getPointOnScreen(App.Vector(*point))
    place = QtCore.QPoint(x, widget.height() - 1 - y)
    button = Qt.NoButton if kind == QtCore.QEvent.MouseMove else Qt.LeftButton
    places = QtCore.QPointF(place), QtCore.QPointF(widget.mapToGlobal(place))
    buttons = Qt.LeftButton if held else Qt.NoButton
    return widget, QtGui.QMouseEvent(kind, *places, button, buttons, Qt.NoModifier)


def mouse(kind, point, held=False):
    QtGui.QApplication.sendEvent(*mouse_event(kind, point, held))
    settle(0.01)


def drag(start, *path):
    mouse(QtCore.QEvent.MouseMove, start)
    mouse(QtCore.QEvent.MouseButtonPress, start, held=True)
    for point in path:
        mouse(QtCore.QEvent.MouseMove, point, held=True)
    mouse(QtCore.QEvent.MouseButtonRelease, (start, *path)[-1])
    settle()


def click(point):
    drag(point)
    # FreeCAD would take a prompt second click for a double click.
    settle(QtGui.QApplication.doubleClickInterval() / 1000 + 0.05)


def _await_panel():
    """FreeCAD 1.1 slides its task panel in."""
    tasks = Gui.getMainWindow().findChild(QtGui.QWidget, "Tasks")
    for _ in range(60):
        if tasks is None or tasks.isVisible() or not Gui.Control.activeDialog():
            return
        settle()


def widgets(name, kind=QtGui.QWidget):
    """The visible widgets of this name."""
    _await_panel()
    return [each for each in Gui.getMainWindow().findChildren(kind, name) if each.isVisible()]


def widget(name, kind=QtGui.QWidget):
    (found,) = widgets(name, kind)
    return found


def messages():
    return " ".join(label.text() for label in widgets("Message", QtGui.QLabel))


def type_into(field, text):
    """Replaces a field's text, key by key."""
    editor = field.findChild(QtGui.QLineEdit)
    field.setFocus()
    editor.selectAll()
    for character in text:
        event = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, 0, Qt.NoModifier, character)
        QtGui.QApplication.sendEvent(field, event)
        settle(0)
    settle()


def hit_escape():
    # Shortcuts need an active window, and the virtual screen has no window manager.
    Gui.getMainWindow().activateWindow()
    settle(0.1)
    widget = view().graphicsView()
    for kind in QtCore.QEvent.KeyPress, QtCore.QEvent.KeyRelease:
        QtGui.QApplication.sendEvent(widget, QtGui.QKeyEvent(kind, Qt.Key_Escape, Qt.NoModifier))
    settle(0.1)


def press(name):
    """Clicks the task panel's "Ok", "Cancel" or "Close"."""
    _await_panel()
    for box in Gui.getMainWindow().findChildren(QtGui.QDialogButtonBox):
        button = box.button(getattr(QtGui.QDialogButtonBox, name))
        if button is not None and button.isVisible():
            button.click()
            settle()
            return
    raise AssertionError(f"No {name} button is shown.")


def reopen(obj):
    """What a double click in the tree does."""
    obj.ViewObject.doubleClicked()
    settle()


def panel_is_open():
    return bool(Gui.Control.activeDialog())


def record(folder, work):
    """The text of the macro that FreeCAD records during `work`."""
    App.ParamGet("User parameter:BaseApp/Preferences/Macro").SetString("MacroPath", str(folder))

    def start():
        dialog = QtGui.QApplication.activeModalWidget()
        dialog.findChild(QtGui.QLineEdit, "lineEditPath").setText("recorded")
        dialog.findChild(QtGui.QPushButton, "buttonStart").click()

    QtCore.QTimer.singleShot(100, start)
    Gui.runCommand("Std_DlgMacroRecord")
    work()
    stops_apart = "Std_MacroStopRecord" in Gui.listCommands()
    Gui.runCommand("Std_MacroStopRecord" if stops_apart else "Std_DlgMacroRecord")
    return (folder / "recorded.FCMacro").read_text("utf-8")
