"""What the workbench needs from the FreeCAD that it runs in."""

import os

import FreeCAD as App


def test_this_is_the_freecad_that_was_asked_for():
    version = ".".join(App.Version()[:2])
    assert version == os.environ.get("HERMITE_EXPECTED_FREECAD", version)
    assert tuple(map(int, App.Version()[:2])) >= (0, 20)
