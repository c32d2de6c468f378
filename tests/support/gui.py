"""Driving the real GUI: the event loop, the mouse, the keyboard and the task panel."""

import gc
import os
import re
import sys
import time
import traceback
from contextlib import contextmanager
from functools import partial

import FreeCAD as App
import FreeCADGui as Gui
from pivy import coin  # noqa: F401  (FreeCAD 1.0 needs it before it hands out Coin nodes)
from PySide import QtCore, QtGui

from HermiteWorkbench.gui.wrappers import live, live_children, viewport_of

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


def wait_for(condition, seconds=60):
    """Runs the event loop until a condition holds, and gives its value."""
    until = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < until, f"Waited in vain for {condition}."
        settle(0)
    return found


def _is_at_rest():
    edited = Gui.ActiveDocument.getInEdit() if Gui.ActiveDocument else None
    panel = getattr(getattr(edited, "Proxy", None), "panel", None)
    parts = vars(panel).values() if panel is not None and panel.is_open else ()
    return not any(isinstance(each, QtCore.QTimer) and each.isActive() for each in parts)


def rest():
    """Waits until the open panel has previewed, and has brought its slow figures up to date."""
    settle(0)
    wait_for(_is_at_rest)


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
    widget = viewport_of(view())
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
    mouse(QtCore.QEvent.MouseMove, point)
    # With no redraw between them: FreeCAD 1.1 opens a menu on a press that lasts a second.
    QtGui.QApplication.sendEvent(*mouse_event(QtCore.QEvent.MouseButtonPress, point, held=True))
    mouse(QtCore.QEvent.MouseButtonRelease, point)
    rest()


def children(kind, *name):
    """The main window's widgets of a kind, and optionally of one name."""
    return live_children(Gui.getMainWindow(), kind, *name)


def _await_panel():
    """FreeCAD 1.1 slides its task panel in."""
    for _ in range(60):
        tasks = children(QtGui.QWidget, "Tasks")
        if not tasks or tasks[0].isVisible() or not Gui.Control.activeDialog():
            return
        settle()


def widgets(name, kind=QtGui.QWidget):
    """The visible widgets of this name."""
    _await_panel()
    return [each for each in children(kind, name) if each.isVisible()]


def widget(name, kind=QtGui.QWidget):
    """The one visible widget of this name, once it has appeared."""
    (found,) = wait_for(partial(widgets, name, kind), 20)
    return found


def messages():
    return " ".join(label.text() for label in widgets("Message", QtGui.QLabel))


def activate(window):
    """Keys and shortcuts need an active window, and the virtual screen has no window manager."""
    for _ in range(100):
        if window.isActiveWindow():
            return
        window.activateWindow()
        settle()
    raise AssertionError("The window does not take the keyboard.")


def focused():
    """The widget that the next key would go to."""
    _await_panel()
    if QtGui.QApplication.activeWindow() is None:
        activate(Gui.getMainWindow())
    return live(QtGui.QApplication.focusWidget)


def hit(key, text="", modifiers=Qt.NoModifier):
    """Presses and releases a key where the focus is. Shortcuts see it first, as from a keyboard."""
    for kind in QtCore.QEvent.KeyPress, QtCore.QEvent.KeyRelease:
        target = focused()
        if target is not None:
            QtGui.QApplication.sendEvent(target, QtGui.QKeyEvent(kind, key, modifiers, text))
    settle(0)


def type_keys(text):
    """Types where the focus is; a line break is the Enter key."""
    for character in text:
        hit(*((Qt.Key_Return, "\r") if character == "\n" else (ord(character.upper()), character)))
    settle()


def type_into(field, text):
    """Replaces the text of a field, given as a widget or by its property's name, key by key."""
    field = widget(field) if isinstance(field, str) else field
    activate(field.window())
    field.setFocus()
    hit(Qt.Key_End)
    hit(Qt.Key_Home, modifiers=Qt.ShiftModifier)
    type_keys(text)
    rest()


def choose(name, stored):
    """Sets a drop-down list, with the arrow keys, to the choice that is stored under this name."""
    box = widget(name)
    index = box.findData(stored)
    assert index >= 0, f"{name} does not offer {stored}."
    activate(box.window())
    box.setFocus()
    key = Qt.Key_Down if index > box.currentIndex() else Qt.Key_Up
    # In one burst, so that the choices on the way are not computed.
    for _ in range(abs(index - box.currentIndex())):
        QtGui.QApplication.sendEvent(
            box, QtGui.QKeyEvent(QtCore.QEvent.KeyPress, key, Qt.NoModifier)
        )
    rest()


def hit_escape():
    """Presses Esc in the 3D view."""
    activate(Gui.getMainWindow())
    live(view().graphicsView).setFocus()
    hit(Qt.Key_Escape)
    settle(0.1)


def button(name):
    """The panel's "Ok", "Cancel" or "Close"."""
    _await_panel()
    # Ours floats over the Sketcher's, which has the same buttons in FreeCAD 26.
    floating = widgets("SketchPanel")
    for box in live_children((*floating, Gui.getMainWindow())[0], QtGui.QDialogButtonBox):
        found = live(partial(box.button, getattr(QtGui.QDialogButtonBox, name)), QtGui.QPushButton)
        if found is not None and found.isVisible():
            return found
    raise AssertionError(f"No {name} button is shown.")


def press(name):
    """Clicks the panel's "Ok", "Cancel" or "Close"."""
    button(name).click()
    settle()


def colour_at(point):
    """The red, green and blue that the screen shows at a point of the model."""
    settle(0.2)
    x, y = view().getPointOnScreen(App.Vector(*point))
    viewport = viewport_of(view())
    place = viewport.mapToGlobal(QtCore.QPoint(x, viewport.height() - 1 - y))
    image = QtGui.QGuiApplication.primaryScreen().grabWindow(0).toImage()
    return image.pixelColor(place).getRgb()[:3]


def screenshot(path):
    """Saves the main window as the screen shows it, the 3D view included."""
    settle(0.3)
    screen = QtGui.QGuiApplication.primaryScreen().grabWindow(0)
    assert screen.copy(Gui.getMainWindow().geometry()).save(str(path))


def keep_picture(name):
    """Saves a screenshot if HERMITE_SCREENSHOTS names a folder."""
    if folder := os.environ.get("HERMITE_SCREENSHOTS"):
        screenshot(os.path.join(folder, f"{name}.png"))


@contextmanager
def window_of(width, height):
    """Gives the main window another size for a while."""
    usual = Gui.getMainWindow().size()
    Gui.getMainWindow().resize(width, height)
    settle(0.2)
    try:
        yield
    finally:
        Gui.getMainWindow().resize(usual)
        settle(0.1)


def is_in_sight(widget):
    """Whether all of a widget shows, without scrolling."""
    return widget.visibleRegion().boundingRect() == widget.rect()


def reopen(obj):
    """What a double click in the tree does."""
    obj.ViewObject.doubleClicked()
    settle()


def handles(obj):
    """Where the handles of an open panel lie, by their property's name."""
    return {each.property_name: each.point for each in obj.ViewObject.Proxy.panel.handles.handles}


def panel_is_open():
    return bool(Gui.Control.activeDialog())


def wait_until_closed():
    wait_for(lambda: not panel_is_open())


def record(folder, work):
    """The text of the macro that FreeCAD records during `work`."""
    App.ParamGet("User parameter:BaseApp/Preferences/Macro").SetString("MacroPath", str(folder))

    def start():
        dialog = live(QtGui.QApplication.activeModalWidget)
        if dialog is None:
            QtCore.QTimer.singleShot(10, start)
            return
        live_children(dialog, QtGui.QLineEdit, "lineEditPath")[0].setText("recorded")
        live_children(dialog, QtGui.QPushButton, "buttonStart")[0].click()

    QtCore.QTimer.singleShot(0, start)
    Gui.runCommand("Std_DlgMacroRecord")
    work()
    stops_apart = "Std_MacroStopRecord" in Gui.listCommands()
    Gui.runCommand("Std_MacroStopRecord" if stops_apart else "Std_DlgMacroRecord")
    return (folder / "recorded.FCMacro").read_text("utf-8")


def widgets_in_garbage():
    """Collects garbage, and lists FreeCAD's living Qt objects in it, which PySide may delete."""
    shiboken = sys.modules.get("shiboken6") or sys.modules["shiboken2"]
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        gc.collect()
    finally:
        gc.set_debug(0)
    living = (e for e in gc.garbage if issubclass(type(e), QtCore.QObject) and shiboken.isValid(e))
    found = [repr(each) for each in living if not shiboken.createdByPython(each)]
    if not found:
        gc.garbage.clear()
    return found


def report_view():
    return children(QtGui.QTextEdit, "Report view")[0]


@contextmanager
def escaped_exceptions():
    """Lists, once the block has ended, the exceptions that Qt and FreeCAD swallowed during it.

    Qt hands those of slots to `sys.excepthook`. FreeCAD prints those of observers, commands and
    view providers, as it does a feature's refusal, which is no fault.
    """
    escaped, usual = [], sys.excepthook
    sys.excepthook = lambda *error: escaped.append("".join(traceback.format_exception(*error)))
    settle(0)
    report_view().clear()
    try:
        yield escaped
    finally:
        sys.excepthook = usual
    settle(0)
    text = report_view().toPlainText()
    report_view().clear()
    kinds = re.findall(r"<class '([\w.]+)'>", text)
    if "Cannot call meta function" in text or any("HermiteWorkbench" not in each for each in kinds):
        escaped.append(text)


@contextmanager
def dialogs_dismissed(found):
    """Closes any message box, which would stall the run, and adds its text to `found`."""

    def dismiss():
        dialog = live(QtGui.QApplication.activeModalWidget)
        if dialog is not None and dialog.inherits("QMessageBox"):
            found.append(f"A message box appeared: {dialog.property('text')}")
            dialog.close()

    timer = QtCore.QTimer()
    timer.timeout.connect(dismiss)
    timer.start(2000)
    try:
        yield
    finally:
        timer.stop()
