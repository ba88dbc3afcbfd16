"""What is drawn encloses, and shows, what it should."""

import base64

import numpy as np
import pytest

from core.drawing.digits import row_format
from core.drawing.figure import band


def test_a_bands_outline_encloses_the_area_between_its_edges():
    shape = band([0, 1, 4], [0, 1, 3], [2, 5, 4], "Range", "blue")
    x, y = (np.frombuffer(base64.b64decode(shape[name]["bdata"])) for name in "xy")
    shoelace = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    assert shoelace == pytest.approx((2 + 4) / 2 + 3 * (4 + 1) / 2)


@pytest.mark.parametrize(("reach", "shown"), [(0.06, "3.142"), (0.12, "3.14"), (0.6, "3.14")])
def test_a_number_ends_at_the_second_digit_of_its_plus_or_minus(reach, shown):
    assert row_format(2 * reach, np.array([np.pi]))(np.pi) == shown
