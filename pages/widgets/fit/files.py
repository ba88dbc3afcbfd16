"""Where the two samples come from: two files, one file, a published table, or an example."""

from contextlib import suppress
from typing import Any

import streamlit as st

from core import InputError, describe, read_table
from core.drawing.menus import MOST_SOURCES
from core.errors import count, listing, quote
from core.study.tables import parts_by
from pages.widgets import kept, uploads
from pages.widgets.example_menu import choose_example, offer_example_for_lost_uploads
from pages.widgets.memory import drawer, remember
from pages.widgets.plain import plain
from pages.widgets.study import editing, stated
from pages.widgets.study.editing import Given
from pages.widgets.uploads import FORMATS, Upload
from pages.words.examples import EXAMPLES

from .big_files import big_files, offer_more, told_apart

ONE, BOTH, PARTLY = HOLDS = (
    "One of the two samples",
    "Both samples",
    "A column checked in only some rows",
)


def is_published() -> bool:
    return bool(kept.chosen().get("published")) and not uploads.big_roles()


def is_partly_checked() -> bool:
    is_lone = len(uploads.samples()) == 1 and not is_published() and not uploads.saved_study()
    return is_lone and kept.chosen().get("holds") == PARTLY


def _as_saved() -> None:
    """A saved study says what its files hold."""
    saved = uploads.saved_study()
    if saved and st.session_state.get("laid_out") is not saved:
        st.session_state.laid_out, fields = saved, saved.fields
        is_lone = "big" not in saved.files and not fields.get("published")
        holds = BOTH if fields.get("split") else PARTLY if is_lone else ONE
        kept.chosen().update(holds=holds, published=bool(fields.get("published")))


def choose_files() -> Given | str:
    """Or a sentence on what is still missing."""
    _as_saved()
    held, has_big = uploads.samples(), bool(uploads.big_roles())
    holds = kept.chosen().get("holds", ONE) if len(held) == 1 and not is_published() else ONE
    given: dict[str, Upload | None] = {}
    if small := uploads.uploader("small", "Small, trusted sample", FORMATS):
        given["small"] = uploads.with_sheet("small", small, "the small sample")
    place = st.container(gap="xsmall")
    if not has_big and holds == ONE:
        kept.toggle("I only have published results", "published")
    if has_big or (holds == ONE and not is_published()):
        with place:
            given |= big_files()
    if len(held) == 1 and not is_published():
        kept.one("This file holds", HOLDS, "holds", 0, st.radio)
    saved = uploads.show_saved_study()
    if waiting := [role for role, upload in given.items() if upload is None]:
        return str(drawer().uploads[waiting[0]].sheet_question)
    files = {role: upload for role, upload in given.items() if upload}
    if not held and (saved or is_published()):
        return f"Now add {plain(listing(saved.names)) if saved else 'the small sample'}."
    if not held:
        return offer_example_for_lost_uploads() if uploads.were_lost() else _example()
    if holds == ONE and not is_published() and not (small and has_big):
        return _incomplete(files)
    with st.expander(f"How to read the file{'s' * (len(files) > 1)}"):
        first, *others = (uploads.with_options(role, upload) for role, upload in files.items())
    if others:
        offer_more()
    return _uploaded(first, others, holds)


def _incomplete(files: dict[str, Upload]) -> str:
    """A bad file is reported at once, beside the options that might cure it."""
    if len(files) > 1:
        return "Now add the small sample."
    ((role, upload),) = files.items()
    waiting = (
        f"Now add the {'big' if role == 'small' else 'small'} sample, or say what this file holds."
    )
    with suppress(InputError):
        _columns(upload)
        return waiting
    with st.expander("How to read the file"):
        _columns(uploads.with_options(role, upload))
    return waiting


def _columns(upload: Upload) -> dict[Any, float]:
    """How many values each has."""
    return remember("own_columns", upload.key, lambda: describe(upload.file)["values"].to_dict())


def _example() -> Given:
    name = choose_example("Or try an example", EXAMPLES)
    editing.begin_example(name, EXAMPLES[name])
    return editing.example_given(EXAMPLES[name])


def _uploaded(first: Upload, others: list[Upload], holds: str) -> Given | str:
    editing.begin_uploads(list(_columns(first)), [one.key for one in (first, *others)])
    fields, given = stated.current(), Given({}).with_upload("small", first, "Small sample")
    if holds != BOTH and fields.pop("split", None):
        fields.pop("sources", None)
    if not is_published():
        fields.pop("published", None)
    if len(others) == 1:
        return given.with_upload("big", others[0], "Big sample")
    if others:
        sources = given.sources | {"Big samples": ", ".join(one.description for one in others)}
        return Given(given.tables | {"big": told_apart(others)}, sources)
    if not is_published():
        given = Given({}).with_upload("small", first, "File")
    return (_ask_split(first) if holds == BOTH else "") or given


def _ask_split(upload: Upload) -> str:
    """Gives what is still to choose."""
    split = stated.current().get("split", {})
    names = [name for name, values in _columns(upload).items() if values >= 2]
    if not names:
        raise InputError(
            f"No column of {quote(upload.file.name)} has from 2 to 200 different values. Add one "
            "that tells the samples apart, or upload them as two files."
        )

    def state(**parts: str) -> None:
        stated.state("split", parts)
        stated.state("sources", None)

    label, column = "Column that tells the samples apart", split.get("column")
    stated.one(label, "_split", names, column, changed=lambda name: state(column=name))
    if column is None:
        return "Choose the column that tells the samples apart."

    def sizes() -> dict[str, int]:
        parts = parts_by(read_table(upload.file), column)
        return {value: int(rows.sum()) for value, rows in parts.items()}

    rows = remember("parts", (upload.key, column), sizes)
    if len(rows) == 2:  # of which the small one is the smaller
        split.setdefault("small", next(iter(rows)))
    else:
        label = f"Or fit all {len(rows)} groups at once"
        st.page_link("groups.py", label=label, icon=":material/stacks:")
    stated.one(
        "Value that marks the small sample",
        "_small",
        rows,
        split.get("small"),
        changed=lambda value: state(column=column, small=value),
        format_func=lambda value: f"{value} ({count(rows.get(value, 0), 'row')})",
    )
    if "small" not in split:
        return "Choose the value that marks the small sample: the group that you care about."
    if 2 < len(rows) <= MOST_SOURCES + 1:
        is_apart = bool(stated.current().get("sources"))
        tie = stated.showing(
            "apart", is_apart, lambda on: stated.state("sources", column if on else None)
        )
        st.toggle(f"Keep the other {len(rows) - 1} groups apart", **tie)
    return ""
