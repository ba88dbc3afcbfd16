"""The funnel's limits, against exact tests and simulation."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks import groups, rates
from core import fit_groups

from .test_rates import fitted, totals


def verdicts(at_least, at_most):
    cases = [at_least <= 0.001, at_least <= 0.025, at_most <= 0.001, at_most <= 0.025]
    return np.select(cases, ["above 99.8%", "above 95%", "below 99.8%", "below 95%"], "").tolist()


@pytest.mark.parametrize("family", ["binary", "count"])
def test_a_group_is_outside_just_when_the_exact_test_rejects(family):
    rng = np.random.default_rng(0)
    sizes = rng.integers(1, 120, 300)
    events = rng.binomial(sizes, rng.beta(2, 14, 300))
    result, overall = totals(family, events, sizes), events.sum() / sizes.sum()
    chance = stats.binom(sizes, overall) if family == "binary" else stats.poisson(sizes * overall)
    found = result.funnel()
    assert found["size"].tolist() == pytest.approx(sizes)
    assert found.outside.tolist() == verdicts(chance.sf(events - 1), chance.cdf(events))
    assert len(set(found.outside)) == 5
    by_limits = verdicts(
        np.select([found.own_mean > found.far_high, found.own_mean > found.high], [0, 0.01], 1),
        np.select([found.own_mean < found.far_low, found.own_mean < found.low], [0, 0.01], 1),
    )
    assert by_limits == found.outside.tolist()
    possible = np.arange(121)[:, None]
    rejected = (chance.sf(possible - 1) <= 0.025) | (chance.cdf(possible) <= 0.025)
    expected = (chance.pmf(possible) * rejected).sum()
    assert result._model.funnel(False).by_chance[0] == pytest.approx(expected)


def test_a_group_of_an_unusual_mix_is_judged_by_its_own_chances():
    """Two deaths in two cases mean little at even odds, though the overall rate is low."""
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"group": np.arange(4002) // 200, "frail": np.arange(4002) % 25 == 0})
    table["y"] = (rng.random(4002) < np.where(table.frail, 0.5, 0.01)) * 1
    table.loc[4000:, ["frail", "y"]] = True, 1
    result = fitted(table, "binary")
    last = result.funnel().iloc[-1]
    assert last.own_mean == 1 and last.outside == ""
    assert table.y.mean() ** last["size"] == pytest.approx(
        table.y[table.frail].mean() ** 2, rel=0.1
    )


@pytest.mark.parametrize(
    ("family", "dispersion", "level"),
    [("binary", 1, 0), ("count", 4, 0), ("binary", 1, 0.6), ("count", 3, 0.6), ("linear", 1, 0.6)],
)
def test_as_many_lie_outside_as_chance_is_said_to_put_there(family, dispersion, level):
    rng = np.random.default_rng(0)
    sizes = rng.integers(10, 80, 1500)
    table = groups.invented(rng, sizes, 1, level)[0]
    if family != "linear":
        table = rates.invented(rng, family, sizes, 1, 0.3, level, dispersion)[0]
    result, widened = fit_groups(table, "group", "y", family=family), level > 0
    expected = result._model.funnel(widened).by_chance[0]
    assert 30 < expected <= 75
    outside = (result.funnel(widened=widened).outside != "").sum()
    assert outside == pytest.approx(expected, abs=2.5 * expected**0.5)
    assert not widened or (result.funnel().outside != "").sum() > 3 * expected
