"""The small sample's own yes/no fit, and a fit that borrows nothing."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from core import fit
from core.families import FAMILIES
from core.solvers.joint_basis import BigSample
from core.solvers.problem import Problem
from core.solvers.reweighting import alone


def test_a_weighted_fit_varies_from_sample_to_sample_as_its_covariance_says():
    rng = np.random.default_rng(0)
    x = np.column_stack([np.ones(400), rng.standard_normal(400)])
    weights, unused = np.resize([0.1, 0.1, 0.1, 3.7], 400), BigSample(np.eye(3), 3)

    def refit():
        y = (rng.random(400) < expit(x @ [0.2, 0.5])).astype(float)
        return alone(Problem(x, y, weights, unused, True, np.eye(2), np.eye(2), FAMILIES["binary"]))

    fits = [refit() for _ in range(250)]
    claimed = np.mean([np.diag(own.covariance) for own in fits], axis=0)
    assert claimed == pytest.approx(np.var([own.coef for own in fits], axis=0), rel=0.25)


def test_steadying_a_separated_small_sample_leaves_the_big_fit_where_it_is():
    import statsmodels.api as sm

    rng = np.random.default_rng(0)
    big = pd.DataFrame({"x": rng.standard_normal(500)})
    big["y"] = (rng.random(500) < expit(big.x)).astype(int)
    small = big[:12].assign(x=lambda own: own.x + 0.01, y=lambda own: (own.x > 0).astype(int))
    result = fit(small, big, "y", family="binary", lam=0)
    expected = sm.Logit(big.y, sm.add_constant(big.x)).fit(disp=0).params
    assert (result.coef + result.gamma).tolist() == pytest.approx(expected.tolist(), abs=1e-4)
