"""The recipe in docs/architecture.md: a new rule gives its own answer, in a curve and in a fit."""

import re
from pathlib import Path

import numpy as np
import pytest

from core import Scenario, fit, risk
from core.rules.catalog import RULES
from core.rules.rule import BlendRule, Rule, Shift, ShiftRule
from tests.samples import matrix, ols, pair

SMALL, BIG = pair(shift=0.3)
QUARTERS = [
    BlendRule("quarter", "Quarter", "", pull=lambda totals: 0 * totals.R + 0.25),
    ShiftRule("quarter", "Quarter", "", shift=lambda evidence: Shift(evidence.gap / 4)),
]


def test_the_documented_rule_minimises_its_own_criterion(monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text("utf-8")
    names = {}
    exec(re.search(r"## Adding a rule.*?```python\n(.*?)```", page, re.S)[1], names)
    monkeypatch.setitem(RULES, "aic3", names["new_rule"])

    result = fit(SMALL, BIG, "y", rule="aic3")
    path = result.path
    best = path.df[(40 * np.log(path.rss) + 3 * path.df).idxmin()]
    assert result.df == pytest.approx(best, abs=0.25)
    assert result.df < fit(SMALL, BIG, "y", rule="aic").df - 0.25

    for design in ("proportional", "wishart"):
        scenario = Scenario(d=3, design=design)
        aic, aic3, bic = risk(scenario, 0, ["aic", "aic3", "bic"], replicates=2000).risk
        assert aic > aic3 > bic  # at n = 100, they charge 2, 3 and 4.6


@pytest.mark.parametrize("rule", QUARTERS)
def test_a_rule_with_only_a_pull_or_a_shift_is_obeyed(rule, monkeypatch):
    monkeypatch.setitem(RULES, "quarter", rule)
    result = fit(SMALL, BIG, "y", rule="quarter")
    expected = 0.75 * ols(matrix(SMALL), SMALL.y) + 0.25 * ols(matrix(BIG), BIG.y)
    assert result.coef.to_numpy() == pytest.approx(expected)
    assert result.df == pytest.approx(0.75 * 5)
    curve = risk(Scenario(d=3), 2, ["quarter"], replicates=4000).risk[0]
    assert curve == pytest.approx(0.75**2 + 0.25**2 * (4 + 0.1), abs=0.02)


def test_a_rule_that_cannot_answer_cannot_be_made():
    with pytest.raises(TypeError, match="answer"):
        Rule("mute", "Mute", "", pull=lambda totals: totals.R)
    with pytest.raises(TypeError, match="needs a pull"):
        BlendRule("mute", "Mute", "")
