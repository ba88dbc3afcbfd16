"""What a source says of its own columns: their labels, and the order of their values."""

import gzip
import io

import pandas as pd
import polars as pl
import pyarrow as pa
import pyreadstat
import pytest

from core.columns.table import Table
from core.files import packages
from core.files.source import as_source

ORDER = ("Poor", "Fair", "Good", "Excellent")
HEALTH = ["Good", "Poor", "Excellent"]


def described(given):
    return as_source(given, "the file").descriptions()


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_a_package_gives_labels_spelled_as_its_cells_are(write, tmp_path, monkeypatch):
    labels = {10: "Other", 2: " Très  bien", 1: "Poor", 3: "Other", 4: "Good"}
    write(
        pd.DataFrame({"q1": [1.0, 2, 3, 4, 10], "age": 40.0}),
        path := tmp_path / "survey",
        column_labels=["Your  health", None],
        variable_value_labels={"q1": labels},
    )
    values = ("Poor", "Très bien", "Other (3)", "Good", "Other (10)")
    assert tuple(Table.of(path, "").cells["q1"].texts()) == values
    monkeypatch.delattr(packages._File, "_reads")  # so no row is read
    for given in (path, gzip.compress(path.read_bytes())):
        assert described(given) == {"q1": ("Your health", values), "age": ("", ())}


def test_sas_gives_its_variables_labels(tmp_path):
    pyreadstat.write_xport(pd.DataFrame({"BMI": [22.5]}), tmp_path / "f", column_labels=["Mass"])
    assert described(tmp_path / "f") == {"BMI": ("Mass", ())}


def test_only_ordered_categories_have_an_order(tmp_path):
    frame = pd.DataFrame({"health": pd.Categorical(HEALTH, ORDER, ordered=True), "x": 1})
    frame["loose"] = pd.Categorical(HEALTH, ORDER)
    polars = pl.DataFrame({"health": pl.Series(HEALTH, dtype=pl.Enum(ORDER))})
    polars.write_parquet(stream := io.BytesIO())
    frame.to_parquet(tmp_path / "part-0.parquet", row_group_size=1)
    for given in (frame, pa.table(frame), polars, stream, frame.to_parquet(), tmp_path):
        assert described(given) == {"health": ("", ORDER)}
        assert Table.of(given, "").cells["health"].texts() == HEALTH
    for silent in (frame.to_csv().encode(), frame[["x"]].to_parquet(), frame[:0][["x"]]):
        assert described(silent) == {}
