"""The live sentences that read each teaching figure aloud."""

from functools import lru_cache

import numpy as np

from ...arrays import Array
from ...drawing.digits import rounded
from ...drawing.figure import number
from ...drawing.numbers import Numbers
from ...errors import count
from ...rules.catalog import RULES
from .. import curves
from ..risk.stein import proved, worst_risk
from ..risk.wins import win_rate
from .computed import compute
from .penalties import marked as penalty_mark
from .stein import NEVER_WORSE
from .tradeoff import marked, risk_at
from .view import View

NO_CHANGE = 0.0005  # in relative risk: less would print as 0.0%
CLOSE_TO_BEST = 0.005  # so that some step of the slider for λ is this close


def effect(ratio: float, what: str = "risk") -> str:
    """What a method does to the small sample's own risk, given the ratio of the two."""
    if ratio >= 2:
        return f"multiplies the {what} by {number(ratio, 2)}"
    if abs(ratio - 1) < NO_CHANGE:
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


def _by_rule(risks: Numbers) -> dict[str, Array]:
    """A table from `risk` has the same biases for each rule in turn."""
    names = dict.fromkeys(risks["rule"])
    return dict(zip(names, risks["risk"].reshape(len(names), -1)))


def _at_the_bias(view: View, risks: Numbers) -> dict[str, float]:
    return {
        name: float(np.interp(view.bias, risks["relative_bias"][: len(curve)], curve))
        for name, curve in _by_rule(risks).items()
    }


def _leader(risks: dict[str, float]) -> str:
    """Which of these rules has the least risk, and whether that is any gain."""
    best = min(risks, key=lambda name: risks[name])
    who, does = f"**{RULES[best].label}**", effect(risks[best])
    if len(risks) == 1:
        return f"{who} {does}"
    if risks[best] < 1 - NO_CHANGE:
        return f"{who} does best of these rules: it {does}"
    if risks[best] < 1 + NO_CHANGE:
        return f"none of these rules helps: even {who} {does}"
    return f"all of these rules lose, and {who} loses least: it {does}"


def _guessing(risks: dict[str, float]) -> dict[str, float]:
    """The rules that borrow without knowing the bias."""
    return {
        key: risk for key, risk in risks.items() if not RULES[key].oracle and key != "small_only"
    }


def _safest(view: View, risks: Numbers, names: tuple[str, ...]) -> tuple[str, float]:
    """The rule with the mildest worst case at any bias, and that worst case."""
    drawn = {name: curve for name, curve in _by_rule(risks).items() if name in names}
    name = min(drawn, key=lambda name: drawn[name].max())
    if (peak := float(drawn[name].max())) > max(drawn[name][-1], 1) + CLOSE_TO_BEST:
        return name, peak  # it has turned back towards 1, which spares a search beyond the figure
    worst = compute(curves.standings, view.scenario, 0.0, names)["worst"]
    return names[worst.argmin()], float(worst.min())


def weights(view: View, risks: Numbers) -> str:
    usable = _guessing(_at_the_bias(view, risks))
    if not usable:
        return "Choose rules in the sidebar to see what guessing the bias costs."
    safest, worst = _safest(view, risks, tuple(usable))
    who = (
        "It"
        if safest == min(usable, key=lambda name: usable[name])
        else f"**{RULES[safest].label}**"
    )
    if np.isinf(worst):
        caution = "As the bias grows, the risk has no limit."
    elif worst < NEVER_WORSE:
        caution = f"{who} never does worse than the small sample, at any bias."
    elif len(usable) == 1:
        caution = f"At its worst it {effect(max(worst, 1.001))}."
    else:
        caution = f"{who} has the mildest worst case, in which it {effect(max(worst, 1.001))}."
    where = f"At relative bias {view.bias:g}, against the small sample alone"
    return f"{where}, {_leader(usable)}. {caution}"


def penalties(view: View, lam: float, show_best: bool) -> str:
    numbers = compute(curves.penalty_risk, view.scenario, view.bias, lam=lam)
    own = {key: penalty_mark(numbers, "chosen", key) for key in ("l2", "l1")}
    least = {key: penalty_mark(numbers, key, key) for key in own}
    said = (
        f"At λ = {number(lam, 8)}, against the small sample alone, **L2** {effect(own['l2'])} and "
        f"**L1** {effect(own['l1'])}."
    )
    if show_best:
        return f"{said} At its best, L2 {effect(least['l2'])}, and L1 {effect(least['l1'])}."
    found = [key.upper() for key in own if own[key] - least[key] < CLOSE_TO_BEST]
    if not found:
        return f"{said} Each can do better: move λ."
    return f"{said} **No λ does much better for {' or '.join(found)}.**"


_worst_risk = lru_cache(maxsize=256)(worst_risk)


def stein(view: View, h: float) -> str:
    d, spare = view.scenario.d, view.scenario.n - view.scenario.d
    numbers = compute(curves.stein_risk, view.scenario, (d,), h=h)
    curve, where = numbers["weighting"], f"with {count(d, 'coefficient')}, the blending rule"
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


def designs(view: View, numbers: Numbers, rough: bool) -> str:
    at = _at_the_bias(view, numbers)
    sentence = f"At relative bias {view.bias:g}, the L2 oracle {effect(at['oracle'])}."
    if usable := _guessing(at):
        sentence += f" Not knowing the bias, {_leader(usable)}."
        if min(usable.values()) < at["oracle"] - NO_CHANGE:
            sentence += " It can beat that oracle, which must use one fixed strength."
    if view.scenario.d == 1:
        sentence += " With d = 1 there is no predictor, so the designs cannot differ."
    return f"**Rough so far.** {sentence}" if rough else sentence
