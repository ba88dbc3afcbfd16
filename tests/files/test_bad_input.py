"""Bad input gets one InputError that names the place and the cure."""

import gzip

import numpy as np
import pandas as pd
import pytest

from core import InputError, fit, read_table, summarize
from core.files import encoding, source
from core.files.writing import to_csv

from .saving import homes, text, workbook

GOOD = homes(40, 0)
ROWS = text(GOOD).splitlines(keepends=True)
BAD = {
    "empty": (b"", "is empty"),
    "blank": (b"\n \n,,\n", "is empty"),
    "binary": (np.random.default_rng(0).bytes(3000), "binary"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "a picture"),
    "one zero byte": (text(GOOD).replace("Own", "O\0wn", 1), "binary zero"),
    "web page": ("<!DOCTYPE html><table></table>", "a web page"),
    "header alone": (ROWS[0], "only a header"),
    "no header": ("".join(ROWS[1:]), "no header"),
    "long row": ("".join([*ROWS[:7], "1,2,3,a,b,c,d\n", *ROWS[7:]]), "Line 8 .* 7 cells"),
    "short row": ("".join([*ROWS[:7], "1,2,3\n", *ROWS[7:]]), "Line 8 .* 3 cells"),
    "cut short": ("".join([*ROWS, "1021.5,99"]), "Line 42 .* 2 cells"),
    "open quote": ("".join([*ROWS[:7], '1,2,3,"a,b,True\n', *ROWS[7:]]), "line 8.*never closes"),
    "infinity": (text(GOOD.assign(change=[1, np.inf] * 20)), "Row 2 .*“change”.*infinite"),
    "overflow": (text(GOOD.assign(change=[1, 1e300] * 20)), "Row 2 .*too large"),
    "nothing shared": (text(GOOD.add_prefix("x")), "no column “price”"),
    "constant response": (text(GOOD.assign(price=5)), "“price” is constant"),
    "text response": (text(GOOD.assign(price=GOOD.city)), "must be numeric"),
    "empty response": (text(GOOD.assign(price=None)), "“price” is empty"),
    "two rows": ("".join(ROWS[:3]), "at least 3 usable rows"),
    "cut gzip": (gzip.compress(text(GOOD).encode())[:-200], "cut short"),
    "cut workbook": (workbook(("Data", GOOD))[:-300], "workbook"),
    "cut parquet": (GOOD.to_parquet()[:-300], "damaged"),
}


@pytest.mark.parametrize("case", BAD)
@pytest.mark.parametrize("role", ["small", "big"])
def test_the_message_names_the_file_and_the_cause(case, role, tmp_path):
    content, message = BAD[case]
    path = tmp_path / "mine.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(InputError, match=message) as raised:
        fit(**{"small": GOOD, "big": GOOD, role: path}, response="price")
    assert "“mine.csv”" in str(raised.value) and "\n" not in str(raised.value)


def test_samples_that_share_only_the_response():
    other = GOOD.add_prefix("x").assign(price=GOOD.price)
    with pytest.raises(InputError, match="share no predictor"):
        fit(GOOD, other, "price")


def test_a_missing_file_a_folder_and_a_wrong_type(tmp_path):
    for given, message in (
        (tmp_path / "absent.csv", "Cannot open"),
        (tmp_path, "Cannot open"),
        ("a,b\n1,2\n" * 100, "Cannot open"),
        ("a\0b", "Cannot open"),
        (12, "Pass a DataFrame"),
    ):
        with pytest.raises(InputError, match=message):
            read_table(given)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sheet": "Data"}, "no workbook"),
        ({"decimal": ";"}, "decimal mark"),
        ({"encoding": "klingon"}, "no encoding"),
    ],
)
def test_options_with_no_meaning(options, message):
    with pytest.raises(InputError, match=message):
        read_table(text(GOOD).encode(), **options)


def test_too_many_categories_or_coefficients():
    rng = np.random.default_rng(0)
    codes = {name: [f"c{k}" for k in rng.integers(180, size=3000)] for name in "abc"}
    big = pd.DataFrame(codes).assign(y=rng.random(3000), many=[f"c{k % 201}" for k in range(3000)])
    with pytest.raises(InputError, match=r"“many” is past the limit of 200 categories\. Merge"):
        summarize(big, "y", ["many"])
    with pytest.raises(InputError, match=r"538 coefficients, and the limit is 500\. Choose fewer"):
        summarize(big, "y", ["a", "b", "c"])


@pytest.mark.parametrize("pack", [gzip.compress, bytes])
def test_the_unpacked_limit_binds_uploads_but_not_streamed_paths(pack, monkeypatch, tmp_path):
    monkeypatch.setattr(source, "UNPACKED_BYTES", 1000)
    path = tmp_path / "big"
    path.write_bytes(content := pack(text(GOOD).encode()))
    for read in (lambda: read_table(path), lambda: summarize(content, "price")):
        with pytest.raises(InputError, match="dataenrich summarize"):
            read()
    assert summarize(path, "price").N == 40


@pytest.mark.parametrize("end", [b"\n", b"\r", b""])
@pytest.mark.parametrize("rows_above", range(0, 40, 3))
def test_a_line_past_the_limit_is_refused_wherever_it_falls(rows_above, end, monkeypatch):
    monkeypatch.setattr(encoding, "BLOCK_BYTES", 500)
    monkeypatch.setattr(encoding, "LINE_BYTES", 1000)
    above = b"x,words\n" + b"1.25,some words\n" * rows_above
    assert len(read_table(above + b"2,".ljust(1000, b"a") + end)) == rows_above + 1
    with pytest.raises(InputError, match="MB long"):
        read_table(above + b"2,".ljust(1001, b"a") + end)


def test_formulas_stay_text_in_a_csv_and_numbers_stay_numbers():
    table = pd.DataFrame({"=A1": ["=1+1", "@SUM(A1)", " +cmd", "-2.5"], "x": [-1.0, 2, 3, 4]})
    assert to_csv(table) == "'=A1,x\n'=1+1,-1.0\n'@SUM(A1),2.0\n' +cmd,3.0\n-2.5,4.0\n"
