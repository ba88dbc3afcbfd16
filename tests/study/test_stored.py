"""A study's file: it restores the answer, a person can edit it, and it holds no row."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from core import InputError, Published, Study, TableFile, fit, summarize
from core.study import stored

from .made import ASKED, BIG, SMALL, files, study

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("name", ASKED)
def test_a_saved_study_gives_the_same_answer_from_any_folder(name, tmp_path, monkeypatch):
    (tmp_path / "out").mkdir()
    made = study(name, *files(tmp_path))
    made.save(tmp_path / "out" / "study.json")
    text = (tmp_path / "out" / "study.json").read_text("utf-8")
    assert '"../big.csv"' in text and str(tmp_path) not in text
    assert not [value for value in BIG.y[:50] if str(value) in text]
    monkeypatch.chdir(tmp_path / "out")
    again = Study.load("study.json")
    assert again == made and again.run().sentence == made.run().sentence
    pd.testing.assert_frame_equal(again.run().table, made.run().table)


def test_a_file_of_version_1_still_opens():
    saved = Study.load(Path(__file__).parents[1] / "data" / "study_v1.json")
    answer = saved.run()
    assert answer.table.estimate.round(2).tolist() == [7.17, 8.7, 11.13, 6.06, 7.1, 8.8]
    assert "among women with under 10 years of schooling" in answer.sentence
    assert answer.plot().layout.title.text == "Wages in 1985" and answer.warnings == []


def test_a_table_that_was_in_memory_is_asked_for(tmp_path):
    study("overall").save(path := tmp_path / "study.json")
    with pytest.raises(InputError, match="“small” was in memory"):
        Study.load(path).run()
    with pytest.raises(InputError, match="“big” was in memory"):
        Study.load(path).run(SMALL)
    assert Study.load(path).run(SMALL, BIG).table.estimate[0] == pytest.approx(SMALL.y.mean())


def test_new_files_are_read_as_the_old_ones_were(tmp_path):
    (tmp_path / "old.csv").write_text("y;x\n1,250;1\n2,500;2\n3,750;3\n")
    (tmp_path / "new.csv").write_text("y;x\n2,250;1\n3,500;2\n4,750;3\n")
    old = TableFile(tmp_path / "old.csv", decimal=".")
    Study.propose(old, response="y", family="linear").save(tmp_path / "study.json")
    assert Study.load(tmp_path / "study.json").run(tmp_path / "new.csv").table.estimate[0] == 3500


def test_every_kind_of_big_sample(tmp_path):
    dask = pytest.importorskip("dask.dataframe")
    summary = summarize(BIG, "y", ["age", "income"])
    summary.save(tmp_path / "big.json")
    paper = Published({"Intercept": 2, "age": 0.11, "income": 4e-5}, {"age": 0.01}, N=900)
    kinds = [BIG, summary, tmp_path / "big.json", [BIG[:200], BIG[200:]], dask.from_pandas(BIG, 2)]
    for big in (*kinds, paper):
        made = study(
            "effect", big=big, effect="age", adjust=["income"], codebook={"age": {"per": 1}}
        )
        expected = fit(SMALL, big, "y", ["age", "income"], rule="recalibrated").coef["age"]
        assert made.run().table.estimate[0] == pytest.approx(expected)
        assert study("overall", big=big).run().table.estimate[0] == pytest.approx(SMALL.y.mean())
    made.save(tmp_path / "study.json")
    assert Study.load(tmp_path / "study.json").run(SMALL).sentence == made.run().sentence


def test_a_big_file_is_never_read_whole(tmp_path, monkeypatch):
    from core.files.source import Source

    small, big = files(tmp_path)
    chunks = Source.chunks

    def watched(self, state, *, whole=False):
        assert not (whole and self.content == big)
        return chunks(self, state, whole=whole)

    monkeypatch.setattr(Source, "chunks", watched)
    assert all(study(name, small, big).run().sentence for name in ASKED)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"version": 2}, "version 2, from a newer dataenrich"),
        ({"version": "1"}, "“version” must be 1"),
        ({"format": "other"}, "is no saved study"),
        ({"respnse": "y"}, "no field “respnse”. Did you mean “response”?"),
        ({"response": None}, "needs a “response”"),
        ({"question": "causes"}, "no question “causes”"),
        ({"randomised": "yes"}, "“randomised” must be true or false"),
        ({"adjust": [{"a": 1}]}, "“adjust” must be text"),
        ({"codebook": {"age": {"lable": "x"}}}, "“codebook: age” has no field “lable”"),
        ({"codebook": {"age": {"per": 0}}}, "codebook: age: per must be"),
        ({"recode": {"age": {"factor": "__import__('os')"}}}, "must be a number"),
        ({"figures": {"finding": {"width_mm": 5}}}, "from 60 to 400"),
        ({"files": {"small": {"path": "a"}}}, "has no field “path”"),
        ({"small": "a.csv"}, "under “files”"),
        ({"guesses": [{"field": "colour"}]}, "“colour”"),
        ({"published": {"rows": [{"estimate": "1+1"}]}}, "must be a number"),
    ],
)
def test_a_wrong_key_or_value_is_named(change, said):
    whole = json.loads(stored.to_text(study("effect"))) | change
    with pytest.raises(InputError) as caught:
        stored.parsed(json.dumps(whole).encode(), "study.json")
    assert said in str(caught.value)


def test_any_value_in_any_field_is_run_or_refused(tmp_path):
    whole = json.loads(stored.to_text(study("effect", *files(tmp_path))))
    for name in (name for name in vars(study("effect")) if name not in ("small", "big")):
        for value in (-1, "zz", {"zz": {}}, [[]]):
            (tmp_path / "odd.json").write_text(json.dumps(whole | {name: value}))
            try:
                assert Study.load(tmp_path / "odd.json").run().sentence
            except InputError as error:
                assert str(error)


def test_broken_json_names_its_line():
    with pytest.raises(InputError, match="on line 2"):
        stored.parsed(b'{"format": "dataenrich-study",\n "version": 1,,}', "study.json")
    with pytest.raises(InputError, match="“by” twice"):
        stored.parsed(b'{"by": [], "by": []}', "study.json")


def test_a_short_file_written_by_hand_is_filled_in(tmp_path):
    files(tmp_path)
    named = {role: {"file": f"{role}.csv"} for role in ("small", "big")}
    whole = {"format": "dataenrich-study", "version": 1, "files": named, "response": "ill"}
    (tmp_path / "study.json").write_text(json.dumps(whole), "utf-8-sig")
    answer = Study.load(tmp_path / "study.json").run()
    assert answer.table.estimate[0] == pytest.approx((SMALL.ill == "ja").mean())


def test_pooling_is_saved_as_json(tmp_path):
    replace(study("effect"), rule=None, lam=math.inf).save(tmp_path / "study.json")
    assert Study.load(tmp_path / "study.json").lam == math.inf
