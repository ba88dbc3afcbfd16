"""What the figures and sentences of a fit of groups say is so."""

import math
import re

import numpy as np
import pytest

from benchmarks.rates import one_row_each
from core import InputError
from core.groups.show import borrowing, report, words
from core.groups.show.funnel import funnel, funnel_sentence
from core.groups.show.ranking import ranking
from core.groups.show.view import GroupView

from .test_rates import fitted, totals

RNG = np.random.default_rng(0)
SIZES = RNG.integers(5, 400, 200)
TRUTH = 1 / (1 + np.exp(2 - 0.5 * RNG.standard_normal(200)))
EVENTS = RNG.binomial(SIZES, TRUTH)
RESULT = totals("binary", EVENTS, SIZES)
ANALYSIS = RESULT._model


def percents(text):
    return [float(found) / 100 for found in re.findall(r"([\d.]+)%", text)]


def test_the_finding_has_the_overall_rate_the_true_range_and_who_stands_out():
    finding, groups = RESULT.answer().splitlines()[0], RESULT.groups
    overall, low, high = percents(finding)
    assert overall == pytest.approx(EVENTS.sum() / SIZES.sum(), abs=0.0005)
    assert [low, high] == pytest.approx(np.quantile(TRUTH, [0.05, 0.95]), abs=0.02)
    above, below = map(int, re.findall(r"and (\d+) more", finding))
    assert [above + 4, below + 4] == [(groups.low > overall).sum(), (groups.high < overall).sum()]


def test_groups_that_do_not_differ_are_seldom_said_to():
    rng = np.random.default_rng(0)
    sizes = rng.integers(2, 100, 30)
    fits = (totals("binary", rng.binomial(sizes, 0.05), sizes) for _ in range(30))
    assert sum("truly differ" in words.differ(result._model) for result in fits) <= 4


def test_a_rare_count_is_told_per_so_many():
    table = one_row_each(np.random.default_rng(0), 50, 30, 0.3)[0]
    table["exposure"] *= 3000
    per_10_000 = 1e4 * table.y.sum() / table.exposure.sum()
    assert f"{per_10_000:.1f} per 10,000 of" in fitted(table, "count", exposure="exposure").answer()


def test_a_groups_sentence_has_its_own_numbers():
    row, said = RESULT.groups.loc["7"], words.one_group(ANALYSIS, "7")
    assert f"{EVENTS[7]} events in {SIZES[7]} cases" in said
    assert percents(said)[:4] == pytest.approx(row[["own_mean", "mean", "low", "high"]], abs=0.001)
    assert f"ranks {(RESULT.groups['mean'] >= row['mean']).sum()} of 200" in said


@pytest.mark.parametrize(("name", "axis"), [("shrinkage", "y"), ("ranking", "x"), ("funnel", "y")])
def test_a_chosen_group_is_marked_even_if_it_would_not_be_drawn(name, axis):
    middling = RESULT.groups["mean"].sort_values().index[100]
    (ring,) = (one for one in RESULT.plot(name, group=middling).data if one.uid == "marked")
    expected = RESULT.groups["own_mean" if name == "funnel" else "mean"][middling]
    assert list(ring[axis]) == pytest.approx([100 * expected])
    with pytest.raises(InputError, match="no group “moon”"):
        RESULT.plot(name, group="moon")


def test_the_ranking_accounts_for_every_group():
    figure = ranking(ANALYSIS, GroupView())
    place, left_out = 0, 0
    for row in figure.y["ticktext"]:
        if gap := re.fullmatch(r"⋯ (\d+) left out", row):
            place, left_out = place + int(gap[1]), left_out + int(gap[1])
        else:
            place += 1
            assert row.startswith(f"{place}. ")
    assert place == 200 and f"{left_out} left out" in figure.subtitle


def test_the_funnel_names_those_outside():
    outside = RESULT.funnel().query("outside != ''")
    assert funnel_sentence(ANALYSIS, GroupView()).startswith(
        f"{len(outside)} of the 200 groups lie"
    )
    named = [label["text"] for label in funnel(ANALYSIS, GroupView()).labels]
    assert len(named) == 12 and outside.outside[named].str.endswith("99.8%").all()


def test_titles_are_true_at_every_strength():
    def title(analysis, strength):
        return borrowing.shrinkage(analysis, GroupView(strength)).title

    assert [title(ANALYSIS, strength) for strength in (0, 1, math.inf)] == [
        "Each group keeps its own rate",
        "Small groups move furthest",
        "Every group gets the overall rate",
    ]
    assert "Small" not in title(totals("binary", [3, 9, 5, 14], [40] * 4)._model, 1)


def test_a_title_claims_no_lead_that_may_be_chance():
    assert words.best_strength(ANALYSIS) == "Neither end predicts best"
    alike = totals("binary", np.random.default_rng(0).binomial(30, 0.3, 40), [30] * 40)._model
    assert words.best_strength(alike) == "Borrowing beats going alone"


def test_a_table_says_how_much_of_it_is_shown():
    captions = [report.table_caption(ANALYSIS, *sizes) for sizes in ((200, 200), (60, 200), (2, 2))]
    assert [caption.split(".")[0] for caption in captions] == [
        "All 200 groups",
        "The highest 60 of 200 groups",
        "2 of the 200 match",
    ]
