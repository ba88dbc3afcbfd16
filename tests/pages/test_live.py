"""The route that follows a held slider, and each live sentence against its figure's numbers."""

import random
import re

import numpy as np
import pytest

from core import curves
from core.teaching.story import SCENARIO
from pages import parameters
from pages.catalog import PAGES, SETTING_OF, SWITCHES
from pages.catalog import SCENARIO as SLIDERS
from pages.scenes import SCENES, simulation_of
from pages.widgets import jobs, settings
from pages.widgets.pictures import live_slots

from .test_sweep import floats

EFFECT = r"(cuts|raises) the \w+ by ([\d.]+)%|multiplies the \w+ by ([\d.,e+]+\d|\d)|gains nothing"


def claims(sentence):
    """Each claimed ratio to the small sample's risk, as a value to compare with."""
    found = []
    for match in re.finditer(EFFECT, sentence):
        verb, percent, times = match.groups()
        if times:
            found.append(pytest.approx(float(times.replace(",", "")), rel=0.05))
        else:
            change = float(percent or 0) / 100 * (-1 if verb == "cuts" else 1)
            found.append(pytest.approx(1 + change, abs=0.0051 if verb else 0.0005))
    return found


def sweep(page, size=25):
    rng = random.Random(page)
    for _ in range(size):
        point = {name: rng.choice(own.steps) for name, own in SLIDERS.items()}
        point["d"] = rng.randrange(1, min(point["n"], point["N"], 9))
        point |= {"weight": rng.randrange(101) / 100, "h": rng.choice([0, 1, 10])}
        point |= {"lam": 10 ** rng.uniform(-2, 6), "reveal": 1}
        values = settings.parsed(page, settings.address(point))
        yield values, SCENES[page]["reading"](values), SCENES[page]["main"](values)


def height(figure, uid, x=None):
    (trace,) = (trace for trace in figure.data if trace.get("uid") == uid)
    return (
        floats(trace["y"])[0] if x is None else np.interp(x, floats(trace["x"]), floats(trace["y"]))
    )


def test_the_trade_off():
    for _, sentence, (figure, _) in sweep("tradeoff"):
        assert claims(sentence) == [height(figure, uid) for uid in ("chosen", "oracle", "pooled")]
    endless = settings.parsed("tradeoff", {"N": "10000000"})
    assert "pooling gains nothing" in SCENES["tradeoff"]["reading"](endless)


def test_flexibility():
    rng, seen = random.Random(0), set()
    for _ in range(60):
        point = {name: rng.choice(own.steps) for name, own in PAGES["flexibility"].sliders.items()}
        point |= {name: rng.choice(list(choices)) for name, (_, choices) in SWITCHES.items()}
        values = settings.parsed("flexibility", settings.address(point | {"reveal": 1}))
        scene = {name: slot(values) for name, slot in SCENES["flexibility"].items()}
        bias = point["bias"] if point["toward"] == "big" else None
        table = curves.flexibility(point["method"], n=point["n"], noise=point["noise"], bias=bias)
        now = table[table.setting == point[SETTING_OF[point["method"]]]].iloc[0]
        best = table.loc[table.test.idxmin()]
        *parts, test, least, training = map(float, re.findall(r"\d\.\d{3}", scene["reading"]))
        assert sum(parts) == pytest.approx(test)
        assert parts[:2] == pytest.approx([now.bias2, now.variance], abs=0.00076)
        drawn = [height(scene["main"][1], uid) for uid in ("chosen", "best")]
        assert [test, least, training] == pytest.approx([*drawn, now.training], abs=0.00051)
        verdict = re.search(r"\*\*(.+?)\*\*", scene["reading"])[1]
        wrong = "overfit" if now.training < best.training else "underfit"
        assert verdict == ("about right" if now.test <= 1.01 * best.test else wrong)
        seen.add(verdict)

        cv = scene["folds"][1].numbers.table.set_index("setting").cv
        assert re.search(rf"picks \*\*\D+{cv.idxmin():g}\*\*", scene["scores"])
        assert ("which is the best" in scene["scores"]) == (cv.idxmin() == best.setting)
        ridge, lasso = (one.numbers.table.set_index("lam") for one in scene["paths"])
        assert (ridge != 0).all().all()
        if point["lam"]:
            arrived = (lasso.loc[0].abs() <= point["lam"]).sum()
            assert f"**{arrived or 'none'} of the 12**" in scene["arrivals"]
    assert len(seen) == 3


def test_the_unknown_bias():
    for values, sentence, (figure,) in sweep("weights", 12):
        risks = [height(figure, rule, values["bias"]) for rule in values["rules"]]
        assert claims(sentence)[0] == min(risks)


def test_the_penalties():
    for _, sentence, (figure, _) in sweep("penalties"):
        marks = ("Your L2", "Your L1", "Best L2", "Best L1")
        heights = {trace["name"]: floats(trace["y"])[0] for trace in figure.data}
        assert claims(sentence) == [heights[name] for name in marks]


def test_the_stein_effect():
    for values, sentence, (figure, _) in sweep("stein"):
        assert claims(sentence) == [height(figure, "weighting", values["bias"])]
        if figure.numbers["weighting"].max() > 1.00001:
            assert "can lose" in sentence


@pytest.mark.parametrize("d", range(1, 7))
def test_the_stein_sentence_agrees_with_the_map(d):
    values = settings.parsed("stein", {"d": str(d), "n": str(d + 100)})
    cell = curves.stein_map(1000, 1).query(f"d == {d} and n_minus_d == 100").worst_risk.item()
    assert ("can lose" in SCENES["stein"]["reading"](values)) == (cell > 1 + 1e-6)


def test_a_rule_that_beats_the_oracle_is_explained():
    query = {"d": "50", "bias": "8", "replicates": "500", "compare": "averaged"}
    early = live_slots("designs", query | {"slots": "reading,main"})
    assert "Rough" in early["reading"]["sentence"]
    assert "60 (rough)" in early["main"]["figures"][0]["caption"]
    values = settings.parsed("designs", query)
    while not (job := jobs.simulation(*simulation_of(values))).finished:
        job.advance()
    sentence, (figure,) = (SCENES["designs"][slot](values) for slot in ("reading", "main"))
    assert claims(sentence) == [height(figure, rule, 8) for rule in ("oracle", "averaged")]
    assert "one fixed strength" in sentence and "ough" not in sentence + figure.subtitle


@pytest.mark.parametrize("step", [4, 6])
def test_the_storys_best_weight(step):
    values = settings.parsed("story", {"step": str(step), "weight": "0.2"})
    uid = "exact" if step == 4 else "repeats"
    (points,) = (t for t in SCENES["story"]["main"](values)[1].data if t.get("uid") == uid)
    assert claims(SCENES["story"]["reading"](values)) == [floats(points["y"]).min()]


def test_the_fans_errors_trace_the_exact_curve():
    errors = np.mean([curves.story("errors", 1.5, seed=seed).risk for seed in range(30)], axis=0)
    assert errors == pytest.approx(curves.tradeoff(SCENARIO, 1.5).risk[:101:5], rel=0.06)
    rows, lines = curves.story("points", 2), curves.story("lines", 2, 0.25)
    own = {name: np.polyfit(part.x, part.y, 1)[::-1] for name, part in rows.groupby("sample")}
    first = lines.query("fit == 'blend'").iloc[0]
    assert [first.level, first.slope] == pytest.approx(0.25 * own["small"] + 0.75 * own["big"])
    assert curves.story("score", 2, 0.25).error[0] == pytest.approx(first.error)


def test_the_route_gives_what_the_page_would():
    query = {"n": "37", "bias": "2.5", "slots": "main,reading,main,nothing"}
    found, values = live_slots("tradeoff", query), settings.parsed("tradeoff", query)
    assert list(found) == ["reading", "main"] and values["n"] == 37
    assert found["main"]["figures"] == [one.picture() for one in SCENES["tradeoff"]["main"](values)]


@pytest.mark.parametrize("nonsense", ["1e99", "-1", "nan", "<b>"])
def test_the_route_checks_its_input_as_a_links(nonsense):
    odd = dict.fromkeys(parameters.SETTINGS, nonsense) | {"slots": "reading"}
    assert live_slots("stein", odd) == live_slots("stein", {"slots": "reading"})
    refused = live_slots("stein", {"n": "3", "slots": "main"})
    assert "more rows than coefficients" in refused["reading"]["sentence"]
