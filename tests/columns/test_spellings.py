"""One number, however it is spelled, is one category and one answer."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import describe, fit, fit_stand_in
from core.columns.names import category_key
from tests import samples

SMALL, BIG = samples.pair()


@pytest.mark.parametrize(
    "spellings",
    [
        ("0", "0E-01", "0.0e+00", "-0.0", "0.000000"),
        ("1", "1.0E+00", "1,00e+00"),
        ("25", "2.5E+01"),
    ],
)
def test_a_numbers_spellings_have_one_key(spellings):
    assert set(map(category_key, spellings)) == {spellings[0]}


@given(st.text("0015.,-e_aZß", max_size=6))
@settings(max_examples=300)
def test_a_plain_text_has_the_key_that_it_would_have_untidied(text):
    assert category_key(text) == category_key(f" {text}")


def test_keys_and_thousands_keep_theirs():
    assert [category_key(text) for text in ("2E3", "1.000")] == ["2e3", "1.000"]


@pytest.mark.parametrize("words", [("0E-01", "1.0E+00"), ("0.000", "1.000"), ("0.0000", "1.0000")])
def test_a_yes_or_no_in_any_spelling_gives_the_same_fit(words):
    def answers(no, yes):
        small, big = (t.assign(y=np.where(t.y > BIG.y.median(), yes, no)) for t in (SMALL, BIG))
        guess = {"guess": lambda t: t.y.where(t.index % 9 > 0, no)}
        both = small.assign(**guess), big.assign(**guess).drop(columns="y")
        share = fit_stand_in(*both, "y", "guess").finding().estimate
        return [share, *fit(small, big, "y", family="binary").coef]

    assert answers(*words) == pytest.approx(answers("0", "1"))


def test_round_amounts_are_no_code():
    """Each amount has an effect of its own, as a code's values do."""
    rng = np.random.default_rng(0)
    effects = rng.normal(size=30) * 3 + np.arange(30) / 8
    small, big = (t.assign(loan=500 * (t.index % 30 + 1)) for t in (SMALL, BIG))
    small, big = (t.assign(y=t.y + effects[t.index % 30]) for t in (small, big))
    assert "code" not in describe(small, big, "y").reason["loan"]
