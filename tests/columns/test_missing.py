"""Declared codes for a gap."""

from core import fit
from tests.samples import pair


def test_a_code_for_one_column_is_an_ordinary_value_in_another():
    small, big = pair()
    small.loc[:2, "age"], small.loc[10:14, "y"] = 9, 9
    assert fit(small, big, "y", missing={"age": [9]}).n == 37
    assert fit(small, big, "y", missing=[9]).n == 32
