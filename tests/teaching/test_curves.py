import numpy as np
import pandas as pd
import pytest

from core import Scenario, curves, fit, risk
from core.teaching.risk.wins import win_rate

SCENARIO = Scenario(50, 400, 4, 9)


def test_tradeoff_is_the_papers_mse_and_its_oracle_is_least():
    table = curves.tradeoff(SCENARIO, 1.5)
    delta2, w = 1.5**2 * 4 / 50, table.weight
    mse = w**2 * 4 / 50 + (1 - w) ** 2 * (9 / 400 + delta2)
    assert list(table.risk * SCENARIO.unit) == pytest.approx(list(mse))
    best = table.loc[table.risk.idxmin()]
    assert best.mark == "oracle" and best.risk == pytest.approx(best.weight)


def test_repeated_samples_have_the_curves_risk():
    blends = np.concatenate(
        [curves.repeated_samples(SCENARIO, 2, 0.3, seed=s).blend for s in range(99)]
    )
    assert np.mean(blends**2) == pytest.approx(curves.tradeoff(SCENARIO, 2).risk[30], rel=0.02)


@pytest.mark.parametrize("d", [1, 7])
def test_worth_is_the_oracles_effective_sample_size(d):
    scenario = Scenario(50, 400, 4, 9, d)
    oracle = risk(scenario, 0.7, ["oracle"]).risk[0]
    assert curves.worth(scenario, 0.7).effective[0] == pytest.approx(50 / oracle)
    assert curves.worth(scenario, 0.7, "n").extra.nunique() == 1
    far = curves.worth(scenario, 0.7, "N").iloc[-1]
    assert far.extra < far.ceiling == pytest.approx(far.extra, rel=1e-3)


def test_penalty_optima_are_the_oracles_and_move_a_real_fit_as_drawn():
    table = curves.penalty_risk(SCENARIO, 0.8)
    best = table.set_index("best")
    oracles = risk(SCENARIO, 0.8, ["oracle", "oracle_l1"]).risk
    assert [best.l2["l2"], best.l1["l1"]] == pytest.approx(list(oracles))
    assert [table.l2.min(), table.l1.min()] == pytest.approx(list(oracles), abs=1e-5)
    se, moves = np.sqrt(SCENARIO.unit), curves.penalty_moves(SCENARIO, 0.8)
    small = pd.DataFrame({"y": np.resize([-1.0, 1], 50)})
    for row in moves.iloc[[10, 165, 200]].itertuples():
        big = pd.DataFrame({"y": np.resize([-1.0, 1], 400) + row.gap * se})
        for name, lam in (("l2", best.lam["l2"]), ("l1", 2 * best.lam["l1"])):
            found = fit(small, big, "y", lam=lam, penalty=f"coefficient_{name}").coef.iloc[0]
            assert found == pytest.approx(getattr(row, name) * se)


@pytest.mark.parametrize("N, ratio, h", [(1000, 1, 1), (1000, 1, 0), (20, 10, 5), (10**7, 0.01, 0)])
def test_stein_map_obeys_the_theorem_and_matches_the_curves(N, ratio, h):
    table = curves.stein_map(N, ratio, h=h)
    assert table[(table.d >= 5) & (table.n_minus_d >= 10)].proved.all()
    assert (table[table.proved].worst_risk < 1 + 1e-6).all()
    cell = table.set_index(["d", "n_minus_d"]).worst_risk[1, 4]
    curve = curves.stein_risk(Scenario(5, N, 1, ratio), [1], h=h).weighting
    assert cell > 1.001 and cell == pytest.approx(curve.max(), abs=0.01)


def test_one_design_reaches_both_ends():
    scenario = Scenario(d=6, design="wishart")
    nu, table = curves.eigenvalues(scenario, seed=3).nu, curves.one_design(scenario, 1, seed=3)
    assert [table.df.iloc[0], table.df.iloc[-1]] == pytest.approx([6, sum(nu / (1 + nu))], abs=0.01)
    flat = curves.one_design(Scenario(d=6), 1).risk.min()
    assert flat == pytest.approx(risk(Scenario(d=6), 1, ["oracle"]).risk[0], abs=1e-3)


@pytest.mark.parametrize("d", [1, 2, 20])
@pytest.mark.parametrize(("N", "bias", "weight"), [(1000, 1, 0.5), (10**7, 0.3, 0.1), (50, 3, 0.9)])
def test_win_rate_matches_drawn_fits(d, N, bias, weight):
    small, noise = np.random.default_rng(0).standard_normal((2, 100_000, d))
    blend = weight * small + (1 - weight) * (bias + np.sqrt(100 / N) * noise)
    drawn = np.mean((blend**2).sum(axis=1) < (small**2).sum(axis=1))
    assert win_rate(Scenario(N=N, d=d), bias, weight) == pytest.approx(drawn, abs=0.01)
