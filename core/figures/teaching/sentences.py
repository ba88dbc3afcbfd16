"""The live sentences that read each teaching figure aloud."""

import numpy as np

from ...rules.catalog import RULES
from ...theory import curves
from ...theory.stein import proved
from ...theory.wins import win_rate
from ..figure import number
from ..numbers import Numbers, compute
from .stein import NEVER_WORSE
from .view import View


def against_small(value: float, *, again: bool = False) -> str:
    """A relative risk, in words. Said `again`, it does not repeat what it is compared with."""
    if value >= 2:
        size, link = f"{number(value, 2)} times as much", "as"
    elif abs(value - 1) < 0.0005:
        size, link = "just as much", "as"
    else:
        change = min(abs(value - 1), 0.999)
        digits = int(not 0.01 <= change < 0.99)
        size, link = f"{change:.{digits}%} {'less' if value < 1 else 'more'}", "than"
    return size if again else f"{size} risk {link} the small sample alone"


def tradeoff(view: View) -> str:
    scenario = view.scenario
    extra = compute(curves.worth, scenario, view.bias)["extra"][0]
    numbers = compute(curves.tradeoff, scenario, view.bias)
    (pooled, best, _), weight = numbers["risk"][101:], numbers["weight"][102]
    rows = number(extra, 2 if extra < 100 else 3)
    return (
        f"The big sample's {scenario.N:,} rows are worth **{rows} extra row{'s' * (rows != '1')}** "
        f"beside your {scenario.n:,}. The best weight, ω\u00a0=\u00a0{weight:.2f}, has "
        f"{against_small(best)}, and pooling has {against_small(pooled, again=True)}. "
        f"With d\u00a0=\u00a0{scenario.d}, the best weight wins in "
        f"{min(win_rate(scenario, view.bias, weight), 0.99):.0%} of studies."
    )


def weights(view: View, standings: Numbers) -> str:
    rows = zip(standings["risk"], standings["worst"], standings["rule"])
    usable = [row for row in rows if not RULES[row[2]].oracle and row[2] != "small_only"]
    if not usable:
        return (
            "Only an oracle knows the bias. Choose rules in the sidebar to see what guessing costs."
        )
    least, _, best = min(usable)
    _, worst, safest = min(usable, key=lambda row: row[1])
    who = "It" if safest == best else f"**{RULES[safest].label}**"
    if np.isinf(worst):
        caution = "But its risk has no limit as the bias grows."
    elif worst < NEVER_WORSE:
        caution = f"{who} never does worse than the small sample, at any bias."
    else:
        caution = f"{who} has the mildest worst case: {against_small(worst, again=True)}."
    return (
        f"At relative bias {view.bias:g}, **{RULES[best].label}** does best of these rules, with "
        f"{against_small(least)}. {caution}"
    )


def penalties(view: View) -> str:
    numbers = compute(curves.penalty_risk, view.scenario, view.bias)
    l2, l1 = numbers["l2"][-2], numbers["l1"][-1]
    return (
        "L2 moves the estimate by a share of the gap; L1 pools small gaps, and then moves no "
        f"further. At relative bias {view.bias:g} the **best L2** penalty has {against_small(l2)}, "
        f"and the **best L1** has {against_small(l1, again=True)}."
    )


def stein(view: View, h: float) -> str:
    d, spare = view.scenario.d, view.scenario.n - view.scenario.d
    numbers = compute(curves.stein_risk, view.scenario, (d,), h=h)
    curve = numbers["weighting"]
    now = float(np.interp(view.bias, numbers["relative_bias"], curve))
    if proved(d, spare):
        claim = "**Proved:** with {where}, weighting beats the small sample at every bias."
    elif curve.max() < NEVER_WORSE:
        claim = "**Computed, not proved:** with {where}, weighting wins at every bias drawn here."
    else:
        claim = f"**Computed:** with {{where}}, weighting can lose, by up to {curve.max() - 1:.2%}."
    claim = claim.format(where=f"d = {d} and n − d = {spare:,}")
    return f"{claim} At relative bias {view.bias:g} it has {against_small(now)}."


def designs(view: View, numbers: Numbers) -> str:
    at = {}
    for name in dict.fromkeys(numbers["rule"]):
        own = numbers["rule"] == name
        at[name] = float(np.interp(view.bias, numbers["relative_bias"][own], numbers["risk"][own]))
    sentence = (
        f"At relative bias {view.bias:g}, the L2 oracle has about {against_small(at['oracle'])}."
    )
    if usable := [name for name in at if not RULES[name].oracle and name != "small_only"]:
        best = min(usable, key=lambda name: at[name])
        gain = against_small(at[best], again=True)
        sentence += f" Without knowing the bias, **{RULES[best].label}** does best: {gain}."
    if view.scenario.d == 1:
        sentence += " With d = 1 there is no predictor, so the designs cannot differ."
    return sentence
