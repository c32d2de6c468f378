"""pytest as a file, for the FreeCAD GUI to run."""

import sys

import pytest

sys.exit(pytest.main(sys.argv[1:]))
