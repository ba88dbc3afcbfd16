"""What Parquet and Arrow really hold."""

import datetime
import io
import uuid
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pytest

from core import fit, fit_groups, read_table
from tests import samples

SMALL, BIG = samples.pair()
GROUP = (BIG.index % 15).tolist()


def parquet(table, **options):
    pyarrow.parquet.write_table(table, stream := io.BytesIO(), **options)
    return stream.getvalue()


def by_id(ids, saved=parquet):
    return fit_groups(saved(pa.table({"y": BIG.y, "id": ids})), "id", "y", [])


def csv(table):
    return table.to_pandas().to_csv(index=False).encode()


@pytest.mark.parametrize(
    ("key", "kind", "saved"),
    [
        (lambda k: Decimal(10**30 + k), pa.decimal128(38, 0), parquet),
        (lambda k: bytes([200 + k, 255]), pa.binary(), parquet),
        (lambda k: uuid.UUID(int=200 + k).bytes, pa.uuid(), parquet),
        (lambda k: 2**63 + k, pa.uint64(), parquet),
        (lambda k: str(10**18 + k), pa.string(), csv),
    ],
)
def test_long_identifiers_stay_apart(key, kind, saved):
    result = by_id(pa.array(list(map(key, GROUP)), kind), saved)
    assert sorted(result.groups.own_mean) == pytest.approx(sorted(BIG.y.groupby(GROUP).mean()))
    assert not any("too long" in text for text in result.warnings)


@pytest.mark.parametrize(
    "ids",
    [
        pa.array([1e17 + 5 * k for k in GROUP]),
        pa.array([1e8 + k for k in GROUP], pa.float32()),
        pa.array([f"{1e12 + 3e6 * k:.5E}" for k in GROUP]),
    ],
)
def test_identifiers_that_have_lost_digits_already_draw_a_warning(ids):
    assert any("“id” are too long" in text for text in by_id(ids).warnings)


def test_a_long_identifier_is_no_default_predictor():
    tables = [t.assign(id=[str(10**18 + at) for at in range(len(t))]) for t in (SMALL, BIG)]
    assert any("“id”, which looks like an identifier" in text for text in fit(*tables, "y").notes)


@pytest.mark.parametrize("cell", [["a"], {"city": "Oslo"}, [[1], [2]]])
def test_a_column_of_lists_or_records_does_no_harm(cell):
    small, big = (
        pl.from_pandas(t).with_columns(z=pl.Series([cell] * len(t))) for t in (SMALL, BIG)
    )
    big.write_parquet(stream := io.BytesIO())
    clean = fit(SMALL, BIG, "y").coef.to_dict()
    for given in (big, stream):
        assert fit(small, given, "y").coef.to_dict() == pytest.approx(clean)


def test_sparks_far_dates_do_not_wrap(tmp_path):
    days = [datetime.datetime(9999, 12, 31), datetime.datetime(1500, 1, 1)]
    table = pa.table({"until": pa.array(days, pa.timestamp("us"))})
    data = parquet(table, use_deprecated_int96_timestamps=True, store_schema=False)
    (tmp_path / "part-0").write_bytes(data)
    for given in (data, tmp_path):
        assert read_table(given).until.str[:10].tolist() == ["9999-12-31", "1500-01-01"]


def test_what_pandas_stores_only_as_a_remark():
    frame = pd.DataFrame({"site": pd.Categorical([10, 20, 10]), "y": [1.5, 2, 4]})
    data = frame.set_axis(pd.RangeIndex(2001, 2007, 2, name="year")).to_parquet()
    found = read_table(data)
    assert found.site.dtype == "category" and found.year.tolist() == [2001, 2003, 2005]
    assert list(read_table(frame.to_parquet())) == ["site", "y"]


def test_a_script_that_is_not_recognised_draws_a_warning():
    found = read_table("y,city\n1,Москва\n2,Пермь\n".encode("cp866")).attrs["findings"]
    assert [(note["kind"], note["severity"]) for note in found] == [("code_page", "warning")]
