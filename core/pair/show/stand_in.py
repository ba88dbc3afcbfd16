"""A finding from a stand-in: its sentences, its two figures and its report."""

import numpy as np
import pandas as pd

from ...columns.names import category_key, require
from ...drawing import document
from ...drawing.digits import printable, rounded
from ...drawing.figure import Figure, along, axis, dots, fitted_axis, jitter, line, settings
from ...drawing.in_force import worded
from ...drawing.numbers import Numbers
from ...drawing.tables import html
from ...errors import capitalised, count
from ..inference.held_out import FEWEST_ROWS
from ..stand_in.chosen import AT_RANDOM, BY_STAND_IN, BY_TRUTH
from ..stand_in.model import StandInEstimate, StandInModel
from .finding import (
    ASSOCIATION,
    UNRELIABLE,
    Finding,
    adjusted_for,
    amount,
    heading,
    intervals,
    lead_sentence,
)

MOST_LABELS = 8
LINKED, WORTH_SAYING = 2, 1.1  # a t statistic; and rows gained, as a multiple
_ROWS = {
    "enriched": ("Both together", "blue", "diamond", 15),
    "plain": ("Allowing for nothing", "green", "triangle-up", 12),
    "small": ("Checked rows alone", "grey", "circle", 11),
    "big": ("Stand-in alone", "orange", "square", 10),
}


_ASSUMED = {
    AT_RANDOM: "at random",
    BY_STAND_IN: "by the stand-in's value",
    BY_TRUTH: "by their true answer, and that the stand-in errs in the same way in the other rows",
}


def sentences(
    model: StandInModel, answer: StandInEstimate, *, randomised: bool = False
) -> tuple[str, str]:
    """What to say first and loudest; and what each source would have said alone."""
    if serious := model.remarks.serious:
        return UNRELIABLE, " ".join(serious)
    found, naming, name = answer.found, model.naming, capitalised(model.book.said(model.stand_in))
    own, rest = amount(naming, found), []
    if model.checked == AT_RANDOM:
        small = amount(naming, found, "small")
        rest.append(f"Your {count(answer.fit.n, 'checked row')} alone say {small}.")
    if found.table.loc["big"].notna().all():
        rest.append(f"{name} alone would have said {amount(naming, found, 'big')}.")
    elif not model.same_scale:
        rest.append(f"{name} is not on the response's scale, so by itself it gives no answer.")
    rest.append(f"This assumes that the checked rows were chosen {_ASSUMED[model.checked]}.")
    if model.strata and model.strata.left_out:
        rest.append(
            f"It leaves out the {model.strata.left_out:.1%} of rows that none of them is like."
        )
    if answer.fit.n < FEWEST_ROWS or model.few_events:
        few = "checked rows" if answer.fit.n < FEWEST_ROWS else "checked rows of the rarer kind"
        rest.append(f"With so few {few}, even these ranges are rough.")
    if found.contrast and own.clear:
        rest.append(
            "It was assigned at random, so this is its effect." if randomised else ASSOCIATION
        )
    return lead_sentence(naming, found, own), " ".join(rest)


def _labels(model: StandInModel) -> list[str]:
    """The stand-in of each checked row, in words. Empty if it has too many values to list."""
    if model.scores:
        cells = model.scores.texts_of(model.table.cells[model.scores.column])
        texts = [cells[at] for at in model.samples.small.places]
    else:
        cells = model.table.cells[require(model.stand_in, model.table.cells, "")].texts()
        texts = [category_key(cells[at]) for at in model.samples.small.places]
    if len(set(texts)) > MOST_LABELS:
        return []
    return [model.book.value(model.stand_in, text) if text else "blank" for text in texts]


def agreement_html(model: StandInModel) -> str:
    """For a yes or no and a stand-in with few values: the checked rows, counted by both."""
    if not model.naming.is_chance or not (labels := _labels(model)):
        return ""
    book, response = model.book, model.terms.response
    counts = pd.crosstab(np.array(labels), model.y).reindex(columns=[1.0, 0.0], fill_value=0)
    counts.columns = pd.Index([book.with_value(response, one) for one in model.answers[::-1]])
    return html(counts.reset_index(names=book.name(model.stand_in)), "Checked rows")


def errors(model: StandInModel) -> str:
    y, f, name, truth = model.y, model.f, model.book.said(model.stand_in), model.naming.said
    if not np.ptp(f):
        return f"{name} is the same in every checked row, so they cannot show how it errs."
    if model.scores and len(model.scores.of_label) == 2 and model.naming.is_chance:
        label = model.scores.texts[
            max(model.scores.of_label, key=model.scores.of_label.__getitem__)
        ]
        marked = f == 1
        return (
            f"“{model.book.with_value(model.stand_in, label)}” marks {marked @ y:.0f} of the "
            f"{count(int(y.sum()), 'checked row')} with {truth}, and {marked @ (1 - y):.0f} of the "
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
    fit, name = answer.fit, model.book.said(model.stand_in)
    checked, question = (
        count(fit.n, "checked row"),
        "this effect" if answer.found.term else "this figure",
    )
    if abs(fit.link) < LINKED or not fit.k:
        beyond = " beyond the predictors" if answer.found.term else ""
        return (
            f"{name} shows no clear link with {model.naming.said}{beyond}, so the answer "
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
    parts = {"How the stand-in errs": capitalised(errors(model))}
    if model.checked == AT_RANDOM:
        parts["What it is worth"] = f"{capitalised(worth(model, answer))} {more_checks(answer)}"
    return {} if model.remarks.serious else parts


def finding(model: StandInModel, answer: StandInEstimate) -> Finding:
    found = answer.found
    sentence = printable(" ".join([*sentences(model, answer), *trust(model, answer).values()]))
    return Finding(found.estimate, found.low, found.high, sentence, found.flat)


def call(answer: StandInEstimate) -> str:
    return f"result.finding({answer.found.term!r})" if answer.found.term else "result.finding()"


def _sizes(model: StandInModel) -> str:
    return settings({"checked rows": f"{len(model.y):,}", "others": f"{model.N:,}"})


def figure(model: StandInModel, answer: StandInEstimate) -> Figure:
    found = answer.found
    x, y, data = intervals(model.naming, found, _ROWS)
    adjusted = adjusted_for(model.naming, found) if found.term else ""
    return Figure(
        "finding",
        heading(model.naming, found),
        f"{_sizes(model)}; bars are 95% intervals{adjusted}",
        "The estimate from the checked rows and the stand-in together, beside what each would say "
        "alone. The stand-in's own interval ignores its bias.",
        Numbers(found.flat, f"{model.code}\ntable = {call(answer)}.table"),
        x,
        y,
        data,
        height=32 * len(y["tickvals"]) + 8,
    )


def against(model: StandInModel) -> Figure:
    """Two values are spread a little, so that each row can be seen."""
    f, y, naming, scores = model.f, model.y, model.naming, model.scores
    name, truth = (model.book.name(one) for one in (model.stand_in, naming.terms.response))
    table = {"stand_in": f.tolist(), "response": y.tolist()}
    across, up = fitted_axis(name, f), fitted_axis(truth, y)
    if scores:
        rising = sorted(scores.of_label, key=scores.of_label.__getitem__)
        f = np.searchsorted([scores.of_label[key] for key in rising], f) + jitter(len(f), 0.5)
        across = axis(name, -0.5, len(rising) - 0.5, tickvals=list(range(len(rising))))
        across["ticktext"] = model.book.values(
            model.stand_in, [scores.texts[key] for key in rising]
        )
    if naming.is_chance:
        y = y + np.random.default_rng(0).uniform(-0.22, 0.22, len(y))
        up = axis(truth, -0.5, 1.5, tickvals=[0, 1], ticktext=list(model.answers))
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
        f"Each checked row's {truth} against its {name}. The closer "
        "they agree, the more the other rows can add.",
        Numbers(pd.DataFrame(table), f"import pandas as pd\n\ntable = pd.DataFrame({table})"),
        across,
        up,
        data,
        labels,
        height=230,
    )


def methods(model: StandInModel) -> str:
    response, scale = model.naming.said, " A yes or no was fitted on the scale of chances."
    start = (
        f"We measured {response} in {len(model.y):,} rows, and the stand-in "
        f"{model.book.said(model.stand_in)} in those and {model.N:,} more. With the dataenrich "
        "software, the"
    )
    if model.strata:
        return (
            f"{start} checked rows' mean within each value or band of the stand-in was weighted by "
            "its share of all rows. Rows are taken to be checked at random within each."
        )
    if model.checked == BY_TRUTH:
        return (
            f"{start} stand-in's rate in the other rows was corrected by its rates among the true "
            "yes and the true no (Rogan and Gladen, 1978), with Fieller's interval."
        )
    return (
        f"{start} least-squares estimate from the checked rows was corrected by a multiple of "
        "the gap between the stand-in's own estimates in the two sets of rows (Chen and Chen, "
        "2000), as in "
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
    shown = document.image(figure(model, answer))
    shown += agreement_html(model) or document.image(against(model))
    body = f"""{document.finding(*sentences(model, answer))}
{document.in_force(worded(model.arguments))}
{document.opening(trust(model, answer), model.remarks.ordinary)}
{"" if model.remarks.serious else shown}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(model.remarks.sentences, methods(model), code)}"""
    return document.page(f"{model.naming.terms.response}, with {model.stand_in} standing in", body)
