"""Numbers as a reader of a figure or a table sees them."""

import pytest

from core.drawing.digits import ratio_format
from core.drawing.figure import number


@pytest.mark.parametrize(
    ("value", "text"),
    [(1.4e9, "1.4×10⁹"), (-2.5e-7, "−2.5×10⁻⁷"), (-1234.4, "−1,234"), (0.01234, "0.0123")],
)
def test_a_number_is_never_in_a_programmers_notation(value, text):
    assert number(value) == text


def test_a_ratio_that_could_be_anything_still_prints():
    assert ratio_format(1e-300, 1e300)(2.345) == "2.3"
