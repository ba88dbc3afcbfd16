"""The visitor's choice of how to borrow. None of it needs the data to be read again."""

import math
from collections.abc import Mapping
from typing import Any

import streamlit as st

from core.drawing.menus import FAMILIES, rule_explanation, rule_label
from core.pair.show.menus import PENALTIES, rules_for
from pages.catalog import ladder
from pages.widgets import controls, kept, settings, uploads
from pages.widgets.memory import drawer
from pages.widgets.uploads import FORMATS, Upload


def reset_with_other_data(scope: str) -> None:
    """Settings in the address outlast a corrected file, but not a change of study."""
    if st.session_state.setdefault("scope", scope) != scope:
        st.session_state.scope = scope
        drawer().uploads.pop("target", None)
        settings.clear("penalty", "lam")


def choose_method(
    terms: list[str], scope: str, family: str
) -> tuple[dict[str, Any], Upload | None]:
    penalties = [name for name in PENALTIES if FAMILIES[family].takes("l1") or name.endswith("l2")]
    shown = settings.get("penalty") if settings.get("penalty") in penalties else penalties[0]
    penalty = st.selectbox(
        "Penalty", penalties, format_func=PENALTIES.__getitem__, **settings.bound("penalty", shown)
    )
    free = kept.several("Free terms: borrow nothing", terms, f"free_{scope}")
    rest = [name for name in terms if name not in free]
    pooled = kept.several("Pooled terms: the same in both", rest, f"pooled_{scope}")
    method = {
        "penalty": penalty,
        "free": free,
        "pooled": pooled,
        "tau": _tau(scope, family),
        "lam": _lam(),
    }
    if not penalty.startswith("prediction"):
        st.caption("A target table applies only to penalties on predictions.")
        return method, None
    tip = f"{FORMATS} It needs no response."
    target = uploads.uploader("target", "Target: rows to predict well", tip)
    target = target and uploads.with_sheet("target", target, "the target")
    return method, target and uploads.with_options("target", target)


def _tau(scope: str, family: str) -> float | str:
    estimate = FAMILIES[family].takes("estimated tau") and kept.toggle(
        "Estimate τ from the residual variances", f"estimate_{scope}"
    )
    tau = st.number_input(
        "Big sample's weight, τ",
        min_value=1e-6,
        max_value=1e6,
        value=1.0,
        step=0.1,
        format="%g",
        key=f"tau_{scope}",
        disabled=estimate,
        persist_state="session",
    )
    return "estimate" if estimate else tau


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


def choose_rule(method: Mapping[str, Any], family: str, target: bool) -> dict[str, str]:
    shaped = bool(method["free"] or method["pooled"])
    allowed, usual = rules_for(
        method["penalty"], family, shaped=shaped, target=target, tau=method["tau"] != 1
    )
    wanted, fixed = settings.get("rule"), method["lam"] is not None
    shown = wanted if wanted in allowed else usual
    rule = st.selectbox(
        "Rule", allowed, format_func=rule_label, disabled=fixed, **settings.bound("rule", shown)
    )
    if fixed:
        st.caption("Not used while you set λ yourself.")
        return {}
    if wanted != shown:
        st.caption(f"{rule_label(wanted)} does not apply with these options.")
    st.caption(rule_explanation(rule))
    return {"rule": rule}
