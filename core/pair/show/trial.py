"""A randomised trial's effect: its sentences, its figure and its methods."""

import numpy as np

from ...columns.codebook import in_units
from ...drawing.digits import rounded
from ...drawing.figure import Figure, number, settings
from ...drawing.numbers import Numbers
from ...errors import InputError, capitalised, count
from ..finding.found import Found
from ..model import Model
from ..tables.terms import term_sensitivity
from ..trial import Trial
from .amounts import Amount, by_log
from .finding import Looks, amount, intervals
from .trade_plots import sign_lost_at


def _arm(trial: Trial, arm: int) -> str:
    book, value = trial.book, trial.arms[arm]
    is_word = sum(map(str.isalpha, book.value(trial.column, value))) > 3  # and no 1, or yes
    return (
        f"“{book.value(trial.column, value) if is_word else book.with_value(trial.column, value)}”"
    )


def _plain(trial: Trial, mean: float) -> str:
    """A mean of the modelled response, in its own units."""
    if trial.naming.is_chance:
        return Amount("chance", mean, 0, 1).text
    size = np.exp(mean) if trial.naming.logged else mean
    return in_units(number(size), trial.naming.measured_in)


def _seen(trial: Trial, arm: int) -> str:
    cases, mean = trial.totals(arm)
    if trial.naming.is_chance and not trial.samples.terms.weights:
        return f"{round(cases * mean):,} of {cases:,} ({_plain(trial, mean)})"
    return f"{_plain(trial, mean)} in {count(cases, 'row')}"


def _measure(trial: Trial) -> str:
    exposure = trial.samples.terms.exposure
    each = f" for each unit of {trial.book.said(exposure)}" if exposure else ""
    return f"the {trial.naming.estimand()}{each}"


def _lead(trial: Trial, arm: int, own: Amount) -> str:
    treated, control, what = _arm(trial, arm), _arm(trial, 0), _measure(trial)
    size = f"{own.text} (95% interval: {own.span})"
    if own.clear:
        return f"The effect of {treated}, against {control}, is to make {what} {size}."
    return f"The trial shows no clear effect of {treated}, against {control}, on {what}: {size}."


def _counts(trial: Trial, arm: int) -> str:
    return f"The trial saw {_seen(trial, arm)}, against {_seen(trial, 0)} among its controls."


def sentences(trial: Trial, arm: int, found: Found) -> tuple[str, str]:
    own, plain = (amount(trial.naming, found, fit) for fit in ("enriched", "small"))
    rest = [_counts(trial, arm)]
    if known := trial.naming.predictors:
        rest.append(
            f"The big sample only helped to say who was at risk, from {trial.book.listed(known)}, "
            f"so its bias cannot spoil this. The plain difference is {plain}."
        )
        rest += ["Allowing for that changed the verdict."] * (own.clear != plain.clear)
    else:
        rest.append("This is the plain difference between the arms: nothing is borrowed.")
    return _lead(trial, arm, own), " ".join(rest)


def levels(trial: Trial) -> str:
    """The outside controls beside the trial's own."""
    if trial.samples.stated or trial.samples.terms.exposure:
        return ""
    moments, (cases, own) = trial.samples.big.sums.moments, trial.totals(0)
    theirs, spread = moments.mean[-1], moments.spread[-1]
    y = np.asarray(trial.samples.small.values[trial.samples.terms.response])[trial.arm == 0]
    error = np.sqrt(max(y.std(), spread) ** 2 / cases + spread**2 / moments.rows)
    how = "a clear difference" if abs(theirs - own) > 2 * error else "which may be chance"
    return (
        f"{capitalised(_measure(trial))} is {_plain(trial, theirs)} in the big sample, and "
        f"{_plain(trial, own)} among the trial's own controls: {how}."
    )


def bet_sentences(trial: Trial, arm: int, model: Model, found: Found) -> tuple[str, str]:
    """Of a `model` that borrows the outside controls' level too."""
    own, alone = amount(model.facts, found), amount(trial.naming, trial.effect(arm))
    changed = " The bet changed the verdict." * (own.clear != alone.clear)
    rest = (
        "This borrows the big sample's level, which is a bet that its rows are like the trial's "
        f"controls. Without that bet, the estimate is {alone}.{changed}"
    )
    parts = [_counts(trial, arm), rest, levels(trial), _tipping_point(trial, model, found)]
    return _lead(trial, arm, own), " ".join(filter(None, parts))


def _tipping_point(trial: Trial, model: Model, found: Found) -> str:
    try:
        lost = sign_lost_at(term_sensitivity(model, found.term, robust=True))
    except InputError:
        return ""
    if lost is None:
        return "There is no tipping point: the effect is clear at any bias in that level."
    if lost == 0:
        return "It is past its tipping point: to trust that level in full leaves no clear effect."
    facts, size = model.facts, in_units(rounded(lost), model.facts.measured_in)
    if facts.is_chance:
        rate = np.array(trial.totals(0)[1]).clip(0.005, 0.995)
        ends = facts.family.mean(facts.family.link(rate) + np.array([-lost, lost]))
        size = f"{rounded(100 * np.abs(ends - rate).min())} points"
    elif facts.multiplies:
        size = "".join(by_log(-lost)[:2])
    return f"Its tipping point: the effect is clear if that level is surely off by under {size}."


def figure(trial: Trial, arm: int, found: Found, numbers: Numbers, *, bet: bool) -> Figure:
    looks: Looks = {"small": ("Plain difference", "blue", "diamond", 15)}
    if bet or trial.naming.predictors:
        name = "With the big sample's level: a bet" if bet else "With a score for risk"
        plain = "The trial alone" if bet else "Plain difference"
        looks = {"enriched": (name, "blue", "diamond", 15), "small": (plain, "grey", "circle", 11)}
    x, y, data = intervals(trial.naming, found, looks, "No effect")
    sizes = settings({"treated": trial.totals(arm)[0], "controls": trial.totals(0)[0]})
    return Figure(
        "finding",
        f"The effect of {_arm(trial, arm)}, against {_arm(trial, 0)}",
        f"{sizes}; bars are 95% intervals",
        f"The difference between two randomised arms in {_measure(trial)}.",
        numbers,
        x,
        y,
        data,
        height=32 * len(looks) + 8,
    )


def methods(trial: Trial) -> str:
    sizes = ", ".join(
        f"{trial.totals(at)[0]:,} to {_arm(trial, at)}" for at in range(len(trial.arms))
    )
    text = (
        f"Rows were assigned at random: {sizes}. With the dataenrich software, we estimated the "
        f"difference in {_measure(trial)} by least squares on the arm"
    )
    if known := trial.naming.predictors:
        text += (
            " and one prognostic score (Schuler and others, 2022). The score was the prediction "
            f"from {trial.book.listed(known, len(known))}, fitted in the outside data alone"
        )
    errors = "HC2 standard errors" if trial.samples.small.clusters is None else "the jackknife"
    return f"{text}. Intervals use Student's t with {errors}."
