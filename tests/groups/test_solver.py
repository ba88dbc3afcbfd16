"""The grid over the two variances, and the errors of the held-out check."""

import numpy as np
import pytest

from benchmarks.groups import invented
from core import fit_groups
from core.groups import solver


def test_a_thinned_grid_stands_for_the_whole_posterior():
    table = invented(np.random.default_rng(0), np.full(12, 15), 2)[0]
    sums, rows = fit_groups(table, "group", "y")._model.estimates.folds.effective()

    def moments(most):
        *points, weights = solver.posterior_points(sums, rows).thinned(most)
        logs = np.log(points)
        return (
            len(weights),
            logs @ weights,
            np.sqrt(np.diag(np.cov(logs, aweights=weights, ddof=0))),
        )

    every, mean, spread = moments(1000)
    fewer, thin_mean, thin_spread = moments(60)
    assert fewer < every / 2
    assert thin_mean == pytest.approx(mean, abs=0.1)
    assert thin_spread == pytest.approx(spread, rel=0.08)


def test_the_held_out_standard_error_is_the_spread_from_table_to_table():
    rng, found = np.random.default_rng(0), []
    for _ in range(30):
        checked = fit_groups(invented(rng, np.full(40, 10), 0, 1)[0], "group", "y").held_out
        error, se = (checked.set_index("strength")[name] for name in ("error", "se"))
        found.append((error[np.inf] - error[1], se[np.inf]))
    excess, se = np.transpose(found)
    assert se.mean() == pytest.approx(excess.std(ddof=1), rel=0.3)
