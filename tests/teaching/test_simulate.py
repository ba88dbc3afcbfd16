import numpy as np
import pandas as pd
import pytest

from core import Scenario, curves, fit, risk
from core.rules.catalog import RULES
from core.teaching.risk.simulate import simulate


def test_simulation_matches_the_exact_curves():
    scenario, bias = Scenario(20, 200, 1, 2, 5), np.array([0, 1, 3.0])
    rules = [rule for rule in RULES.values() if rule.exact and rule.simulated and not rule.oracle]
    rules.append(RULES["oracle_matrix"])
    *_, (_, found) = simulate(scenario, bias, rules, 10_000, 0, lambda: None)
    for name, (bias2, variance, se) in found.items():
        exact = risk(scenario, bias, [name])
        assert (np.abs(bias2 + variance - exact.risk) <= 4 * se + 1e-3).all(), name
        assert bias2 == pytest.approx(exact.bias2, rel=0.01, abs=0.02), name


@pytest.mark.parametrize("design", ["wishart", "spiked"])
def test_simulation_matches_fits_of_drawn_rows(design):
    n, N, d, rng = 25, 120, 3, np.random.default_rng(1)
    names = ["pooled", "averaged", "bapi", "aicc"]

    def rows(size):
        spike = rng.standard_normal((2, 2 if design == "wishart" else 1))
        cov = spike @ spike.T
        cov = cov if design == "wishart" else np.eye(2) + d * cov / np.trace(cov)
        return np.column_stack([np.ones(size), rng.multivariate_normal([0, 0], cov, size)])

    losses = []
    for _ in range(150):
        xs, xb, gamma = rows(n), rows(N), rng.standard_normal(d)
        gamma *= np.sqrt(d) / np.linalg.norm(xs @ gamma)
        small = pd.DataFrame(xs[:, 1:]).assign(y=rng.standard_normal(n))
        big = pd.DataFrame(xb[:, 1:]).assign(y=xb @ gamma + rng.standard_normal(N))
        fitted = fit(small, big, "y")
        losses.append([np.sum((xs @ fitted.refit(rule=r).coef) ** 2) / d for r in names])
    found = risk(Scenario(n, N, d=d, design=design), 1, names).risk
    assert (np.abs(found - np.mean(losses, axis=0)) < 3.5 * np.std(losses, axis=0) / 150**0.5).all()


def test_table_1_is_reproduced_within_ten_percent():
    table = curves.table1()
    assert len(table) == 64
    assert (table.computed / table.published - 1).abs().max() < 0.1


def test_standard_errors_match_the_spread_over_seeds():
    scenario = Scenario(d=4, design="wishart")
    runs = pd.concat(risk(scenario, 1, ["aicc"], replicates=500, seed=seed) for seed in range(60))
    assert runs.risk.std() == pytest.approx(runs.se.mean(), rel=0.3)


def test_draws_do_not_depend_on_what_else_is_asked():
    scenario = Scenario(d=4, design="spiked")
    alone = risk(scenario, 2, ["plugin"], replicates=600)
    among = risk(scenario, [0, 2], replicates=600).set_index(["rule", "relative_bias"])
    assert among.risk["plugin", 2] == pytest.approx(alone.risk[0])
    assert among.risk["oracle_matrix", 2] < among.risk["oracle", 2] < among.risk["plugin", 2]
    assert among.loc["small_only", 2].tolist() == pytest.approx([1, 0, 1, 0])
