"""The student's own rule: the pad that it is drawn on, its risk, and its place among the others.

While a point is held, browser/pad.js moves the traces by their uid, and repeats `score`.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import chdtri

from ...arrays import Array
from ...drawing.figure import Figure, along, axis, band, beside, dots, line, pack, settings
from ...drawing.looks import look
from ...drawing.numbers import Numbers
from ...rules.catalog import RULES
from ...rules.evidence import GapTotals
from .. import curves
from ..risk import drawn
from ..risk.drawn import DIGITS as DIGITS
from ..risk.drawn import KNOTS as KNOTS
from ..risk.drawn import PLOTTED, UNSEEN
from ..risk.risks import risk
from ..risk.scenario import NEGLIGIBLE, Scenario
from .computed import Biases, compute
from .stein import NEVER_WORSE
from .view import BIAS_AXIS

ROWS = 10_000  # so many that the paper's rules as good as know the variances, as a drawn one does
GAPS = np.union1d(KNOTS, np.linspace(6, 7, 5))
LEAST_GAIN = 0.005
STARTS = ("Never borrow", "Always pool", "Test first", "Plug-in", "Soft threshold", "James–Stein")
CHOSEN_BOUNDS = (1, 1.05, 1.25, 2)
RIVALS = ("plugin", "aicc", "pretest", "james_stein_plus")
HEIGHT = 280
WORDS = {
    "never": (
        "You never borrow, so you tie with the small sample at every bias. **Drag a point up.**"
    ),
    "gain": "You cut the error by **{}%** when the samples agree.",
    "no gain": "You gain next to nothing when the samples agree.",
    "loss": "At a bias of {} you {}.",
    "far loss": "At a bias of {}, past the plot, you {}.",
    "raise": "raise it by **{}%**",
    "tiny": "under 0.01",
    "times": "multiply it by **{}**",
    "close": "At its worst, your rule is **too close to call**.",
    "won": "No bias raises it: **you beat it everywhere.**",
    "safe": "No bias raises it.",
}


@dataclass(frozen=True)
class Drawing:
    d: int
    ratio: float  # N/n
    pulls: tuple[float, ...]

    @property
    def scenario(self) -> Scenario:
        return Scenario(n=ROWS, N=round(ROWS * self.ratio), d=self.d)

    @property
    def spread(self) -> float:
        return self.scenario.n / self.scenario.N

    @property
    def form(self) -> drawn.Form:
        return drawn.form(self.d, self.spread, KNOTS)

    @property
    def risks(self) -> Numbers:
        return compute(curves.drawn_rule, self.scenario, KNOTS, self.pulls)

    @property
    def subtitle(self) -> str:
        return settings({"d": self.d, "N/n": f"{self.ratio:,g}"}) + ", variances known"


def _critical_gap(drawing: Drawing) -> float:
    return float(chdtri(drawing.d, 0.05) / drawing.d) ** 0.5


def _named_pull(drawing: Drawing, name: str, gaps: Array) -> Array:
    scenario, gaps, known = drawing.scenario, gaps + NEGLIGIBLE, np.array(1.0)
    size = (1 + drawing.spread) * scenario.d * gaps**2
    totals = GapTotals(scenario.n, scenario.N, scenario.d, size, known, known)
    plugin, stein = (RULES[rule].pull for rule in ("plugin", "james_stein_plus"))
    assert plugin and stein
    accepted = gaps <= _critical_gap(drawing)
    pooled = totals.pooling * np.array([0 * gaps, 1 + 0 * gaps, accepted, np.minimum(1 / gaps, 1)])
    return [*pooled[:3], plugin(totals), pooled[3], stein(totals)][STARTS.index(name)]


def starts(drawing: Drawing) -> dict[str, Array]:
    """Each of STARTS, as nearly as the knots allow. James–Stein does not move below d = 3."""
    names = STARTS if drawing.d > 2 else STARTS[:-1]
    return {name: _named_pull(drawing, name, np.array(KNOTS)).round(DIGITS) for name in names}


def best(drawing: Drawing, bound: float) -> Array:
    """Rounded for an address. Where that would break the bound, a safe rule is mixed in."""
    pulls = drawn.best_pulls(drawing.form, bound)
    safe = _named_pull(drawing, "James–Stein", np.array(KNOTS)) / 2
    shares = np.append(0, np.geomspace(1e-3, 1, 40))
    tried = (np.round(pulls + share * (safe - pulls), DIGITS) for share in shares)
    return next(own for own in tried if drawn.ceiling(drawing.form.risk(own)) <= bound + UNSEEN)


def _rounded(value: float, decimals: int) -> str:
    """A half goes up, as in the browser."""
    return f"{math.floor(value * 10**decimals + 0.5) / 10**decimals:.{decimals}f}"


def _harm(loss: float) -> str:
    if loss >= 0.995:
        return WORDS["times"].format(_rounded(1 + loss, 1))
    size = _rounded(100 * loss, 0 if loss >= 0.0095 else 2)
    return WORDS["raise"].format(WORDS["tiny"] if loss < 1e-4 else size)


def score(drawing: Drawing) -> str:
    if not any(drawing.pulls):
        return WORDS["never"]
    risks = drawing.risks["risk"]
    gain, loss, bias = 1 - risks[0], risks.max() - 1, drawn.BIASES[risks.argmax()]
    percent = _rounded(100 * gain, 1 if gain >= 0.99 else 0)
    opening = WORDS["gain" if gain >= LEAST_GAIN else "no gain"].format(percent)
    if loss > UNSEEN:
        end = WORDS["far loss" if bias > PLOTTED[-1] else "loss"].format(f"{bias:g}", _harm(loss))
    elif drawn.ceiling(risks) - 1 > UNSEEN:
        end = WORDS["close"]
    else:
        end = WORDS["won" if gain >= LEAST_GAIN else "safe"]
    return f"{opening} {end}"


def caveat(drawing: Drawing) -> str:
    """For a drawing that is one of the starts: how the rule of that name does at its worst."""
    names = [name for name, pulls in starts(drawing).items() if tuple(pulls) == drawing.pulls]
    if not names or not any(drawing.pulls):
        return ""
    pull, kinks = partial(_named_pull, drawing, names[0]), np.array([1, _critical_gap(drawing)])
    risks = drawn.named_risk(drawing.d, drawing.spread, pull, kinks)
    worst = "never loses" if risks.max() < NEVER_WORSE else f"can {_harm(risks.max() - 1)}"
    if risks[-1] > 1.5 * risks[-2]:
        worst = "can lose **without limit**"
    return f" Nine points only approximate “{names[0]}”, which {worst}."


def sentence(drawing: Drawing) -> str:
    return score(drawing) + caveat(drawing)


def pad(drawing: Drawing) -> Figure:
    knots, pulls, form = np.array(KNOTS), np.array(drawing.pulls), drawing.form
    table = {"gap": list(KNOTS), "pull": list(drawing.pulls)}
    arrays = {"knots": knots, "pulls": pulls, "biases": drawn.BIASES} | vars(form)
    return Figure(
        "drawn-rule",
        "Your rule: how far to move",
        drawing.subtitle,
        "The share of the way that the rule moves from the small sample's fit to the big one's, at "
        "each size of the gap between them. Past the last point it falls as 1/gap².",
        Numbers(pd.DataFrame(table), f"import pandas as pd\n\ntable = pd.DataFrame({table})"),
        axis("Observed gap, in standard errors", 0, 7, range=[-0.3, 7]),
        axis("Share of the gap", 0, 1, range=[-0.05, 1.05]),
        [
            line(GAPS, drawn.pull_at(GAPS, knots, pulls), "Rule", "blue", uid="rule", meta="drawn"),
            dots(knots, pulls, "Your points", "blue", size=15, uid="knots"),
        ],
        height=HEIGHT,
        pinnable=True,
        pad={name: pack(np.ravel(values)) for name, values in arrays.items()}
        | {"digits": DIGITS, "unseen": UNSEEN, "leastGain": LEAST_GAIN, "plotted": PLOTTED[-1]}
        | {"allowance": drawn.ALLOWANCE, "words": WORDS},
    )


def risk_curve(drawing: Drawing) -> Figure:
    risks, one = drawing.risks["risk"][: len(PLOTTED)], np.ones(len(PLOTTED))
    unlisted = {"showlegend": False}  # on a phone, a legend would take room from the pad
    return Figure(
        "drawn-risk",
        "Gain below 1, loss above",
        drawing.subtitle,
        "The drawn rule's exact risk, or expected squared error, against the big sample's bias. It "
        "gains where it is below the small sample's own. The table runs on to a bias of 100.",
        drawing.risks,
        BIAS_AXIS,
        axis("Risk", 0, 2),
        [
            band(PLOTTED, np.minimum(risks, 1), one, "Gain", "green/0.3", uid="gain") | unlisted,
            band(PLOTTED, one, np.maximum(risks, 1), "Loss", "red/0.3", uid="loss") | unlisted,
            line([0, 8], [1, 1], "Small sample alone", "grey", "dot", uid="alone"),
            line(PLOTTED, risks, "Risk", "blue", width=3.2, uid="risk", meta="drawn"),
        ],
        [along("alone", "Small sample alone", "grey", 0.85)],
        HEIGHT,
        pinnable=True,
    )


def standing(drawing: Drawing, revealed: bool) -> Figure:
    rules = RIVALS if drawing.d > 2 else RIVALS[:-1]
    rivals, own = compute(risk, drawing.scenario, Biases(81), rules), drawing.risks
    both = pd.concat([rivals.table, own.table.assign(rule="yours")])
    table = both.groupby("rule", sort=False).risk.agg(worst="max", best="first").reset_index()
    code = [
        f"import pandas as pd\n{rivals.code}\nrivals = table\n{own.code}",
        'both = pd.concat([rivals, table.assign(rule="yours")])',
        'risks = both.groupby("rule", sort=False).risk',
        'table = risks.agg(worst="max", best="first").reset_index()',
    ]
    data, labels = [], []
    for rule, worst, least in zip(rules, table["worst"], table["best"]):
        colour = look(rule).colour
        data.append(dots([worst], [least], RULES[rule].label, colour, size=9))
        labels.append(beside(worst, least, RULES[rule].label, colour) | {"minor": True})
    yours = table["worst"].iloc[-1], table["best"].iloc[-1]
    if revealed:
        edge = curves.frontier(drawing.scenario)
        worst, least = edge["worst"].to_numpy(), edge["best"].to_numpy()
        data.insert(0, band(worst, 0 * least, least, "Out of reach", "grey/0.25", showlegend=False))
        data.insert(1, line(worst, least, "Frontier", "ink", width=1.8, uid="frontier"))
        labels.append(along("frontier", "Frontier", "ink", 0.9))
        table = pd.concat([table, edge.assign(rule="frontier")], ignore_index=True)
        code.append('edge = curves.frontier(scenario).assign(rule="frontier")')
        code.append("table = pd.concat([table, edge], ignore_index=True)")
    return Figure(
        "drawn-standing",
        "Best case against worst case",
        drawing.subtitle,
        "Each rule's risk at no bias, against its highest risk at any bias."
        + (" No rule can lie below the frontier." if revealed else ""),
        Numbers(table, "\n".join(code)),
        axis("Worst risk, at any bias", 1, 2.5, range=[0.92, 2.55]),
        axis("Risk at no bias", 0, 1, range=[0, 1.05]),
        [*data, dots([yours[0]], [yours[1]], "You", "blue", "diamond", 15, uid="chosen")],
        [beside(*yours, "You", "blue", "chosen"), *labels],
        HEIGHT,
        pinnable=True,
    )
