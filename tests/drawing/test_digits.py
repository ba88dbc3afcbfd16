"""Numbers as a reader of a figure or a table sees them."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.drawing.digits import estimate_format, ratio_format
from core.drawing.figure import number


@pytest.mark.parametrize(
    ("value", "text"),
    [(1.4e9, "1.4×10⁹"), (-2.5e-7, "−2.5×10⁻⁷"), (-1234.4, "−1,234"), (0.01234, "0.0123")],
)
def test_a_number_is_never_in_a_programmers_notation(value, text):
    assert number(value) == text


def test_a_ratio_that_could_be_anything_still_prints():
    assert ratio_format(1e-300, 1e300)(2.345) == "2.3"


@pytest.mark.parametrize("value", [0.99999994, 1.00000012])
def test_a_ratio_near_1_is_a_plain_decimal(value):
    assert float(ratio_format(value - 3e-8, value + 3e-8)(value)) == pytest.approx(value, abs=1e-9)
    assert ratio_format(1.0004, 9.0)(1.0004) == "1.0004"


@given(
    st.floats(-12, 12), st.floats(-9, 0), st.floats(0, 9), st.booleans(), st.sampled_from([-1, 1])
)
def test_nothing_prints_as_0_where_the_interval_excludes_it(power, down, up, brief, sign):
    values = [sign * 10**power * factor for factor in (1, 10**down, 10**up)]
    show = estimate_format(values[0], *sorted(values[1:]), brief=brief)
    assert all(re.search("[1-9]", show(value).partition("×")[0]) for value in values)
