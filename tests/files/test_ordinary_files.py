"""However either file was saved, the fit is the one that the clean tables give."""

import io
from functools import cache

import numpy as np
import pandas as pd
import pytest

from core import fit, read_table

from .saving import WAYS, homes, saved, text, workbook

SMALL, BIG = homes(40, 0), homes(260, 1)
CLEAN = fit(SMALL, BIG, "price")
PREDICTED = CLEAN.predict(SMALL)


@cache
def both_saved(way):
    return saved(way, SMALL), saved(way, BIG)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("which", ["small", "big", "both read first"])
def test_the_fit_is_that_of_the_clean_tables(way, which):
    small = SMALL if which == "big" else both_saved(way)[0]
    big = BIG if which == "small" else both_saved(way)[1]
    if which == "both read first":
        small, big = read_table(small), read_table(big)
    result = fit(small, big, "price")
    assert (result.n, result.N, len(result.coef)) == (40, 260, 8)
    assert result.predict(small) == pytest.approx(PREDICTED, rel=1e-9)


def column(*cells, sep=",", **options):
    rows = [f'"{cell}"{sep}{place % 2}' for place, cell in enumerate(cells)]
    table = read_table("\n".join([f"x{sep}other", *rows]).encode(), **options)
    return table.x.tolist(), " ".join(note for _, note in table.attrs["notes"])


@pytest.mark.parametrize("gap", ["", "NA", "n/a", "#N/A", "NaN", "NULL", ".", "-", "?", "None"])
def test_a_missing_number_is_a_gap(gap):
    assert column("1.5", gap, "2", "3")[0] == pytest.approx([1.5, np.nan, 2, 3], nan_ok=True)


@pytest.mark.parametrize("stray", ["<5", "about 7", "1.2.3", "12-15", "3,-4", "12.-15"])
def test_one_stray_cell_leaves_the_column_numeric_and_is_named(stray):
    values, notes = column(*range(300), stray)
    assert values[:300] == list(range(300)) and np.isnan(values[300])
    assert f"“{stray}” in row 301" in notes


def test_an_ambiguous_mark_is_announced_and_can_be_decided():
    values, notes = column("1,234", "2,500", "750")
    assert values == [1234, 2500, 750] and "ambiguous" in notes
    assert column("1,234", "2,500", "750", decimal=",") == ([1.234, 2.5, 750], "")
    values, notes = column("1.234", "2.500", "750", sep=";")
    assert values == [1.234, 2.5, 750] and "ambiguous" in notes
    assert column("1.234", "2.500", "750", sep=";", decimal=",")[0] == [1234, 2500, 750]


def test_a_columns_own_cells_settle_its_mark():
    assert column("1,234", "2,5", "750") == ([1.234, 2.5, 750], "")
    assert column("1,234", "1,234,567", "750") == ([1234, 1234567, 750], "")
    assert column("12,34,567", "1,000.5", "3")[0] == [1234567, 1000.5, 3]


def test_a_dash_in_place_of_cents_is_no_minus():
    assert column("1.200,-", "950,50", "80,–")[0] == [1200, 950.5, 80]
    assert column("1'200.-", "950.50", "80.--")[0] == [1200, 950.5, 80]


def test_thousands_typed_as_k_are_never_read_as_units():
    assert column("900", "1.2k", "3k", "4.5k")[0] == ["900", "1.2k", "3k", "4.5k"]


def test_a_last_row_that_only_starts_like_a_total_is_kept():
    content = "grade,town,y\n" + "Good,Ely,1\nPoor,Rye,2\n" * 5 + "Average,Ely,3\n"
    assert len(read_table(content.encode())) == 11


def test_losing_many_rows_to_gaps_is_a_warning():
    small = SMALL.assign(change=SMALL.change.where(SMALL.index < 20))
    assert "Only 20 of the small sample's 40 rows" in fit(small, BIG, "price").warnings[0]


def test_an_ambiguous_mark_reaches_the_fits_warnings():
    small = SMALL.assign(price=SMALL.price.map("{:,.0f}".format))
    assert any("ambiguous" in said for said in fit(text(small).encode(), BIG, "price").warnings)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1252", ["Besançon", "Århus", "Köln"]),
        ("cp1250", ["Łódź", "Plzeň", "Wrocław"]),
        ("cp1251", ["Москва", "Казань", "Новосибирск"]),
        ("cp932", ["東京都", "大阪府", "ほっかいどう"]),
    ],
)
def test_code_pages(page, words):
    content = text(pd.DataFrame({"town": words * 5, "size": range(15)})).encode(page)
    guessed = read_table(content)
    assert guessed.town.tolist() == words * 5
    assert "not Unicode" in guessed.attrs["notes"][0][1]
    assert read_table(content, encoding=page).town.tolist() == words * 5


@pytest.mark.parametrize("word", ["NA", "None"])
def test_a_category_spelled_like_a_gap_is_kept_and_announced(word):
    small, big = (text(frame).replace("None", word).encode() for frame in (SMALL, BIG))
    result = fit(small, big, "price")
    assert (result.n, result.N) == (40, 260)
    assert any(f"kept “{word}” as a category" in note for note in result.notes)


def test_what_was_matched_is_said():
    notes = " ".join(fit(saved("shouted", SMALL), BIG, "price").notes)
    assert "“FLOOR AREA” to “floor area”" in notes and "“ZÜRICH” to “Zürich”" in notes


@pytest.mark.parametrize(
    ("way", "name"), [("identifier", "ID"), ("dates", "seen"), ("free text", "remark")]
)
def test_unfit_columns_are_left_out_with_a_note(way, name):
    notes = fit(saved(way, SMALL), saved(way, BIG), "price").notes
    assert any(note.startswith(f"Left out “{name}”") for note in notes)


def test_a_numeric_code_can_be_marked_as_a_category():
    codes = {"None": 3, "Shared": 10, "Own": 7}
    small, big = (frame.assign(garden=frame.garden.map(codes)) for frame in (SMALL, BIG))
    result = fit(small, text(big).encode(), "price", categories=["garden"])
    assert "garden[10]" in result.coef
    assert result.predict(small) == pytest.approx(CLEAN.predict(SMALL))


def test_dropped_rows_are_listed_with_their_reason():
    small = SMALL.astype({"change": object})
    small.loc[[2, 6], "change"] = "n/a"
    result = fit(text(small).encode(), BIG, "price")
    assert result.n == 38
    assert any(
        "2 rows with a gap in “change”, such as “n/a” (rows 3, 7)" in note for note in result.notes
    )


def test_a_sheet_can_be_chosen():
    book = workbook(("Small", SMALL), ("Big", BIG))
    assert len(read_table(book, sheet="Big")) == 260
    assert "Read sheet “Small”" in read_table(book).attrs["notes"][0][1]


def test_paths_bytes_and_file_objects_read_alike(tmp_path):
    path = tmp_path / "homes.txt"
    path.write_bytes(content := saved("windows", SMALL))
    with path.open("rb") as binary:
        for source in (path, str(path), binary, io.BytesIO(content), io.StringIO(text(SMALL))):
            assert read_table(source).price.tolist() == SMALL.price.tolist()


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("y\n1.5\n2\n3\n", [1.5, 2, 3]),
        ("y\n1,5\n2,25\n3\n", [1.5, 2.25, 3]),
        ("net pay\n1 500\n2 250\n300\n", [1500, 2250, 300]),
        ("Survey of pay\n\ny\n1\n2\n3\n\nSource: ours\n", [1, 2, 3]),
    ],
)
def test_a_single_column(content, values):
    assert read_table(content.encode()).squeeze().tolist() == values
