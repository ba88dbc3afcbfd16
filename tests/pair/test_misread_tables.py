"""Tables that would give a wrong result in silence."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

from core import InputError, fit, fit_groups, read_table, summarize
from tests.samples import csv


def drawn(size, seed):
    rng = np.random.default_rng(seed)
    days, band = rng.integers(1, 8, size), rng.choice(["1-2", "3-5", "none of them"], size)
    y, w = days / 2 + rng.normal(size=size), rng.uniform(1, 3, size)
    return pd.DataFrame({"y": y, "days": days, "band": band, "w": w})


SMALL, BIG = drawn(60, 0), drawn(900, 1)
CODED = BIG.days.mask(BIG.index % 9 == 0, -1).mask(BIG.index % 9 == 1, -3)


@pytest.mark.parametrize(
    ("small", "big", "said"),
    [
        (SMALL, BIG, ""),
        (SMALL.eval("days = days - 4"), BIG.eval("days = days - 4"), ""),
        (SMALL, BIG.assign(days=CODED), "has “-3”, “-1” in 200 rows"),
        (
            pd.concat([SMALL.assign(Imputation_=k, y=SMALL.y + k / 9) for k in range(5)]),
            BIG,
            "5 imputations",
        ),
        (SMALL.assign(w=SMALL.w * np.where(SMALL.index % 4, 1, 1e4)), BIG, "15 rows have weights"),
        (SMALL, BIG.replace("1-2", "02-Jan"), "has “02-Jan”, where the other has “1-2”"),
        (SMALL.replace("3-5", "45356"), BIG, "has “45356”, where the other has “3-5”"),
        (SMALL, pd.concat([BIG, BIG]), "occurs 2 times"),
    ],
)
def test_the_warning_names_the_cause(small, big, said):
    warnings = " ".join(fit(small, big, "y", ["days", "band"], weights="w").warnings)
    assert said in warnings and bool(said) == bool(warnings)


def test_the_same_big_sample_counts_once():
    result = fit(SMALL, [BIG, BIG[::-1], drawn(300, 2)], "y")
    assert result.N == 1200 and "counted once" in result.warnings[0]
    assert "count twice" in " ".join((summarize(BIG, "y") + summarize(BIG, "y")).notes)


@pytest.mark.parametrize("name", ["years", "log_years", "size"])
def test_an_exposure_that_is_a_log(name):
    rng = np.random.default_rng(0)
    years = rng.uniform(300, 6000, 40)
    table = pd.DataFrame({"site": range(40), "y": rng.poisson(0.7 * years)})
    table[name] = years if name == "years" else np.log(years)
    result = fit_groups(table, "site", "y", [], family="count", exposure=name)
    assert ("looks like a logarithm" in " ".join(result.warnings)) == (name != "years")


@pytest.mark.parametrize("place", [0, 4])
def test_a_total_under_a_name_of_its_own(place):
    wards = pd.DataFrame({"ward": list("ABCDEFGH"), "beds": range(20, 28), "falls": range(3, 11)})
    total = pd.DataFrame({"ward": ["England"], "beds": [188], "falls": [52]})
    found = read_table(csv(pd.concat([wards[:place], total, wards[place:]])).encode())
    assert found.ward.tolist() == list("ABCDEFGH") and "England" in str(found.attrs["notes"])


@pytest.mark.parametrize(("label", "gap"), [("No response", True), ("Hung up", False)])
def test_a_labelled_code_is_a_gap_or_a_warning(label, gap, tmp_path):
    given = BIG.assign(days=BIG.w.round(1).mask(BIG.index < 5, -7))[["y", "days"]]
    pyreadstat.write_sav(given, tmp_path / "a.sav", variable_value_labels={"days": {-7: label}})
    found = read_table(tmp_path / "a.sav")
    assert found.days.isna().sum() == 5 * gap
    assert f"-7 = {label}" in " ".join(fit(SMALL, tmp_path / "a.sav", "y").warnings)


def test_a_parquet_folder_as_other_programs_write_it(tmp_path):
    parts = {
        "zip=01002": {
            "y": pa.array([1, 2], pa.int8()),
            "kind": pa.array(["a", "b"]).dictionary_encode(),
        },
        "zip=01003": {"y": ["3.5"], "kind": ["a"], "zip": ["01003"]},
        "zip=__HIVE_DEFAULT_PARTITION__": {"y": [4.5]},
    }
    for folder, columns in parts.items():
        (tmp_path / folder).mkdir()
        pq.write_table(pa.table(columns), tmp_path / folder / "0.parquet")
    found = read_table(tmp_path)
    assert found.y.tolist() == [1, 2, 3.5, 4.5]
    assert found.zip[:3].tolist() == ["01002", "01002", "01003"] and found.iloc[3].isna().sum() == 2


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\n", "a PDF"),
        (b"RDX3\nX\n", "an R data file"),
        (b"ARROW1\0\0", "Feather"),
        (b"<html>\n<table><tr><td>1</td></tr>\n</table>", "a web page"),
        (b"{\\rtf1\\ansi\ny,x\n1,2", "rich text"),
    ],
)
def test_another_kind_of_file_is_refused_as_that(content, kind):
    with pytest.raises(InputError, match=kind):
        read_table(content)
