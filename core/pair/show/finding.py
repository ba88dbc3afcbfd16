"""The finding, as one sentence and one figure. It speaks of association, and never of cause."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...columns.codebook import CURRENCIES, Codebook, in_units
from ...drawing.digits import printable, rounded, row_format
from ...drawing.figure import (
    Figure,
    Part,
    dots,
    fitted_axis,
    number,
    ratio_axis,
    rows_axis,
    spans,
    upright,
)
from ...drawing.numbers import Numbers
from ...drawing.origin import with_imports
from ...errors import capitalised, count, quote
from ..facts import Facts, Naming
from ..finding.found import Contrast, Found
from ..inference.held_out import FEWEST_ROWS
from ..model import Model
from .amounts import Amount
from .captions import described
from .words import sizes

UNRELIABLE = "Do not rely on this fit yet."
ASSOCIATION = "It is an association, and may not be a cause."
Looks = dict[str, tuple[str, str, str, int]]  # by fit: its label, colour, symbol and size
_ROWS = {
    "enriched": ("Enriched, by borrowing", "blue", "diamond", 15),
    "plain": ("Allowing for nothing", "green", "triangle-up", 12),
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
    """A mean, a rate or an effect, with its interval and in words.

    Attributes
    ----------
    estimate, low, high : float
        The figure, and the ends of its 95% interval.
    sentence : str
        The finding in words.
    table : pandas.DataFrame
        The same three numbers for this fit and for each sample alone, in the sentence's units.

    Examples
    --------
    >>> found = fit(*example("wages"), "wage", []).finding(own_level=True)
    >>> round(found.estimate, 1)
    8.8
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


def amount(facts: Naming, found: Found, fit: str = "enriched") -> Amount:
    estimate, low, high = found.table.loc[[fit]].to_numpy()[0]
    return Amount(found.unit, estimate, low, high, facts.measured_in)


def sentences(facts: Facts, found: Found) -> tuple[str, str]:
    """What to say first and loudest, and the rest."""
    own, known = amount(facts, found), not found.table.loc["small"].isna().any()
    small = amount(facts, found, "small") if known else None
    lead, rest = lead_sentence(facts, found, own), []
    if found.from_big:
        rest.append("Your rows cannot estimate this, so it is the big sample's, bias and all.")
    elif facts.too_few:
        return _too_few(facts, found, own, small, lead)
    elif found.own_level and small:
        rest.append(_on_level(facts, found, small))
    elif small is None:
        rest.append("Your rows alone cannot estimate it.")
    elif _rests_on_published(facts, found):
        return _as_published(facts, found, own, small)
    elif not facts.borrows_nothing or found.term is None:
        rest.append(f"Your {facts.size} alone say {small}.")
        rest += [_moved(small, own)] if found.term else []
    if found.exposure and facts.terms.exposure:
        rate = rounded(found.estimate / found.exposure)
        rest.insert(0, f"That is {rate} for each unit of {facts.book.said(facts.terms.exposure)}.")
    if found.contrast and own.clear:
        rest.append(ASSOCIATION)
    return lead, " ".join(rest)


def _rests_on_published(facts: Facts, found: Found) -> bool:
    """Whether a published model clearly finds what the small sample is too small to confirm."""
    if not facts.published or facts.N_assumed or found.contrast is None:
        return False
    (_, low, high), (theirs, *_) = found.table.loc[["small", "big"]].to_numpy()
    own, small, big = (amount(facts, found, fit) for fit in ("enriched", "small", "big"))
    alike = own.signed[0] == big.signed[0]
    return big.clear and alike and low < theirs < high and not own.clear and not small.clear


def _as_published(facts: Facts, found: Found, own: Amount, small: Amount) -> tuple[str, str]:
    assert found.contrast
    subject, has, _ = _subject(facts, found.contrast)
    agree = small.signed[0] == own.signed[0]
    return (
        f"{subject} {has} a {facts.estimand()} that is about {own.text}{_allowing(facts, found)}.",
        f"The published model finds this clearly: {amount(facts, found, 'big')}. Your {facts.size} "
        f"{'agree with' if agree else 'do not contradict'} it, but are too few to confirm it "
        f"alone ({small.span}). {ASSOCIATION}",
    )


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
        f"The plain mean of your {facts.size} is {plain}. The level is still "
        f"theirs; allowing for the population's mix {gain}."
    )


def _moved(small: Amount, own: Amount) -> str:
    moved = f"Borrowing moved it from {small.signed.removesuffix(' points')} to {own.signed}"
    if small.clear != own.clear:
        alone = "a clear link" if small.clear else "no clear link"
        return f"{moved}, and that changed the verdict: alone, your rows show {alone}."
    return "Borrowing hardly moved it." if small.signed == own.signed else f"{moved}."


def against_plain(facts: Naming, found: Found) -> str:
    """What allowing for other columns did to an effect, or may do."""
    if "plain" in found.table.index:
        own, plain = amount(facts, found), amount(facts, found, "plain")
        turned = own.clear != plain.clear or (own.clear and own.signed[0] != plain.signed[0])
        changed = " Allowing for those changed the verdict." * turned
        return f"Allowing for nothing, it is {plain}.{changed}"
    if found.contrast is None or _others(facts, found.contrast):
        return ""
    if found.contrast.kind == "category":
        return "Any difference may come from who is in each group."
    return "Any link may come from other ways in which those rows differ."


def of_others(facts: Naming, others: list[Found]) -> str:
    """A predictor's other categories, lest the one in view pass for its whole effect."""
    parts = []
    for found in others:
        contrast, name = found.contrast, found.term
        if contrast and contrast.level:
            name = facts.book.value(contrast.column, contrast.level)
        parts.append(f"{quote(name)}, {amount(facts, found)}")
    return f"For comparison: {'; '.join(parts)}."


def of_predictions(facts: Facts, table: pd.DataFrame, *, own: bool) -> tuple[str, str]:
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
    ends = [in_units(end, facts.measured_in) for end in ends]
    what = (
        facts.estimand().replace("geometric mean", "median", 1)
        if facts.logged
        else facts.estimand()
    )
    span = f"is {ends[0]}" if ends[0] == ends[1] else f"runs from {ends[0]} to {ends[1]}"
    lost = len(table) - len(values)
    rest = [f"{count(lost, 'row')} could not be predicted."] if lost else []
    if len(odd := np.flatnonzero((table.iloc[:, -1] != "") & found["prediction"].notna())):
        rest.append(
            f"Take care with {count(len(odd), 'row')}, such as row {odd[0] + 1:,}: "
            f"{table.iloc[odd[0], -1]}."
        )
    return (
        f"For {'your own ' * own}{count(len(values), 'row')}, the predicted {what} {span}.",
        " ".join(rest),
    )


def few(facts: Facts) -> str:
    """The small sample, named by what it lacks."""
    rows = facts.size
    if not facts.few_events or (facts.events and facts.units < FEWEST_ROWS):
        return rows
    if facts.unit == "cluster":
        rows += f" of {facts.n:,} rows"
    kind = facts.said if facts.is_chance else f"{facts.said} above 0"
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
    return f"{article} {facts.estimand()}"


def _population(found: Found) -> str:
    assert found.over
    counted = f", counted by {quote(found.count)}" if found.count else ""
    return f"the {count(found.over[0], 'row')} of {found.over[1]}{counted}"


def _mean(facts: Naming, found: Found, own: Amount) -> str:
    about = "" if own.text[0].isalpha() else "about "
    text = f"{_average(facts)} is {about}{own.text}"
    if facts.event:
        text = f"{about}{own.text} have {facts.said}"
    if found.over:
        text = f"over {_population(found)}, {text}"
    return f"{capitalised(text)} (95% interval: {own.span})."


def contrast_words(book: Codebook, contrast: Contrast) -> str:
    name, step = contrast.column, number(contrast.step, 6)
    column, unit = book.said(name), book.unit(name)
    match contrast.kind:
        case "category":
            named = book.with_value(name, contrast.level)
            return f"“{named}”, as against “{book.value(name, contrast.baseline)}”,"
        case "gap":
            return f"A gap in {column}, as against its mean,"
        case "time":
            return f"Each {contrast.level} later in {column}"
        case "percent":
            return f"{step}% more {column}"
    if contrast.step == 1 and unit not in CURRENCIES:
        return f"Each extra {re.sub('(?<=[a-z]{3})s$', '', unit) or 'unit'} of {column}"
    return f"Each {in_units(step, unit) if unit else f'extra {step}'} of {column}"


def _people(facts: Naming, contrast: Contrast) -> list[str]:
    return [facts.book.people(contrast.column, one) for one in (contrast.level, contrast.baseline)]


def _subject(facts: Naming, contrast: Contrast) -> tuple[str, str, str]:
    """With its words for a link, and for none."""
    these, those = _people(facts, contrast)
    if these and those:
        return f"Compared with {those}, {these}", "have", "show no clear difference in"
    return contrast_words(facts.book, contrast), "goes with", "shows no clear link with"


def _others(facts: Naming, contrast: Contrast | None) -> list[str]:
    own = (contrast.column, *contrast.along) if contrast else ()
    return [name for name in facts.predictors if name not in own]


def _allowing(facts: Naming, found: Found) -> str:
    assert found.contrast
    text = f", allowing for {facts.book.listed(_others(facts, found.contrast)) or 'nothing else'}"
    if along := found.contrast.along:
        text += f", on average over your rows, with {facts.book.listed(along)} moving along"
    return text


def _effect(facts: Naming, found: Found, own: Amount) -> str:
    if found.contrast is None:
        return (
            f"The coefficient of {quote(facts.book.term(found.term or ''))} is {own.text} "
            f"(95% interval: {own.span}), in {facts.scale}. It is no predictor's whole effect."
        )
    (subject, has, lacks), allowing = _subject(facts, found.contrast), _allowing(facts, found)
    size = f"{own.text} (95% interval: {own.span})"
    if own.clear:
        return f"{subject} {has} {_average(facts, 'a')} that is {size}{allowing}."
    return f"{subject} {lacks} {_average(facts)}{allowing}: the estimate is {size}."


def call(found: Found) -> str:
    """The Python that gives it."""
    words = [repr(found.term)] if found.term else [f"over={found.over_code}"] if found.over else []
    words += [f"count={found.count!r}"] if found.count else []
    words += ["own_level=True"] if found.own_level else []
    return f"result.finding({', '.join(words)})"


def heading(facts: Naming, found: Found) -> str:
    if found.term is None:
        return f"The overall {facts.estimand(titled=True)}"
    if found.contrast is None:
        return facts.book.term(found.term)
    if all(people := _people(facts, found.contrast)):
        return capitalised("{}, compared with {}".format(*people))
    return contrast_words(facts.book, found.contrast).rstrip(",")


def adjusted_for(facts: Naming, found: Found) -> str:
    others = _others(facts, found.contrast) if found.contrast else []
    return f"; allowing for {facts.book.listed(others)}" if others else ""


def intervals(
    facts: Naming, found: Found, looks: Looks, nil: str = "No link"
) -> tuple[Part, Part, list[Part]]:
    """The two axes and the traces, with a row for each fit that is known and has a look."""
    table = found.table.reindex(list(looks)).dropna()
    ends = table.to_numpy() * (100 if found.unit in ("chance", "points") else 1)
    y = rows_axis([looks[fit][0] for fit in table.index])
    what = facts.estimand(titled=True)
    titles = {
        "level": facts.book.titled(what, facts.terms.response),
        "chance": f"{what}, in percent",
        "difference": facts.book.titled(f"difference in the {what}", facts.terms.response),
        "ratio": f"ratio of the {what}",
        "points": f"difference in the {what}, in points",
        "coefficient": f"coefficient, in {facts.scale}",
    }
    title = capitalised(titles[found.unit])
    none = [] if found.term is None else [1 if found.unit == "ratio" else 0]
    x = fitted_axis(title, ends, none)
    if found.unit == "ratio" and ends.max() > 3 * ends.min():
        x = ratio_axis(title, np.clip(ends, 1e-3, 1e3))
    data = [upright(place, y, nil) for place in none]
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
    note = adjusted_for(facts, found) if found.term else note
    words = described(
        "own level" if found.own_level else "finding",
        f"{sizes(model)}; bars are 95% intervals{note}",
        heading=heading(facts, found),
    )
    numbers = Numbers(found.flat, with_imports(f"{model.code}\ntable = {call(found)}.table"))
    return Figure("finding", *words[1:], numbers, x, y, data, height=32 * len(y["tickvals"]) + 8)
