"""Totals, second tables, merged cells and two-row headers, anywhere on a sheet."""

import datetime
import io

import openpyxl
import pytest

from core import fit, read_table
from tests.samples import pair

SMALL, BIG = pair()
HEADER = list(SMALL.columns)
ROWS = SMALL.to_numpy().tolist()
CLEAN = fit(SMALL, BIG, "y")


def sheet(rows, change=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def text(rows):
    lines = [[*row, *[None] * (4 - len(row))] for row in rows]
    return "".join(
        ",".join("" if c is None else str(c) for c in line) + "\n" for line in lines
    ).encode()


def summed(frame, how, label):
    return [*frame[HEADER[:3]].agg(how).tolist(), label]


SHAPES = {
    "an unlabelled sum": [HEADER, *ROWS, summed(SMALL, "sum", None)],
    "statistics": [
        HEADER,
        *ROWS,
        [],
        *(
            summed(SMALL, how, name)
            for name, how in (("Mean", "mean"), ("SD", "std"), ("Max", "max"))
        ),
    ],
    "a total on top": [HEADER, summed(SMALL, "sum", "Total"), *ROWS],
    "subtotals": [
        HEADER,
        *ROWS[:20],
        summed(SMALL[:20], "sum", "Subtotal"),
        *ROWS[20:],
        summed(SMALL[20:], "sum", "Subtotal"),
        summed(SMALL, "sum", "Grand total"),
    ],
    "the same table, in another order": [
        HEADER,
        *ROWS[:25],
        [],
        ["Wave 2"],
        HEADER[::-1],
        *(row[::-1] for row in ROWS[25:]),
    ],
    "another table": [HEADER, *ROWS, [], ["year", "staff", "cost"], [2020, 3, 9], [2021, 4, 8]],
    "group titles": [["Outcome", "Person", None, "Place"], HEADER, *ROWS],
    "names in either row": [["y", "Person", None, "region"], [None, "age", "income", None], *ROWS],
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("save", [sheet, text])
def test_the_fit_is_that_of_the_cases_alone(shape, save):
    result = fit(save(SHAPES[shape]), BIG, "y")
    assert result.n == 40 and result.coef.to_dict() == pytest.approx(CLEAN.coef.to_dict())
    assert any(note.startswith("Small sample: ") for note in result.notes)
    assert bool(result.warnings) == (shape == "another table")


def test_a_label_merged_downwards_belongs_to_each_of_its_rows():
    ordered = SMALL.sort_values("region", ignore_index=True)

    def merge(cells):
        for _, rows in ordered.groupby("region"):
            cells.merge_cells(f"D{rows.index[0] + 2}:D{rows.index[-1] + 2}")

    result = fit(sheet([HEADER, *ordered.to_numpy().tolist()], merge), BIG, "y")
    assert result.n == 40 and result.coef.to_dict() == pytest.approx(CLEAN.coef.to_dict())


def test_a_formatted_cell_far_away_is_no_data():
    def format_far(cells):
        cells["XFD1048576"].number_format = "0.00"

    assert read_table(sheet([HEADER, *ROWS], format_far)).shape == (40, 4)


@pytest.mark.parametrize(("value", "style"), [(1.7e9, "[h]:mm"), (-1e20, "yyyy-mm-dd")])
def test_an_impossible_time_is_no_traceback(value, style):
    def spoil(cells):
        cells["E2"], cells["E2"].number_format = value, style

    rows = [[*HEADER, "when"], *([*row, datetime.date(2020, 1, 1)] for row in ROWS)]
    try:
        assert len(read_table(sheet(rows, spoil))) == 40
    except ValueError as error:
        assert type(error).__name__ == "InputError" and "cell" in str(error)


def test_a_row_that_is_an_average_in_one_column_alone_is_a_case():
    chance = [SMALL.y.mean(), 61.5, 12345.6, "Average"]
    table = read_table(text([HEADER, *ROWS, chance, *ROWS[:5]]))
    assert len(table) == len(ROWS) + 6
