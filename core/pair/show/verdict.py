"""The held-out check, in words."""

from dataclasses import dataclass

import pandas as pd

from ...rules.catalog import RULES
from ..inference.held_out import BIG_ONLY, INDICATOR, NEGLIGIBLE, THIS_FIT, Outcome, outcome
from ..model import Model
from ..published.rivals import AS_PUBLISHED, LEVEL_UPDATED

UNJUDGED = "Until there are enough sound rows, this check means nothing either way."
_LABELS = {
    THIS_FIT: "This fit",
    BIG_ONLY: "Big sample only",
    INDICATOR: "Pooling with an indicator",
    AS_PUBLISHED: "The model as published",
    LEVEL_UPDATED: "Published, level updated",
}
_USUAL = {
    AS_PUBLISHED: "the model as published",
    LEVEL_UPDATED: "the published model with its level updated",
}


@dataclass(frozen=True, eq=False)
class Verdict:
    """Whether borrowing helped on rows that were held out of the small sample.

    Attributes
    ----------
    outcome : {"helped", "hurt", "unclear"}
        What those rows show.
    sentence : str
        The same in words.
    table : pandas.DataFrame
        Each method's held-out error, and its ratio to that of the small sample alone.

    Examples
    --------
    >>> fit(*example("wages"), "wage", ["educ"]).verdict().outcome
    'unclear'
    """

    outcome: Outcome
    sentence: str
    table: pd.DataFrame

    def __str__(self) -> str:
        return self.sentence


def labelled_errors(model: Model) -> pd.DataFrame:
    errors = model.held_out_rivals.copy()
    errors.insert(1, "label", [_LABELS.get(name) or RULES[name].label for name in errors["method"]])
    return errors


def verdict(model: Model) -> Verdict:
    errors, facts = labelled_errors(model), model.facts
    if facts.too_few:
        sentence = f"These {facts.size} cannot tell whether borrowing helped."
        return Verdict("unclear", sentence, errors)
    found = outcome(errors, facts.units)
    sentence = _sentence(found, errors, facts.size, facts.family.words.loss)
    return Verdict(found, sentence + _usual_practice(errors), errors)


def _usual_practice(errors: pd.DataFrame) -> str:
    error = errors.set_index("method")["error"]
    parts = [
        f"{_change(error[name] / error[THIS_FIT])} for {words}"
        for name, words in _USUAL.items()
        if name in error
    ]
    text = f" Compared with this fit's, the error was {', and '.join(parts)}."
    return f"{text} A small gap may be chance." if parts else ""


def _change(ratio: float) -> str:
    if ratio > 100:
        return "over 100 times as high"
    if ratio >= 3:
        decimals = 1 if ratio < 10 else 0
        return f"{ratio:,.{decimals}f} times as high"
    percent = min(abs(ratio - 1), 0.99 if ratio < 1 else 2)
    size = "under 1%" if percent < 0.01 else f"{percent:.0%}"
    return f"{size} {'lower' if ratio < 1 else 'higher'}"


def _sentence(outcome: Outcome, errors: pd.DataFrame, size: str, loss: str) -> str:
    ratio, low, high = (float(errors[name].iloc[0]) for name in ("ratio", "low", "high"))
    if max(abs(low - 1), abs(high - 1)) < NEGLIGIBLE:
        return (
            f"Borrowing neither helped nor hurt: the {loss} on held-out rows was within "
            f"{NEGLIGIBLE:.0%} of that with the small sample alone."
        )
    opening = f"Borrowing {outcome}"
    if outcome == "unclear":
        opening = f"These {size} cannot tell whether borrowing helped"
    link = "as" if ratio >= 3 else "than"
    return (
        f"{opening}: the {loss} on held-out rows was {_change(ratio)} {link} with the small "
        f"sample alone (95% interval: {_change(low)} to {_change(high)})."
    )
