"""The answer: what differs, what borrowing is worth, what it can cost, and what to use."""

import math
from dataclasses import dataclass
from typing import Literal

from ...drawing.digits import printable, rounded
from ...errors import quote
from ..analysis import Analysis
from ..inference.cost import SAFE_RULE
from ..inference.held_out import outcome as outcome_of

NEGLIGIBLE = 0.95  # a ratio of errors from which borrowing is not worth explaining
HIGH_COST = 1.5
DIFFERS, WORTH = "What differs", "What borrowing is worth"
COST, USE = "What it can cost", "What to use"
Tone = Literal["borrow", "alone", "stop"]


@dataclass(frozen=True)
class Advice:
    tone: Tone
    text: str
    first: bool = False  # it goes before everything else


def answer(analysis: Analysis) -> dict[str, str]:
    """Each part under its heading, in order."""
    what = advice(analysis)
    if serious(analysis):
        return {USE: what.text}
    parts = {
        DIFFERS: differs(analysis),
        WORTH: worth(analysis),
        COST: costs(analysis),
    }
    use = {USE: what.text}
    return use | parts if what.first else parts | use


def as_text(analysis: Analysis) -> str:
    return printable("\n".join(answer(analysis).values()))


def serious(analysis: Analysis) -> list[str]:
    details = analysis.remarks.table()
    return details["text"][details["severity"] == "serious"].tolist()


def _by(analysis: Analysis, difference: float) -> str:
    """A difference on the model's scale, in the response's own terms."""
    if not analysis.facts.multiplies:
        return rounded(abs(difference))
    change = abs(math.expm1(min(difference, 50)))
    return f"{rounded(100 * change)}%" if change < 0.995 or difference > 0 else "over 99%"


def differs(analysis: Analysis) -> str:
    table, facts = analysis.table("differences"), analysis.facts
    slopes = _slopes(analysis)
    if not facts.terms.intercept or not len(table) or table["term"].iloc[0] != "Level":
        return f"Of the big sample, {slopes}." if slopes else "The samples cannot be compared."
    gap, low, high = (float(table[name].iloc[0]) for name in ("difference", "low", "high"))
    rows = "For rows like yours, the" if facts.predictors else "The"
    start = f"{rows} big sample's {facts.quantity}"
    shows, runs = ("show", "run") if facts.event else ("shows", "runs")
    if low <= 0 <= high:
        level = f"{start} {shows} no clear shift (to within {_by(analysis, (high - low) / 2)})"
    else:
        level = f"{start} {runs} {_by(analysis, gap)} {'higher' if gap > 0 else 'lower'}"
    return f"{level}; {slopes}." if slopes else f"{level}."


def _slopes(analysis: Analysis) -> str:
    found = analysis.comparison
    if found.slopes == "none":
        return ""
    if found.slopes == "agree":
        return f"its slopes agree with yours, as far as {analysis.facts.n:,} rows can tell"
    if found.slopes == "scaled" and found.factor > 1:
        return f"its slopes are flatter: yours are about {rounded(found.factor)} times as steep"
    if found.slopes == "scaled" and found.factor > 0.05:
        return f"its slopes are steeper: yours are about {found.factor:.0%} of them"
    if found.slopes == "scaled":
        return "its slopes do not carry over: yours are flat, or run the other way"
    table = analysis.table("differences")
    table = table[table["term"] != "Level"]
    clearness = (table["difference"] / (table["high"] - table["low"] + 1e-300)).abs()
    which = (
        f", most clearly for {quote(table['term'].iloc[clearness.argmax()])}" if len(table) else ""
    )
    return f"its slopes differ from yours{which}"


def worth(analysis: Analysis) -> str:
    gain, n = analysis.gain, analysis.facts.n
    if borrows_nothing(analysis):
        typical = _by(analysis, gain.error)
        return f"Nothing: this fit borrows none. A typical prediction is off by about {typical}."
    rows, fewest, most = (
        rounded(min(n / max(ratio, 1e-9), n + analysis.facts.N))
        for ratio in (gain.ratio, gain.high, gain.low)
    )
    own, alone = _by(analysis, gain.error), _by(analysis, gain.small_error)
    return (
        f"By our estimate, your {n:,} rows now do the work of about {rows} ({fewest} to {most}). "
        f"A typical prediction is about {own} off the true {analysis.facts.average}, against "
        f"{alone} without borrowing."
    )


def borrows_nothing(analysis: Analysis) -> bool:
    return abs(analysis.gain.high - 1) < 1e-6 and abs(analysis.gain.low - 1) < 1e-6


def _times(ratio: float) -> str:
    if ratio < 1.02:
        return "no higher than"
    return f"{ratio - 1:.0%} higher than" if ratio < 1.95 else f"{rounded(ratio)} times"


def is_risky(analysis: Analysis) -> bool:
    cost = analysis.cost
    return cost.worst > max(HIGH_COST, 1.1 * cost.safe_worst) and analysis.facts.rule != SAFE_RULE


def costs(analysis: Analysis) -> str:
    cost = analysis.cost
    if math.isinf(cost.worst):
        text = "This fit does not adapt to the bias, so its error has no limit as the bias grows."
    elif cost.worst < 1.02:
        text = "Simulated for your design, no bias made its error higher than the small sample's."
    else:
        worst = _times(cost.worst).removesuffix(" than")
        text = (
            "Simulated for your design: if the samples differ the way they seem to, by any amount, "
            f"its squared error is at most {_times(cost.along_gap)} the small sample's. "
            f"At the very worst, it is {worst}{' that' if 'times' in worst else ''}."
        ).replace("at most no higher", "no higher")
    if is_risky(analysis):
        safe = f"{_times(cost.safe_worst)} the small sample's"
        text += f" The safe rule, {SAFE_RULE}, gains less, and at its worst is {safe}."
    return text


def advice(analysis: Analysis) -> Advice:
    if problems := serious(analysis):
        return Advice("stop", " ".join(["Do not rely on this fit yet.", *problems]), first=True)
    outcome = outcome_of(analysis.held_out, analysis.facts.n)
    ratio = float(analysis.held_out["ratio"].iloc[0])
    if outcome == "hurt":
        loss = analysis.facts.family.words.loss
        return Advice(
            "stop",
            f"Borrowing this way hurt: on held-out rows, its {loss} was "
            f"{_times(ratio)} the small sample's. Use the small sample alone, or another rule.",
            first=True,
        )
    if analysis.gain.ratio > NEGLIGIBLE and outcome != "helped":
        why = "is negligible" if analysis.gain.ratio < 1.05 else "is a loss"
        return Advice("alone", f"Use the small sample alone: the estimated gain {why}.")
    if outcome == "helped":
        check = f"On held-out rows too it did better, by {min(1 - ratio, 0.99):.0%}."
    else:
        check = "A check on held-out rows found no sign of harm."
    return Advice("borrow", f"Use the enriched fit. {check}")
