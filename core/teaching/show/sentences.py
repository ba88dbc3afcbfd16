"""The live sentences that read each teaching figure aloud."""

from functools import lru_cache

import numpy as np

from ...drawing.digits import rounded
from ...drawing.figure import number
from ...drawing.numbers import Numbers
from ...rules.catalog import RULES
from .. import curves
from ..risk.stein import proved, worst_risk
from ..risk.wins import win_rate
from .computed import compute
from .stein import NEVER_WORSE
from .tradeoff import marked, risk_at
from .view import View


def effect(ratio: float, what: str = "risk") -> str:
    """What a method does to the small sample's own risk, given the ratio of the two."""
    if ratio >= 2:
        return f"multiplies the {what} by {number(ratio, 2)}"
    if abs(ratio - 1) < 0.0005:
        return "gains nothing"
    change = min(abs(ratio - 1), 0.999)
    digits = 0 if 0.01 <= change < 0.99 else 1
    return f"{'cuts' if ratio < 1 else 'raises'} the {what} by {change:.{digits}%}"


def tradeoff(view: View, weight: float) -> str:
    numbers = compute(curves.tradeoff, view.scenario, view.bias)
    best, pooled = marked(numbers, "oracle"), marked(numbers, "pooled")
    return (
        f"Against the small sample alone, **your blend {effect(risk_at(numbers, weight))}**. The "
        f"best weight, {best.weight:.2f}, {effect(best.risk)}, and pooling {effect(pooled.risk)}."
    )


def wins(view: View) -> str:
    weight = marked(compute(curves.tradeoff, view.scenario, view.bias), "oracle").weight
    share = min(win_rate(view.scenario, view.bias, weight), 0.99)
    why = "Risk is an average, so a blend that lowers it can still lose in any one study."
    if share < 0.5:
        why = (
            "It has less risk all the same: it wins by much when the small sample is far off, and "
            "loses by little when that is close."
        )
    return f"The best blend comes closer than the small sample in {share:.0%} of studies. {why}"


def worth(view: View) -> str:
    scenario = view.scenario
    extra = compute(curves.worth, scenario, view.bias)["extra"][0]
    rows = number(extra, 2 if extra < 100 else 3)
    return (
        f"At the best weight, the big sample's {scenario.N:,} rows are worth **{rows} extra "
        f"{'row' if rows == '1' else 'rows'}** beside your {scenario.n:,}."
    )


def _at_the_bias(view: View, risks: Numbers) -> dict[str, float]:
    found = {}
    for name in dict.fromkeys(risks["rule"]):
        own = risks["rule"] == name
        found[name] = float(np.interp(view.bias, risks["relative_bias"][own], risks["risk"][own]))
    return found


def weights(view: View, risks: Numbers, standings: Numbers) -> str:
    """Only the worst cases come from `standings`, so one table serves every bias."""
    rows = zip(_at_the_bias(view, risks).values(), standings["worst"], standings["rule"])
    usable = [row for row in rows if not RULES[row[2]].oracle and row[2] != "small_only"]
    if not usable:
        return "Choose rules in the sidebar to see what guessing the bias costs."
    least, _, best = min(usable)
    _, worst, safest = min(usable, key=lambda row: row[1])
    who = "It" if safest == best else f"**{RULES[safest].label}**"
    if np.isinf(worst):
        caution = "But its risk has no limit as the bias grows."
    elif worst < NEVER_WORSE:
        caution = f"{who} never does worse than the small sample, at any bias."
    else:
        caution = f"{who} has the mildest worst case, in which it {effect(max(worst, 1.001))}."
    return (
        f"At relative bias {view.bias:g}, **{RULES[best].label}** does best of these rules: "
        f"against the small sample alone, it {effect(least)}. {caution}"
    )


def penalties(view: View) -> str:
    numbers = compute(curves.penalty_risk, view.scenario, view.bias)
    l2, l1 = (numbers[name][numbers["best"] == name][0] for name in ("l2", "l1"))
    return (
        f"At relative bias {view.bias:g}, against the small sample alone, the **best L2** penalty "
        f"{effect(l2)}, and the **best L1** {effect(l1)}."
    )


_worst_risk = lru_cache(maxsize=256)(worst_risk)


def stein(view: View, h: float) -> str:
    d, spare = view.scenario.d, view.scenario.n - view.scenario.d
    numbers = compute(curves.stein_risk, view.scenario, (d,), h=h)
    curve, where = numbers["weighting"], f"with d = {d} and n − d = {spare:,}, weighting"
    now = float(np.interp(view.bias, numbers["relative_bias"], curve))
    if proved(d, spare):
        claim = f"**Proved:** {where} beats the small sample at every bias."
    elif (worst := max(_worst_risk(view.scenario, h), curve.max())) < NEVER_WORSE:
        claim = f"**Computed, not proved:** {where} never loses to the small sample."
    else:
        size = "less than 0.01%" if worst < 1.0001 else f"up to {rounded(100 * (worst - 1))}%"
        far = ", at biases beyond this figure" if curve.max() < NEVER_WORSE else ""
        claim = f"**Computed:** {where} can lose to the small sample, by {size}{far}."
    return f"{claim} At relative bias {view.bias:g} it {effect(now)}."


def designs(view: View, numbers: Numbers) -> str:
    at = _at_the_bias(view, numbers)
    sentence = f"At relative bias {view.bias:g}, the L2 oracle {effect(at['oracle'])}."
    if usable := [name for name in at if not RULES[name].oracle and name != "small_only"]:
        best = min(usable, key=lambda name: at[name])
        sentence += (
            f" Not knowing the bias, **{RULES[best].label}** does best: it {effect(at[best])}."
        )
        if at[best] < at["oracle"] - 0.0005:
            sentence += (
                " It can beat that oracle, which must use one fixed strength for all directions."
            )
    if view.scenario.d == 1:
        sentence += " With d = 1 there is no predictor, so the designs cannot differ."
    return sentence
