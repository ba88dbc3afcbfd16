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
from ..stand_in.study import Answer, Study
from .amounts import Amount
from .finding import UNRELIABLE, Finding, adjusted_for, heading, intervals, lead_sentence

LINKED, WORTH_SAYING = 2, 1.1  # a t statistic; and rows gained, as a multiple
_ROWS = {
    "enriched": ("Both together", "blue", "diamond", 15),
    "small": ("Checked rows alone", "grey", "circle", 11),
    "big": ("Stand-in alone", "orange", "square", 10),
}


def sentences(study: Study, answer: Answer) -> tuple[str, str]:
    """What to say first and loudest; and what each source would have said alone."""
    found, name = answer.found, quote(study.stand_in)
    own, small = (Amount(found.unit, *found.table.loc[fit]) for fit in ("enriched", "small"))
    rest = [f"Your {count(answer.fit.n, 'checked row')} alone say {small.text} ({small.span})."]
    if found.table.loc["big"].notna().all():
        big = Amount(found.unit, *found.table.loc["big"])
        rest.append(f"{name} alone would have said {big.text} ({big.span}).")
    elif not study.same_scale:
        rest.append(f"{name} is not on the response's scale, so by itself it gives no answer.")
    if answer.fit.n < FEWEST_ROWS or study.few_events:
        few = "checked rows" if answer.fit.n < FEWEST_ROWS else "checked rows of the rarer kind"
        rest.append(f"With so few {few}, even these ranges are rough.")
    if found.contrast and own.clear:
        rest.append("It is an association, and may not be a cause.")
    return lead_sentence(study.naming, found, own), " ".join(rest)


def errors(study: Study) -> str:
    y, f, name, truth = study.y, study.f, quote(study.stand_in), quote(study.naming.named)
    if not np.ptp(f):
        return f"{name} is the same in every checked row, so they cannot show how it errs."
    if study.scores and len(study.scores.of_label) == 2 and study.naming.is_chance:
        label = study.scores.texts[
            max(study.scores.of_label, key=study.scores.of_label.__getitem__)
        ]
        return (
            f"{quote(f'{study.stand_in} = {label}')} marks {f @ y:.0f} of the "
            f"{count(int(y.sum()), 'checked row')} with {truth}, and {f @ (1 - y):.0f} of the "
            f"{(1 - y).sum():.0f} without."
        )
    if not np.ptp(y):
        return f"No checked row differs in {truth}, so they cannot show how {name} follows it."
    tied = f"Their correlation is {np.corrcoef(y, f)[0, 1]:.2f}."
    if study.scores:
        return f"Each label of {name} is scored by how {truth} runs in its checked rows. {tied}"
    if not study.same_scale:
        return f"In the checked rows, {name} is put on the scale of {truth} by a line. {tied}"
    gap, points = f - y, study.naming.is_chance
    if not gap.any():
        return f"{name} equals {truth} in every checked row."
    size = rounded(abs(gap.mean()) * (100 if points else 1)) + " points" * points
    side = "higher" if gap.mean() > 0 else "lower"
    return f"In the checked rows, {name} runs {size} {side} than {truth} on average. {tied}"


def worth(study: Study, answer: Answer) -> str:
    fit, name = answer.fit, quote(study.stand_in)
    checked, question = (
        count(fit.n, "checked row"),
        "this effect" if answer.found.term else "this figure",
    )
    if abs(fit.link) < LINKED or not fit.k:
        beyond = " beyond the predictors" if answer.found.term else ""
        return (
            f"{name} shows no clear link with {quote(study.naming.named)}{beyond}, so the answer "
            f"is about what your {checked} say alone."
        )
    if answer.rows < WORTH_SAYING * fit.n:
        return f"For {question}, {name} adds little to your {checked}."
    return f"For {question}, your {checked} now do the work of about {rounded(answer.rows)}."


def more_checks(answer: Answer) -> str:
    more = answer.fit.more_to_halve()
    if more is None:
        others = f"all {answer.fit.N:,} others" if answer.fit.N else "the others"
        return f"No number of checks would halve the interval, not even of {others}."
    rows = "row" if more == 1 else "rows"
    return f"To halve the interval, check about {rounded(more)} more {rows}, drawn at random."


def trust(study: Study, answer: Answer) -> dict[str, str]:
    return {
        "How the stand-in errs": errors(study),
        "What it is worth": f"{worth(study, answer)} {more_checks(answer)}",
    }


def _is_void(study: Study) -> bool:
    return any(note.severity == "serious" for note in study.notes)


def _opening(study: Study, answer: Answer) -> tuple[str, str]:
    lead, rest = sentences(study, answer)
    return f"{UNRELIABLE} {lead}" if _is_void(study) else lead, rest


def finding(study: Study, answer: Answer) -> Finding:
    found, more = answer.found, () if _is_void(study) else trust(study, answer).values()
    sentence = printable(" ".join([*_opening(study, answer), *more]))
    return Finding(found.estimate, found.low, found.high, sentence, found.flat)


def call(answer: Answer) -> str:
    return f"result.finding({answer.found.term!r})" if answer.found.term else "result.finding()"


def _sizes(study: Study) -> str:
    return settings({"checked rows": f"{len(study.y):,}", "others": f"{study.N:,}"})


def figure(study: Study, answer: Answer) -> Figure:
    found = answer.found
    x, y, data = intervals(study.naming, found, _ROWS)
    adjusted = adjusted_for(study.naming, found.term) if found.term else ""
    return Figure(
        "finding",
        heading(study.naming, found),
        f"{_sizes(study)}; bars are 95% intervals{adjusted}",
        f"The checked rows' estimate, corrected by how {study.stand_in} differs between them and "
        "the other rows, beside what each would say alone. The stand-in's own interval ignores "
        "its bias.",
        Numbers(found.flat, f"{study.code}\ntable = {call(answer)}.table"),
        x,
        y,
        data,
        height=32 * len(y["tickvals"]) + 8,
    )


def against(study: Study) -> Figure:
    """Two values are spread a little, so that each row can be seen."""
    f, y, naming, scores = study.f, study.y, study.naming, study.scores
    table = {"stand_in": f.tolist(), "response": y.tolist()}
    across, up = fitted_axis(study.stand_in, f), fitted_axis(naming.terms.response, y)
    if scores:
        rising = sorted(scores.of_label, key=scores.of_label.__getitem__)
        f = np.searchsorted([scores.of_label[key] for key in rising], f) + jitter(len(f), 0.5)
        across = axis(study.stand_in, -0.5, len(rising) - 0.5, tickvals=list(range(len(rising))))
        across["ticktext"] = [scores.texts[key][:14] for key in rising]
    if naming.is_chance:
        y = y + np.random.default_rng(0).uniform(-0.22, 0.22, len(y))
        up = axis(naming.terms.response, -0.5, 1.5, tickvals=[0, 1], ticktext=list(study.answers))
    data, labels = [dots(f, y, "Checked rows", "blue/0.6", size=7)], []
    if study.same_scale and not naming.is_chance:
        across, up = (fitted_axis(own["title"]["text"], f, y) for own in (across, up))
        data.insert(0, line(up["range"], up["range"], "Equal", "grey", "dot", 1.5, uid="equal"))
        labels.append(along("equal", "Equal", "grey", 0.92))
    spread = "; dots are spread apart" if scores or naming.is_chance else ""
    return Figure(
        "stand-in",
        "The response against its stand-in",
        f"{count(len(y), 'checked row')}{spread}",
        f"Each checked row's {naming.terms.response} against its {study.stand_in}. The closer "
        "they agree, the more the other rows can add.",
        Numbers(pd.DataFrame(table), f"import pandas as pd\n\ntable = pd.DataFrame({table})"),
        across,
        up,
        data,
        labels,
        height=230,
    )


def methods(study: Study) -> str:
    response, scale = quote(study.naming.named), " A yes or no was fitted on the scale of chances."
    return (
        f"We measured {response} in {len(study.y):,} rows, and the stand-in "
        f"{quote(study.stand_in)} in those and {study.N:,} more. With the dataenrich software, the "
        "least-squares estimate from the checked rows was corrected by a multiple of the gap "
        "between the stand-in's own estimates in the two sets of rows (Chen and Chen, 2000), as in "
        "prediction-powered inference (Angelopoulos, Duchi and Zrnic, 2023). The multiple was "
        f"estimated from the checked rows.{scale * study.naming.is_chance} Intervals use Student's "
        "t and allow for unequal noise. They hold however biased the stand-in is, if the checked "
        "rows are a random draw."
    )


def as_text(study: Study, answer: Answer) -> str:
    notes = [f"- {note}" for note in study.remarks.sentences]
    return "\n".join([finding(study, answer).sentence, *(["", "Notes"] if notes else []), *notes])


def report(study: Study, answer: Answer) -> str:
    used = {**study.origin.sources, "Rows used": f"{len(study.y):,} checked, {study.N:,} others"}
    code = f"{study.code}\nprint({call(answer)})"
    body = f"""{document.finding(*_opening(study, answer))}
{document.in_force(worded(study.arguments))}
{document.opening({} if _is_void(study) else trust(study, answer), study.remarks.warnings)}
{document.image(figure(study, answer))}{document.image(against(study))}
<h2>Data</h2>{document.facts(used, "Source")}
{document.closing(study.remarks.sentences, methods(study), code)}"""
    return document.page(f"{study.naming.terms.response}, with {study.stand_in} standing in", body)
