"""The teaching pages say only what is so, and keep back what a lesson is about to ask."""

import itertools
import re

import numpy as np
import pytest

from core import Scenario, curves, risk
from core.teaching.show import story_sentences
from core.teaching.show.menus import EXACT_RULES
from core.teaching.show.view import adding_up
from pages import catalog, scenes
from pages.widgets import settings

from .checks import check, check_code, floats
from .test_live import claims, height


def shown(page, slot, **query):
    values = settings.parsed(page, settings.address(query))
    return scenes.content(page, slot, values, settings.pinned(page, values))


def decimals(sentence):
    return [float(text) for text in re.findall(r"\d+\.\d\d", sentence)]


def test_the_storys_parts_are_exact_and_add_up():
    for bias, weight in itertools.product((0, 0.35, 1.5, 4), np.arange(21) / 20):
        at = {"step": 3, "bias": bias, "weight": weight}
        variance, bias2, error = decimals(shown("story", "reading", **at))[-3:]
        exact = weight**2 + (1 - weight) ** 2 * 10 / 200, (1 - weight) ** 2 * bias**2
        assert variance + bias2 == pytest.approx(error)
        assert error == pytest.approx(sum(exact), abs=0.00501)
        assert (variance, bias2) == pytest.approx(exact, abs=0.00751)
        assert bias2 == 0 or exact[1] > 0
        bars = shown("story", "main", **at)[1]
        assert [float(label["text"]) for label in bars.labels] == [variance, bias2, error]


def test_rounded_parts_add_up():
    for first, second in np.random.default_rng(0).random((500, 2)):
        one, other, total = adding_up(first, second, 2)
        assert one + other == pytest.approx(total) and total == round(first + second, 2)
        assert (one, other) == pytest.approx((first, second), abs=0.0075)


def test_the_storys_distances_in_points_match_many_repeats():
    lines = [curves.story("lines", 1.5, seed=seed).set_index("fit") for seed in range(20)]
    x = np.arange(10) + 0.5
    truth, small, big = (
        np.vstack([one.loc[[fit], ["level", "slope"]] for one in lines]) @ [np.ones(10), x]
        for fit in ("truth", "small", "big")
    )
    gaps = small - truth[0], big - big.mean(axis=0), big.mean(axis=0) - truth[0]
    measured = [np.sqrt(np.mean(gap**2)) for gap in gaps]
    said = decimals(shown("story", "reading", step=2, repeats=9))
    assert said == pytest.approx(measured, abs=0.015)
    assert decimals(shown("story", "reading"))[0] == said[2]


@pytest.mark.parametrize("weight", [1, 0.85])
def test_the_error_curve_is_drawn_only_as_far_as_the_weight_has_come(weight):
    _, curve = shown("story", "main", step=4, weight=weight)
    assert min(floats(t["x"]).min() for t in curve.data if t.get("uid") != "alone") == weight


def test_each_case_of_the_game_has_a_truth_of_its_own():
    def truth(**at):
        (picture,) = shown("story", "main", **at)
        return floats(next(trace["y"] for trace in picture.data if trace["name"] == "Truth"))

    for seed in range(6):
        game = {"step": 5, "seed": seed, "guesses": [0.5] * 5}
        ends = [truth(step=1), *(truth(**game, case=case) for case in range(1, 6))]
        assert min(np.abs(a - b).max() for a, b in itertools.combinations(ends, 2)) > 0.5


def test_the_games_picture_gives_the_error_that_is_scored():
    for place in range(5):
        case = story_sentences.hidden_case(place, 0.3, seed=1)
        rows, truth = case.numbers("points").table, case.numbers("lines").table.iloc[0]
        own = {name: np.polyfit(part.x, part.y, 1) for name, part in rows.groupby("sample")}
        miss = 0.3 * own["small"] + 0.7 * own["big"] - [truth.slope, truth.level]
        error = np.mean(np.polyval(miss, np.arange(10) + 0.5) ** 2)
        assert case.numbers("score")["error"][0] == pytest.approx(error)


def test_the_game_ends_with_a_score_against_the_rules():
    said = shown("story", "reading", step=5, case=5, guesses=[1] * 5)
    outcome, final = re.split(r"(?<=\*\*\.) ", said, maxsplit=1)
    assert outcome.startswith("The bias was")
    own = decimals(final)[0]
    assert f"tied with never borrowing ({own:.2f})" in final
    for verb, rivals in re.findall(r"(beat|lost to) ([^;]+)", final):
        assert all((own < total) == (verb == "beat") for total in decimals(rivals))
    assert len(decimals(final)) == 4


def test_no_rule_does_best_where_all_lose():
    seen = set()
    for bias in np.arange(0, 8, 0.5):
        sentence = shown("weights", "reading", bias=bias, rules="plugin,aicc")
        gains = risk(Scenario(), bias, ["plugin", "aicc"]).risk.min() < 1
        assert ("does best" in sentence) == gains != ("all of these rules lose" in sentence)
        seen.add(gains)
    assert seen == {True, False}


def test_the_mildest_worst_case_is_the_tables():
    rng = np.random.default_rng(1)
    for _ in range(40):
        n, N, d = (
            int(rng.choice(sizes)) for sizes in ([8, 30, 1000], [8, 50, 10**5], [1, 2, 3, 6])
        )
        rules, noise = rng.choice(EXACT_RULES, 3, replace=False).tolist(), rng.choice([0.1, 1, 30])
        sentence = shown("weights", "reading", n=n, N=N, d=d, var_big=noise, rules=rules)
        worst = curves.standings(Scenario(n, N, 1, noise, d), 0, rules).worst.min()
        if "never does worse" in sentence:
            assert worst < 1.000001
        else:
            said = claims(sentence)[-1]
            assert abs(said.expected - worst) < said.tolerance + 0.002 * worst


def test_some_step_of_the_slider_finds_each_penaltys_best():
    steps = catalog.PAGES["penalties"].sliders_at({})["lam"].steps
    for bias in (0, 1, 3):
        said = " ".join(shown("penalties", "reading", bias=bias, lam=lam) for lam in steps)
        found = re.findall(r"No λ does much better for ([^.]+)", said)
        assert {"L1", "L2"} <= set(" ".join(found).split()) and "move λ" in said
    assert not any("Best" in t["name"] for one in shown("penalties", "main") for t in one.data)


def test_a_chosen_strength_matches_fits_of_drawn_means():
    scenario, lam = Scenario(25, 100, 4, 2), 12
    small, noise = np.random.default_rng(0).standard_normal((2, 400_000))
    small, big = 0.4 * small, 0.4 * 1.5 + 0.02**0.5 * noise
    # Each δ minimises 20(gap − δ)² plus its penalty, where 20 = nN/(n + N).
    gap = big - small
    deltas = gap * 20 / (20 + lam), np.sign(gap) * np.maximum(np.abs(gap) - lam / 20, 0)
    risks = [np.mean((small + 0.8 * (gap - delta)) ** 2) / 0.16 for delta in deltas]
    chosen = curves.penalty_risk(scenario, 1.5, lam=lam).iloc[-1]
    assert [chosen.l2, chosen.l1] == pytest.approx(risks, rel=0.01)
    last = curves.penalty_moves(scenario, 1.5, lam=lam).iloc[-1]
    assert [last.l2_chosen, last.l1_chosen] == pytest.approx([8 * 0.8 * lam / 32, 0.8 * 0.6 / 0.4])


def test_the_stein_page_keeps_its_map_until_the_first_move(visit):
    seen = visit("stein", d=1)
    assert "worst-case-map" not in seen.figures and "Proved" not in seen.text
    assert not any("James" in t["name"] for one in seen.figures.values() for t in one.data)
    seen.app.select_slider("widget_bias").set_value(3.0)
    assert "worst-case-map" in seen.run().figures and seen.app.query_params["reveal"] == "1"


def test_the_best_flexibility_waits_for_a_move_of_its_slider(visit):
    def marked():
        return "Best" in [trace["name"] for trace in seen.run().figures["flexible-errors"].data]

    seen = visit("flexibility")
    assert seen.app.main.select_slider[0].key == "widget_degree"
    seen.app.button_group("widget_method").set_value("lasso")
    seen.app.button_group("widget_toward").set_value("big")
    assert not marked() and "at best" not in seen.text
    threshold, bias = seen.app.main.select_slider[:2]
    assert threshold.options[:2] == ["6", "5.9"] and bias.key == "widget_bias"
    threshold.set_value(2.0)
    assert marked() and "at best 0.168" in seen.text


@pytest.mark.parametrize("page", [name for name, page in catalog.PAGES.items() if page.main])
def test_a_pinned_page_keeps_its_code_true(visit, page):
    seen = visit(page, n=30, d=3, pin="bias:2,n:60,d:2", reveal=1)
    check(seen)
    check_code(seen.figures)
    assert "pinned at" in next(iter(seen.figures.values())).subtitle


def test_a_pin_draws_the_curves_of_its_settings():
    (pinned,), (then,) = shown("weights", "main", pin="d:4"), shown("weights", "main", d=4)
    (grey,) = (trace for trace in pinned.data if trace["name"] == "Plug-in, pinned")
    assert floats(grey["y"])[20] == height(then, "plugin", 1)
    assert shown("weights", "main", pin="n:2,d:9") == shown("weights", "main")


@pytest.mark.parametrize("pin", ["bias", "bias:99", "seed:1", "bias:1:2", "design:<b>"])
def test_a_pin_that_makes_no_sense_is_dropped(pin):
    assert settings.parsed("designs", {"pin": pin})["pin"] == ()


def test_a_pages_own_settings_stay_on_it(visit):
    seen = visit("penalties", lam=5, pin="bias:2", n=40)
    seen.app.switch_page("fit.py")
    assert not {"lam", "pin"} & set(seen.run().app.query_params)
    seen.app.switch_page("penalties.py")
    assert seen.run().app.select_slider("widget_lam").value == 5


def test_the_storys_downloads_hold_what_is_drawn():
    def tables(**query):
        figures = shown("story", "main", **query)
        check_code(dict(enumerate(figures * 2)))
        return [figure.numbers.table for figure in figures]

    hidden, told = tables(step=5)[0], tables(step=5, guesses=[0.3])[0]
    assert set(told["sample"]) - set(hidden["sample"]) == {"truth line"}
    assert "blend line" in set(hidden["sample"]) and "error" not in hidden
    fans = tables(step=2, repeats=7)[0]
    assert fans.fit.value_counts().to_dict() == {"small": 7, "big": 7, "truth": 1}
    fan, bars = tables(step=3, weight=0.35)
    assert set(fan.fit) == {"truth", "blend"} and bars.weight.tolist() == pytest.approx([0.35])
    assert tables(step=4, weight=0.85)[1].weight.tolist() == pytest.approx([0.85, 0.9, 0.95, 1])


@pytest.mark.parametrize("page", ["tradeoff", "weights", "penalties", "stein"])
def test_a_caption_has_no_raw_subscripts(page):
    for figure in shown(page, "main", pin="var_big:2"):
        assert "_" not in figure.picture()["caption"]
