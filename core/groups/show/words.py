"""What is said of a fit of groups."""

import math

import numpy as np
import pandas as pd

from ...drawing.digits import rounded
from ...drawing.document import CITATION
from ...drawing.figure import number
from ...errors import count, listing, quote
from ...tolerances import NOISELESS
from ..model import GroupModel
from .scale import scale_of, sizes

NEGLIGIBLE = 0.05  # of the noise's standard deviation
MOST = 1.645  # standard deviations, within which nine groups in ten lie
CHANCE = 0.05  # differences that are less likely than this by chance are called true
NO_DIFFERENCE = 1e-9  # a share of this size is rounding error
SHOWN_GROUPS, MOST_NAMED = 20, 4


def strength_label(strength: float) -> str:
    named = {0: "Each alone", 1: "As chosen", math.inf: "All pooled"}
    return named.get(strength, f"{strength:g} × as strong")


def adjusted(model: GroupModel) -> str:
    noun = scale_of(model).noun
    return f"adjusted {noun}" if model.facts.predictors else noun


def promise(model: GroupModel) -> str:
    text = (
        f"The 95% intervals keep their promise on average over the {model.nouns[1]}: they cover a "
        "typical one more often than that, and one that is truly far out less often."
    )
    if not model.facts.predictors:
        return text
    mix = model.book.listed(model.facts.predictors)
    return f"An {adjusted(model)} leaves out what is down to the mix of {mix}. {text}"


def predicted(model: GroupModel) -> str:
    facts = model.facts
    what = facts.family.words.predicted.format(model.book.outcome(facts.response, facts.event)[1])
    return f"Shown: each row's predicted {what}, by its own {model.nouns[0]}'s fit."


def answer(model: GroupModel) -> dict[str, str]:
    return {"The finding": finding(model), "What borrowing is worth": worth(model)}


def finding(model: GroupModel) -> str:
    return f"{overall(model)} {differ(model)} {standing_out(model)}"


def _typical_width(model: GroupModel) -> float:
    return float((model.groups["high"] - model.groups["low"]).median())


def _overall_text(model: GroupModel) -> str:
    return scale_of(model).text(model.spread.overall, _typical_width(model))


def overall(model: GroupModel) -> str:
    before, after = scale_of(model).clause
    return f"Overall, {before}{_overall_text(model)}{after}."


def sides(model: GroupModel) -> "pd.Series[str]":
    """For each group: "above" or "below" if its whole interval is so of the overall mean."""
    groups, mean = model.groups, model.spread.overall
    slack = NO_DIFFERENCE * groups["own_mean"].abs().max()  # for a fit with no noise at all
    clear = [groups["low"] > mean + slack, groups["high"] < mean - slack]
    return pd.Series(np.select(clear, ["above", "below"], ""), groups.index)


def differ(model: GroupModel) -> str:
    facts, spread, scale = model.facts, model.spread, scale_of(model)
    ends = facts.family.mean(spread.centre + MOST * spread.level * np.array([-1, 1]))
    width = max(2 * np.ptp(ends), _typical_width(model))
    low, high = (scale.text(end, width) for end in ends)
    span = f"near {low}" if low == high else f"from about {low} to {high}"
    groups, most = every(model), f"most have a true {scale.noun} {span}"
    allowing = f"Allowing for {model.book.listed(facts.predictors) or 'nothing else'}"
    if not truly_differ(model):
        return f"{allowing}, chance could explain how the {groups} differ; at a best guess, {most}."
    if facts.predictors:
        return f"{allowing}, the {groups} truly differ: {most}."
    return (
        f"{allowing}, the {groups} differ by more than chance: {most}. The differences may come "
        f"from who is in each {model.nouns[0]}."
    )


def out_of_what(model: GroupModel, totals: list[str]) -> str:
    """In place of a verdict on what may be counts. `totals` are what they might be out of."""
    return (
        f"There is no verdict on the {every(model)} yet, since a count grows with size alone. "
        "First say what it is out of (its trials or exposure), such as "
        f"{model.book.said(totals[0])}. If it is out of nothing, say which kind of model (family) "
        "suits it."
    )


def every(model: GroupModel) -> str:
    return f"{len(model.groups):,} {model.nouns[1]}"


def truly_differ(model: GroupModel) -> bool:
    return model.spread.by_chance < CHANCE or any(sides(model))


def against_plain(model: GroupModel, plain: GroupModel) -> str:
    """`plain` is the same fit with nothing allowed for."""
    if truly_differ(model) == truly_differ(plain):
        moved = int((sides(model) != sides(plain).reindex(model.index, fill_value="")).sum())
        same = "Allowing for nothing gives the same verdict"
        return f"{same}, though not for {moved:,} of them singly." if moved else f"{same}."
    seem = "differ by more than chance" if truly_differ(plain) else "differ only as chance would"
    return f"Allowing for those changed the verdict: as they stand, the {model.nouns[1]} {seem}."


def standing_out(model: GroupModel) -> str:
    means, side, parts = model.groups["mean"], sides(model), []
    for name in ("above", "below"):
        names = means[side == name].sort_values(ascending=name == "below").index
        parts.append(listing(map(model.shown, names), MOST_NAMED) or "none")
    noun = scale_of(model).noun
    text = f"Clearly above the overall {noun}: {parts[0]}. Clearly below: {parts[1]}."
    if not any(side):
        text = f"No {model.nouns[0]} is clearly above or below the overall {noun}."
    far = model.funnel(widened=False).groups["outside"].str.endswith("99.8%")
    if drawn_in := int((far & (side == "")).sum()):
        text += f" Borrowing changed that verdict for {drawn_in:,}, whose own {noun} is far out."
    return text


def noise(model: GroupModel) -> str:
    """Of a measurement: what else moves a row, besides its group's level."""
    spread, size = model.spread, math.sqrt(model.spread.dispersion)
    text = f"A single row varies by about ±{rounded(size)} around its group's fit."
    if spread.slopes <= NEGLIGIBLE * size:
        return text
    return (
        f"{text} That the predictors matter more in some groups than in others moves a typical "
        f"prediction by about ±{rounded(spread.slopes)}."
    )


def ranks(means: "pd.Series[float]") -> "pd.Series[int]":
    """From the highest. Means that differ only by rounding error share a rank."""
    rounded_off = (means / (means.abs().max() or 1)).round(9)
    return rounded_off.rank(ascending=False, method="min").astype(int)


def one_group(model: GroupModel, name: str) -> str:
    scale, groups, facts = scale_of(model), model.groups, model.facts
    row = {str(column): float(values[name]) for column, values in groups.items()}
    own, mean, low, high = (
        scale.text(row[column], row["high"] - row["low"])
        for column in ("own_mean", "mean", "low", "high")
    )
    seen = scale.size(sizes(model)[name])
    if "events" in row and not facts.weights:
        events = count(round(row["events"]), "event")
        seen = f"{events} for an {seen}" if facts.exposure else f"{events} in {seen}"
        seen += f", where {number(model.expected[name], 2)} were expected"
    elif facts.exposure:
        seen = f"an {seen}"
    side = sides(model)[name]
    against = f"clearly {side}" if side else "not clearly different from"
    after, before = (ranks(groups[column])[name] for column in ("mean", "own_mean"))
    return (
        f"{quote(model.shown(name))} has {seen}, and its own {adjusted(model)} is {own}. After "
        f"borrowing it is {mean} ({low} to {high}), {against} the overall {_overall_text(model)}. "
        f"It ranks {after:,} of {len(groups):,}, and {before:,} by its own {scale.noun}."
    )


def _against(model: GroupModel, strength: float) -> tuple[float, bool]:
    """The share by which this fit's held-out error is lower, and whether that may be chance."""
    table = model.held_out.set_index("strength")
    own, error, se = table["error"][1], table["error"][strength], table["se"][strength]
    change = min(1 - own / error, 0.99) if error > NOISELESS * table["error"].max() else 0
    return change, abs(change) < NO_DIFFERENCE or (abs(error - own) < 2 * se and abs(change) < 0.2)


def worth(model: GroupModel) -> str:
    def against(strength: float, rival: str) -> str:
        change, unsure = _against(model, strength)
        if unsure and abs(change) < 0.005:
            return f"about the same as {rival}"
        doubt = " (which may be chance)" if unsure else ""
        size = f"{abs(change):.0%}" if abs(change) >= 0.005 else "slightly"
        return f"{size} {'lower' if change > 0 else 'higher'} than {rival}{doubt}"

    one, many = model.nouns
    alone, pooled = (
        against(0, f"with each {one} alone"),
        against(math.inf, f"with all {many} pooled"),
    )
    family = model.facts.family
    if family.discrete:
        return f"On held-out cases, its error ({family.words.loss}) is {alone}, and {pooled}."
    return f"On held-out rows, its {family.words.loss} is {alone}, and {pooled}. {noise(model)}"


def best_strength(model: GroupModel) -> str:
    """A title that claims no more than `worth` does."""
    ends = (_against(model, strength) for strength in (0, math.inf))
    alone, pooled = (change > 0 and not unsure for change, unsure in ends)
    if alone and pooled:
        return "Neither end predicts best"
    if alone or pooled:
        return f"Borrowing beats {'going alone' if alone else 'pooling'}"
    return "Borrowing has no clear lead"


def ranking_sentence(model: GroupModel) -> str:
    groups, scale, size = model.groups, scale_of(model), sizes(model)
    each = max(len(groups) // 10, 1)
    if size.max() < 1.5 * size.min():
        return f"The {model.nouns[1]} are of much the same size, so borrowing draws them in alike."

    def typical_size(column: str) -> float:
        ranked = size[groups[column].sort_values(kind="stable").index].to_numpy()
        return float(sorted([*ranked[:each], *ranked[-each:]])[each])

    def told(size: float) -> str:
        return scale.size(size) if scale.unit else f"an {scale.size(size)}"

    before, usual = typical_size("own_mean"), size.median()
    text = (
        f"By their own {scale.noun}s, the {2 * each} {model.nouns[1]} at the two ends typically "
        f"have {told(before)}; after borrowing, {told(typical_size('mean'))}. The typical "
        f"one has {told(usual)}."
    )
    return f"{text} Small ones reach the ends by chance." if before < 0.9 * usual else text


def methods(model: GroupModel) -> str:
    family = model.facts.family
    parts = "one variance for the level and one for the slopes"
    text = (
        f"We fitted a {family.words.model} model in each of {len(model.groups):,} groups, with "
        "the dataenrich software. The groups' coefficients were taken to be Gaussian around common "
        f"ones, with {parts if model.facts.predictors else 'an unknown variance'}, over which "
        "the estimates are posterior means."
    )
    if family.reweighted:
        text += " The posterior was approximated by reweighted least squares."
    return (
        f"{text} Predictive error was estimated by five-fold cross-validation within the groups, "
        f"with the tuning repeated in each fold. The approach extends that of {CITATION}"
    )


def _groups_by(model: GroupModel) -> str:
    by = f" by {model.book.name(model.facts.group)}" if model.nouns[0] == "group" else ""
    return every(model) + by


def title(model: GroupModel) -> str:
    return f"{model.facts.response} in {_groups_by(model)}"


def subtitle(model: GroupModel) -> str:
    groups, facts = model.groups, model.facts
    rows = count(int(groups["rows"].sum()), scale_of(model).unit or "row")
    mix = f", adjusted for {count(len(facts.predictors), 'predictor')}" if facts.predictors else ""
    return f"{rows} in {_groups_by(model)}{mix}"


def as_text(model: GroupModel) -> str:
    return f"{title(model)}\n{finding(model)}\n\n{tables_as_text(model, SHOWN_GROUPS)}"


def tables_as_text(model: GroupModel, most: int | None = None) -> str:
    def show(value: float) -> str:
        return f"{value:.0f}" if 1e3 <= abs(value) < 1e12 else f"{value:.4g}"

    groups = model.groups.drop(columns="borrowed")
    lines = ["Common coefficients", model.common.to_string(float_format=show), ""]
    lines.append(groups.to_string(max_rows=most, float_format=show))
    if model.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in model.remarks.sentences)]
    return "\n".join(lines)
