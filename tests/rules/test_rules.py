import numpy as np
import pytest

from core.drawing.looks import LOOKS
from core.rules import averaged, plugin
from core.rules.catalog import RULES
from core.rules.evidence import Evidence
from core.rules.rule import CriterionRule
from core.rules.search import lowest
from core.teaching.risk.diagonal import DiagonalPath, pulls

TWO_FORMS = [r for r in RULES.values() if isinstance(r, CriterionRule) and r.pull and r.simulated]


def proportional(n, N, d, seed):
    rng = np.random.default_rng(seed)
    gap = rng.standard_normal((1, 60, d)) * np.geomspace(0.1, 10, 60)[:, None]
    s2, b2 = rng.uniform(0.5, 2, (2, 1, 60, 1))
    level = np.eye(d)[None, :1]
    return Evidence(n, N, gap, np.full((1, 1, d), n / N), level, s2, b2, n - d, N - d)


@pytest.mark.parametrize("n, N, d", [(100, 1000, 1), (20, 200, 5), (13, 5000, 10), (9, 12, 6)])
@pytest.mark.parametrize("rule", TWO_FORMS)
def test_closed_form_pull_is_the_general_rule_in_the_proportional_design(rule, n, N, d):
    seen = proportional(n, N, d, seed=1)
    grid = np.linspace(0, N / (n + N), 20_001)
    path = DiagonalPath(seen, np.broadcast_to(grid, (1, d, len(grid))))
    best = grid[rule.criterion(seen, path).argmin(axis=-1)]
    assert rule.pull(seen.totals)[..., 0] == pytest.approx(best, abs=2e-3)


def test_pretest_agrees_in_both_forms():
    seen, rule = proportional(20, 200, 5, seed=2), RULES["pretest"]
    general = pulls(seen.nu[..., :1], rule.strength(seen))
    assert len(np.unique(general)) == 2
    assert general == pytest.approx(rule.pull(seen.totals))


@pytest.mark.parametrize("seed", range(20))
def test_positive_part_matches_an_eigendecomposition(seed):
    rng = np.random.default_rng(seed)
    gap, noise = rng.standard_normal(6) * 10 ** rng.uniform(-1, 3), 10 ** rng.uniform(0, 4, 6)
    values, vectors = np.linalg.eigh(np.outer(gap, gap) - np.diag(noise))
    vector = plugin.positive_part(gap, noise)
    expected = (vectors * np.maximum(values, 0)) @ vectors.T
    assert np.outer(vector, vector) == pytest.approx(expected, rel=1e-6, abs=1e-7)


def test_averaged_pull_matrix_gives_its_shift():
    seen = proportional(30, 300, 4, seed=3)
    found = averaged.shift(seen)
    assert found.matrix() @ seen.gap[0, 0] == pytest.approx(found.move[0, 0])


def test_lowest_finds_vertices_and_ends():
    grid = np.linspace(0, 1, 9) ** 2
    scores = np.array([(grid - 0.37) ** 2, grid, -grid, np.full(9, np.inf)])
    assert lowest(grid, scores)[:, 0] == pytest.approx([0.37, 0, 1, 1])


def test_each_rule_has_its_own_label_and_look():
    assert len({LOOKS[name] for name in RULES}) == len(RULES)
    assert len({rule.label for rule in RULES.values()}) == len(RULES)
