"""Settings that contradict each other, or lie out of range."""

import pytest

from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.offset.settings import OffsetSettings


@pytest.mark.parametrize(
    ("distance", "options", "words"),
    [
        (0, {"fill": True}, "no fill and no second side"),
        (0, {"both_sides": True}, "no fill and no second side"),
        (1, {"method": "Exact"}, "'Exact' is not one of PH, Light"),
        (1, {"join": "Mitre"}, "'Mitre' is not one of Round"),
        (1, {"caps": "Butt", "both_sides": True}, "'Butt' is not one of None"),
    ],
)
def test_the_cause_is_named(distance, options, words):
    with pytest.raises(HermiteError, match=words):
        OffsetSettings(distance, **options)
