"""The table, its groups and its response; and for a count, what it is out of."""

import streamlit as st

from core import Study, describe
from core.drawing.menus import FAMILIES
from core.errors import listing, quote
from core.study.choices import allowed_for
from core.study.proposing import asks_out_of, totals_for
from core.study.tables import Tables
from pages.widgets import kept, uploads
from pages.widgets.example_menu import choose_example, offer_example_for_lost_uploads
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.study import editing, options, stated
from pages.widgets.study.editing import Given
from pages.words.examples import GROUP_EXAMPLES

DISCRETE = [name for name, family in FAMILIES.items() if family.discrete]
OFTEN = {"trials": "No: once at most", "exposure": "Yes, or it is a time or an amount"}


def choose_table() -> Given | str:
    """Or a sentence on what is still to choose."""
    upload = uploads.uploader("groups", "A table with many groups", uploads.FORMATS)
    saved = uploads.show_saved_study()
    start = {}
    holds_all = saved or kept.chosen().get("holds") == "Both samples"
    if upload is None and holds_all and len(uploads.samples()) == 1:
        (upload,), start = uploads.samples(), stated.as_groups()
        st.caption("This is the file that you uploaded on *Fit your data*.")
    if upload is None and saved:
        return f"Now add {plain(listing(saved.names))}."
    if upload is None and uploads.were_lost():
        return offer_example_for_lost_uploads()
    if upload is None:
        name = choose_example("Or an example", GROUP_EXAMPLES)
        editing.begin_example(name, GROUP_EXAMPLES[name])
        return editing.example_given(GROUP_EXAMPLES[name])
    if (sheet := uploads.with_sheet("groups", upload, "the table")) is None:
        return upload.sheet_question
    with st.expander("How to read the file"):
        own = uploads.with_options("groups", sheet)
    columns = remember("group_columns", own.key, lambda: list(describe(own.file).index))
    editing.begin_uploads(columns, own.key, start)
    return Given({}).with_upload("small", own, "File")


def ask_group(tables: Tables) -> bool:
    """Whether the group and the response are chosen."""
    columns, fields = tables.columns, stated.current()
    by, label = fields.get("by", []), "Group"
    if len(by) > 1:
        stated.several(label, "by", columns.index, by)
    else:
        stated.one(
            label,
            "_group",
            columns.index,
            next(iter(by), None),
            changed=lambda name: stated.state("by", [name]),
        )
    usable = columns.index[(columns["kind"] == "number") | columns["family"].isin(DISCRETE)]
    response = stated.one(
        "Response", "response", usable.drop(by, errors="ignore"), fields.get("response")
    )
    return bool(by and response)


def ask_out_of(study: Study, tables: Tables) -> str:
    """Gives what is still to be said."""
    if not (asks_out_of(study, tables) or study.trials or study.exposure):
        return ""
    column = study.trials or study.exposure or stated.current().get("_out_of")
    column = column or ("" if study.family else None)

    def state(name: str, role: str = "") -> None:
        for field in ("family", "trials", "exposure", "_out_of"):
            stated.state(field, None)
        stated.state(role or ("_out_of" if name else "trials"), name)

    stated.one(
        "Out of",
        "_out_of",
        ["", *totals_for(study, tables), *options.numeric(tables, study)],
        column,
        changed=state,
        format_func=lambda name: name or "Nothing: a row is one case",
        placeholder="What is it out of?",
        help="For rows such as “12 of 40”, or “7 deaths where 4.2 were expected”: the column with "
        "the 40, or the 4.2.",
    )
    if column:
        role = next((role for role in OFTEN if getattr(study, role)), None)
        label = f"Can one of the {plain(quote(column))} have several?"
        stated.one(
            label,
            "_often",
            OFTEN,
            role,
            st.radio,
            changed=lambda own: state(column, own),
            format_func=OFTEN.get,
        )
    if study.family:
        return ""
    if column:
        return f"There is no verdict yet. {label}"
    return (
        f"There is no verdict yet, since a count grows with size alone. What is "
        f"{plain(quote(study.response))} out of? If it is no count, choose “Nothing”."
    )


def ask_more(study: Study, tables: Tables) -> None:
    taken = [study.response, *study.by, study.trials, study.exposure]
    others = [name for name in tables.columns.index if name not in taken]
    tip = "Groups are compared as if all had the same mix of these."
    free = [name for name in others if name != study.within]
    stated.several("Allow for", "adjust", free, allowed_for(study), placeholder="Nothing", help=tip)
    with st.expander("Advanced"):
        tip = "If names repeat, as counties' do from one state to the next."
        stated.optional("The groups lie within", "within", others, study.within, help=tip)
        options.advanced(study, tables)
