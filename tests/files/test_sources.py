"""Valid tables that a library underneath would refuse or misread."""

import csv
import datetime
import io
import os
import threading

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet
import pytest

from core import InputError, fit, read_table, summarize
from core.columns.table import Table
from core.files import delimited, encoding
from core.files.writing import to_csv
from tests import samples

SMALL, BIG = samples.pair()
CLEAN = fit(SMALL, BIG, "y").coef.to_dict()
PIECES = ["a", "Smith, John ", '5" nail', "x;y", "two\nlines", "a,b\nc,d,e\n", '"', "é", "\t", " "]


@pytest.mark.parametrize("seed", range(40))
def test_what_the_csv_module_writes_comes_back(seed, monkeypatch):
    monkeypatch.setattr(encoding, "BLOCK_BYTES", 700 + 37 * seed)
    monkeypatch.setattr(delimited, "EDGE_BYTES", 600)
    rng, stream = np.random.default_rng(seed), io.StringIO()
    rows = [
        [str(row), "w" + "".join(rng.choice(PIECES, rng.integers(3))), f"{rng.normal():.4f}"]
        for row in range(400)
    ]
    style = {"delimiter": ",;\t"[seed % 3], "lineterminator": ("\n", "\r\n")[seed % 2]}
    quoting = csv.QUOTE_ALL if seed % 5 == 0 else csv.QUOTE_MINIMAL
    csv.writer(stream, quoting=quoting, **style).writerows([["k", "words", "x"], *rows])
    cells = Table.of(stream.getvalue().encode(), "the file").cells
    assert [list(row) for row in zip(*(column.texts() for column in cells.values()))] == rows


def test_an_inch_mark_before_a_quoted_line_break_on_a_border(monkeypatch):
    lines = ["item,x", '5" nail,1', *(f'"two\nlines",{row}' for row in range(300))]
    for size in range(500, 520):
        monkeypatch.setattr(encoding, "BLOCK_BYTES", size)
        monkeypatch.setattr(delimited, "EDGE_BYTES", 100)
        assert len(read_table("\n".join(lines).encode())) == 301


def test_one_quoted_cell_in_many_rows_and_many_columns():
    long = pd.DataFrame({"name": ["Smith, John ", *["Lee"] * 19_999], "x": np.arange(20_000) / 7})
    assert read_table(samples.csv(long).encode()).shape == (20_000, 2)
    wide = pd.DataFrame(np.random.default_rng(0).normal(size=(3, 8000))).add_prefix("c")
    assert len(Table.of(samples.csv(wide).encode(), "the file").cells) == 8000


@pytest.mark.parametrize("make", [pl.from_pandas, pa.table, lambda frame: frame.to_dict("list")])
def test_other_kinds_of_table(make):
    result = fit(make(SMALL), make(BIG), "y")
    assert result.coef.to_dict() == pytest.approx(CLEAN)
    assert result.predict(make(SMALL)) == pytest.approx(result.predict(SMALL))


def test_a_polars_categorical_is_declared():
    small, big = (pl.from_pandas(f.replace({"north": "West"})) for f in (SMALL, BIG))
    typed = [frame.with_columns(pl.col("region").cast(pl.Categorical)) for frame in (small, big)]
    assert len(fit(*typed, "y").coef) == 5


def test_parquet_times_out_of_pandas_range(tmp_path):
    table = pa.table(BIG).append_column(
        "valid_to", pa.array([datetime.datetime(9999, 12, 31)] * 400)
    )
    table = table.append_column("at", pa.array(range(400), pa.time64("ns")))
    pyarrow.parquet.write_table(table, path := tmp_path / "big.parquet")
    assert fit(SMALL, path, "y").coef.to_dict() == pytest.approx(CLEAN)
    assert len(read_table(path)) == 400


def test_a_folder_of_parquet_parts(tmp_path):
    parts = BIG[:200].assign(__null_dask_index__=range(200)), BIG[200:].drop(columns="age")
    for number, part in enumerate(parts):
        part.to_parquet(tmp_path / f"part.{number}.parquet")
    assert list(read_table(tmp_path).columns) == list(BIG.columns)
    assert summarize(tmp_path, "y").N == 200 and summarize(tmp_path, "y", ["income"]).N == 400


def test_a_folder_gives_what_pyarrow_reads(tmp_path):
    folder = tmp_path / "_exports" / "sales"
    kept = ["year=2020/part-2", "year=2020/part-10.parq", "year=2021/part-100.parquet"]
    for number, name in enumerate([*kept, "_temporary/0/a.parquet", "year=2021/.b.parquet"]):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        BIG[10 * number :][:10].to_parquet(folder / name, index=False)
    for name in ("_SUCCESS", "year=2020/._part-2.parquet", ".DS_Store"):
        (folder / name).write_bytes(b"\0\5\26\7")
    theirs = pyarrow.dataset.dataset(folder, partitioning="hive").to_table().to_pandas()
    ours = read_table(folder)
    assert sorted(zip(ours.y, ours.year)) == sorted(zip(theirs.y, theirs.year))
    assert ours.y.tolist() == BIG.y[:30].tolist()
    (folder / "README.txt").write_text("Sales by year")
    with pytest.raises(InputError, match=r"“README\.txt” in it is no Parquet file"):
        read_table(folder)


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "America/St_Johns"])
@pytest.mark.parametrize("make", [pl.from_pandas, pa.table, pd.DataFrame.to_parquet])
def test_a_time_with_a_zone_stays_as_written(make, zone):
    times = pd.DatetimeIndex(["2021-01-01 00:30:00", "2021-07-01 23:30:00.000125"], tz=zone)
    cells = Table.of(make(pd.DataFrame({"at": times})), "the file").cells
    assert cells["at"].texts() == [time.isoformat() for time in times]


def test_long_identifiers_and_float32_codes_keep_their_digits():
    ids = [1234567890123456789, 1234567890123456788]
    rows = samples.csv(SMALL[:2].assign(id=ids)).encode()
    assert read_table(rows).id.tolist() == ids
    assert fit(SMALL, BIG, "y").predictions(read_table(rows)).id.tolist() == list(map(str, ids))
    dosed = [f.assign(dose=np.resize(np.float32([0.05, 0.1]), len(f))) for f in (SMALL, BIG)]
    assert "dose[0.1]" in fit(*dosed, "y", categories=["dose"]).coef


def test_an_unbuffered_pipe_is_read_to_its_end():
    content = samples.csv(pd.concat([BIG] * 50)).encode()
    out, into = os.pipe()

    def write():
        with open(into, "wb") as stream:
            stream.write(content)

    threading.Thread(target=write).start()
    with open(out, "rb", buffering=0) as stream:
        assert len(read_table(stream)) == 20_000


def test_a_text_file_is_read_through_its_own_layer(tmp_path):
    (path := tmp_path / "t.csv").write_text("skip me\nname,x\nŁódź,1\nżal,2\n", encoding="cp1250")
    with path.open(encoding="cp1250") as stream:
        stream.readline()
        assert read_table(stream).name.tolist() == ["Łódź", "żal"]


@pytest.mark.parametrize(("words", "page"), [(["男", "女"], "gbk"), (["ναι", "όχι"], "cp1253")])
def test_short_words_in_a_code_page_are_right_or_warned_of(words, page):
    frames = [f.assign(region=np.resize(words, len(f))) for f in (SMALL, BIG)]
    result = fit(*(samples.csv(frame).encode(page) for frame in frames), "y")
    assert any(word in result.coef.index[-1] for word in words)
    assert any("not Unicode" in text for text in result.warnings)


def test_a_power_is_not_two_digits_and_a_percentage_no_formula():
    assert read_table("x,y\n10²,1\n3,2\n4,3\n5,4\n".encode()).x.isna().tolist()[0]
    assert to_csv(pd.DataFrame({"x": ["-5%", "-5+A1"]})) == "x\n-5%\n'-5+A1\n"


@pytest.mark.skipif(os.name == "nt", reason="Windows has other links and permissions.")
def test_saving_keeps_permissions_and_links_and_finds_home(tmp_path, monkeypatch):
    summary = summarize(BIG, "y")
    (real := tmp_path / "real.json").touch(0o600)
    (link := tmp_path / "link.json").symlink_to(real)
    summary.save(link)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600 and real.stat().st_size
    monkeypatch.setenv("HOME", str(tmp_path))
    summary.save("~/home.json")
    assert (tmp_path / "home.json").read_bytes() == real.read_bytes()
