"""How the big sample differs from the small one, in words that agree with the figure of it."""

import math

import pandas as pd

from ...columns.codebook import in_units
from ...drawing.digits import rounded
from ...errors import listing, quote
from ...tolerances import TINY
from ..finding.mean import own_mean
from ..model import Model
from ..tables.catalog import table_of
from .amounts import Amount, by_log
from .sources import closest

LEVEL = "Level"


def differs(model: Model) -> str:
    if model.facts.too_few:
        return "Your rows are too few to show how the big sample differs."
    if model.facts.sources > 1:
        return f"{closest(model)} Together they count as one big sample. {_common(model)}"
    return _common(model)


def _common(model: Model) -> str:
    table = table_of(model, "differences")
    table = table.assign(clear=(table["low"] > 0) | (table["high"] < 0))
    if not model.facts.terms.intercept or not len(table) or table["term"].iloc[0] != LEVEL:
        slopes = _slopes(model, table)
        text = f"The big sample's {slopes.removeprefix('its ')}."
        return text if slopes else "No term varies in both samples, so no difference can be tested."
    level, slopes = _level(model, table.iloc[0]), _slopes(model, table.iloc[1:])
    return f"{level}; {slopes}." if slopes else f"{level}."


def _level(model: Model, gap: "pd.Series[float]") -> str:
    facts = model.facts
    start = "For rows like yours, the big sample" if facts.predictors else "The big sample"
    if facts.is_chance:
        chances = own_mean(model).table
        theirs = Amount("chance", chances["estimate"]["big"], 0, 1).text
        higher = chances["estimate"]["big"] > chances["estimate"]["small"]
        how = "clearly higher" if higher else "clearly lower"
        if higher != (gap["difference"] > 0):  # on average over the rows, and at the average row
            how = "but differs at a typical row"
        how = how if gap["clear"] else "with no clear shift"
        return f"{start} gives a chance of {theirs}, {how}"
    start += f"'s {facts.quantity}"
    reach = (gap["high"] - gap["low"]) / 2
    if gap["clear"]:
        direction = "higher" if gap["difference"] > 0 else "lower"
        plain = f"{in_units(rounded(abs(gap['difference'])), facts.measured_in)} {direction}"
        return f"{start} runs {by_log(gap['difference']) if facts.multiplies else plain}"
    within = (
        by_log(reach).size + "%"
        if facts.multiplies
        else in_units(rounded(reach), facts.measured_in)
    )
    vague = facts.multiplies and reach > math.log(2)
    return f"{start} shows no clear shift{'' if vague else f' (to within {within})'}"


def _slopes(model: Model, table: pd.DataFrame) -> str:
    found, marked = model.comparison, table[table["clear"]]
    if found.slopes == "none":
        return ""
    if found.slopes == "scaled" and found.factor > 1:
        times = f"about {rounded(found.factor)} times" if found.factor < 10 else "many times"
        return f"its slopes are flatter: yours are {times} as steep"
    if found.slopes == "scaled" and found.factor > 0.05:
        return f"its slopes are steeper: yours are about {found.factor:.0%} of them"
    if found.slopes == "scaled":
        return "its slopes do not carry over: yours are flat, or run the other way"
    if found.slopes == "agree" and marked.empty:
        return f"its slopes agree with yours, as far as {model.facts.size} can tell"
    if found.slopes == "agree":
        named = listing(map(model.book.term, marked["term"]), 3)
        return f"its slopes seem to differ for {named}, which may be chance"
    if marked.empty:
        return "its slopes differ from yours taken together, though no single one clearly does"
    clearness = (marked["difference"] / (marked["high"] - marked["low"]).clip(lower=TINY)).abs()
    clearest = marked["term"].iloc[clearness.argmax()]
    return f"its slopes differ from yours, most clearly for {quote(model.book.term(clearest))}"
