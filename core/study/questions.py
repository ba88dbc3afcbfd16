"""From a study to its result: one way in, and a function for each kind of question."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ..columns.missing import EVERY_COLUMN
from ..columns.names import look_up, require
from ..columns.table import Table
from ..columns.terms import ROLES
from ..errors import InputError, listing, quote
from ..files.cells import cell_text
from ..groups.model import GroupModel
from ..groups.result import GroupFit
from ..groups.show import report as groups_report
from ..groups.show import words as groups_words
from ..groups.show.funnel import funnel
from ..groups.show.ranking import ranking
from ..groups.show.view import GroupView
from ..groups.solving import solve_table
from ..pair.finding.found import Found
from ..pair.finding.question import find
from ..pair.show import finding, stand_in, subgroups, trial, words
from ..pair.stand_in.by_subgroup import by_subgroup
from ..pair.stand_in.chosen import AT_RANDOM
from ..pair.stand_in.model import StandInModel
from ..pair.stand_in.reading import prepare_stand_in
from ..pair.subgroups.breakdown import Breakdown, break_down
from ..pair.subgroups.result import SubgroupFit, check_subgroups
from ..pair.trial import prepare_trial
from . import plain_table, regressions
from .asking import Asking, Result
from .choices import (
    EFFECT,
    GROUPS,
    OVERALL,
    PREDICTIONS,
    SUBGROUPS,
    allowed_for,
    asked_about,
    codes_for_gaps,
)
from .overlap import controls_only
from .proposing import totals_for
from .terms import terms_for


def result_of(asking: Asking) -> Result:
    study = asking.study
    _check_names(asking)
    if study.question == GROUPS:
        return _groups(asking)
    if study.stand_in:
        return _with_stand_in(asking)
    if study.question == EFFECT:
        return _trial(asking) if study.randomised else regressions.effect(asking)
    others = {OVERALL: regressions.overall, PREDICTIONS: regressions.predictions}
    return others.get(study.question, _subgroups)(asking)


def _check_names(asking: Asking) -> None:
    """An option on a column that this question does not read is idle, but a typo is not."""
    study, tables = asking.study, asking.tables
    if study.question in (SUBGROUPS, EFFECT, GROUPS) and not asked_about(study):
        field = "effect" if study.question == EFFECT else "by"
        raise InputError(f"The question {quote(study.question)} needs a column in {quote(field)}.")
    known = [*tables.columns.index, *tables.big_columns.index, study.split.get("column", "")]
    known += [name for sample in study.seen.values() for name in sample.get("columns", ())]
    named = [*study.categories, *study.logs, *study.baseline, *study.codebook]
    named += [name for pair in study.products for name in pair]
    for name in (*named, *dict(codes_for_gaps(study)).keys() - {EVERY_COLUMN}):
        if name not in known:
            require(name, list(dict.fromkeys(filter(None, known))), "the study's tables")


def _subgroups(asking: Asking) -> Result:
    study, tables = asking.study, asking.tables
    check_subgroups(study.by, regressions.published_of(asking) or asking.big)
    terms = terms_for(study, tables, study.by)
    found = tables.remember(
        "subgroups",
        (terms, study.sources, study.unshared, study.bands),
        lambda: break_down(
            tables.small, asking.big, terms, study.sources, asking.progress, study.bands
        ),
    )
    samples = plain_table.of_pair(found.pair, found.event)
    return _broken_down(asking, asking.dressed(found, found.notes), samples)


def _broken_down(asking: Asking, found: Breakdown, samples: pd.DataFrame) -> Result:
    table, keys = found.table, list[list[float]]()
    for at, column in enumerate(
        found.by
    ):  # values that the codebook does not list keep their order
        keys.append([asking.book.place(column, value) for value in table.iloc[:, at]])
        keys.append([found.cuts[at].rank(subgroup[at]) for subgroup in found.subgroups])
    found = replace(found, table=table.iloc[np.lexsort(keys[::-1])].reset_index(drop=True))
    return Result(
        *subgroups.sentences(found),
        table=found.table,
        samples=samples,
        notes=found.notes,
        figure=lambda: replace(subgroups.figure(found), numbers=asking.numbers(found.table)),
        methods=subgroups.methods(found),
        options=found.arguments,
        model=found,
        released=SubgroupFit(found),
        shown=partial(subgroups.table_html, found),
    )


def _read_stand_in(asking: Asking, predictors: list[str], slot: str = "stand_in") -> StandInModel:
    study, tables = asking.study, asking.tables
    terms, chosen = terms_for(study, tables, predictors), study.checked or AT_RANDOM
    given = tables.small, tables.big, terms, study.stand_in or "", False, asking.progress, chosen
    return tables.remember(slot, (terms, study.stand_in, chosen), lambda: prepare_stand_in(*given))


def _check_stand_in(asking: Asking) -> None:
    study = asking.study
    given = [name for name in (*ROLES, "exposure", "sources", "published") if getattr(study, name)]
    given += ["over"] * (study.over is not None and study.question == OVERALL)
    given += ["logs"] * (study.response in study.logs)
    if given or isinstance(asking.tables.big, list):
        named = listing(given) or "several big samples"
        raise InputError(f"A study with a stand-in cannot honour {named}. Leave that out.")
    if study.question == PREDICTIONS:
        raise InputError(
            "A stand-in gives no predictions. Ask for the overall figure, or an effect."
        )
    if study.question != OVERALL and study.checked not in (None, AT_RANDOM):
        raise InputError(
            "Rows that were not checked at random give only the overall figure. Ask for that, or "
            "check some rows at random."
        )


def _with_stand_in(asking: Asking) -> Result:
    study, column = asking.study, asking.study.effect or ""
    _check_stand_in(asking)
    allowed = allowed_for(study) if study.question == EFFECT else []
    raw = _read_stand_in(asking, [*asked_about(study), *allowed])
    model = asking.dressed(raw, raw.notes)
    samples = _checked_and_others(model)
    if study.question == SUBGROUPS:
        return _broken_down(asking, by_subgroup(model, study.bands), samples)
    each = [model.answer()]
    if study.question == EFFECT:
        terms = model.samples.design.terms_of(column)
        each = [model.answer(term) for term in terms]
        levels = [one.found.contrast.level if one.found.contrast else "" for one in each]
        each = [each[at] for at in regressions.led_by(asking, terms, levels)]
    first, found = each[0], each[0].found
    if allowed and found.contrast:
        plain = replace(_read_stand_in(asking, [column], "plain"), book=asking.book)
        found.table.loc["plain"] = plain.answer(found.term).found.table.loc["enriched"]
    lead, rest = stand_in.sentences(model, first, randomised=study.randomised)
    against = "" if study.randomised else finding.against_plain(model.naming, found)
    rivals = {
        "plain": "allowing for nothing",
        "small": "the checked rows alone",
        "big": "the stand-in alone",
    }
    table = regressions.effects_table([one.found for one in each], rivals)
    table = table if found.term else table.drop(columns="term")
    return Result(
        lead,
        f"{against} {rest}".strip(),
        table,
        samples,
        model.notes,
        lambda: replace(stand_in.figure(model, first), numbers=asking.numbers(table)),
        stand_in.methods(model),
        model.arguments,
        model,
        trust=partial(stand_in.trust, model, first),
        detail=lambda image: stand_in.agreement_html(model) or image(stand_in.against(model)),
    )


def _checked_and_others(model: StandInModel) -> pd.DataFrame:
    """The response comes first, though only the checked rows have it."""
    table, is_chance = plain_table.of_pair(model.samples, ""), model.naming.is_chance
    if model.scores:  # its labels have become scores, whose mean says nothing
        table = table[table["column"] != model.stand_in]
    line = {
        "column": model.terms.response,
        "value": "".join(model.naming.event),
        plain_table.MARK: "",
    }
    own = (
        {"events": model.y.sum(), "share": model.y.mean()}
        if is_chance
        else {"mean": model.y.mean()}
    )
    lines = pd.DataFrame([line | {"statistic": name, "small": x} for name, x in own.items()])
    return pd.concat([table[:1], lines, table[1:]], ignore_index=True)


def _trial(asking: Asking) -> Result:
    study, tables, column = asking.study, asking.tables, asking.study.effect or ""
    allowed, control = allowed_for(study), cell_text(study.control)
    if study.control is None:
        raise InputError(f"A trial needs its control arm: one of a few values of {quote(column)}.")
    big, said = tables.remember(
        "controls",
        (column, control, study.unshared),
        lambda: controls_only(asking.big, column, control),
    )
    terms, outside = terms_for(study, tables, allowed), regressions.published_of(asking) or big
    if outside is None and (allowed or not study.own_level):
        raise InputError(
            "With no big sample, a trial gives its plain difference. Allow for nothing."
        )
    raw = tables.remember(
        "trial",
        (terms, column, control, study.sources, study.unshared, study.published),
        lambda: prepare_trial(
            Table.of(tables.small, ""),
            outside,
            terms,
            column,
            control,
            study.sources,
            asking.progress,
        ),
    )
    bet = None if study.own_level else regressions.fitted(asking, [column, *allowed], "bet", big)
    on_bet = [note for note in bet.notes if note.warns and note.kind != "controls"] if bet else []
    model = asking.dressed(raw, [*raw.notes, *said, *on_bet])
    names = [f"{column}[{arm}]" for arm in model.arms[1:]]
    arm, *others = (1 + at for at in regressions.led_by(asking, names, model.arms[1:]))
    found, methods = model.effect(arm), trial.methods(model)
    lead, rest = trial.sentences(model, arm, found)
    rivals = {"small": "the plain difference"} if allowed else {}
    if bet:
        bet, alone = replace(bet, book=asking.book), found
        own = [find(bet, term) for term in bet.samples.design.terms_of(column)]
        found = next((one for one in own if _is_of(one, model.arms[arm])), own[0])
        lead, rest = trial.bet_sentences(model, arm, bet, found)
        found.table.loc["small"] = (
            alone.table.loc["enriched"] if found.unit == alone.unit else np.nan
        )
        rivals, methods, others = {"small": "the trial alone"}, words.methods(bet), []
    effects = [found, *map(model.effect, others)]
    rest += f" {finding.of_others(model.naming, effects[1:])}" if others else ""
    table = regressions.effects_table(effects, rivals)
    arms = {name: model.arm == at for at, name in enumerate(model.arms)}
    with_big = big is not None
    return Result(
        lead,
        rest,
        table,
        plain_table.of_pair(
            model.samples, "".join(model.naming.event), arms, with_big=with_big, as_controls=True
        ),
        model.notes,
        partial(trial.figure, model, arm, found, asking.numbers(table), bet=bool(bet)),
        methods,
        terms.arguments(),
        model,
        trust=lambda: (
            {"The outside controls": text} if with_big and (text := trial.levels(model)) else {}
        ),
    )


def _is_of(found: Found, arm: str) -> bool:
    return bool(found.contrast and look_up(found.contrast.level, [arm], ""))


def _solve_groups(asking: Asking, predictors: list[str], slot: str) -> GroupModel:
    study, tables = asking.study, asking.tables
    terms = terms_for(study, tables, predictors).grouped_by(asked_about(study))
    return tables.remember(
        slot, terms, lambda: solve_table(tables.small, terms, asking.progress, asking.origin)
    )


def _groups(asking: Asking) -> Result:
    study, allowed = asking.study, allowed_for(asking.study)
    if not asking.tables.is_lone or study.cluster or study.stand_in:
        raise InputError("Many groups are fitted in one table, with no cluster and no stand-in.")
    is_unsaid = not (study.family or study.trials or study.exposure)
    raw = _solve_groups(asking, allowed, "groups")
    totals = totals_for(study, asking.tables) if is_unsaid else []
    model = asking.dressed(raw, [note for note in raw.notes if not totals or not note.warns])
    lead, rest = groups_words.overall(model), [groups_words.differ(model)]
    if allowed and not totals:
        plain = replace(_solve_groups(asking, [], "plain"), book=asking.book)
        rest.append(groups_words.against_plain(model, plain))
    rest.append(groups_words.standing_out(model))
    if totals:
        rest = [groups_words.out_of_what(model, totals)]
    table = model.groups.rename(columns={"mean": "estimate"})
    table = table.assign(expected=model.expected) if "events" in table else table
    if allowed and not totals:
        table = table.assign(unadjusted=plain.groups["mean"])
    table = table.reset_index(names=table.index.name if table.index.name not in table else "group")
    layout = plain_table.TableLines(model.design.terms, model.design.levels, model.facts.event)
    first = funnel if model.facts.family.discrete else ranking
    return Result(
        lead,
        " ".join(rest),
        table,
        layout.table({"table": model.moments}, {}),
        model.notes,
        partial(first, model, GroupView()),
        groups_words.methods(model),
        {name: x for name, x in model.arguments.items() if name not in ("trials", "exposure")},
        model,
        GroupFit(model),
        saved=partial(groups_report.whole_table, model, GroupView()),
        trust=lambda: {"What borrowing is worth": groups_words.worth(model)},
        detail=partial(groups_report.detail, model),
        is_open=bool(totals),
    )
