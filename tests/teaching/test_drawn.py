"""A drawn rule's exact risk, its score, and the frontier."""

import numpy as np
import pytest

from core import InputError, Scenario, curves, risk
from core.teaching.risk import drawn
from core.teaching.show import drawn_rule
from core.teaching.show.drawn_rule import KNOTS, Drawing

WON = "beat it everywhere"


def starting(d, name, ratio=10):
    return Drawing(d, ratio, tuple(drawn_rule.starts(Drawing(d, ratio, ()))[name]))


@pytest.mark.parametrize(("d", "N", "var_big"), [(1, 1000, 1), (3, 100, 2), (12, 5000, 1)])
def test_the_curve_matches_simulation(d, N, var_big):
    rng, spread = np.random.default_rng(d), var_big * 100 / N
    pulls = rng.uniform(size=9)
    exact = curves.drawn_rule(Scenario(100, N, var_big=var_big, d=d), KNOTS, pulls)
    for bias in (0, 1.5, 4, 8, 30):
        small = rng.normal(size=(60_000, d))
        gap = bias + np.sqrt(spread) * rng.normal(size=small.shape) - small
        z = np.sqrt((gap**2).mean(axis=1) / (1 + spread))
        pull = np.where(z < 6, np.interp(z, KNOTS, pulls), pulls[-1] * 36 / z**2)
        errors = ((small + pull[:, None] * gap) ** 2).mean(axis=1)
        found = exact.risk[np.isclose(exact.relative_bias, bias)].item()
        assert found == pytest.approx(errors.mean(), abs=4 * errors.std() / np.sqrt(len(errors)))


@pytest.mark.parametrize(
    ("d", "least"),
    [(1, [1, 0.70, 0.42, 0.19]), (3, [0.33, 0.23, 0.14, 0.10]), (10, [0.11, 0.10, 0.09, 0.09])],
)
def test_the_best_rules_keep_their_bound_and_lie_just_above_the_frontier(d, least):
    edge = curves.frontier(Scenario(d=d)).set_index("worst").best
    for bound, expected in zip(drawn_rule.CHOSEN_BOUNDS, least):
        risks = Drawing(d, 10, tuple(drawn_rule.best(Drawing(d, 10, ()), bound))).risks["risk"]
        assert risks[0] == pytest.approx(expected, abs=0.012) and risks.max() <= bound + 1e-6
        assert -0.002 <= risks[0] - edge[bound] <= 0.03


@pytest.mark.parametrize("d", [1, 2, 5])
def test_no_named_rule_passes_the_frontier(d):
    scenario = Scenario(10_000, 100_000, d=d)
    edge = curves.frontier(scenario)
    for _, own in risk(scenario, np.arange(81) / 10, ["plugin", "aicc", "pretest"]).groupby("rule"):
        assert own.risk.iloc[0] > edge.best[edge.worst >= own.risk.max()].max()


@pytest.mark.parametrize("d", [1, 2])
@pytest.mark.parametrize("ratio", [1, 10, 1000])
def test_no_drawing_wins_with_one_or_two_coefficients(d, ratio):
    """The solver looks for the most gain that the verdict's tolerance would let through."""
    own, rng = Drawing(d, ratio, ()).form, np.random.default_rng(0)
    assert 1 - own.risk(drawn.best_pulls(own, 1 + drawn.UNSEEN))[0] < drawn_rule.LEAST_GAIN
    for _ in range(100):
        pulls = 10 ** rng.uniform(-3, 0) * rng.uniform(size=9) * rng.uniform() ** np.arange(9)
        assert WON not in drawn_rule.sentence(Drawing(d, ratio, tuple(pulls.round(4))))


@pytest.mark.parametrize("d", [3, 4, 10, 50])
@pytest.mark.parametrize("ratio", [1, 10, 1000])
def test_from_three_on_the_best_rule_and_james_stein_win(d, ratio):
    best = Drawing(d, ratio, tuple(drawn_rule.best(Drawing(d, ratio, ()), 1)))
    assert WON in drawn_rule.sentence(best)
    assert WON in drawn_rule.sentence(starting(d, "James–Stein", ratio))


@pytest.mark.parametrize(("d", "ratio"), [(3, 10), (5, 10), (4, 1000), (20, 1000), (50, 1)])
def test_a_win_holds_between_the_checked_biases(d, ratio, monkeypatch):
    """The solver's own answer touches 1 at those biases, and so passes it between them."""
    blank = Drawing(d, ratio, ())
    edge, safe = drawn.best_pulls(blank.form, 1), drawn_rule.starts(blank)["James–Stein"] / 2
    tried = [edge + share * (safe - edge) for share in np.geomspace(1e-5, 0.3, 60)]
    tried.append(drawn_rule.best(blank, 1))
    won = [own for own in tried if WON in drawn_rule.score(Drawing(d, ratio, tuple(own)))]
    monkeypatch.setattr(drawn, "BIASES", np.arange(0, 14, 0.01))
    dense = drawn.form.__wrapped__(d, 1 / ratio, KNOTS)
    assert max(dense.risk(own).max() for own in won) <= 1 + drawn.UNSEEN


@pytest.mark.parametrize("d", [1, 5])
def test_a_start_says_how_the_rule_of_its_name_does(d):
    scenario = Scenario(10**7, 10**8, d=d)
    for name, rule in (("Test first", "pretest"), ("Plug-in", "plugin")):
        loss = risk(scenario, drawn.BIASES, [rule]).risk.max() - 1
        told = f"raise it by **{loss:.0%}**" if loss < 1 else f"multiply it by **{1 + loss:.1f}**"
        said = drawn_rule.sentence(starting(d, name)).partition(f"only approximate “{name}”")[2]
        assert (told if loss > 0 else "never loses") in said
    assert "without limit" in drawn_rule.sentence(starting(d, "Always pool"))
    # Far out, the soft threshold always moves by its cap, whose square is N/(n + N).
    soft = drawn_rule.caveat(starting(d, "Soft threshold")).split("**")[1]
    assert float(soft.rstrip("%")) == pytest.approx(100 * 10 / 11, abs=2.5)
    assert drawn_rule.caveat(Drawing(d, 10, (0.5,) * 9)) == ""


def test_no_gain_is_called_complete():
    assert "by **99.9%**" in drawn_rule.score(starting(1, "Always pool", 1000))


def test_a_loss_that_is_put_off_is_still_counted():
    late = Drawing(10, 1, (0.5, 0.4, 0.1, 0, 0, 0, 0, 0, 0.2))
    assert "past the plot" in drawn_rule.sentence(late)


def test_the_sentence_has_the_curves_numbers():
    own = starting(1, "Plug-in")
    table = own.risks.table
    worst = table.loc[table.risk.idxmax()]
    assert drawn_rule.score(own) == (
        f"You cut the error by **{1 - table.risk[0]:.0%}** when the samples agree. "
        f"At a bias of {worst.relative_bias:g} you raise it by **{worst.risk - 1:.0%}**."
    )
    assert (table.risk[0], worst.risk) == pytest.approx((0.52, 1.23), abs=0.03)


@pytest.mark.parametrize(("knots", "pulls"), [([0], [1]), ([1, 0], [1, 1]), ([0, 1], [1, "a"])])
def test_a_malformed_drawing_is_refused(knots, pulls):
    with pytest.raises(InputError, match="knots that rise"):
        curves.drawn_rule(Scenario(), knots, pulls)


@pytest.mark.parametrize(
    "call",
    [
        lambda: curves.drawn_rule(Scenario(), 3, 1),
        lambda: curves.drawn_rule(None, [0, 1], [1, 0]),
        lambda: curves.frontier(None),
    ],
)
def test_an_argument_of_the_wrong_kind_is_an_input_error(call):
    with pytest.raises(InputError):
        call()
