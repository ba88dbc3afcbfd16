"""Stata, SPSS and SAS. pandas writes Stata's files, as a route apart from the reader's library."""

import datetime
import gzip
import io

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from core import InputError, fit, read_table, summarize
from core.columns.table import Table
from core.files import formats, packages, source
from core.files.package_dates import as_dates
from core.files.value_labels import ValueLabels
from tests import samples

SMALL, BIG = samples.pair()
CLEAN = fit(SMALL, BIG, "y").coef.to_dict()
REGIONS = dict(enumerate(sorted(set(BIG.region)), 1))


def stata(frame, **options):
    frame.to_stata(stream := io.BytesIO(), write_index=False, **options)
    return stream.getvalue()


def coded(frame):
    return frame.assign(region=frame.region.map({text: code for code, text in REGIONS.items()}))


def saved(frame, kind, path):
    labels = {"variable_value_labels": {"region": REGIONS}}
    if kind.startswith("stata"):
        version = int(kind.split()[1])
        path.write_bytes(stata(coded(frame), value_labels={"region": REGIONS}, version=version))
    elif kind.startswith("spss"):
        packing = {"compress": kind == "spss zlib", "row_compress": kind == "spss rows"}
        pyreadstat.write_sav(coded(frame), path, **labels, **packing)
    else:
        pyreadstat.write_xport(frame, path, file_format_version=int(kind.split()[1]))
    return path


@pytest.mark.parametrize("kind", ["stata 114", "stata 118", "spss rows", "spss zlib", "sas 5"])
def test_an_upload_and_a_path_in_several_reads_give_the_clean_fit(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(packages, "READ_BYTES", 16_000)  # 100 rows of four numbers
    small = gzip.compress(saved(SMALL, kind, tmp_path / "small").read_bytes())
    result = fit(small, saved(BIG, kind, tmp_path / "big.csv"), "y")
    assert result.N == 400 and result.coef.to_dict() == pytest.approx(CLEAN)
    assert result.warnings == []


def test_spss_declares_codes_and_ranges_missing(tmp_path):
    frame = pd.DataFrame({"a": [1, -7, 3, 97.5], "b": [1, 2, 9, 2], "c": ["m", "f", "x", "f"]})
    pyreadstat.write_sav(
        frame,
        tmp_path / "f",
        missing_ranges={"a": [-7, {"lo": 97, "hi": 99}], "b": [9], "c": ["x"]},
        variable_value_labels={"b": {1: "Yes", 2: "No", 9: "Gone"}, "c": {"m": "Male"}},
    )
    found = read_table(tmp_path / "f").astype(object).fillna("").to_dict("list")
    assert found == {"a": [1, "", 3, ""], "b": ["Yes", "No", "", "No"], "c": ["Male", "f", "", "f"]}


def test_statas_lettered_gaps_are_gaps(tmp_path):
    frame = pd.DataFrame({"a": [1.5, "a", 2.5], "b": [1, 2, 3]})
    pyreadstat.write_dta(frame, tmp_path / "f", missing_user_values={"a": ["a"]})
    assert read_table(tmp_path / "f").a.isna().tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("values", "labels", "are_categories"),
    [
        ([1, 2, 3], {1: "North", 2: "South", 3: "West"}, True),
        ([2, 2], {1: "North", 2: "South"}, True),
        ([*[1, 2] * 10, 7], {1: "North", 2: "South"}, True),
        ([1, 2, 8], {1: "Yes", 2: "No", 8: "Don't know"}, True),
        (range(46), {0: "None", 45: "45 or more"}, False),
        ([*[0] * 99, 3, 8, 20], {0: "None", 20: "20 or more"}, False),
        (range(1, 6), {1: "Never", 3: "Sometimes", 5: "Always"}, False),
        (range(4), {0: "None", 1: "1", 2: "2", 3: "Three or more"}, False),
        ([1, 1], {1: "Ticked"}, False),
        ([98, 99], {98: "Don't know", 99: "Refused"}, False),
    ],
)
def test_which_labelled_columns_are_categories(values, labels, are_categories):
    own = ValueLabels("x", labels)
    own.count(np.array(values, dtype=float))
    assert own.are_categories == are_categories


def test_two_codes_with_one_label_stay_apart():
    own = ValueLabels("x", {1: "Other", 2: "Other", 3: "Bus"})
    assert own.categories(np.array([2, np.nan, 3, 4.0])).texts() == ["Other (2)", "", "Bus", "4"]


def test_a_number_keeps_its_top_code_and_loses_its_refusals(tmp_path, monkeypatch):
    monkeypatch.setattr(packages, "READ_BYTES", 400)  # so the first read sees only labelled values
    hours = [*[0, 45] * 10, *range(1, 20), 99]
    frame = pd.DataFrame({"hours": hours, "y": np.sqrt(range(40))})
    labels = {"hours": {0: "None", 45: "45 or more", 99: "Refused"}}
    table = read_table(stata(frame, value_labels=labels))
    assert table.hours.tolist() == pytest.approx([*hours[:-1], np.nan], nan_ok=True)
    said = " ".join(sentence for _, sentence in table.attrs["notes"])
    assert "“99 = Refused”" in said and "“45 = 45 or more”" in said


def test_labels_are_mentioned_only_for_the_models_columns():
    labels = {"hours": {0: "None", 9: "Refused"}}
    files = [
        stata(f.assign(hours=np.arange(len(f)) % 10), value_labels=labels) for f in (SMALL, BIG)
    ]
    assert fit(*files, "y", ["age"]).notes == []
    assert sum("9 = Refused" in text for text in fit(*files, "y", ["hours"]).warnings) == 2


def test_stata_dates_of_every_period():
    starts = pd.to_datetime(["1951-01-01", "2021-07-01", None])
    weeks = pd.to_datetime(["1951-01-08", "2021-12-24", None])
    frame = pd.DataFrame(dict.fromkeys(["td", "tm", "tq", "th"], starts) | {"tw": weeks})
    frame["tc"] = starts + pd.Timedelta("13:05:09")
    cells = Table.of(stata(frame, convert_dates={name: name for name in frame}), "it").cells
    for name, column in frame.items():
        assert pd.to_datetime(cells[name].texts()).tolist() == column.tolist()


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_xport])
def test_spss_and_sas_dates_and_times(write, tmp_path):
    moment = datetime.datetime(1959, 12, 31, 13, 5, 9)
    write(pd.DataFrame({"d": [moment.date()], "dt": moment, "t": moment.time()}), tmp_path / "f")
    texts = [cells.text(0) for cells in Table.of(tmp_path / "f", "it").cells.values()]
    assert texts == ["1959-12-31", "1959-12-31T13:05:09", "13:05:09"]


@pytest.mark.parametrize(
    ("package", "display", "text"),
    [
        ("Stata", "%tdDD/NN/CCYY", "1960-03-01"),
        ("Stata", "%tcHH:MM:SS", "0:00:00.060000"),
        ("Stata", "%ty", None),
        ("SAS", "mmddyy10.", "1960-03-01"),
        ("SAS", "DATETIME20.", "1960-01-01T00:01:00"),
        ("SAS", "DATEGRP", None),  # someone's own format
        ("SPSS", "DOLLAR8.2", None),
    ],
)
def test_only_the_format_tells_a_date(package, display, text):
    found = as_dates(np.array([60.0, np.inf]), package, display)
    assert (found and found.text(0)) == text


@pytest.mark.parametrize("version", [114, 117])
def test_old_stata_files_state_no_encoding(version):
    frame = pd.DataFrame({"shop": ["Café", "XXXXXXX"], "city": [1, 2]})
    content = stata(frame, version=version, value_labels={"city": {1: "Bogotá", 2: "Lima"}})
    content = content.replace(b"XXXXXXX", "Łódź".encode())
    assert read_table(content).to_dict("list") == {
        "shop": ["Café", "Łódź"],
        "city": ["Bogotá", "Lima"],
    }
    assert read_table(content, encoding="cp1251").shop[0] == "Cafй"


def test_spss_text_in_another_encoding_than_it_states(tmp_path):
    pyreadstat.write_sav(
        pd.DataFrame({"größe": [1, 2], "city": ["MXlaga", "Łódź"]}), tmp_path / "f"
    )
    table = read_table((tmp_path / "f").read_bytes().replace(b"MXl", b"M\xe1l"))
    assert table.to_dict("list") == {"größe": [1, 2], "city": ["Málaga", "Łódź"]}


@pytest.mark.parametrize("kind", ["stata 118", "spss rows", "sas 8"])
def test_a_file_cut_short(kind, tmp_path):
    content = saved(BIG, kind, tmp_path / "f").read_bytes()
    with pytest.raises(InputError, match=r"as S\w+ data: it is damaged or cut short"):
        read_table(content[: len(content) // 2 + 1])


def test_a_transport_file_of_two_tables(tmp_path):
    content = saved(BIG, "sas 5", tmp_path / "f").read_bytes()
    with pytest.raises(InputError, match="several tables"):
        read_table(content + content[240:])


def test_the_unpacked_limit_counts_cells_and_spares_a_path(tmp_path, monkeypatch):
    frame = pd.DataFrame(np.random.default_rng(0).integers(9, size=(2000, 2)), columns=["y", "x"])
    (path := tmp_path / "f").write_bytes(content := stata(frame.astype("int8")))
    monkeypatch.setattr(source, "UNPACKED_BYTES", 2 * len(content))
    with pytest.raises(InputError, match="Unpacked"):
        summarize(content, "y")
    assert summarize(path, "y").N == 2000


@pytest.mark.parametrize("start", [b"r\tx\n", b"$FL2,x\n", b"HEADER RECORD,x\n", b"[id],x\n"])
def test_text_is_not_taken_for_another_format(start):
    assert formats.kind_of(start + b"1,2\n" * 100) == "text"


def test_a_number_that_spss_calls_nominal_warns_until_it_is_a_category(tmp_path):
    small = SMALL.assign(site=SMALL.index % 4)
    pyreadstat.write_sav(small, path := tmp_path / "f", variable_measure={"site": "nominal"})
    for categories in ([], ["site"]):
        result = fit(path, BIG.assign(site=BIG.index % 4), "y", categories=categories)
        assert any("“site” nominal" in text for text in result.warnings) == (not categories)


@pytest.mark.parametrize("display", ["YEAR4.", "QTR1.", "MONNAME3.", "WEEKDAY1."])
def test_a_sas_date_that_is_shown_in_part_is_a_date(display):
    assert as_dates(np.array([21915.0]), "SAS", display).texts() == ["2020-01-01"]


def test_a_portable_file_is_named(tmp_path):
    pyreadstat.write_por(SMALL[["y"]], tmp_path / "f")
    with pytest.raises(InputError, match="an SPSS portable file"):
        read_table(tmp_path / "f")
