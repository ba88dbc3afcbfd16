"""Seeded property tests of the reader."""

import csv

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, fit, read_table
from core.files.header import classify

from .saving import WAYS, homes, saved, swap_marks, text

HOMES, OTHER_HOMES = homes(30, 0), homes(30, 1)
FLOATS = st.floats(-1e12, 1e12, allow_subnormal=False)
WORDS = st.text("abcXYZéüß ,;|\"'*<$=", min_size=1, max_size=8).map(
    lambda word: " ".join(f"w{word}".split())
)


@given(
    rows=st.lists(st.tuples(FLOATS, st.integers(-(10**9), 10**9), WORDS), min_size=3, max_size=30),
    sep=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
@settings(max_examples=200)
def test_what_is_written_is_read_back(rows, sep, decimal, end, encoding, quoting):
    frame = pd.DataFrame(rows, columns=["x", "count", "word"])
    written = text(frame, sep=sep, decimal=decimal, lineterminator=end, quoting=quoting)
    read = read_table(written.encode(encoding), decimal=decimal)
    assert read.to_dict("list") == frame.to_dict("list")


@given(
    cents=st.lists(st.integers(-(10**11), 10**11), min_size=3, max_size=20),
    form=st.sampled_from(["{}", "${}", "{} €", "£ {}", "{}%", "USD {}"]),
    style=st.sampled_from([str, swap_marks, lambda x: swap_marks(x).replace(".", "\u00a0")]),
)
def test_decorated_numbers_keep_their_value(cents, form, style):
    cells = [form.format(style(f"{cent / 100:,.2f}")) for cent in cents]
    read = read_table(text(pd.DataFrame({"x": cells, "k": 1})).encode())
    assert read.x.tolist() == pytest.approx([cent / 100 for cent in cents])


@given(st.lists(st.text("0019.,-:a", max_size=5), min_size=1, max_size=20))
def test_a_bare_number_is_classed_as_it_would_be_untidied(cells):
    number, words = classify([cells, [f" {cell}" for cell in cells]], len(cells))
    assert (number[0] == number[1]).all() and (words[0] == words[1]).all()


def outcome(call, *args, **options):
    """What a call returns, or the InputError that it raises."""
    try:
        return call(*args, **options)
    except InputError as error:
        return error


def names_a_cure(error):
    return len(str(error).split(". ")) > 1 or ": " in str(error)


@given(st.binary(max_size=200) | st.text('ab1.,;"\n\t -', max_size=60).map(str.encode))
@settings(max_examples=400)
def test_any_bytes_give_a_table_or_an_input_error(content):
    found = outcome(read_table, content)
    if isinstance(found, InputError):
        assert "the file" in str(found) and names_a_cure(found)
    else:
        assert 0 < len(found) <= len(content.splitlines())


@pytest.mark.parametrize("way", WAYS)
def test_a_damaged_file_gives_a_finite_fit_or_an_input_error(way):
    rng, whole = np.random.default_rng(len(way)), saved(way, OTHER_HOMES)
    for role in ("small", "big") * 2:
        content = bytearray(whole)
        for at in rng.integers(len(content) - 20, size=3):
            content[at : at + rng.integers(4)] = rng.choice(list(b',;"\n-e9\xff'), 2).tolist()
        samples = {"small": HOMES, "big": HOMES, role: bytes(content)}
        found = outcome(fit, **samples, response="price")
        if isinstance(found, InputError):
            assert names_a_cure(found)
        else:
            assert np.isfinite(found.coef).all()
