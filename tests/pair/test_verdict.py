"""One verdict, from which every line is worded."""

import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

from benchmarks import sentences
from benchmarks.real_data import Pair
from core import fit, read_table
from core.pair.show.decision import decide
from tests.samples import draw, pair

from .test_families import both, fitted

EXAMPLES = Path(__file__).parents[2] / "examples"
ABOUT = json.loads((EXAMPLES / "examples.json").read_text("utf-8"))
RESPONSES = {"wages": "lwage"}
FAMILIES = {"insurance": "binary", "visits": "count"}


def example(name):
    small, big = (read_table(EXAMPLES / name / f"{role}.csv") for role in ("small", "big"))
    columns = list(
        dict.fromkeys([RESPONSES.get(name) or ABOUT[name]["study"]["response"], *small.columns])
    )
    return Pair(name, small[columns], big[columns], FAMILIES.get(name, "linear"))


def kind(result):
    return decide(result._model).kind


@pytest.mark.parametrize("name", [name for name in ABOUT if name not in ("published", "stories")])
def test_no_fit_contradicts_itself_or_prints_an_absurd_number(name, rough_checks):
    swept = list(sentences.fits([example(name)], 10, seed=len(name)))
    assert len(swept) > 7
    assert [(label, found) for label, one in swept if (found := sentences.faults(one))] == []


def test_the_sweep_sees_a_contradiction_and_an_absurd_number(monkeypatch):
    wrong = "It hurt. Your rows do the work of 110, to within 18,000%, or 15 times that."
    monkeypatch.setattr(sentences, "said", lambda _: wrong)
    assert len(sentences.faults(fit(*pair(), "y"))) >= 3


@pytest.mark.parametrize("events", [0, 4, 76, 80])
@pytest.mark.usefixtures("rough_checks")
def test_too_few_events_is_a_verdict_of_its_own(events):
    small, big = both("binary")
    result = fitted("binary", (small.assign(y=1 * (small.index < events)), big))
    assert kind(result) == "too_few" and result.verdict().outcome == "unclear"
    how = {0: "none of them with ", 4: "only 4 of them with ", 76: "only 4 of them without"}
    assert how.get(events, "none of them without") in result.answer().splitlines()[0]
    assert len(result.answer().splitlines()) == 4


def test_a_loss_on_held_out_rows_silences_the_estimated_gain():
    small, big = pair(60, 2000, shift=0)
    result = fit(small, big, "y", rule="recalibrated")
    assert "do the work of" in result.answer() and kind(result) == "borrow"
    result._model.held_out.loc[0, ["ratio", "low", "high"]] = 1.4, 1.1, 1.8
    assert result.answer().startswith("Borrowing this way hurt") and "40% higher" in result.answer()
    assert "do the work of" not in result.answer()


def test_a_doubt_about_the_data_or_a_fit_that_cannot_adapt_is_never_green():
    small, big = pair(60, 2000, shift=0)
    assert kind(fit(small, big, "y", rule="pooled")) == "careful"
    coded = small.assign(age=small.age.astype(object).mask(small.index == 3, "<5"))
    assert kind(fit(coded, big, "y", rule="recalibrated")) == "check"


@pytest.mark.parametrize(("factor", "words"), [(1.5, "50% higher"), (0.6, "40% lower")])
def test_after_a_log_a_shift_is_the_true_percentage(factor, words):
    small, big = draw(300, 2, noise=0.01), draw(2000, 3, noise=0.01)
    small, big = small.assign(y=np.exp(small.y)), big.assign(y=factor * np.exp(big.y))
    assert f"runs {words}" in fit(small, big, "y", logs=["y"]).answer()


def test_the_typical_error_is_in_percent_after_a_log_and_in_points_for_a_chance():
    small, big = pair(20, 400, shift=0)
    result = fit(*(f.assign(y=np.exp(f.y / 2)) for f in (small, big)), "y", logs=["y"])
    percent = float(re.search(r"about ([\d.]+)% off the true median", result.answer())[1])
    assert percent == pytest.approx(100 * (math.exp(result.gain().error) - 1), rel=0.03)
    result = fitted("binary")
    chances = result.predict(both("binary")[0])
    points = float(re.search(r"about ([\d.]+) points off the true chance", result.answer())[1])
    slope = np.mean(chances * (1 - chances))
    assert points == pytest.approx(100 * slope * result.gain().error, rel=0.06)


def test_the_cost_is_said_of_a_typical_error_and_not_of_its_square():
    result = fit(*pair(60, 2000, shift=0), "y", rule="bic")
    worst = math.sqrt(result.cost().worst)
    assert worst > 1.1 and f"up to {worst - 1:.0%} further off" in result.answer()
