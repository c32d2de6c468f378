import pytest

from support.documents import built
from support.gui import messages, press, run, select, type_into, widget


@pytest.fixture
def body(doc):
    made = doc.addObject("PartDesign::Body", "Body")
    made.newObject("PartDesign::AdditiveBox", "Box")
    doc.recompute()
    return made


def test_panel_previews_and_tells_the_limit(doc, body):
    select((body, "Box.Edge1"))
    run("EdgeBlend")
    type_into(widget("Setback"), "12")
    assert "largest setback that fits is 10 mm" in messages()
    type_into(widget("Setback"), "4")
    press("Ok")
    assert body.Tip is doc.EdgeBlend
    assert built(body).Volume == pytest.approx(1000 - 8)
    assert (doc.Box.Visibility, doc.EdgeBlend.Visibility) == (False, True)
