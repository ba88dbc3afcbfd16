"""The solvers need no file and no column name."""

import numpy as np
import pytest

from core.rules.catalog import data_rules
from core.solvers.joint_basis import BigSample
from core.solvers.options import Options
from core.solvers.problem import Problem
from core.solvers.solver import Solver
from tests.samples import stacked

RNG = np.random.default_rng(0)
XS, XB = (np.column_stack([np.ones(n), RNG.standard_normal((n, 3))]) for n in (25, 400))
YS, YB = XS @ [1, 2, 0, -1] + RNG.standard_normal(25), XB @ [1.5, 2, 0, -1] + RNG.normal(size=400)
BIG = BigSample(np.linalg.qr(np.column_stack([XB, YB]), mode="r"), rows=400)
PROBLEM = Problem(XS, YS, np.ones(25), BIG, intercept=True, to_raw=np.eye(4), tie_break=np.eye(4))


@pytest.mark.parametrize(
    ("penalty", "rows"), [("prediction_l2", XS), ("coefficient_l2", np.eye(4))]
)
def test_a_fixed_penalty_is_the_stacked_regression(penalty, rows):
    solution = Solver(PROBLEM, Options(lam=3.0, penalty=penalty, tau=0.5)).solve()
    beta, gamma = stacked(XS, YS, XB, YB, rows, 3.0, tau=0.5)
    assert solution.coef == pytest.approx(beta)
    assert solution.gamma == pytest.approx(gamma)


@pytest.mark.parametrize("rule", [rule.name for rule in data_rules()])
def test_every_rule_fits_the_small_sample_between_alone_and_the_big_fit(rule):
    def rss(coef):
        return ((YS - XS @ coef) ** 2).sum()

    found = rss(Solver(PROBLEM, Options(rule)).solve().coef)
    alone, borrowed = (rss(np.linalg.lstsq(x, y)[0]) for x, y in ((XS, YS), (XB, YB)))
    assert alone - 1e-9 <= found <= borrowed
