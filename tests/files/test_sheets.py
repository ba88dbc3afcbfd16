"""Totals, second tables, merged cells and two-row headers, anywhere on a sheet."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.utils import get_column_letter

from core import InputError, fit, read_table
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


def with_xml(rows, after=""):
    """The usual sheet with more rows, which its <dimension> does not own up to."""
    stream, end = io.BytesIO(), "</sheetData>"
    with (
        zipfile.ZipFile(io.BytesIO(sheet([HEADER, *ROWS]))) as old,
        zipfile.ZipFile(stream, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).decode().replace(end, rows + end + after))
    return stream.getvalue()


@pytest.mark.parametrize(
    "rows",
    [
        '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>',
        "<row r='900000'><c t='n' r='Z900000'><v>1</v></c></row>",
        '<row r="900000">' + "<c><v>1</v></c>" * 30 + "</row>",
        "".join(f'<c r="{get_column_letter(k)}{k}"><v>1</v></c>' for k in range(50, 1200)),
    ],
    ids=["the last cell", "other quotes", "no addresses", "a diagonal"],
)
def test_a_vast_and_nearly_empty_sheet_is_refused(rows):
    with pytest.raises(InputError, match=r"“Sheet” .* very far from the rest"):
        read_table(with_xml(rows))


def test_a_note_far_below_and_a_range_merged_to_the_end_are_read():
    note = '<row r="90000"><c r="A90000" t="inlineStr"><is><t>Checked in May</t></is></c></row>'
    merged = '<mergeCells><mergeCell ref="F1:XFD1048576"/></mergeCells>'
    assert read_table(with_xml(note, merged)).y.tolist() == pytest.approx(SMALL.y.tolist())


def test_merged_labels_keep_their_rows_below_a_long_gap():
    def merge(cells):
        cells.merge_cells("D122:D124")

    rows = [HEADER, *ROWS[:20], *[[]] * 100, [*ROWS[20][:3], "Isles"], *ROWS[21:]]
    regions = read_table(sheet(rows, merge)).region
    assert regions.index[regions == "Isles"].tolist() == [20, 21, 22]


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


LIVE, AGE = "Where do you live?", "How old are you?"
SURVEYS = {
    "one answer": [["y", "age", "income", LIVE], [None, None, None, "Response"]],
    "two": [["y", AGE, "income", LIVE], [None, "Response", None, "Response"]],
    "open-ended": [["y", "Age", "income", LIVE], [None, "Open-Ended Response", None, "Response"]],
    "all filled": [["y", AGE, "income", LIVE], ["Answer", "Answer", "Answer", "Response"]],
    "in German": [["y", "age", "income", LIVE], [None, None, None, "Antwort"]],
}


@pytest.mark.parametrize("survey", SURVEYS)
@pytest.mark.parametrize("save", [sheet, text])
def test_a_column_keeps_its_question(survey, save):
    table = read_table(save([*SURVEYS[survey], *ROWS]))
    assert list(table.columns) == SURVEYS[survey][0] and len(table) == 40


def test_each_column_of_a_grid_keeps_the_question():
    header = [["y", "How much?", None, LIVE], [None, "Years", "Euros", "Response"]]
    names = list(read_table(text([*header, *ROWS])).columns)
    assert names == ["y", "How much? Years", "How much? Euros", LIVE]


def test_a_lone_question_heads_only_its_own_column():
    header = [[None, LIVE, None, None], ["y", "Response", "age", "income"]]
    rows = SMALL[["y", "region", "age", "income"]].to_numpy().tolist()
    assert list(read_table(text([*header, *rows])).columns) == ["y", LIVE, "age", "income"]


def test_response_as_a_variable_or_a_value_stays():
    named = [["Outcome", "Person", None, None], ["Response", "age", "income", "region"], *ROWS]
    assert read_table(text(named)).columns[0] == "Response"
    assert read_table(text([["Does it work?"], *named[1:]])).columns[0] == "Response"
    valued = b"Treated?,Outcome\n" + b"yes,Response\nno,Relapse\n" * 5
    assert len(read_table(valued)) == 10


@pytest.mark.parametrize(
    ("below_y", "name"), [(None, "Response"), ("Response", f"{LIVE} Response")]
)
def test_the_lower_rows_name_still_finds_the_column(below_y, name):
    header = [["y", "How much?", None, LIVE], [below_y, "age", "income", "Response"]]
    small, big = (text([*header, *f.to_numpy().tolist()]) for f in (SMALL, BIG))
    expected = fit(SMALL, BIG, "y", ["region", "age"])
    for other in (big, BIG.rename(columns={"region": name})):
        result = fit(small, other, "y", [name, "age"])
        assert result.coef.tolist() == pytest.approx(expected.coef.tolist())
        new = {name: SMALL.region, "age": SMALL.age}
        assert result.predict(new) == pytest.approx(expected.predict(SMALL))
    assert fit(small, big, "y", [name]).coef.index[1].startswith(f"{LIVE}[")


def test_what_calamine_does_not_tell_of_a_cell():
    """−3:00 is no 21:00, and a formula that was never computed is no plain blank."""
    book = openpyxl.Workbook()
    for row in (["day", "shift", "twice"], [1, 0.25, "=A2*2"], [2, -0.125, 4], [3, 0.875, 6]):
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = "h:mm"
    book.create_sheet()["B4"] = -0.5
    for twice, warns in (("=A2*2", True), (None, False)):
        book.active["C2"] = twice
        book.save(stream := io.BytesIO())
        table = read_table(stream)
        assert table["shift"].tolist() == [360, -180, 1260]
        assert ("no saved result" in str(table.attrs["notes"])) == warns
