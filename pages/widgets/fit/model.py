"""The visitor's choice of terms and method, as the arguments of `fit`."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Summary
from core.columns.names import column_key, look_up
from core.columns.preview import shared_columns
from core.columns.table import Table
from core.columns.terms import Terms
from core.files.source import Source
from core.fitting.arguments import ESTIMATE
from core.fitting.regression import fit_prepared
from core.fitting.samples import Samples, prepare
from core.rules.catalog import RULES, data_rules
from core.solvers.options import default_rule, misfit
from pages.figures.fit import Analysis
from pages.figures.numbers import PACKAGE
from pages.widgets import controls, settings
from pages.words.fit import PENALTIES

from .data import FORMATS, Data
from .memory import remember
from .uploads import reading_options, uploader

MOST_PAIRED = 40  # predictors offered for products; their pairs fill a menu of 780
DEFAULTS = {"penalty": "prediction_l2", "tau": 1.0, "intercept": True}


def _several(label: str, options: Sequence[str], key: str, **more: Any) -> list[str]:
    return st.multiselect(label, options, key=key, persist_state="session", wrap=True, **more)


def analyse(data: Data, progress: DeltaGenerator) -> Analysis | None:
    """None until a response is chosen."""
    shared = shared_columns(*data.previews)
    # Choices belong to a set of columns, so they outlast a corrected upload of the same table.
    scope = str(hash(frozenset(map(column_key, shared))))
    kinds = {name: data.small.readings[name].kind for name in shared}
    responses = sorted(shared, key=lambda name: kinds[name] != "number")
    if isinstance(data.big, Summary):
        responses = [look_up(data.big.terms.response, shared, data.small.name) or responses[0]]
    known = data.response or (responses[0] if len(responses) == 1 else None)
    response = st.selectbox(
        "Response",
        responses,
        None if known is None else responses.index(known),
        key=f"response_{scope}_{known}",
        placeholder="Choose what to predict",
        persist_state="session",
    )
    if response is None:
        return None
    others = [name for name in shared if name != response]
    usual = [name for name in others if shared[name]]
    predictors = _several(
        "Predictors",
        others,
        f"predictors_{scope}_{response}",
        default=usual,
        placeholder="None: compare the means",
    )
    rule_place, advanced = st.container(), st.expander("Advanced")
    with advanced:
        terms = _terms(data, response, predictors, kinds, scope)
    predictors = [name for name in predictors if name != terms["weights"]]
    untouched = predictors and set(predictors) == set(usual) - {terms["weights"]}
    terms["predictors"] = None if untouched else predictors

    def read() -> Samples:
        chosen = {name: value for name, value in terms.items() if name != "intercept"}

        def report(done: float) -> None:
            progress.progress(done, "Reading the big sample")

        try:
            return prepare(
                data.small, data.big, Terms.of(response, **chosen), terms["intercept"], report
            )
        finally:
            progress.empty()

    samples = remember("samples", (data.key, response, terms), read)
    with advanced:
        method, target, target_code = _method(samples, scope)
    with rule_place:
        method |= _rule(method, target is not None)

    def solve() -> Analysis:
        rows = None if target is None else Table.of(target, "the target").source
        arguments = {"response": response, **terms, **method}
        return Analysis(
            fit_prepared(samples, target=rows, **method), _code(data, arguments, target_code)
        )

    return remember("analysis", (samples, method, target_code, target and target.content), solve)


def _terms(
    data: Data, response: str, predictors: list[str], kinds: Mapping[str, str], scope: str
) -> dict[str, Any]:
    terms: dict[str, Any] = {"categories": [], "logs": [], "products": []}
    if isinstance(data.big, Summary):
        st.caption("A summary's categories, logs and products were set when it was made.")
    else:
        numeric = [name for name in predictors if kinds[name] == "number"]
        terms["categories"] = _several(
            "Numeric codes that are categories", numeric, f"categories_{scope}"
        )
        numeric = [name for name in numeric if name not in terms["categories"]]
        terms["logs"] = _several("Take the log of", [response, *numeric], f"logs_{scope}")
        squares = _several("Add the square of", numeric, f"squares_{scope}")
        pairs = {
            f"{a} × {b}": (a, b) for a, b in itertools.combinations(predictors[:MOST_PAIRED], 2)
        }
        products = _several("Add the product", list(pairs), f"products_{scope}")
        terms["products"] = [(name, name) for name in squares] + [pairs[name] for name in products]
    columns = {
        column_key(name): name
        for side in reversed(data.previews)
        for name, how in side.readings.items()
        if how.kind == "number" and column_key(name) != column_key(response)
    }
    terms["weights"] = st.selectbox(
        "Survey weights",
        list(columns.values()),
        None,
        key=f"weights_{scope}",
        placeholder="None",
        help="Used in each sample that has this column.",
        persist_state="session",
    )
    terms["intercept"] = st.toggle("Intercept", True, key="intercept", persist_state="session")
    return terms


def _method(samples: Samples, scope: str) -> tuple[dict[str, Any], Source | None, str]:
    """The options that need no new reading of the data, with the target and its code."""
    names = samples.design.names
    penalty = st.selectbox(
        "Penalty", list(PENALTIES), format_func=PENALTIES.__getitem__, **settings.bound("penalty")
    )
    free = _several("Free terms: borrow nothing", names, f"free_{scope}")
    pooled = _several(
        "Pooled terms: the same in both",
        [name for name in names if name not in free],
        f"pooled_{scope}",
    )
    estimate = st.toggle(
        "Estimate τ from the residual variances", key="estimate", persist_state="session"
    )
    tau = st.number_input(
        "Big sample's weight, τ",
        1e-6,
        1e6,
        1.0,
        0.1,
        "%g",
        "tau",
        disabled=estimate,
        persist_state="session",
    )
    lam = settings.get("lam")
    st.session_state.own_lam = lam is not None
    st.toggle(
        "Set λ myself, in place of the rule",
        key="own_lam",
        on_change=lambda: settings.update({"lam": 1.0 if st.session_state.own_lam else None}),
    )
    if lam is not None:
        steps = [0.0, *controls.ladder(1e-4, 1e7, (1, 2, 5)), math.inf]
        lam = controls.slider("lam", "Strength of the penalty, λ", steps)
    method = {"penalty": penalty, "free": free, "pooled": pooled, "lam": lam}
    method["tau"] = ESTIMATE if estimate else tau
    if not penalty.startswith("prediction"):
        st.caption("A target table applies only to penalties on predictions.")
        return method, None, ""
    target = uploader("target", "Target: rows to predict well", f"{FORMATS} It needs no response.")
    target = target and reading_options("target", target)
    return (method, target.source, target.code) if target else (method, None, "")


def _rule(method: Mapping[str, Any], target: bool) -> dict[str, str]:
    penalty, shaped = method["penalty"], bool(method["free"] or method["pooled"])
    options = [
        rule.name
        for rule in data_rules()
        if not misfit(rule, penalty, shaped=shaped, target=target, tau=method["tau"] != 1)
    ]
    wanted, fixed = settings.get("rule"), method["lam"] is not None
    shown = (
        wanted if wanted in options else default_rule(penalty, shaped=shaped, target=target).name
    )
    rule = st.selectbox(
        "Rule",
        options,
        format_func=lambda name: RULES[name].label,
        disabled=fixed,
        **settings.bound("rule", shown),
    )
    if fixed:
        st.caption("Not used while you set λ yourself, under Advanced.")
        return {}
    swapped = f"{RULES[wanted].label} does not apply with these advanced options. " * (
        wanted != shown
    )
    st.caption(swapped + RULES[rule].explanation)
    return {"rule": rule}


def _code(data: Data, arguments: dict[str, Any], target: str) -> str:
    words = ["small", "big"]
    for name, value in arguments.items():
        if value is not None and (value != DEFAULTS.get(name, []) or name == "predictors"):
            words.append(f"{name}=" + ('float("inf")' if value == math.inf else repr(value)))
    words += [f"target={target}"] * bool(target)
    call = "".join(f"    {word},\n" for word in words)
    return f"from {PACKAGE} import fit, read_table\n\n{data.code}\nresult = fit(\n{call})"
