"""The visitor's choice of response and terms, and the fit that it gives."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Fit, InputError, Published, Summary, describe, fit
from core.drawing.menus import FAMILIES
from core.errors import count, listing, quote
from core.pair.model import Model
from core.pair.result import model_of
from core.pair.show.published import Line
from core.pair.show.words import in_force
from pages.widgets import columns as options
from pages.widgets import kept
from pages.widgets.frame import scroll_to_answer
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.uploads import Upload

from . import published, roles
from .data import Data
from .family import choose_family
from .method import choose_method, choose_rule, reset_with_other_data
from .question import SUBGROUPS, Question, ask
from .stand_in import Checked, with_stand_in
from .subgroups import Divided, divide

LONE = (
    "Now add the other sample, or say that this file holds both. Or, if a column is filled in only "
    "for the rows that were checked, choose it as the response."
)


@dataclass(frozen=True, eq=False)
class Chosen:
    result: Fit
    model: Model
    data: Data  # as fitted
    given: Data  # before any recoding or removal
    question: Question
    predictors_key: str  # of the widget
    remarks: list[str]  # on what the page chose by itself
    in_force: list[str]  # every option that changes the result
    lines: dict[str, Line]  # of a published model
    doubts: dict[Any, str]  # on columns that were put in the model or left out, by a close call
    safe_rule_applies: bool


def analyse(
    data: Data, progress: DeltaGenerator, editor: DeltaGenerator
) -> Chosen | Divided | Checked | str | None:
    """None until a response is chosen; a sentence while another question is open."""
    small, big = data.columns()
    shared = small[small["shared"] != ""]
    if shared.empty:
        raise InputError(
            f"The samples share no column: the small one has {listing(small.index, 4)}, and the "
            f"big one has {listing(big.index, 4)}. Give matching columns the same name."
        )
    scope, study = data.scope, data.study
    reset_with_other_data(study)
    response = _response(data, shared)
    if response is None:
        return LONE if data.big is data.small else None
    if response in data.checked_only():
        scroll_to_answer((data.key, response))
        return with_stand_in(data, response, progress)
    others = [name for name in shared.index if name != response]
    arms = small.index[(small["shared"] == "") & (small["control"] != "")]
    question = ask(data, others, [] if isinstance(data.big, Summary) else list(arms))
    scroll_to_answer((data.key, response, question.predictor, question.rows and question.rows.key))
    asked = [question.predictor] if question.predictor else []
    declared = roles.declared(data, response)
    family = choose_family(data, response, f"{scope}_{response}", declared) | declared
    if question.kind == SUBGROUPS:
        return question.waiting or divide(data, response, list(question.by), family, progress)
    counts: dict[str, Any] = {role: name for role, name in declared.items() if role != "cluster"}
    advice = remember(
        "advice",
        (data.key, response, asked, counts),
        lambda: describe(data.small, data.big_columns, response, keep=asked, **counts),
    )
    others = [name for name in dict.fromkeys([*others, *asked]) if name not in declared.values()]
    suggested = [name for name in advice.index[advice["suggested"]] if name in others]
    key = f"predictors_{scope}_{response}"
    remarks: list[str] = []
    if question.over is not None and question.rows and not isinstance(data.big, Published):
        suggested, key = _held_by(question.rows, data, suggested, others, remarks), f"{key}_over"
    lines: dict[str, Line] = {}
    if isinstance(data.big, Published):
        logs = [name for name in kept.chosen().get(f"logs_{study}", ()) if name == response]
        logged = {"logs": logs} if FAMILIES[family["family"]].takes("log") else {}
        with editor:
            answers = published.confirm(data.big, data.small, data.key, response, family | logged)
        if isinstance(answers, str):
            return answers
        table, suggested, lines = answers
        key, advice = f"{key}_{suggested}", advice[:0]
        origin = data.origin.given(big=table)
        data = replace(data, big=table, origin=origin)
    asked = [name for name in asked if name in others]
    predictors = kept.several(
        "Predictors", others, key, suggested, asked, placeholder="None: compare the means"
    )
    doubts = advice["doubt"].drop([*asked, *declared.values()], errors="ignore")
    _explain_absences(
        advice.drop(index=[response, *predictors, *declared.values()], errors="ignore")
    )
    advanced = st.expander("Advanced")
    rule_place = advanced.container()
    with advanced:
        roles.ask_roles(data, response)
        terms = _terms(data, response, predictors, study, family)
    given, data = data, data.cured([response, *terms["predictors"]])
    base = remember(
        "samples", (data.key, data.origin.code, terms), lambda: _read(data, terms, progress)
    )
    with advanced:
        method, target = choose_method(list(base.coef.index), study, family["family"])
    with rule_place:
        method |= choose_rule(method, family["family"], target is not None)
    origin = replace(data.origin, target=target.code()) if target else data.origin

    def solve() -> tuple[Fit, Model]:
        result = base.refit(target=target and target.file, **method)
        return result, model_of(result, "page", origin)

    result, model = remember("model", (base, method, target and target.key), solve)
    keeps = model.arguments.get("gaps") == "keep" and not isinstance(data.big, Summary)
    remarks += [options.KEPT] if terms["gaps"] == "auto" and keeps else []
    shaped = method["free"] or method["pooled"] or target or method["tau"] != 1
    tables = [table for table in (question.rows, target) if table]
    used = [*in_force(model), *data.in_force, *(how for one in tables for how in one.in_force)]
    return Chosen(
        result,
        model,
        data,
        given,
        question,
        key,
        remarks,
        used,
        lines,
        doubts[doubts != ""].to_dict(),
        not shaped,
    )


def _held_by(
    population: Upload, data: Data, suggested: list[str], usable: list[str], remarks: list[str]
) -> list[str]:
    """A census has few columns, and a model for it can use no others."""
    key = data.key, population.key
    shared = remember("census", key, lambda: describe(data.small, population.file)["shared"])
    held = [name for name in usable if shared[name]]
    if lacked := [name for name in suggested if name not in held]:
        name = quote(population.file.name)
        remarks.append(f"{name} has no {listing(lacked, 4)}, so the suggested model does without.")
    return [name for name in suggested if name in held] or held


def _response(data: Data, shared: pd.DataFrame) -> str | None:
    """Those that need a stand-in come last. A lone file has no others."""
    checked = data.checked_only()
    usual = shared[:0] if data.big is data.small else shared.drop(checked, errors="ignore")
    responses = sorted(usual.index, key=lambda name: shared["kind"][name] != "number")
    if summarized := isinstance(data.big, Summary):
        held = shared["shared"] == data.columns()[1].index[0]
        responses = shared.index[held].tolist() or responses
    obvious = len(responses) == 1 and (summarized or not checked)
    known, responses = data.response or (responses[0] if obvious else None), responses + checked
    return kept.one(
        "Response",
        responses,
        f"response_{data.scope}",
        None if known is None else responses.index(known),
        placeholder="Choose what to study",
    )


def _explain_absences(absent: pd.DataFrame) -> None:
    if absent.empty:
        return
    with st.expander(f"Left out: {count(len(absent), 'column')}, and why"):
        st.caption("To put one back, add it to the predictors above.")
        lines = [
            f"- **{plain(name)}** {plain(reason or 'was taken out by you')}."
            for name, reason in absent["reason"].items()
        ]
        st.markdown("\n".join(lines))


def _terms(
    data: Data, response: str, predictors: list[str], scope: str, family: dict[str, Any]
) -> dict[str, Any]:
    small = data.columns()[0]
    terms = options.gap_options([response, *predictors], scope)
    if isinstance(data.big, Summary):
        st.caption("A summary's categories, logs and products were set when it was made.")
        categorical = [name for name in predictors if small["kind"][name] == "category"]
        terms["baseline"] = options.baseline_option(small, categorical, scope)
    else:
        logged = response if FAMILIES[family["family"]].takes("log") else None
        terms |= options.term_options(small, logged, predictors, scope)
    weights = roles.ask_weights(data, response)
    needed = data.sources or isinstance(data.big, list | Published)  # to free their levels
    intercept = bool(needed) or kept.toggle("Intercept", f"intercept_{scope}", True)
    own = [name for name in predictors if name not in (weights, family.get("exposure"))]
    chosen = {"response": response, "predictors": own, "weights": weights, "intercept": intercept}
    return terms | family | chosen


def _read(data: Data, terms: dict[str, Any], progress: DeltaGenerator) -> Fit:
    def attempt(gaps: str) -> Fit:
        arguments: dict[str, Any] = terms | {"gaps": gaps, "sources": data.sources}
        with options.reading(progress, "Reading the big sample") as report:
            return fit(data.small, data.big, **arguments, rule="pooled", progress=report)

    return options.settled(terms["gaps"], attempt, lambda one: one.details["kind"].tolist())
