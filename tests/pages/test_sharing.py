"""The code, the report and the downloads on the fit page are those of the answer above them."""

import html
import io

import pandas as pd
import pytest

from core import fit_stand_in
from tests.pair.test_stand_in import blanked, drawn
from tests.samples import pair

from .analyst import OWN, QUESTION, Analyst, fit, lead

SMALL, BIG = pair()


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Puts tables where the page's code will look for them."""
    monkeypatch.chdir(tmp_path)

    def save(**tables):
        for name, table in tables.items():
            table.to_csv(f"{name}.csv", index=False)

    return save


def repeated(page):
    """The answer that the page's own code gives."""
    page.open_tab("How do I share it?")
    exec(page.app.code[0].value, run := {})
    return run["answer"]


def test_the_code_and_the_report_are_those_of_the_question(visit, save, capsys):
    page, rows = Analyst.with_samples(visit, SMALL, BIG, "overall"), BIG[:5].drop(columns="y")
    save(small=SMALL, big=BIG, new=rows)

    def check(words):
        answer = repeated(page)
        assert words in page.lead and page.lead in answer.sentence
        assert page.lead in capsys.readouterr().out
        assert page.lead in html.unescape(page.fetch("Download the report"))
        return answer

    page.choose("Averaged over", "table")
    page.upload("The population", "new.csv", rows)
    check("Over the 5 rows")
    page.choose(QUESTION, "effect")
    page.choose("The predictor", "age")
    check("“age”")
    page.choose(QUESTION, "predictions")
    page.upload("Rows to predict", "new.csv", rows)
    saved = pd.read_csv(io.BytesIO(page.fetch("Download the predictions")))
    assert saved.prediction.tolist() == pytest.approx(check("For 5 rows").table.estimate.tolist())


def test_advanced_options_reach_the_fit_and_its_code(visit, save):
    page, target = Analyst.with_samples(visit, SMALL, BIG), BIG[:25].drop(columns="y")
    page.tick("Set λ myself")
    page.choose("Penalty", "prediction_l1")
    page.choose("Free terms", "Intercept")
    page.choose("Pooled terms", "income")
    page.upload("Target", "target.csv", target)
    page.app.select_slider("widget_lam").set_value(0.2)
    options = {"penalty": "prediction_l1", "free": ["Intercept"], "pooled": ["income"]}
    expected = fit(SMALL, BIG, "y", target=target, lam=0.2, **options)
    assert page.shows(expected)
    assert "<td" in page.table("Singled out")
    save(small=SMALL, big=BIG, target=target)
    assert repeated(page).result.coef.to_dict() == pytest.approx(expected.coef.to_dict())


def test_one_file_whose_checked_column_is_mostly_blank(visit, save):
    page, table = Analyst(visit), blanked(drawn(), drawn().index < 60)
    page.upload(OWN, "all.csv", table)
    page.choose("This file holds", "A column checked in only some rows")
    page.choose("Response", "y")
    assert lead(fit_stand_in(table, None, "y", "f").finding()) in page.text
    page.choose(QUESTION, "effect")
    page.choose("The predictor", "x")
    expected = lead(fit_stand_in(table, None, "y", "f", ["x"]).finding("x"))
    assert expected in page.text
    save(all=table)
    assert repeated(page).sentence.startswith(expected)
