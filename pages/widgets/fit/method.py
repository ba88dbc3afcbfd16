"""The visitor's choice of how to borrow. None of it needs the data to be read again."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from core import Study
from core.drawing.menus import rule_explanation, rule_label
from core.pair.show.menus import PENALTIES
from core.study.choices import allowed_for, asked_about
from core.study.proposing import rules_of
from core.study.terms import family_of
from pages.catalog import ladder
from pages.widgets import controls, settings, uploads
from pages.widgets.study import stated
from pages.widgets.study.editing import Given


def ask_method(study: Study, given: Given) -> tuple[Given, dict[str, Any]]:
    """With any target, and the fields that are kept in the page's address."""
    family, rule_place = family_of(study), st.container()
    penalties = [name for name in PENALTIES if family.takes("l1") or name.endswith("l2")]
    shown = settings.get("penalty") if settings.get("penalty") in penalties else penalties[0]
    penalty = st.selectbox(
        "Penalty", penalties, format_func=PENALTIES.__getitem__, **settings.bound("penalty", shown)
    )
    terms = [*["Intercept"] * study.intercept, *asked_about(study), *allowed_for(study)]
    free = stated.several("Free terms: borrow nothing", "free", terms, study.free)
    rest = [name for name in terms if name not in free]
    stated.several("Pooled terms: the same in both", "pooled", rest, study.pooled)
    if not (study.sources or study.published or isinstance(study.big, list)):
        stated.toggle("Intercept", "intercept", study.intercept)
    _ask_tau(study)
    lam, target = _lam(), None
    if penalty.startswith("prediction"):
        label = "Target: rows to predict well"
        target = uploads.table("target", label, "the target", "It needs no response.")
    with rule_place:
        rule = _rule(replace(study, penalty=penalty, target=target, lam=lam))
    given = given.with_upload("target", target, "Target") if target else given
    return given, {"penalty": penalty, "lam": lam, "rule": rule}


def _ask_tau(study: Study) -> None:
    estimated = study.tau == "estimate"
    if family_of(study).takes("estimated tau") or estimated:
        tie = stated.showing(
            "estimate", estimated, lambda on: stated.state("tau", "estimate" if on else None)
        )
        st.toggle("Estimate τ from the residual variances", **tie)
    if not estimated:
        tie = stated.showing("tau", float(study.tau), lambda tau: stated.state("tau", tau))
        st.number_input("Big sample's weight, τ", 1e-12, 1e12, None, 0.1, "%g", **tie)


def _lam() -> float | None:
    st.session_state.own_lam = settings.get("lam") is not None
    st.toggle(
        "Set λ myself, in place of the rule",
        key="own_lam",
        on_change=lambda: settings.update({"lam": 1.0 if st.session_state.own_lam else None}),
    )
    if settings.get("lam") is None:
        return None
    steps = [0.0, *ladder(1e-4, 1e7, (1, 2, 5)), math.inf]
    return controls.slider("lam", "Strength of the penalty, λ", steps)


def _rule(study: Study) -> str | None:
    allowed, usual = rules_of(study)
    wanted, fixed = settings.get("rule"), study.lam is not None
    shown = wanted if wanted in allowed else usual
    rule: str = st.selectbox(
        "Rule", allowed, format_func=rule_label, disabled=fixed, **settings.bound("rule", shown)
    )
    if fixed:
        st.caption("Not used while you set λ yourself.")
        return None
    if wanted != shown:
        st.caption(f"{rule_label(wanted)} does not apply with these options.")
    st.caption(rule_explanation(rule))
    return rule
