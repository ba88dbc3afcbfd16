"""The answer: what differs, what borrowing is worth, what it can cost, and what to use."""

import math

from ...columns.codebook import in_units
from ...drawing.digits import printable, rounded
from ...tolerances import TINY
from ..inference.cost import SAFE_RULE
from ..model import Model
from ..tables.catalog import table_of
from .amounts import by_ratio
from .decision import DOUBTFUL, LOSS, NEGLIGIBLE, Decision, decide
from .differences import differs
from .finding import UNRELIABLE, few

DIFFERS, WORTH = "What differs", "What borrowing is worth"
COST, USE = "What it can cost", "What to use"
TIPPING_POINT = {"python": "the tipping point, in sensitivity()"}


def answer(model: Model) -> dict[str, str]:
    """Each part under its heading. Bad news comes first."""
    decision = decide(model)
    use = {USE: advice(model, decision)}
    if decision.kind == "stop":
        return use
    parts = {
        DIFFERS: differs(model),
        WORTH: worth(model, decision),
        COST: costs(model, decision),
    }
    return use | parts if decision.kind in ("too_few", "hurt") else parts | use


def as_text(model: Model, *, cost: bool = True) -> str:
    parts = [text for heading, text in answer(model).items() if cost or heading != COST]
    return printable("\n".join(parts))


def advice(model: Model, decision: Decision) -> str:
    facts = model.facts
    too_few = f"{few(facts)} are too few to judge the big sample by."
    match decision.kind:
        case "stop":
            opening = f"{UNRELIABLE} Your {too_few}" if facts.too_few else UNRELIABLE
            return " ".join([opening, *model.serious])
        case "too_few":
            return f"Treat any estimate as a rough guess, and get more rows: {too_few}"
        case "nothing":
            return "This is the small sample's own fit: nothing was borrowed."
        case "hurt":
            return (
                f"Borrowing this way hurt predictions: {_held_out(model, decision)}. Use the "
                "small sample alone, or another rule."
            )
        case "alone":
            why = "is negligible" if model.gain.ratio <= LOSS else "is a loss"
            return f"Use the small sample alone for predictions: the estimated gain {why}."
        case "careful":
            return f"Borrow with care for predictions: {_reason_for_care(model, decision)}."
    use = "Use the enriched fit for predictions"
    if decision.kind == "check":
        use = f"Check the warnings first. If the data are as they should be, {use.lower()}"
    if decision.has_safer:
        use += ", unless you cannot afford an unlucky loss"
    if decision.held_out == "helped":
        return f"{use}. It did better on held-out rows too."
    return f"{use}. A check on held-out rows could neither confirm the gain nor rule it out."


def _held_out(model: Model, decision: Decision) -> str:
    change = by_ratio(decision.ratio)
    link = "as" if change.direction == "as high" else "than"
    loss = model.facts.family.words.loss
    return f"on held-out rows, its {loss} was {change} {link} with your rows alone"


def _reason_for_care(model: Model, decision: Decision) -> str:
    if math.isinf(decision.likely_cost):
        return "this fit trusts the big sample however far off it is. A rule that adapts is safer"
    if model.comparison.reversed:
        return "the big sample's slopes run against yours. Check that both code things alike"
    if model.gain.ratio > LOSS:
        return "it did better on held-out rows, but our own estimate shows a loss"
    if decision.likely_cost > DOUBTFUL:
        return "at a bias that your rows cannot rule out, this fit does worse than they do alone"
    return f"{_held_out(model, decision)}, though that may be chance"


def worth(model: Model, decision: Decision) -> str:
    facts = model.facts
    if not decision.judged:
        return "What borrowing is worth cannot be estimated from so little."
    if decision.kind == "hurt":
        return "Count on no gain from borrowing this way."
    gain, off = model.gain, f"off the true {facts.average}"
    own, alone = _typical(model, gain.error), _typical(model, gain.small_error)
    single = _single_case(model)
    if decision.kind == "nothing":
        return f"This fit borrows none. A typical prediction is {own} {off}.{single}"
    other = alone.removeprefix("about ")
    typical = f"A typical prediction is {own} {off}, against {other} without borrowing."
    if own == alone:
        typical = f"A typical prediction is {own} {off}, with borrowing or without."
    typical += single
    if gain.ratio > NEGLIGIBLE:
        how_much = "little" if gain.ratio < 1 else "nothing"
        return f"By our estimate, borrowing gains {how_much} in predictions. {typical}"
    rows, fewest, most = (
        rounded(round(facts.units * min(1 / max(ratio, TINY), 1 + facts.N / facts.n)))
        for ratio in (gain.ratio, gain.high, gain.low)
    )
    span = "" if fewest == most else f" ({fewest} to {most})"
    text = f"For predicting rows like yours, by our estimate, your {facts.size} now do the work of "
    text += f"about {rows}{span}."
    text += f" {typical}"
    table = model.intervals(robust=True).dropna()
    widths = (table["high"] - table["low"]) / (table["small_high"] - table["small_low"])
    if gain.ratio < 2 / 3 and len(table) and widths.median() > 0.8:
        where = TIPPING_POINT.get(model.voice, "the tipping point")
        text += (
            " The intervals are hardly shorter, since they must hold whatever the bias; if you can "
            f"bound it, see {where}."
        )
    return text


def _single_case(model: Model) -> str:
    """Its own noise adds to the fit's error."""
    facts, error = model.facts, model.gain.error
    if facts.is_chance:
        return ""
    if facts.family.discrete:
        rows = table_of(model, "residuals")
        means = rows["fitted"][rows["sample"] == "small"].to_numpy()
        size = f"about {rounded(math.sqrt((facts.noise * means + (error * means) ** 2).mean()))}"
    else:
        size = _typical(model, math.sqrt(facts.noise + error**2))
    return f" A single case is typically {size} off its prediction."


def _typical(model: Model, error: float) -> str:
    """An error on the model's scale, in the response's own units."""
    facts = model.facts
    if facts.is_chance:
        rows = table_of(model, "residuals")
        linked = facts.family.link(rows["fitted"][rows["sample"] == "small"].to_numpy())
        spread = facts.family.mean(linked + error) - facts.family.mean(linked - error)
        return f"about {rounded(50 * spread.mean())} points"
    if not facts.multiplies:
        return f"about {in_units(rounded(error), facts.measured_in)}"
    return f"about {rounded(100 * math.expm1(error))}%" if error < math.log(2) else "over 100%"


def _further(ratio: float) -> str:
    """A ratio of squared errors, as one of typical errors."""
    times = math.sqrt(ratio)
    if times < 1.01:
        return "no further off"
    if times < 1.95:
        return f"up to {times - 1:.0%} further off"
    return f"up to {rounded(times)} times as far off" if times < 10 else "many times as far off"


def costs(model: Model, decision: Decision) -> str:
    if model.facts.borrows_nothing:
        return "Since nothing is borrowed, no bias in the big sample can make this fit worse."
    if not decision.judged:
        return "If the big sample is off, so is this fit, and your rows could hardly show it."
    cost = model.cost
    usual, worst = _further(cost.along_gap), _further(cost.worst)
    if math.isinf(cost.worst):
        text = "This fit does not adapt to the bias, so its error has no limit as the bias grows."
    elif usual == worst:
        text = f"Simulated for your design at any bias, borrowing leaves predictions {worst}."
    else:
        text = (
            "Simulated for your design: if the samples differ the way they seem to, by any amount, "
            f"borrowing leaves predictions {usual}. The unluckiest bias leaves them {worst}."
        )
    if decision.kind == "hurt" and cost.worst < decision.ratio:
        text += " Your held-out rows did worse than that simulation allows for, so trust them."
    if decision.has_safer:
        safe = _further(cost.safe_worst)
        price = " gains less, but" if model.gain.ratio < 1 else ""
        text += f" The safe rule, {SAFE_RULE},{price} leaves predictions {safe}."
    return text
