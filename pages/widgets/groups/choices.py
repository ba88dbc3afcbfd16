"""The table, its group, response and predictors, and the fit that they give."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import TableFile, describe, fit_groups, suggest_predictors
from core.drawing.origin import Origin
from core.groups.analysis import GroupAnalysis
from core.groups.result import analysis_of
from pages.widgets import columns as options
from pages.widgets import kept, uploads
from pages.widgets.frame import scroll_to_answer
from pages.widgets.memory import drawer, remember
from pages.words.examples import GROUPS, example_code, example_file


def choose_fit(progress: DeltaGenerator) -> GroupAnalysis | str:
    """The fit, or a sentence on what is still to choose."""
    upload = uploads.uploader("groups", "A table with many groups", uploads.FORMATS)
    held = drawer().uploads
    if upload is None and st.session_state.get("one_file") and ("small" in held) != ("big" in held):
        upload = held.get("small") or held["big"]
        st.caption("This is the file that you uploaded on *Fit your data*.")
    if upload is None:
        st.caption(f"Until then, an example. {GROUPS['about']} Data: {GROUPS['credit']}")
        origin = Origin(
            example_code("groups", "table"),
            {"Example": GROUPS["about"], "Credit": GROUPS["credit"]},
        )
        return _fit("example", example_file("groups", "table"), origin, GROUPS, progress)
    upload = uploads.with_sheet("groups", upload, "the table")
    if upload is None:
        return "The workbook has several sheets. Choose the one to use."
    with st.expander("How to read the file"):
        upload = uploads.with_options("groups", upload)
    origin = Origin(f"table = {upload.code()}", {"File": upload.description})
    return _fit(upload.key, upload.file, origin, {}, progress)


def _column(label: str, names: list[str], known: str | None, scope: str) -> str | None:
    return kept.one(
        label, names, f"{label}_{scope}", names.index(known) if known in names else None
    )


def _fit(
    key: str, table: TableFile, origin: Origin, known: dict[str, str], progress: DeltaGenerator
) -> GroupAnalysis | str:
    columns, scope = remember("group_columns", key, lambda: describe(table)), f"groups_{hash(key)}"
    group = _column("Group", list(columns.index), known.get("group"), scope)
    numeric = [
        name for name in columns.index if columns["kind"][name] == "number" and name != group
    ]
    response = _column("Response", numeric, known.get("response"), scope)
    if group is None or response is None:
        return "Choose the column that names each row's group, and the response."
    scroll_to_answer((key, group, response))
    suggested = remember(
        "group_advice", (key, response), lambda: suggest_predictors(table, table, response)
    )
    predictors = kept.several(
        "Predictors",
        [name for name in columns.index if name not in (group, response)],
        f"predictors_{scope}_{group}_{response}",
        default=[name for name in suggested if name != group],
        placeholder="None: compare the means",
    )
    with st.expander("Advanced"):
        terms: dict[str, Any] = options.gap_options([response, *predictors], scope)
        terms |= options.term_options(columns, response, predictors, scope)
        terms["weights"] = options.weights_option([n for n in numeric if n != response], scope)
    terms["predictors"] = [name for name in predictors if name != terms["weights"]]
    if terms["gaps"] == "auto":
        complete = (1 - columns["gaps"][terms["predictors"]]).prod()
        terms["gaps"] = "keep" if complete < 0.9 else "drop"

    def solve() -> GroupAnalysis:
        with options.reading(progress, "Reading the table") as report:
            result = fit_groups(table, group, response, **terms, progress=report)
        return analysis_of(result, "page", origin)

    return remember("group_fit", (key, group, response, terms), solve)
