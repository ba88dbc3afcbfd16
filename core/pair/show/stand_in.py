"""A finding from a stand-in: its sentences, its two figures and its report."""

import numpy as np
import pandas as pd

from ...drawing import document
from ...drawing.digits import printable, rounded
from ...drawing.figure import Figure, along, axis, dots, fitted_axis, jitter, line, settings
from ...drawing.in_force import worded
from ...drawing.numbers import Numbers
from ...errors import count, quote
from ..inference.held_out import FEWEST_ROWS
from ..stand_in.model import StandInEstimate, StandInModel
from .amounts import Amount
from .finding import UNRELIABLE, Finding, adjusted_for, heading, intervals, lead_sentence

LINKED, WORTH_SAYING = 2, 1.1  # a t statistic; and rows gained, as a multiple
_ROWS = {
    "enriched": ("Both together", "blue", "diamond", 15),
    "small": ("Checked rows alone", "grey", "circle", 11),
    "big": ("Stand-in alone", "orange", "square", 10),
}


def sentences(model: StandInModel, answer: StandInEstimate) -> tuple[str, str]:
    """What to say first and loudest; and what each source would have said alone."""
    found, name = answer.found, quote(model.stand_in)
    own, small = (Amount(found.unit, *found.table.loc[fit]) for fit in ("enriched", "small"))
    rest = [f"Your {count(answer.fit.n, 'checked row')} alone say {small.text} ({small.span})."]
    if found.table.loc["big"].notna().all():
        big = Amount(found.unit, *found.table.loc["big"])
        rest.append(f"{name} alone would have said {big.text} ({big.span}).")
    elif not model.same_scale:
        rest.append(f"{name} is not on the response's scale, so by itself it gives no answer.")
    if answer.fit.n < FEWEST_ROWS or model.few_events:
        few = "checked rows" if answer.fit.n < FEWEST_ROWS else "checked rows of the rarer kind"
        rest.append(f"With so few {few}, even these ranges are rough.")
    if found.contrast and own.clear:
        rest.append("It is an association, and may not be a cause.")
    return lead_sentence(model.naming, found, own), " ".join(rest)


def errors(model: StandInModel) -> str:
    y, f, name, truth = model.y, model.f, quote(model.stand_in), quote(model.naming.named)
    if not np.ptp(f):
        return f"{name} is the same in every checked row, so they cannot show how it errs."
    if model.scores and len(model.scores.of_label) == 2 and model.naming.is_chance:
        label = model.scores.texts[
            max(model.scores.of_label, key=model.scores.of_label.__getitem__)
        ]
        return (
            f"{quote(f'{model.stand_in} = {label}')} marks {f @ y:.0f} of the "
            f"{count(int(y.sum()), 'checked row')} with {truth}, and {f @ (1 - y):.0f} of the "
            f"{(1 - y).sum():.0f} without."
        )
    if not np.ptp(y):
        return f"No checked row differs in {truth}, so they cannot show how {name} follows it."
    tied = f"Their correlation is {np.corrcoef(y, f)[0, 1]:.2f}."
    if model.scores:
        return f"Each label of {name} is scored by how {truth} runs in its checked rows. {tied}"
    if not model.same_scale:
        return f"In the checked rows, {name} is put on the scale of {truth} by a line. {tied}"
    gap, points = f - y, model.naming.is_chance
    if not gap.any():
        return f"{name} equals {truth} in every checked row."
    size = rounded(abs(gap.mean()) * (100 if points else 1)) + " points" * points
    side = "higher" if gap.mean() > 0 else "lower"
    return f"In the checked rows, {name} runs {size} {side} than {truth} on average. {tied}"


def worth(model: StandInModel, answer: StandInEstimate) -> str:
    fit, name = answer.fit, quote(model.stand_in)
    checked, question = (
        count(fit.n, "checked row"),
        "this effect" if answer.found.term else "this figure",
    )
    if abs(fit.link) < LINKED or not fit.k:
        beyond = " beyond the predictors" if answer.found.term else ""
        return (
            f"{name} shows no clear link with {quote(model.naming.named)}{beyond}, so the answer "
            f"is about what your {checked} say alone."
        )
    if answer.rows < WORTH_SAYING * fit.n:
        return f"For {question}, {name} adds little to your {checked}."
    return f"For {question}, your {checked} now do the work of about {rounded(answer.rows)}."


def more_checks(answer: StandInEstimate) -> str:
    more = answer.fit.more_to_halve()
    if more is None:
        others = f"all {answer.fit.N:,} others" if answer.fit.N else "the others"
        return f"No number of checks would halve the interval, not even of {others}."
    rows = "row" if more == 1 else "rows"
    return f"To halve the interval, check about {rounded(more)} more {rows}, drawn at random."


def trust(model: StandInModel, answer: StandInEstimate) -> dict[str, str]:
    return {
        "How the stand-in errs": errors(model),
        "What it is worth": f"{worth(model, answer)} {more_checks(answer)}",
    }


def _is_void(model: StandInModel) -> bool:
    return any(note.severity == "serious" for note in model.notes)


def _opening(model: StandInModel, answer: StandInEstimate) -> tuple[str, str]:
    lead, rest = sentences(model, answer)
    return f"{UNRELIABLE} {lead}" if _is_void(model) else lead, rest


def finding(model: StandInModel, answer: StandInEstimate) -> Finding:
    found, more = answer.found, () if _is_void(model) else trust(model, answer).values()
    sentence = printable(" ".join([*_opening(model, answer), *more]))
    return Finding(found.estimate, found.low, found.high, sentence, found.flat)


def call(answer: StandInEstimate) -> str:
    return f"result.finding({answer.found.term!r})" if answer.found.term else "result.finding()"


def _sizes(model: StandInModel) -> str:
    return settings({"checked rows": f"{len(model.y):,}", "others": f"{model.N:,}"})


def figure(model: StandInModel, answer: StandInEstimate) -> Figure:
    found = answer.found
    x, y, data = intervals(model.naming, found, _ROWS)
    adjusted = adjusted_for(model.naming, found.term) if found.term else ""
    return Figure(
        "finding",
        heading(model.naming, found),
        f"{_sizes(model)}; bars are 95% intervals{adjusted}",
        f"The checked rows' estimate, corrected by how {model.stand_in} differs between them and "
        "the other rows, beside what each would say alone. The stand-in's own interval ignores "
        "its bias.",
        Numbers(found.flat, f"{model.code}\ntable = {call(answer)}.table"),
        x,
        y,
        data,
        height=32 * len(y["tickvals"]) + 8,
    )


def against(model: StandInModel) -> Figure:
    """Two values are spread a little, so that each row can be seen."""
    f, y, naming, scores = model.f, model.y, model.naming, model.scores
    table = {"stand_in": f.tolist(), "response": y.tolist()}
    across, up = fitted_axis(model.stand_in, f), fitted_axis(naming.terms.response, y)
    if scores:
        rising = sorted(scores.of_label, key=scores.of_label.__getitem__)
        f = np.searchsorted([scores.of_label[key] for key in rising], f) + jitter(len(f), 0.5)
        across = axis(model.stand_in, -0.5, len(rising) - 0.5, tickvals=list(range(len(rising))))
        across["ticktext"] = [scores.texts[key][:14] for key in rising]
    if naming.is_chance:
        y = y + np.random.default_rng(0).uniform(-0.22, 0.22, len(y))
        up = axis(naming.terms.response, -0.5, 1.5, tickvals=[0, 1], ticktext=list(model.answers))
    data, labels = [dots(f, y, "Checked rows", "blue/0.6", size=7)], []
    if model.same_scale and not naming.is_chance:
        across, up = (fitted_axis(own["title"]["text"], f, y) for own in (across, up))
        data.insert(0, line(up["range"], up["range"], "Equal", "grey", "dot", 1.5, uid="equal"))
        labels.append(along("equal", "Equal", "grey", 0.92))
    spread = "; dots are spread apart" if scores or naming.is_chance else ""
    return Figure(
        "stand-in",
        "The response against its stand-in",
        f"{count(len(y), 'checked row')}{spread}",
        f"Each checked row's {naming.terms.response} against its {model.stand_in}. The closer "
        "they agree, the more the other rows can add.",
        Numbers(pd.DataFrame(table), f"import pandas as pd\n\ntable = pd.DataFrame({table})"),
        across,
        up,
        data,
        labels,
        height=230,
    )


def methods(model: StandInModel) -> str:
    response, scale = quote(model.naming.named), " A yes or no was fitted on the scale of chances."
    return (
        f"We measured {response} in {len(model.y):,} rows, and the stand-in "
        f"{quote(model.stand_in)} in those and {model.N:,} more. With the dataenrich software, the "
        "least-squares estimate from the checked rows was corrected by a multiple of the gap "
        "between the stand-in's own estimates in the two sets of rows (Chen and Chen, 2000), as in "
        "prediction-powered inference (Angelopoulos, Duchi and Zrnic, 2023). The multiple was "
        f"estimated from the checked rows.{scale * model.naming.is_chance} Intervals use Student's "
        "t and allow for unequal noise. They hold however biased the stand-in is, if the checked "
        "rows are a random draw."
    )


def as_text(model: StandInModel, answer: StandInEstimate) -> str:
    notes = [f"- {note}" for note in model.remarks.sentences]
    return "\n".join([finding(model, answer).sentence, *(["", "Notes"] if notes else []), *notes])


def report(model: StandInModel, answer: StandInEstimate) -> str:
    used = {**model.origin.sources, "Rows used": f"{len(model.y):,} checked, {model.N:,} others"}
    code = f"{model.code}\nprint({call(answer)})"
    body = f"""{document.finding(*_opening(model, answer))}
{document.in_force(worded(model.arguments))}
{document.opening({} if _is_void(model) else trust(model, answer), model.remarks.warnings)}
{document.image(figure(model, answer))}{document.image(against(model))}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(model.remarks.sentences, methods(model), code)}"""
    return document.page(f"{model.naming.terms.response}, with {model.stand_in} standing in", body)
