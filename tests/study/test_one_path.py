"""What holds for every question, because all take one path."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

from core import InputError, Study, fit, fit_groups, fit_subgroups
from core.cli import main

from .made import ASKED, BIG, PAIRED, SMALL, ends, files, study


def reported(answer, folder):
    answer.report(folder / "report.html")
    return html.unescape((folder / "report.html").read_text("utf-8").split("<noscript>")[0])


@pytest.mark.parametrize("name", ASKED)
def test_the_library_the_command_the_report_and_the_code_agree(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    made = study(name, *files(tmp_path))
    made.save("study.json")
    answer = made.run()
    assert main(["run", "study.json", "--report", "report.html", "--output", "table.csv"]) == 0
    assert capsys.readouterr().out.startswith(answer.sentence + "\n")
    page = html.unescape((tmp_path / "report.html").read_text("utf-8").split("<noscript>")[0])
    assert re.sub("</?b>", "", re.search('class="finding">(.*)</p>', page)[1]).startswith(
        answer.sentence
    )
    exec(re.search("<pre>(.*)</pre>", page, re.S)[1], run := {})
    assert run["answer"].sentence == answer.sentence == capsys.readouterr().out.strip()
    tables = ["big.csv"] if name == "groups" else ["small.csv", "big.csv"]
    assert main(["run", "study.json", *tables, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["sentence"] == answer.sentence
    assert [row["low"] for row in printed["table"]] == pytest.approx(answer.table.low.tolist())
    assert main(["run", "study.json", "--report", "big.csv"]) == 2


def test_the_numbers_are_the_released_functions():
    model = fit(SMALL, BIG, "y", ["region", "age"], rule="recalibrated")
    found = model.finding("region[north]")
    assert ends(study("effect").run()) == pytest.approx([found.estimate, found.low, found.high])
    assert study("predictions").run().table.estimate.tolist() == pytest.approx(model.predict(SMALL))
    by = ["region", "age"]
    own = study("subgroups", by=by).run().table
    pd.testing.assert_frame_equal(own, fit_subgroups(SMALL, BIG, "y", by).table)
    groups = fit_groups(BIG, "region", "y", []).groups["mean"]
    assert study("groups").run().table.estimate.tolist() == pytest.approx(groups.tolist())


@pytest.mark.parametrize(("name", "response"), [*zip(PAIRED, ["ill", "y", "ill", "ill", "y"])])
def test_the_same_rows_twice_withhold_the_finding_until_they_are_removed(name, response, tmp_path):
    for big in (SMALL.copy(), pd.concat([BIG, SMALL])):
        answer = study(name, big=big, response=response).run()
        assert answer.sentence.startswith("Do not rely on this fit yet. 60 rows")
        assert len([text for text in answer.warnings if "also occur" in text]) == 1
    page = reported(answer, tmp_path)
    assert "95%" not in page.split("<h2>Methods")[0] and "<figure>" not in page
    cured = study(name, big=big, response=response, unshared=list(SMALL.columns)).run()
    assert ends(cured) == pytest.approx(ends(study(name, response=response).run()))


def test_the_released_reports_withhold_it_too(tmp_path):
    result = fit_subgroups(SMALL, SMALL.copy(), "y", "region")
    assert "runs from" not in result.sentence + reported(result, tmp_path) + repr(result)


@pytest.mark.parametrize("name", ASKED)
def test_a_question_reads_only_the_columns_that_it_needs(name):
    small, big = (table.assign(income=table.income.where(table.y > 9)) for table in (SMALL, BIG))
    assert ends(study(name, small, big).run()) == pytest.approx(ends(study(name).run()))


@pytest.mark.parametrize("name", ASKED)
def test_a_study_states_its_event(name):
    made = study(name, response="ill")
    assert (made.family, made.event) == ("binary", "ja")
    counted = made.run().samples.query("statistic == 'events'").iloc[0]
    table, sample = (BIG, "table") if name == "groups" else (SMALL, "small")
    assert (counted["value"], counted[sample]) == ("ja", (table.ill == "ja").sum())


@pytest.mark.parametrize("name", ["subgroups", "effect", "predictions", "groups"])
def test_next_months_files_name_what_has_changed(name):
    made = study(name)
    later = [
        table.replace("west", "south").drop(columns="income").assign(note="x")
        for table in ([BIG] if name == "groups" else [SMALL, BIG])
    ]
    said = " ".join(made.run(*later).warnings)
    for words in ("has “south”", "no longer has “west”", "lost “income”", "gained “note”"):
        assert words in said
    assert "Since the study" not in " ".join(made.run().warnings)
    with pytest.raises(InputError, match="no column “region”"):
        made.run(*(table.drop(columns="region") for table in later))


def test_next_month_is_the_same_analysis():
    made = study("subgroups", by=["age"])
    older = [table.assign(age=table.age + 4) for table in (SMALL, BIG)]
    assert made.run(*older).table.age.tolist() == made.run().table.age.tolist()
    with pytest.raises(InputError, match="no column “y”"):
        made.run(SMALL, BIG.drop(columns="y"))


@pytest.mark.parametrize("name", ["effect", "predictions", "trial", "groups"])
def test_a_false_alarm_can_be_dismissed_and_the_report_lists_it(name, tmp_path):
    small, big = (
        table.assign(age=table.age.mask(table.index == 3, -999)) for table in (SMALL, BIG)
    )
    alarms = study(name, small, big, adjust=["age"]).run().warnings
    answer = study(name, small, big, adjust=["age"], dismissed=alarms).run()
    assert alarms and answer.warnings == []
    assert alarms[0] in reported(answer, tmp_path).split("dismissed as false alarms")[1]


def test_a_grave_warning_can_be_dismissed_too():
    assert study("subgroups", BIG, SMALL).run().sentence.startswith("Do not rely")
    assert "runs from" in study("subgroups", BIG, SMALL, dismissed=["swapped"]).run().sentence


def test_one_table_is_split_and_a_column_recoded():
    both = pd.concat([SMALL.assign(wave="New", age=SMALL.age * 12), BIG.assign(wave="old")])
    how = {"split": {"column": "wave", "small": "new"}, "recode": {"age": {"factor": 1 / 12}}}
    made = Study.propose(
        both, response="y", question="predictions", adjust=["age", "region"], **how
    )
    assert ends(made.run()) == pytest.approx(ends(study("predictions").run()))
    assert both.age.max() > 300


def test_the_plain_table_is_that_of_the_rows():
    small = SMALL.assign(age=SMALL.age.mask(SMALL.index < 9))
    table = study("trial", small, adjust=["age", "region"]).run().samples
    table = table.set_index(["column", "value", "statistic"])
    controls, outside = small[small.treated == 0], BIG[BIG.treated == 0]
    assert table.loc["", "", "rows"].tolist()[:4] == [60, 30, 30, 250]
    assert table.loc[("age", "", "mean"), "small: 0"] == pytest.approx(controls.age.mean())
    assert table.loc[("age", "missing", "share"), "small"] == pytest.approx(9 / 60)
    assert table.loc[("region", "west", "share"), "big"] == np.mean(outside.region == "west")
    marks = study("overall", big=BIG.assign(y=BIG.y + 2)).run().samples.large_difference
    assert marks.tolist() == ["", "samples"]
    arms = study("effect").run().samples.query("column == 'region'")
    assert len(arms) == 3 and not arms.large_difference.str.contains("arms").any()


def test_a_typo_in_an_option_is_named():
    with pytest.raises(InputError, match="no column “agee”"):
        study("effect", codebook={"agee": {"label": "age"}}).run()
    with pytest.raises(InputError, match="needs a column in “by”"):
        Study.propose(SMALL, BIG, response="y", question="subgroups").run()
