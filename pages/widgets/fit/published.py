"""A published table in place of the big sample. Nothing is fitted until its grid is confirmed."""

import hashlib
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError, Study, TableFile
from core.errors import count, listing, quote
from core.study.grids import LACKED, LINE, confirmed, grid_for
from core.study.tables import Tables
from core.study.terms import family_of
from pages.widgets import kept, uploads
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.study import doubts, stated
from pages.widgets.uploads import Upload

SAMPLE = "age        0.031  (0.004)\nfemale    -0.25   (0.06)\nConstant   1.20   (0.15)\nN = 2,400"


def given() -> Upload | None:
    place = st.container()
    tip = "Text, CSV or a workbook, as a paper, R, Stata or statsmodels prints it."
    if upload := uploads.uploader("published", "Or upload the published table", tip):
        return uploads.with_sheet("published", upload, "the published table")
    with place:
        label = "Paste the table of coefficients"
        text = kept.text(label, "published_text", st.text_area, placeholder=SAMPLE, height=130)
    if not text.strip():
        return None
    content = text.encode(errors="replace")
    return Upload(TableFile(content, name="pasted table"), hashlib.sha256(content).hexdigest())


def confirm(study: Study, tables: Tables, table: Upload | None) -> bool:
    """Whether the study has a confirmed grid. Until then, the grid takes the answer's place."""
    fields, read_as = stated.current(), (table and table.key, study.family, study.event, study.logs)
    if table and fields.setdefault("_read_as", read_as) != read_as:
        fields.pop("published", None)
    fields["_read_as"] = read_as
    if grid := fields.get("published"):
        label = f"The published model, as confirmed: {count(len(grid['rows']), 'line')}"
        if (box := st.expander(label, key="confirmed", on_change="rerun")).open:
            with box:
                _edit(study, _proposed(study, tables, None, None) | grid, "Confirm the changes")
        return True
    st.subheader("Is this the published model?", anchor=False)
    ratio, ratios = family_of(study).words.ratio, None
    if ratio and _proposed(study, tables, table, None, quietly=True)["ratios"] is None:
        answers = {f"{ratio.capitalize()}s": True, "Coefficients (their logs)": False}
        key = f"ratios_{table and table.key}"
        ratios = answers.get(kept.one("The published numbers are", answers, key, None, st.radio))
        if ratios is None:
            st.info(f"Say whether the published numbers are {ratio}s or coefficients.")
            return False
    grid = _proposed(study, tables, table, ratios)
    st.markdown("Check each line against the paper, or type the lines in. Then confirm them.")
    for note in grid["notes"]:
        st.caption(plain(note))
    for row in (row for row in grid["rows"] if row["column"] is None):
        near = f" (nearest: {listing(row['nearest'])})" if row.get("nearest") else ""
        asked = f"Which of your columns is {quote(row['term'])}{near}? Or choose {quote(LACKED)}."
        st.warning(plain(asked))
    _edit(study, grid | {"ratios": bool(grid["ratios"] or ratios)}, "Confirm this table")
    return False


def _proposed(
    study: Study,
    tables: Tables,
    table: Upload | None,
    ratios: bool | None,
    *,
    quietly: bool = False,
) -> dict[str, Any]:
    """A table that cannot be read leaves an empty grid to type into."""
    key = tables, table and table.key, study.response, study.family, study.event, study.logs, ratios
    try:
        return remember("grid", key, lambda: grid_for(study, tables, table and table.file, ratios))
    except InputError as error:
        if table is None:
            raise
        if not quietly:
            st.error(plain(error))
            if note := getattr(error, "note", None):
                doubts.offer(note, dismissible=False)
        return grid_for(study, tables, None)


def _edit(study: Study, grid: dict[str, Any], label: str) -> None:
    rows = pd.DataFrame(grid["rows"], columns=list(LINE))
    rows = rows.astype(dict(zip(LINE, ("string", "string", float, float, float))))
    key, config = hash(repr(grid)), st.column_config
    terms = list(dict.fromkeys([*grid["terms"], *rows["column"].dropna()]))
    estimate = family_of(study).words.ratio.capitalize() if grid["ratios"] else "Estimate"
    headings = {
        "term": config.TextColumn("Published term"),
        "column": config.SelectboxColumn("Your column", options=terms, width="medium"),
        "per": config.NumberColumn("Per how many units", default=1, format="%.5g"),
        "estimate": config.NumberColumn(estimate, format="%.5g"),
        "error": config.NumberColumn("Standard error", format="%.5g"),
    }
    edited = st.data_editor(
        rows, column_config=headings, num_rows="dynamic", row_height=40, key=f"grid_{key}"
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        more: dict[str, Any] = {"placeholder": "Not known", "width": 170, "key": f"size_{key}"}
        grid = grid | {"N": st.number_input("Its sample size", 2, None, grid["N"], **more)}
        if family_of(study).takes("event"):
            other = f"It is not for {plain(quote(study.event))}, but for the other answer"
            for name, text in (("reversed", other), ("probit", "It is a probit model")):
                grid[name] = st.checkbox(text, bool(grid.get(name)), key=f"{name}_{key}")
        is_done = st.button(label, type="primary")
    if is_done:
        try:
            stated.state("published", confirmed(grid | {"rows": edited.to_dict("records")}))
        except InputError as error:
            st.error(plain(error))
            return
        stated.state("adjust", None)
        st.rerun()
