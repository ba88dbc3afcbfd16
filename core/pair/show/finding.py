"""The finding, as one sentence and one figure. It speaks of association, and never of cause."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...drawing.digits import printable, rounded, row_format
from ...drawing.figure import (
    Figure,
    Part,
    dots,
    fitted_axis,
    ratio_axis,
    rows_axis,
    spans,
    upright,
)
from ...drawing.numbers import Numbers
from ...drawing.origin import with_imports
from ...errors import count, listing, quote
from ..facts import Facts, Naming
from ..finding.found import Contrast, Found
from ..inference.held_out import FEWEST_ROWS
from ..model import Model
from .amounts import Amount
from .captions import described
from .words import sizes

UNRELIABLE = "Do not rely on this fit yet."
Looks = dict[str, tuple[str, str, str, int]]  # by fit: its label, colour, symbol and size
_ROWS = {
    "enriched": ("Enriched, by borrowing", "blue", "diamond", 15),
    "small": ("Your rows alone", "grey", "circle", 11),
    "big": ("Big sample alone", "orange", "square", 10),
}
_PLAIN_ROWS = {
    "small": ("Your rows", "blue", "diamond", 15),
    "big": ("Big sample, not used", "orange", "square", 10),
}
_LEVELLED_ROWS = {
    "enriched": ("For the population", "blue", "diamond", 15),
    "small": ("Your plain mean", "grey", "circle", 11),
}


@dataclass(frozen=True, eq=False)
class Finding:
    """An `estimate` with its 95% interval, from `low` to `high`.

    `table` has the same for this fit and for each sample alone, in the units of the `sentence`.
    """

    estimate: float
    low: float
    high: float
    sentence: str
    table: pd.DataFrame

    def __str__(self) -> str:
        return self.sentence


def finding(model: Model, found: Found) -> Finding:
    opening = [UNRELIABLE] if model.serious else []
    sentence = printable(" ".join([*opening, *sentences(model.facts, found)]).strip())
    return Finding(found.estimate, found.low, found.high, sentence, found.flat)


def sentences(facts: Facts, found: Found) -> tuple[str, str]:
    """What to say first and loudest, and the rest."""
    own = Amount(found.unit, *found.table.loc["enriched"])
    known = not found.table.loc["small"].isna().any()
    small = Amount(found.unit, *found.table.loc["small"]) if known else None
    lead, rest = lead_sentence(facts, found, own), []
    if found.from_big:
        rest.append("Your rows cannot estimate this, so it is the big sample's, bias and all.")
    elif facts.too_few:
        return _too_few(facts, found, own, small, lead)
    elif found.own_level and small:
        rest.append(_on_level(facts, found, small))
    elif small is None:
        rest.append("Your rows alone cannot estimate it.")
    elif not facts.borrows_nothing or found.term is None:
        rest.append(f"Your {facts.size} alone say {small.text} ({small.span}).")
        rest += [_moved(found)] if found.term else []
    if found.exposure and facts.terms.exposure:
        rate = rounded(found.estimate / found.exposure)
        rest.insert(0, f"That is {rate} for each unit of {quote(facts.terms.exposure)}.")
    if found.contrast and own.clear:
        rest.append("It is an association, and may not be a cause.")
    return lead, " ".join(rest)


def _on_level(facts: Facts, found: Found, plain: Amount) -> str:
    if not found.over:
        how = "with one predictor's effect" if facts.published else "by subgroup"
        return (
            f"This rests on your {facts.size} alone: a big sample cannot safely sharpen one "
            f"overall number. It can help {how}, or with a table of the population."
        )
    widths = found.table["high"] - found.table["low"]
    cut = round(20 * (1 - widths["enriched"] / widths["small"])) / 20
    gain = f"makes the range about {min(cut, 0.95):.0%} shorter" if cut >= 0.1 else ""
    gain = gain or ("makes the range longer" if cut <= -0.1 else "hardly changes the range")
    return (
        f"The plain mean of your {facts.size} is {plain.text} ({plain.span}). The level is still "
        f"theirs; allowing for the population's mix {gain}."
    )


def _moved(found: Found) -> str:
    """From the small sample's own estimate, in its margins of error on that side."""
    ends = found.table.to_numpy()
    (moved, *_), (alone, low, high), _ = np.log(ends) if found.unit == "ratio" else ends
    margin = abs((high if moved > alone else low) - alone)
    share = abs(moved - alone) / margin if margin else 0
    if share < 0.05:
        return "Borrowing hardly moved it."
    size = f"about {share:.1f} times" if share >= 0.95 else f"about {round(share, 1):.0%} of"
    return (
        f"Borrowing moved it {'up' if moved > alone else 'down'} by {size} their margin of error."
    )


def of_others(others: list[Found]) -> str:
    """A predictor's other categories, lest the one in view pass for its whole effect."""
    parts = []
    for found in others:
        own = Amount(found.unit, *found.table.loc["enriched"])
        name = found.contrast.level if found.contrast else ""
        parts.append(f"{quote(name or found.term)}, {own.text} ({own.span})")
    return f"For comparison: {'; '.join(parts)}."


def of_predictions(facts: Facts, table: pd.DataFrame) -> tuple[str, str]:
    """The like of `sentences`, for the table that `Fit.predictions` gives."""
    found = table.select_dtypes(float).rename(columns=lambda name: name.split("enriched_")[-1])
    values = found["median" if facts.logged else "prediction"].dropna()
    if values.empty:
        return "None of these rows can be predicted.", ""
    digits = row_format(float((found["high"] - found["low"]).median()), values.to_numpy())
    if facts.logged:
        digits = rounded
    ends = [digits(values.min()), digits(values.max())]
    if facts.is_chance:
        ends = [Amount("chance", end, 0, 1).text for end in (values.min(), values.max())]
    what = ("median of {}" if facts.logged else facts.measure).format(quote(facts.named))
    span = f"is {ends[0]}" if ends[0] == ends[1] else f"runs from {ends[0]} to {ends[1]}"
    lost = len(table) - len(values)
    rest = f"{count(lost, 'row')} could not be predicted." if lost else ""
    return f"For {count(len(values), 'row')}, the predicted {what} {span}.", rest


def few(facts: Facts) -> str:
    """The small sample, named by what it lacks."""
    rows = facts.size
    if not facts.few_events or (facts.events and facts.units < FEWEST_ROWS):
        return rows
    if facts.unit == "cluster":
        rows += f" of {facts.n:,} rows"
    kind = quote(facts.outcome) if facts.is_chance else f"{quote(facts.outcome)} above 0"
    how = "without" if facts.mostly_events else "with"
    return f"{rows}, {f'only {facts.events}' if facts.events else 'none'} of them {how} {kind},"


def _too_few(
    facts: Facts, found: Found, own: Amount, small: Amount | None, usual: str
) -> tuple[str, str]:
    lead = f"Your {few(facts)} cannot say much"
    alone = facts.borrows_nothing or found.own_level
    helped = "They give" if alone else "With the big sample's help, they give"
    if found.term is not None or found.over or small is None:
        rest = "" if facts.borrows_nothing else " That rests on the big sample."
        return f"{lead}.", usual + rest
    span = f"up to {small.most}" if not found.table["low"]["small"] else f"from {small.span}"
    return f"{lead}: {_average(facts)} could be anything {span}.", f"{helped} {own.text}."


def lead_sentence(facts: Naming, found: Found, own: Amount) -> str:
    return _mean(facts, found, own) if found.term is None else _effect(facts, found, own)


def _average(facts: Naming, article: str = "the") -> str:
    return f"{article} {facts.measure.format(quote(facts.named))}"


def _population(found: Found) -> str:
    assert found.over
    counted = f", counted by {quote(found.count)}" if found.count else ""
    return f"the {count(found.over[0], 'row')} of {found.over[1]}{counted}"


def _mean(facts: Naming, found: Found, own: Amount) -> str:
    about = "" if own.text[0].isalpha() else "about "
    text = f"{_average(facts)} is {about}{own.text}"
    if facts.event:
        text = f"{about}{own.text} have {quote(facts.named)}"
    if found.over:
        text = f"over {_population(found)}, {text}"
    return f"{text[0].upper()}{text[1:]} (95% interval: {own.span})."


def contrast_words(contrast: Contrast) -> str:
    column, step = quote(contrast.column), rounded(contrast.step)
    match contrast.kind:
        case "category":
            named = quote(f"{contrast.column} = {contrast.level}")
            return f"{named}, as against {quote(contrast.baseline)},"
        case "gap":
            return f"A gap in {column}, as against its mean,"
        case "time":
            return f"Each {contrast.level} later in {column}"
        case "percent":
            return f"{step}% more {column}"
    return f"Each extra {'unit' if contrast.step == 1 else step} of {column}"


def _effect(facts: Naming, found: Found, own: Amount) -> str:
    if found.contrast is None:
        return (
            f"The coefficient of {quote(found.term)} is {own.text} (95% interval: {own.span}), "
            f"in {facts.scale}. It is no predictor's whole effect."
        )
    subject = contrast_words(found.contrast)
    equal = ", other things equal" if len(facts.predictors) > 1 else ""
    if along := found.contrast.along:
        equal = f", on average over your rows, with {listing(along)} moving along"
    if own.clear:
        return (
            f"{subject} goes with {_average(facts, 'a')} that is {own.text} "
            f"(95% interval: {own.span}){equal}."
        )
    return (
        f"{subject} shows no clear link with {_average(facts)}{equal}: the estimate is "
        f"{own.text} (95% interval: {own.span})."
    )


def call(found: Found) -> str:
    """The Python that gives it."""
    words = [repr(found.term)] if found.term else [f"over={found.over_code}"] if found.over else []
    words += [f"count={found.count!r}"] if found.count else []
    words += ["own_level=True"] if found.own_level else []
    return f"result.finding({', '.join(words)})"


def heading(facts: Naming, found: Found) -> str:
    if found.term is None:
        return f"The overall {facts.measure.format(facts.named)}"
    return contrast_words(found.contrast).rstrip(",") if found.contrast else found.term


def adjusted_for(facts: Naming, term: str) -> str:
    others = [name for name in facts.predictors if not term.startswith(name)]
    return f"; adjusted for {listing(others, 3)}" if others else ""


def intervals(facts: Naming, found: Found, looks: Looks) -> tuple[Part, Part, list[Part]]:
    """The two axes and the traces, with a row for each fit that is known and has a look."""
    table = found.table.loc[list(looks)].dropna()
    ends = table.to_numpy() * (100 if found.unit in ("chance", "points") else 1)
    y = rows_axis([looks[fit][0] for fit in table.index])
    what = facts.measure.format(facts.named)
    titles = {
        "level": what,
        "chance": f"{what}, in percent",
        "difference": f"difference in the {what}",
        "ratio": f"ratio of the {what}",
        "points": f"difference in the {what}, in points",
        "coefficient": f"coefficient, in {facts.scale}",
    }
    title = titles[found.unit][0].upper() + titles[found.unit][1:]
    none = [] if found.term is None else [1 if found.unit == "ratio" else 0]
    x = fitted_axis(title, ends, none)
    if found.unit == "ratio" and ends.max() > 3 * ends.min():
        x = ratio_axis(title, np.clip(ends, 1e-3, 1e3))
    data = [upright(place, y, "No link") for place in none]
    for at, (fit, (estimate, low, high)) in enumerate(zip(table.index, ends[:, :, None])):
        name, colour, symbol, size = looks[fit]
        data.append(spans(low, high, np.array([at]), "95% interval", colour, size / 4))
        data.append(dots(estimate, [at], name, colour, symbol, size))
    return x, y, data


def figure(model: Model, found: Found) -> Figure:
    facts, looks = model.facts, _ROWS
    if found.own_level:
        looks = _ROWS | _LEVELLED_ROWS if found.over else _PLAIN_ROWS
    elif found.from_big:
        looks = {fit: _ROWS[fit] for fit in ("small", "big")}
    x, y, data = intervals(facts, found, looks)
    whose = "the big sample's fit is" if found.own_level else "each fit"
    note = f"; {whose} averaged over {_population(found) if found.over else 'your rows'}"
    note = adjusted_for(facts, found.term) if found.term else note
    words = described(
        "own level" if found.own_level else "finding",
        f"{sizes(model)}; bars are 95% intervals{note}",
        heading=heading(facts, found),
    )
    numbers = Numbers(found.flat, with_imports(f"{model.code}\ntable = {call(found)}.table"))
    return Figure("finding", *words[1:], numbers, x, y, data, height=32 * len(y["tickvals"]) + 8)
