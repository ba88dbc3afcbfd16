"""The story's studies, against fits and errors worked out point by point."""

import numpy as np
import pytest

from core import Scenario, curves


@pytest.mark.parametrize("sample", ["small", "big"])
def test_the_first_lines_are_least_squares_and_their_error_is_the_mean_square(sample):
    points = curves.story("points", 1.5).query("sample == @sample")
    lines = curves.story("lines", 1.5).groupby("fit").first()
    slope, level = np.polyfit(points.x, points.y, 1)
    assert lines.loc[sample, ["level", "slope"]].tolist() == pytest.approx([level, slope])
    miss = level - lines.level["truth"] + (slope - lines.slope["truth"]) * points.x
    assert lines.error[sample] == pytest.approx(np.mean(miss**2))


def test_the_fans_errors_trace_the_exact_curve():
    found = np.mean([curves.story("errors", 1.5, seed=seed).risk for seed in range(30)], axis=0)
    exact = curves.tradeoff(Scenario(10, 200, d=2), 1.5).sort_values("weight")
    expected = np.interp(np.linspace(0, 1, 21), exact.weight, exact.risk)
    assert found == pytest.approx(expected, rel=0.05)
