"""JSON Lines and lists of records, against pandas' writer."""

import json

import pytest

from core import InputError, fit, read_table, summarize
from core.files import records
from tests import samples

SMALL, BIG = samples.pair()
CLEAN = fit(SMALL, BIG, "y").coef.to_dict()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("style", [{"lines": True}, {}, {"indent": 2}])
def test_records_in_many_blocks_give_the_clean_fit(style, encoding, monkeypatch):
    monkeypatch.setattr(records, "BLOCK_BYTES", 5001)
    files = [f.to_json(orient="records", **style).encode(encoding) for f in (SMALL, BIG)]
    result = fit(*files, "y")
    assert result.N == 400 and result.coef.to_dict() == pytest.approx(CLEAN)


def test_late_keys_nesting_and_mixed_types(monkeypatch):
    monkeypatch.setattr(records, "BLOCK_BYTES", 30)
    rows = [
        {"x": 1.234, "id": 2**60 + 1, "home": {"city": "Łódź"}},
        {"id": 7, "x": "2.5"},
        {"x": None, "id": 8, "late": True},
    ]
    table = read_table(json.dumps(rows, ensure_ascii=False).encode()).astype(object).fillna("")
    assert table.to_dict("list") == {
        "x": [1.234, 2.5, ""],
        "id": [2**60 + 1, 7, 8],
        "home.city": ["Łódź", "", ""],
        "late": ["", "", "True"],
    }


def test_a_first_record_that_ends_with_its_block_is_not_alone(monkeypatch):
    line = b'{"a": {"b": 1}}\n'
    monkeypatch.setattr(records, "BLOCK_BYTES", len(line))
    assert len(read_table(line * 3)) == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"a": 1}\n{"a": 2,}\n{"a": 3}\n', "damaged.* line 2"),
        (b'[{"a": 1},\n{"a": 2}', "cut short"),
        (b'[{"a": 1}]\n[{"a": 2}]', "damaged"),
        (b'[{"a": ' + b"[" * 100_000, "damaged"),
        (b'```json\n[{"a": 1}]\n```', "line 1: “```json"),
        (b"[[1, 2], [3, 4]]", "other than records"),
        (b'{"a": [1, 2], "b": [3, 4]}', "one object"),
        (b"[{}, {}]", "empty"),
        (b'[{"a": "M\xe1laga"}]', "not Unicode"),
        (rb'[{"a\ud800": 1}]', "not Unicode"),
        (json.dumps([{f"k{k}": 1} for k in range(2000)]).encode(), "few keys in common"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_json_that_is_no_table(content, message):
    with pytest.raises(InputError, match=message):
        read_table(content)


def test_an_encoding_is_for_text_that_is_not_unicode():
    for page in ("utf-8", "cp1252"):
        assert read_table('[{"a": "Málaga"}]'.encode(page), encoding="cp1252").a[0] == "Málaga"


def test_a_summary_is_told_from_records(tmp_path):
    summarize(BIG, "y").save(path := tmp_path / "big.json")
    assert fit(SMALL, path, "y").coef.to_dict() == pytest.approx(CLEAN)
    with pytest.raises(InputError, match="summary"):
        fit(path, BIG, "y")
