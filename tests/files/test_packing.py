"""A zip archive that holds one table."""

import gzip
import io
import zipfile

import numpy as np
import pytest

from core import InputError, TableFile, read_table, summarize
from core.files import source

from .saving import homes, text, workbook
from .test_packages import stata

GOOD = homes(40, 0).rename(columns={"floor area": "area"})
CSV = text(GOOD).encode()
CLUTTER = {
    "data/": b"",
    "__MACOSX/data/._homes.csv": b"\0\5\26\7",
    ".DS_Store": b"\0\0\0\1Bud1",
    "README.txt": b"Homes, as listed.\nSee, for example,\nthe codebook.\n",
    "codebook.csv": b"name,meaning\nprice,in euros\n",
    "load.sas": b"data homes;\ninfile 'homes';\nrun;\n",
    "about.json": b'{"title": "Homes"}',
}
TABLES = {
    "homes.csv": CSV,
    "homes.txt": text(GOOD, sep="\t").encode(),
    "homes.csv.gz": gzip.compress(CSV),
    "homes.xlsx": workbook(("Data", GOOD)),
    "homes.parquet": GOOD.to_parquet(),
    "homes.jsonl": GOOD.to_json(orient="records", lines=True).encode(),
    "homes": stata(GOOD),
}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize("name", TABLES)
def test_the_one_table_is_found_among_other_files(name):
    table = read_table(zipped(CLUTTER | {f"data/{name}": TABLES[name]}))
    assert table.price.tolist() == GOOD.price.tolist() and table.city.equals(GOOD.city)
    assert f"“data/{name}”" in table.attrs["notes"][0][1]


def test_only_a_zipped_workbook_has_sheets():
    assert TableFile(zipped({"a.xlsx": TABLES["homes.xlsx"]})).sheets() == ["Data"]
    assert TableFile(zipped({"a.csv": CSV})).sheets() == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a.csv": CSV, "b.txt": CSV}), "several tables: “a.csv”, “b.txt”"),
        (zipped({"a.pdf": b"%PDF", "b.txt": b"Hello"}), "no table"),
        (zipped({}), "no table"),
        (zipped({"a.csv": CSV}, zipfile.ZIP_BZIP2), "unusual method"),
        (zipped({"a.csv": CSV})[:-30], "damaged"),
        (zipped({"a.csv": CSV}, zipfile.ZIP_STORED).replace(b"Own", b"Owm"), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_archives_that_give_no_table(content, message):
    with pytest.raises(InputError, match=message):
        read_table(content)


def test_the_unpacked_limit_binds_an_upload_but_not_a_path(monkeypatch, tmp_path):
    (path := tmp_path / "big.zip").write_bytes(content := zipped({"a.csv": CSV}))
    monkeypatch.setattr(source, "UNPACKED_BYTES", len(CSV) - 1)
    with pytest.raises(InputError, match="Unpacked"):
        summarize(content, "price")
    assert summarize(path, "price").N == 40


def test_a_changed_byte_gives_the_table_or_a_clear_error():
    content, rng = zipped({"a.csv": CSV, "notes.txt": b"Hello"}), np.random.default_rng(0)
    for at in [*range(4, 36, 2), *range(len(content) - 128, len(content), 2)]:
        spoilt = bytearray(content)
        spoilt[at] = rng.integers(256)
        try:
            assert read_table(spoilt).price.tolist() == GOOD.price.tolist()
        except InputError as error:
            assert "the file" in str(error)
