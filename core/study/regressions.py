"""The questions that a regression answers: the overall figure, one effect, and predictions."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ..arrays import Array
from ..columns.labels import Labels
from ..columns.names import category_key, look_up
from ..columns.new_rows import read_new_rows
from ..drawing import document
from ..errors import InputError, listing, quote
from ..files.cells import cell_text
from ..notes import Note
from ..pair.borrowing import Borrowing
from ..pair.finding.found import ENDS, Found
from ..pair.finding.question import find
from ..pair.model import Model, solve
from ..pair.prepare.samples import Samples
from ..pair.prepare.steps import prepare
from ..pair.published.grid import from_grid
from ..pair.published.model import Published
from ..pair.published.samples import prepare_published
from ..pair.result import fit_of
from ..pair.show import answer, finding, plots, report, tables, words
from ..pair.show.decision import ON_THE_MODEL
from ..pair.show.differences import differs
from ..pair.tables.predictions import beside_rows
from . import plain_table
from .asking import Asking, Result
from .choices import ON_BORROWING, allowed_for, is_plain_mean
from .terms import population_of, terms_for

MOST_TERMS = 5  # of one predictor, in a sentence
SHOWN_ROWS = 500  # of predictions
_ON_A_FIT = {*ON_THE_MODEL, "approximate", "summary_holds_more"}  # and not on a plain mean


def published_of(asking: Asking) -> Published | None:
    study = asking.study
    if isinstance(study.big, Published):
        return study.big
    return from_grid(study.published) if study.published else None


def fitted(
    asking: Asking, predictors: list[str], slot: str = "samples", big: object = None
) -> Model:
    """Not yet dressed. Another way of borrowing does not read the samples again."""
    study, own, published = asking.study, asking.tables, published_of(asking)
    terms, big = terms_for(study, own, predictors), asking.big if big is None else big
    if big is None and published is None:
        raise InputError(
            "There is nothing to borrow from. Add the big sample, or say how to split this table, "
            "or which column stands in for the response."
        )
    controls = {study.effect or "": cell_text(study.control)} if study.control is not None else {}

    def read() -> Samples:
        if big is None and published:
            return prepare_published(own.small, published, terms)
        return prepare(own.small, big, terms, asking.progress, study.sources, controls)

    key = terms, study.sources, study.unshared, study.published, controls
    borrowing = Borrowing(target=study.target, **{n: getattr(study, n) for n in ON_BORROWING})
    if not predictors or slot != "samples":  # its terms are not those that these options name
        borrowing = replace(borrowing, target=None, free=(), pooled=())
    return solve(own.remember(slot, key, read), borrowing, asking.origin, terms.arguments())


def _result(model: Model, lead: str, rest: str, table: pd.DataFrame, **more: object) -> Result:
    if "samples" not in more:
        event, samples = "".join(model.facts.event), model.samples
        more["samples"] = plain_table.of_pair(samples, event, with_big=not samples.stated)
    usual = {
        "notes": model.notes,
        "methods": words.methods(model),
        "options": words.options(model),
        "model": model,
        "released": fit_of(model),
    }
    return Result(lead, rest, table, **usual | more)  # type: ignore[arg-type]


def _rows(found: Found, names: dict[str, str]) -> pd.DataFrame:
    table = found.table.loc[[fit for fit in names if fit in found.table.index]].dropna()
    return table.rename(index=names).reset_index(names="basis")


def overall(asking: Asking) -> Result:
    study, own = asking.study, asking.tables
    is_plain = is_plain_mean(study)
    is_alone = is_plain and asking.big is None
    # A plain mean needs no big sample, so the small one can fill that place.
    raw = fitted(asking, allowed_for(study), big=own.small if is_alone else None)
    over = None if study.over is None else population_of(study, own)
    found = find(
        raw, None, over, (study.count or None) if over is not None else None, study.own_level
    )
    notes = [*raw.notes, *(note for note in found.notes if note.kind != "looks_counted")]
    notes = [note for note in notes if not (is_plain and note.kind in _ON_A_FIT)]
    model = asking.dressed(raw, filter(_is_on_small, notes) if is_alone else notes)
    lead, rest = finding.sentences(model.facts, found)
    if is_alone:
        found.table.loc["big"] = np.nan
        rest = rest if model.facts.too_few else f"This rests on your {model.facts.size} alone."
    names = {"enriched": "the answer", "small": "your rows alone", "big": "the big sample alone"}
    table = _rows(found, {"small": names["small"], "big": names["big"]} if is_plain else names)
    figure = replace(finding.figure(model, found), numbers=asking.numbers(table))
    more: dict[str, object] = {"methods": words.plain_methods(model)} if is_plain else {}
    if is_alone:
        figure = replace(figure, subtitle=f"{model.facts.size}; the bar is a 95% interval")
        samples = plain_table.of_pair(model.samples, "".join(model.facts.event), with_big=False)
        more |= {"samples": samples, "released": None}
    return _result(model, lead, rest, table, figure=lambda: figure, **more)


def _is_on_small(note: Note) -> bool:
    return note.sample != "big" and note.kind != "shared_rows"


def led_by(asking: Asking, terms: list[str], levels: list[str]) -> list[int]:
    """The places of an effect's terms, in the codebook's order, but with the headline's first."""
    study, places = asking.study, list(range(len(terms)))
    places.sort(key=lambda at: asking.book.place(study.effect or "", levels[at]))
    if study.term is None:
        return places
    key = category_key(study.term)
    wanted = [at for at in places if key in (category_key(terms[at]), category_key(levels[at]))]
    if not wanted:
        raise InputError(
            f"The effect has no term {quote(study.term)}. Choose from {listing(terms)}."
        )
    return list(dict.fromkeys([*wanted, *places]))


def effects_table(effects: list[Found], rivals: dict[str, str]) -> pd.DataFrame:
    """Each term's effect, and then the first one's by other ways."""
    parts = [_rows(one, {"enriched": "the answer"}).assign(term=one.term) for one in effects]
    parts.append(_rows(effects[0], rivals).assign(term=effects[0].term))
    return pd.concat(parts, ignore_index=True)[["term", "basis", *ENDS]]


def arms_in(samples: Samples, column: str, control: object) -> dict[str, Array]:
    """The small sample's rows under each of a column's few values, the control's first."""
    name = look_up(column, samples.small.values, "") or column
    held, is_control = samples.small.values[name], category_key(cell_text(control)).__eq__
    if isinstance(held, Labels):
        arms = {next(iter(own)): held.among({key}) for key, own in held.spellings().items()}
    elif set(np.unique(held)) == {0, 1}:
        no, yes = ("no", "yes") if samples.small_readings[name].words else ("0", "1")
        arms = {no: held == 0, yes: held == 1}
    else:
        return {}
    first = sorted(arms, key=lambda value: (not is_control(category_key(value)), value))
    return {value: arms[value] for value in first} if len(arms) <= MOST_TERMS + 1 else {}


def effect(asking: Asking) -> Result:
    study, column, allowed = asking.study, asking.study.effect or "", allowed_for(asking.study)
    raw = fitted(asking, [column, *allowed])
    model = asking.dressed(raw, raw.notes)
    terms = model.samples.design.terms_of(column)
    each = [find(model, term) for term in terms]
    levels = [one.contrast.level if one.contrast else "" for one in each]
    found, *others = (each[at] for at in led_by(asking, terms, levels))
    lead, rest = finding.sentences(model.facts, found)
    if allowed and found.contrast and not model.facts.published:
        plain = replace(fitted(asking, [column], "plain"), book=asking.book)
        if found.term in plain.facts.names and (bare := find(plain, found.term)).unit == found.unit:
            found.table.loc["plain"] = bare.table.loc["enriched"]
    rest = " ".join(filter(None, [finding.against_plain(model.facts, found), rest]))
    if 0 < len(others) < MOST_TERMS:
        rest += f" {finding.of_others(model.facts, others)}"
    rivals = {
        "plain": "allowing for nothing",
        "small": "your rows alone",
        "big": "the big sample alone",
    }
    table = effects_table([found, *others], rivals)
    arms, event = arms_in(model.samples, column, study.control), "".join(model.facts.event)
    return _result(
        model,
        lead,
        rest,
        table,
        samples=plain_table.of_pair(
            model.samples, event, arms, with_big=not model.facts.published, column=column
        ),
        figure=lambda: replace(finding.figure(model, found), numbers=asking.numbers(table)),
        trust=lambda: {answer.DIFFERS: differs(model)},
        detail=partial(report.on_one_term, model, term=found.term),
    )


def predictions(asking: Asking) -> Result:
    study = asking.study
    raw = fitted(asking, allowed_for(study))
    rows = asking.tables.small if study.rows is None else study.rows
    new = asking.tables.remember(
        "rows", (raw.samples, [rows]), lambda: read_new_rows(raw.samples.design, rows)
    )
    on_rows = [] if study.rows is None else new.notes
    model = asking.dressed(raw, raw.notes)
    found = beside_rows(model, new, robust=True)
    lead, rest = finding.of_predictions(model.facts, found, own=study.rows is None)
    numbers = found.select_dtypes(float).rename(columns=lambda name: name.split("enriched_")[-1])
    ends = (
        ["median", "median_low", "median_high"]
        if model.facts.logged
        else ["prediction", "low", "high"]
    )
    written = found.select_dtypes(exclude=float).rename(
        columns={name: f"{name} (given)" for name in ENDS}
    )
    table = pd.concat(
        [written.iloc[:, :-1], numbers[ends].set_axis(ENDS, axis=1), written.iloc[:, -1:]], axis=1
    )

    def shown() -> str:
        caption = document.paragraph(report.on_predictions(model, found, SHOWN_ROWS))
        return tables.predictions_html(model, found, SHOWN_ROWS) + caption

    return _result(
        model,
        lead,
        rest,
        table,
        notes=[*model.notes, *asking.sifted(on_rows)],
        figure=lambda: plots.predictions(model, asking.numbers(table)),
        shown=shown,
        saved=partial(tables.predictions_saved, model, found),
        trust=partial(answer.answer, model),
        detail=partial(report.on_the_fit, model),
    )
