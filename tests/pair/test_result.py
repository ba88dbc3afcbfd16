"""A Fit in a notebook: it shows itself, draws, reports and pickles."""

import html
import pickle
import re

import numpy as np
import pytest
from scipy.stats import t

from core import InputError, fit
from core.pair.show.plots import PLOTS
from core.rules.catalog import data_rules
from tests.samples import pair

SMALL, BIG = pair()
RESULT = fit(SMALL, BIG, "y")


@pytest.mark.parametrize("rule", [rule.name for rule in data_rules()])
def test_every_rule_pickles(rule):
    result = RESULT.refit(rule=rule)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.intervals(SMALL).equals(result.intervals(SMALL)) and copy.rule == rule


def test_a_fit_does_not_carry_the_big_sample():
    small, big = (frame.round() for frame in pair(N=60_000))
    result = fit(small, big, "y")
    result.verdict()
    assert len(pickle.dumps(result)) < 100_000


def test_refit_is_fit():
    options = {"lam": 2.0, "penalty": "coefficient_l2", "free": ["age"]}
    assert RESULT.refit(**options).coef.equals(fit(SMALL, BIG, "y", **options).coef)
    with pytest.raises(InputError, match="cannot change “logs”"):
        RESULT.refit(logs=["age"])


def test_it_shows_itself_and_names_stay_text():
    result = fit(*(f.rename(columns={"age": "<i>age"}) for f in (SMALL, BIG)), "y")
    assert "<i>age" in repr(result) and "n = 40" in repr(result)
    assert "&lt;i&gt;age" in result._repr_html_() and "<i>" not in result._repr_html_()
    assert "&lt;i&gt;age" in result.plot("effects").layout.yaxis.ticktext


@pytest.mark.parametrize("name", PLOTS)
def test_each_plot_is_a_plotly_figure(name):
    figure = RESULT.plot(name)
    assert figure.layout.title.text and any(len(trace.x) > 1 for trace in figure.data)


def test_the_plot_holds_the_tables_numbers():
    (enriched,) = (trace for trace in RESULT.plot("effects").data if trace.name == "Enriched")
    assert list(enriched.x) == RESULT.table("effects").enriched.tolist()


def test_the_reports_code_repeats_the_fit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, frame in (("s.csv", SMALL), ("b.csv", BIG)):
        frame.to_csv(name, index=False)
    result = fit("s.csv", "b.csv", "y", logs=["age"], lam=np.inf, missing={"age": -9})
    result.report("report.html")
    code = re.search("<pre>(.*?)</pre>", (tmp_path / "report.html").read_text("utf-8"), re.S)[1]
    exec(html.unescape(code), run := {})
    assert run["result"].coef.equals(result.coef)


def test_without_an_intercept_effects_are_per_standard_deviation():
    result = fit(SMALL, BIG, "y", ["age"], intercept=False)
    spread = np.append(SMALL.age, BIG.age).std()
    assert result.table("effects").enriched[0] == pytest.approx(result.coef["age"] * spread)


def test_a_level_scales_the_classical_interval_as_t_does():
    wide, narrow = RESULT.intervals(), RESULT.intervals(level=0.8)
    ratio = (narrow.small_high - narrow.small) / (wide.small_high - wide.small)
    assert ratio.to_numpy() == pytest.approx(t.ppf(0.9, 35) / t.ppf(0.975, 35))
    assert RESULT.intervals(rows=SMALL).equals(RESULT.intervals(frame=SMALL))
    with pytest.raises(InputError, match="between 0 and 1"):
        RESULT.intervals(level=95)
