from xml.etree import ElementTree

import translate
from PySide import QtCore, QtGui

from support import gui


class Shouting(QtCore.QTranslator):
    """Knows the texts that the translators' file lists."""

    def __init__(self, texts):
        super().__init__()
        self.texts = texts

    def isEmpty(self):
        return False

    def translate(self, context, text, *_):
        return text.upper() if context == "Hermite" and text in self.texts else text


def test_a_translation_reaches_the_whole_panel(doc, blend, tmp_path):
    path = tmp_path / "Hermite_de.ts"
    translate.update(path)
    translator = Shouting({each.text for each in ElementTree.parse(path).iter("source")})
    QtCore.QCoreApplication.installTranslator(translator)
    try:
        gui.reopen(blend)
        panel = blend.ViewObject.Proxy.panel
        texts = [panel.form.windowTitle(), panel.comb_switch.text()]
        texts += [box.title() for box in panel.form.findChildren(QtGui.QGroupBox)]
        texts += [text for f in panel.fields for text in (f.label.text(), f.widget.toolTip())]
        assert [text for text in texts if text != text.upper()] == []
        gui.choose("Method", "Circular")
        assert gui.widget("Method").currentText() == "CIRCULAR: EXACT ARCS"
        assert blend.Method == "Circular"
        gui.press("Ok")
    finally:
        QtCore.QCoreApplication.removeTranslator(translator)


def test_an_update_keeps_what_is_translated(tmp_path):
    path = tmp_path / "Hermite_de.ts"
    path.write_text(
        "<TS><context><message><source>Pick again</source>"
        "<translation>Neu wählen</translation></message></context></TS>",
        "utf-8",
    )
    translate.update(path)
    found = {m[0].text: m[1].text for m in ElementTree.parse(path).iter("message")}
    assert (found["Pick again"], found["Tangent Blend"]) == ("Neu wählen", None)
