"""The tables that `core.curves` offers."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Array
from ..errors import InputError, real, whole
from ..rules import oracles
from ..rules.catalog import find
from ..rules.evidence import GapTotals, Truth
from .flexibility import flexibility
from .flexible_sample import flexible_sample
from .risk import drawn, published, stein
from .risk.designs import draw_designs
from .risk.diagonal import pulls
from .risk.risks import risk
from .risk.scenario import NEGLIGIBLE, Scenario, truth_of
from .story import story

__all__ = [
    "drawn_rule",
    "eigenvalues",
    "flexibility",
    "flexible_sample",
    "frontier",
    "gap_weights",
    "one_design",
    "penalty_moves",
    "penalty_risk",
    "repeated_samples",
    "standings",
    "stein_map",
    "stein_risk",
    "story",
    "table1",
    "tradeoff",
    "worth",
]


def _truth(scenario: Scenario, relative_bias: float, *, location: bool = False) -> Truth:
    if scenario.design != "proportional" or (location and scenario.d != 1):
        needs = "d = 1 and " if location else ""
        raise InputError(f"This curve needs {needs}the proportional design. Change the scenario.")
    return truth_of(scenario, real("relative_bias", relative_bias, zero=True))


def tradeoff(scenario: Scenario, relative_bias: float) -> pd.DataFrame:
    """Split the risk of a blend of the two fits into bias² and variance, at each weight.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.

    Returns
    -------
    pandas.DataFrame
        `bias2`, `variance` and `risk` at each `weight` on the small sample. In the last three rows,
        `mark` names the weights of "pooled", "oracle" and "small_only".
    """
    truth = _truth(scenario, relative_bias)
    best = oracles.best_pull(truth)[0]
    marks = {"pooled": 1 - truth.pooling, "oracle": 1 - best, "small_only": 1}
    weight = np.append(np.linspace(0, 1, 101), list(marks.values()))
    bias2, variance = oracles.fixed_pull(truth, 1 - weight)
    table = pd.DataFrame({"weight": weight, "bias2": bias2, "variance": variance})
    return table.assign(risk=bias2 + variance, mark=np.array([""] * 101 + [*marks], dtype=object))


def _check_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError("Give scenario as a Scenario, such as Scenario(d=3).")


def drawn_rule(scenario: Scenario, knots: Iterable[float], pulls: Iterable[float]) -> pd.DataFrame:
    """Give the risk of a rule that is drawn by hand. The variances are taken as known.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.
    knots : list of float
        Two or more rising sizes of the gap between the fits, in the gap's own standard errors.
    pulls : list of float
        At each knot, the share of the way that the rule moves toward the big sample's fit. The
        share is linear between knots, and falls as 1/gap² after the last.

    Returns
    -------
    pandas.DataFrame
        The `risk` at each `relative_bias` from 0 to 100.
    """
    _check_scenario(scenario)
    given = knots if isinstance(knots, Iterable) else [knots]
    places = tuple(real("A knot", knot, zero=True) for knot in given)
    try:
        heights = np.array(list(pulls), dtype=float)
    except (TypeError, ValueError):
        heights = np.empty(0)
    rising = len(places) > 1 and (np.diff(places) > 0).all()
    if not rising or heights.shape != (len(places),) or not np.isfinite(heights).all():
        raise InputError("Give two or more knots that rise, and a number in pulls for each.")
    risks = drawn.form(scenario.d, _truth(scenario, 0).spread, places).risk(heights)
    return pd.DataFrame({"relative_bias": drawn.BIASES, "risk": risks})


def frontier(scenario: Scenario) -> pd.DataFrame:
    """Find how much a rule can gain at no bias, if its worst risk must stay under a bound.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.

    Returns
    -------
    pandas.DataFrame
        For each bound on the `worst` risk, the `best` risk that a rule can have at no bias.
    """
    _check_scenario(scenario)
    best = drawn.frontier(scenario.d, _truth(scenario, 0).spread)
    return pd.DataFrame({"worst": np.array(drawn.BOUNDS, float), "best": best})


def repeated_samples(
    scenario: Scenario, relative_bias: float, weight: float, *, seed: int = 0
) -> pd.DataFrame:
    """Repeat the study 150 times, and give each fit's error.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.
    weight : float
        The blend's weight on the small sample, from 0 to 1.
    seed : int, default 0
        The seed for the random draws.

    Returns
    -------
    pandas.DataFrame
        The errors of the `small` fit, the `big` fit and their `blend`, in standard errors of the
        small fit. They are for one coefficient with an even share of the bias, so their mean square
        estimates the risk at any d.
    """
    truth = _truth(scenario, relative_bias)
    small, noise = np.random.default_rng(whole("seed", seed, 0)).standard_normal((2, 150))
    big = truth.bias + np.sqrt(truth.spread) * noise
    blend = real("weight", weight, zero=True) * small + (1 - weight) * big
    return pd.DataFrame({"small": small, "big": big, "blend": blend})


def worth(scenario: Scenario, relative_bias: float, against: str | None = None) -> pd.DataFrame:
    """Say how many trusted rows the big sample is worth, to someone who knows its bias.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.
    against : {None, "n", "N"}
        The sample size to vary, while the bias stays fixed in the response's units. By default
        there is one row, for the scenario itself.

    Returns
    -------
    pandas.DataFrame
        For each `n` and `N`, the `extra` rows that the big sample is worth, and n + extra as
        `effective`. No big sample is worth more than the `ceiling`. For a bias δ, extra is
        1/(δ²/(dσ²_S) + σ²_B/(Nσ²_S)), which does not depend on n.
    """
    per_row = _truth(scenario, relative_bias).bias[0] ** 2 / scenario.n
    sizes: dict[str, Array] = {"n": np.array([scenario.n]), "N": np.array([scenario.N])}
    if against not in (None, *sizes):
        raise InputError('`against` must be "n", "N" or None.')
    if against:
        sizes[against] = np.geomspace(2, 1e4 if against == "n" else 1e7, 100)
    n, N = np.broadcast_arrays(sizes["n"], sizes["N"])
    extra = 1 / (per_row + scenario.var_big / scenario.var_small / N)
    ceiling = np.full(len(n), 1 / per_row if per_row else np.inf)
    return pd.DataFrame(
        {"n": n, "N": N, "extra": extra, "effective": n + extra, "ceiling": ceiling}
    )


def gap_weights(scenario: Scenario, rules: Iterable[str], *, h: float = 1.0) -> pd.DataFrame:
    """Give the weight that each rule puts on the small sample, at each gap between the fits.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise. The rules are given the true variances.
    rules : list of str
        The rules' names, as for `risk`. Each must have one weight that the gap decides.
    h : float, default 1.0
        As for `stein_risk`.

    Returns
    -------
    pandas.DataFrame
        The `gap`, on the scale of the relative bias, and a column of weights for each rule.
    """
    _truth(scenario, 0)
    gap, one = np.linspace(0, 8, 321), np.ones(1)
    ratio = scenario.var_big / scenario.var_small
    size = np.maximum(scenario.d * gap**2, NEGLIGIBLE)
    totals = GapTotals(scenario.n, scenario.N, scenario.d, size, one, ratio * one)
    table = {"gap": gap}
    for rule in (stein.with_h(find(name), h) for name in rules):
        if rule.pull is None:
            raise InputError(f"The rule {rule.name} has no weight that the gap decides. Omit it.")
        table[rule.name] = 1 - rule.pull(totals)
    return pd.DataFrame(table)


def standings(scenario: Scenario, relative_bias: float, rules: Iterable[str]) -> pd.DataFrame:
    """Compare rules at one bias, and at the bias that is worst for each.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.
    rules : list of str
        The rules' names, as for `risk`.

    Returns
    -------
    pandas.DataFrame
        Each `rule` with its `risk`, `bias2` and `variance`, and n / risk as `effective_n`. `worst`
        is its highest risk at any bias, and is infinite if that has no bound.
    """
    scale = np.sqrt((1 + _truth(scenario, relative_bias).spread) / scenario.d)
    lengths = np.concatenate([np.arange(0, 8, 0.1), np.geomspace(8, 200, 40), [1000, 4000]])
    table = risk(scenario, np.append(relative_bias, np.minimum(lengths * scale, 1e6)), rules)
    risks, bias2 = (
        table[name].to_numpy().reshape(-1, 1 + len(lengths)) for name in ("risk", "bias2")
    )
    unbounded = risks[:, -1] > 4 * risks[:, -2]
    return pd.DataFrame(
        {
            "rule": table["rule"].to_numpy()[:: 1 + len(lengths)],
            "risk": risks[:, 0],
            "bias2": bias2[:, 0],
            "variance": risks[:, 0] - bias2[:, 0],
            "effective_n": scenario.n / risks[:, 0],
            "worst": np.where(unbounded, np.inf, risks.max(axis=1)),
        }
    )


def _penalties(scenario: Scenario, truth: Truth) -> tuple[float, float]:
    """Each oracle's λ at d = 1, for the penalties λδ² and 2λ|δ|."""
    spare = 1 / oracles.best_pull(truth)[0] - 1 / truth.pooling
    quadratic = scenario.n / spare if spare > NEGLIGIBLE else np.inf
    return quadratic, oracles.best_reach(truth)[0] * np.sqrt(scenario.n * scenario.var_small)


def _penalised(scenario: Scenario, lam: Array | float) -> tuple[Array, Array]:
    """At d = 1: the share of the gap that λδ² moves the small mean, and the cap of 2λ|δ|."""
    pull = pulls(np.array(scenario.n / scenario.N), lam / scenario.n)
    return pull, lam / np.sqrt(scenario.n * scenario.var_small)


def penalty_moves(
    scenario: Scenario, relative_bias: float, *, lam: float | None = None
) -> pd.DataFrame:
    """Show how far a squared penalty and an absolute one each move the small sample's mean.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise, with d = 1.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.
    lam : float, optional
        A λ of your own. Its moves are added as `l2_chosen` and `l1_chosen`.

    Returns
    -------
    pandas.DataFrame
        At each `gap` between the means, the moves of `l2` and `l1` at their best λ, and that of
        `pooled`. All are in standard errors of the small sample's mean.
    """
    truth = _truth(scenario, relative_bias, location=True)
    gap = np.linspace(-8, 8, 321)
    pooled = truth.pooling * gap

    def moves(quadratic: float, absolute: float) -> tuple[Array, Array]:
        pull, cap = _penalised(scenario, quadratic)[0], _penalised(scenario, absolute)[1]
        return pull * gap, np.clip(pooled, -cap, cap)

    table = {"gap": gap}
    table["l2"], table["l1"] = moves(*_penalties(scenario, truth))
    table["pooled"] = pooled
    if lam is not None:
        table["l2_chosen"], table["l1_chosen"] = moves(real("lam", lam, zero=True), lam)
    return pd.DataFrame(table)


def penalty_risk(
    scenario: Scenario, relative_bias: float, *, lam: float | None = None
) -> pd.DataFrame:
    """Give the risk at each λ, for the squared penalty λδ² and the absolute penalty 2λ|δ|.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise, with d = 1.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.
    lam : float, optional
        A λ of your own. It gets one more row at the end, where `best` is "chosen".

    Returns
    -------
    pandas.DataFrame
        The risks `l2` and `l1` at each `lam`. Two rows after the grid hold each penalty's best λ,
        and `best` names that penalty.
    """
    truth = _truth(scenario, relative_bias, location=True)
    marks = dict(zip(("l2", "l1"), _penalties(scenario, truth)))
    if lam is not None:
        marks["chosen"] = real("lam", lam, zero=True)
    every = np.append(np.geomspace(0.01, 1e6, 161), list(marks.values()))
    pull, cap = _penalised(scenario, every)
    cap = np.minimum(cap, 1e3 + 1e3 * truth.spread)
    l2, l1 = np.add(*oracles.fixed_pull(truth, pull)), np.add(*oracles.soft_threshold(truth, cap))
    best = np.array([""] * 161 + list(marks), dtype=object)
    return pd.DataFrame({"lam": every, "l2": l2, "l1": l1, "best": best})


def stein_risk(scenario: Scenario, dims: Iterable[int], *, h: float = 1.0) -> pd.DataFrame:
    """Give the exact risk of both James–Stein rules and of "weighting", in several dimensions.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and noise.
    dims : list of int
        The numbers of coefficients to try, in place of the scenario's d.
    h : float, default 1.0
        The extra caution h(b²) in the paper's theorem, as a multiple of its plug-in value. At 1,
        the rule is the usual "weighting". A larger h borrows less.

    Returns
    -------
    pandas.DataFrame
        A row for each `d` and `relative_bias`, with a column of risks for each rule.
    """
    _truth(scenario, 0)
    return stein.risk_by_dimension([replace(scenario, d=d) for d in dims], real("h", h, zero=True))


def stein_map(N: int, variance_ratio: float, *, h: float = 1.0) -> pd.DataFrame:
    """Find where the rule "weighting" never does worse than the small sample alone.

    Parameters
    ----------
    N : int
        The number of rows in the big sample.
    variance_ratio : float
        The big sample's noise variance, divided by the small one's.
    h : float, default 1.0
        As for `stein_risk`.

    Returns
    -------
    pandas.DataFrame
        For each `d` and `n_minus_d`, the `worst_risk` at any bias, which is 1 if the rule never
        loses. `proved` says whether the paper's theorem covers that case.
    """
    ratio = real("variance_ratio", variance_ratio)
    return stein.worst_cases(whole("N", N, 2), ratio, real("h", h, zero=True))


def eigenvalues(scenario: Scenario, *, seed: int = 0) -> pd.DataFrame:
    """Draw one pair of designs, and compare what the two samples know in each direction.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes and design.
    seed : int, default 0
        The seed for the random draws.

    Returns
    -------
    pandas.DataFrame
        For each direction `j`, the eigenvalue `nu`: the small sample's information divided by the
        big one's. The largest comes first.
    """
    nu = draw_designs(scenario, 1, np.random.default_rng(whole("seed", seed, 0))).nu[0, 0]
    return pd.DataFrame({"j": np.arange(1, scenario.d + 1), "nu": nu[::-1]})


def one_design(scenario: Scenario, relative_bias: float, *, seed: int = 0) -> pd.DataFrame:
    """Give the risk at each λ, for the pair of designs that `eigenvalues` draws.

    Parameters
    ----------
    scenario : Scenario
        The samples' sizes, noise and design.
    relative_bias : float
        The big sample's bias, in standard errors of the small sample's fit.
    seed : int, default 0
        The seed for the random draws.

    Returns
    -------
    pandas.DataFrame
        The degrees of freedom `df` and the `risk` at each `lam`. The risk is the sum of `small`,
        from the small sample's noise, and `big`, from the big sample's bias and noise.
    """
    drawn = draw_designs(scenario, 1, np.random.default_rng(whole("seed", seed, 0)))
    nu = drawn.nu[0, 0]
    gamma = real("relative_bias", relative_bias, zero=True) * drawn.direction[0, 0]
    lam = np.geomspace(0.001, 1000, 121)
    pull = pulls(nu, lam[:, None])
    own = ((1 - pull) ** 2).mean(axis=1)
    borrowed = (pull**2 * (gamma**2 + nu * scenario.var_big / scenario.var_small)).mean(axis=1)
    df = (1 - pull).sum(axis=1)
    return pd.DataFrame(
        {"lam": lam, "df": df, "small": own, "big": borrowed, "risk": own + borrowed}
    )


def table1(*, replicates: int = 40_000, seed: int = 0) -> pd.DataFrame:
    """Recompute the paper's Table 1, which divides each rule's risk at no bias by the oracle's.

    Parameters
    ----------
    replicates : int, default 40_000
        How many studies to simulate for each design and d.
    seed : int, default 0
        The seed for the random draws.

    Returns
    -------
    pandas.DataFrame
        The `computed` and the `published` ratio for each `design`, `d` and `row` of the table.
        `rule` is the rule that reproduces that row.
    """
    return pd.concat(published.columns(replicates, seed), ignore_index=True)
